; The collector: mark what the roots reach, then close the gaps. It needs no stack, however deep
; the graph, since marking turns pointers round just as the reducer does.
;
;       1. Mark the spine, so that tracing never takes one of its links for a child.
;       2. Trace from ROOTS, and from the other word of each cell of the spine, past indirections.
;       3. Move the highest live cell to the lowest hole, until the live cells lie together.
;          Each word that a cell leaves behind holds that word's new address.
;       4. Correct the pointers to the cells that moved.
;
; SAVED holds the word and the link meanwhile, which makes it the lowest frame of the spine.

MARKED_BYTES    equ 32                  ; of the heap, for each byte of marks

; HL = how many cells are free.
; Destroys F.
cells_free:
        push de
        ld hl,HEAP_END
        ld de,(next_cell)
        or a
        sbc hl,de
        pop de
        srl h
        rr l
        srl h
        rr l
        ret

; Sets carry if fewer than A cells are free.
fewer_than:
        push hl
        call cells_free
        inc h
        dec h
        scf
        jr nz,_enough
        dec a
        cp l
_enough:
        ccf
        pop hl
        ret

; Collects if a rule might not find its cells. In and out: HL = the word, DE = the link.
; Destroys everything else.
make_room:
        ld a,RULE_CELLS
        call fewer_than
        ret nc
        call collect
collected:
    if PROMPT
        call note_free_cells
    endif
        ld a,SPARE_CELLS
        call fewer_than
        ret nc
        ld a,FAULT_OutOfCells
        jp fault

; Each bit of a byte of marks, by the low five bits of its cell's address. It lies within a page.
    if (low $) > 256 - MARKED_BYTES
        ds 256 - (low $)
    endif
mark_bits:
        rept 8,n
        db 1 << n
        ds CELL - 1
        endm

; Marks the cell HL, and sets Z if it was marked already. H' = high mark_bits.
; Destroys A, BC, L'.
mark    macro
        ld b,h
        ld c,l
        xor a
        rept 3
        add hl,hl
        rla
        endm
        add a,high MARKS
        ld l,h
        ld h,a
        ld a,c
        exx
        and MARKED_BYTES - CELL
        add a,low mark_bits
        ld l,a
        ld a,(hl)
        exx
        or (hl)
        cp (hl)
        ld (hl),a
        ld h,b
        ld l,c
        endm

; Corrects the word HL, which has just been popped, if it points at DE or above.
forward macro
        ld a,h
        cp d
        jr c,_stays
        bit POINTER_BIT,l
        jr z,_stays
        sbc hl,de
        jr c,_stays
        add hl,de
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        push hl
        pop hl
_stays:
        endm

collect_stack:  dw 0
next_link:      dw 0
no_word:        dw 0

; Collects outside the reducer, and keeps the word HL.
; Destroys everything else.
collect_garbage:
        ld de,TOP + ARGUMENT

; In and out: HL = the word, DE = the link.
; Destroys everything else.
collect:
        call follow                     ; only the last rule can have closed a ring
        ld (SAVED),hl
        ld (SAVED + ARGUMENT),de
        ld (collect_stack),sp
        ld sp,MARKS + ((HEAP_END / MARKED_BYTES) | 7) + 1
        ld b,HEAP_END / 256 - HEAP_START / 256 + 1
        ld hl,0
_clear: rept 4                          ; the marks of one page
        push hl
        endm
        djnz _clear
        ld ix,0                         ; counts the live cells
        exx
        ld h,high mark_bits
        exx

        ld de,SAVED + ARGUMENT
        ld (next_link),de
mark_spine:
        ex de,hl
        ld sp,hl
        pop de
        bit CELL_BIT,l
        jr nz,_cell
        dec l
        dec hl
_cell:  mark
        inc ix
        bit POINTER_BIT,e
        jr nz,mark_spine

; Traces the word HL, which came from the place IY. DE links the cells that are under way: a cell
; if it is its function word that is being traced, and a frame if it is its argument.
        ld iy,no_word
        ld hl,ROOTS
trace:  ld de,0
_word:  bit POINTER_BIT,l
        jr z,_back
_cell:  ld a,(hl)
        cp low tag_indirection
        jr z,_skip
        mark
        jr z,_back
        inc ix
        ld a,(hl)
        rra
        jr nc,_leaf
        ld sp,hl
        ex de,hl
        ex (sp),hl
        jp _cell
_skip:  ld sp,hl
        pop hl
        pop hl
        jr _word
_leaf:  cp (low tag_number) / 2         ; `mark` left carry clear for the rotation
        jr z,_back
_argument:
        inc hl
        inc l
        bit POINTER_BIT,(hl)
        jr z,_both
        ld sp,hl
        ex de,hl
        ex (sp),hl
        jp _cell
_both:  dec l
        dec hl
_back:  bit POINTER_BIT,e
        jr z,_traced
        turn_back
        ex de,hl
        bit CELL_BIT,l
        jr nz,_argument
        jp _both

_traced:
        ld (iy + 0),l
        ld (iy + 1),h
        ld hl,(next_link)
        bit POINTER_BIT,l
        jr z,compact
        ld sp,hl
        pop de
        ld (next_link),de
        bit CELL_BIT,l
        jr nz,_other
        dec l
        dec hl
        ld sp,hl
_other: ld iy,0
        add iy,sp
        pop hl
        jp trace

; Two fingers: HL comes down the live cells, and DE goes up the holes. In the other set, HL and B
; are the marks that HL has yet to pass, and DE and C are the byte and the bit of DE's mark.
compact:
        ld (no_word),ix
        add ix,ix
        add ix,ix
        ld de,HEAP_START
        add ix,de                       ; where the live cells will end
        exx
        ld hl,MARKS + HEAP_END / MARKED_BYTES + 1
        ld de,MARKS + HEAP_START / MARKED_BYTES
        ld c,1 << (HEAP_START / CELL & 7)
_byte:  xor a
_empty: dec hl
        or (hl)
        jr nz,_some
        dec hl
        or (hl)
        jp z,_empty
_some:  ld b,a
        ld a,h
        sub high MARKS
        exx
        ld h,a
        exx
        ld a,l
        exx
        ld l,a
        rept 5
        add hl,hl
        endm
        ld a,l
        or MARKED_BYTES - 1
        ld l,a
        exx
_bit:   sla b
        exx
        jr nc,_lower
        ld a,l
        sub ixl
        ld a,h
        sbc a,ixh
        jr c,correct
        exx
_hole:  ld a,(de)
        and c
        jr z,_move
        exx
        inc de
        inc e
        inc e
        inc e
        exx
        rlc c
        jr nc,_hole
_full:  inc de
        ld a,(de)
        inc a
        jr nz,_hole
        exx
        ex de,hl
        ld bc,MARKED_BYTES
        add hl,bc
        ex de,hl
        exx
        jr _full
_move:  rlc c
        jr nc,_copy
        inc de
_copy:  exx
        rept CELL
        ldi
        endm
        ld sp,hl
        ld b,d
        ld c,e
        dec c
        dec c
        push bc
        dec c
        dec bc
        push bc
        from_sp 0
_lower: ld bc,0 - CELL
        add hl,bc
        exx
        ld a,b
        or a
        jr nz,_bit
        jp _byte

correct:
        ld (next_cell),ix
        ld de,(next_cell)
        ld hl,(no_word)
        ld b,l
        dec hl
        ld c,h
        inc c                           ; B and C count the live cells
        ld sp,HEAP_START
_cell:  pop hl
        ld a,l
        cp low tag_number
        jr z,_number
        forward
        pop hl
        forward
_next:  djnz _cell
        dec c
        jr nz,_cell
        ld sp,(collect_stack)
        ld hl,(SAVED)
        ld de,(SAVED + ARGUMENT)
        ret
_number:
        pop hl
        jr _next

    if PROMPT || LANG_MSK || LANG_SKI
; HL = a new cell with the function DE and the argument BC. It never collects.
; Destroys AF.
cell_new:
        ld a,1
        call fewer_than
        ld a,FAULT_OutOfCells
        jp c,fail
        ld hl,(next_cell)
        push hl
        ld (hl),e
        inc hl
        ld (hl),d
        inc l
        ld (hl),c
        inc l
        ld (hl),b
        inc l
        ld (next_cell),hl
        pop hl
        ret
    endif
