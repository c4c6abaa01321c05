; The second half of a collection, once the live cells are marked.
;
;       1. Move the highest live cell to the lowest hole, until the live cells lie together.
;          Each word that a cell leaves behind holds that word's new address.
;       2. Correct the pointers to the cells that moved.

; Two fingers: HL comes down the live cells, and DE goes up the holes. In the other set, HL and B
; are the marks that HL has yet to pass, and DE and C are the byte and the bit of DE's mark.
; In: IX = how many cells are marked.
compact:
        ld de,HEAP_START
        exx
        ld de,MARKS + HEAP_START / MARKED_BYTES
        ld c,1 << (HEAP_START / CELL & 7)
        exx
; The same, from the cell DE and with its mark in the other set. IX counts from there.
compact_from:
        ld (first_corrected),de
        ld (cells_to_correct),ix
        add ix,ix
        add ix,ix
        add ix,de                       ; where the live cells will end
        exx
        ld hl,MARKS + HEAP_END / MARKED_BYTES + 1
_byte:  xor a
_empty: dec hl
        or (hl)
        jr nz,_some
        dec hl
        or (hl)
        jp z,_empty
_some:  ld b,a
    if GENERATIONS
        now_and_then
    endif
        ld a,h
        sub high MARKS
        exx
        ld h,a
        exx
        ld a,l
        exx
        rept 5
        add a,a
        rl h
        endm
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
_lower: ld a,l                          ; the cells of one byte of marks start in one page
        sub CELL
        ld l,a
        exx
        ld a,b
        or a
        jp nz,_bit
        jp _byte

; Most words point below the page in which the live cells end, which one comparison shows. A = the
; page before it, and B and C count the cells.
correct:
        ld (next_cell),ix
first_corrected equ $ + 1
        ld sp,0
cells_to_correct equ $ + 1
        ld bc,0
        ld a,b
        ld b,c
        ld c,a
        inc c
        inc b
        ld a,ixh
        dec a
        jr next_correction
correct_cell:
        pop hl
        pop de
        cp h
        jr c,correct_function
        cp d
        jr c,correct_argument
next_correction:
        djnz correct_cell
        dec c
    if GENERATIONS
        jp z,corrected
        ex af,af'
        look_at_break
        ex af,af'
        jr correct_cell
    else
        jr nz,correct_cell
    endif
end_collection:
        ld sp,(collect_stack)
    if COMPILED
        jp correct_stack
    else
        ld hl,(SAVED)
        ld de,(SAVED + ARGUMENT)
        ret
    endif

; The function word HL may have moved, so its cell is no number.
correct_function:
        push de
        push hl
        forward
        pop hl
        pop hl
        jr correct_word
correct_argument:
        ld a,l
        cp low tag_number
        jr z,word_corrected
        ex de,hl
correct_word:
        push hl
        forward
        pop hl
word_corrected:
        ld a,ixh
        dec a
        jp next_correction
