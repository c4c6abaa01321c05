; The collector: mark what the roots reach, then close the gaps. It needs no stack, however deep
; the graph, since marking turns pointers round just as the reducer does.
;
;       1. Mark the spine, so that tracing never takes one of its links for a child.
;       2. Trace from ROOTS, and from the other word of each cell of the spine, past indirections.
;       3. Close the gaps, in compact.asm.
;
; SAVED holds the word and the link meanwhile, which makes it the lowest frame of the spine.
;
; A minor collection, which generations.asm starts, takes the same steps with the old cells marked
; beforehand. It also traces from the words of theirs that it has remembered.
;
;       IX      counts the cells that are marked; a minor collection is given up if it comes to 0
;       IYH     young_page, once the spine is marked
;       IYL     counts down to the next look at BREAK, where nothing is being marked
;       H'      high mark_bits

; The printer holds terms that it has not evaluated, so it may not have their selections made.
SELECTS         equ !(LANG_MSK || LANG_SKI) && (USE_Pair || COMPILED) && (USE_First || USE_Second)

    if !SPARES_HEAP
        include "machine/free.asm"
    endif

; Each bit of a byte of marks, by the low five bits of its cell's address. It lies within a page.
    if (low $) > 256 - MARKED_BYTES
        ds 256 - (low $)
    endif
mark_bits:
        rept 8,n
        db 1 << n
        ds CELL - 1
        endm

; Out: BC = the cell HL, HL = the byte that holds its mark, A = the bit.
; Destroys L'.
find_mark macro
        ld b,h
        ld c,l
        ld a,MARKS / 256 / 8
        rept 3
        add hl,hl
        rla
        endm
    if MARKS / 256 % 8
        add a,MARKS / 256 % 8
    endif
        ld l,h
        ld h,a
        ld a,c
        exx
        and MARKED_BYTES - CELL
        add a,low mark_bits
        ld l,a
        ld a,(hl)
        exx
        endm

; Goes up the spine from the link DE, for as long as that is in a page up to A. Sets carry if it
; then is in a later one, and clears it at the end of the spine.
; Destroys HL, SP.
skip_old_links macro
        ex de,hl
        jr _test
_next:  ld sp,hl
        pop hl
_test:  bit POINTER_BIT,l
        jr z,_end
        cp h
        jp nc,_next
        jr _done
_end:   or a
_done:  ex de,hl
        endm

; Marks the cell HL, and sets Z if it was marked already. Clears carry.
; Destroys A, BC, L'.
mark    macro
        find_mark
        or (hl)
        cp (hl)
        ld (hl),a
        ld h,b
        ld l,c
        endm

collect_stack:  dw 0
no_word:        dw 0                    ; where the pointer to ROOTS is said to come from

    if PROMPT
; Collects every dead cell outside the reducer, and keeps the word HL.
; Destroys everything else.
collect_garbage:
        ld de,TOP + ARGUMENT
    if GENERATIONS
        xor a
        ld (young_page),a
    endif
    endif

; In and out: HL = the word, DE = the link. It never meets a ring of indirections: a rule that closes
; one takes no cell, so the reducer has the fuel to go on and find it.
; Destroys everything else.
collect:
        ld (SAVED),hl
        ld (SAVED + ARGUMENT),de
        ld (collect_stack),sp
    if GENERATIONS
        ld a,(young_page)
        or a
        jp nz,collect_young
    endif
collect_all:
        ld ix,0
        fill_all_marks 0

    if GENERATIONS
        jr mark_live

; The pass over the old cells, which B and C count. A = the last page of them.
scan_on:
        ld a,(young_page)
        dec a
        jr _count
_cell:  pop hl
        pop de
        cp h
        jr c,_closely
        cp d
        jr c,_closely
_count: djnz _cell
        dec c
        jr nz,_cell
        jp scanned
_closely:
        jp scan_closely
    endif

; Marks all that is live.
mark_live:
    if COMPILED
        rewind_roots
    endif
        ld h,high mark_bits
        exx
        ld de,SAVED + ARGUMENT
        ld (next_link),de
mark_spine:
        ex de,hl
        ld sp,hl
        pop de
        dec l                           ; from a frame to its cell; a cell keeps its mark and its page
        dec hl
    if GENERATIONS
        ld a,h
young_page equ $ + 1                    ; the first page of young cells, or 0 in a full collection
        cp FIRST_YOUNG_PAGE
        jr c,spine_is_old
        mark
        inc ixl
        jp z,spine_counted
    else
        mark
        inc ix
    endif
spine_marked:
        bit POINTER_BIT,e
        jp nz,mark_spine
    if GENERATIONS
spine_is_old:
        ld a,(young_page)
        dec a
        skip_old_links
        jr c,mark_spine
        inc a
        ld iyh,a
    endif
        ld hl,no_word
        ld (traced_word),hl
        ld hl,ROOTS

; Traces the word HL. DE links the cells that are under way: a cell if it is its function word that
; is being traced, and a frame if it is its argument.
trace:  ld de,0
trace_word:
        bit POINTER_BIT,l
        jr z,trace_back
trace_cell:
        ld a,(hl)
        cp low tag_indirection
        jr z,trace_past
        mark
        jr z,trace_back
    if GENERATIONS
        inc ixl
        jr z,trace_counted
    else
        inc ix
    endif
trace_function:
        ld a,(hl)
        rra
        jr nc,trace_leaf
        ld sp,hl
        ex de,hl
        ex (sp),hl
        jp trace_cell
trace_past:
        ld sp,hl
        pop hl
        pop hl
        bit POINTER_BIT,l
        jp nz,trace_cell
        jr trace_back
    if GENERATIONS
trace_counted:
        ld sp,(collect_stack)
        call count_256
        jr trace_function
    endif
trace_leaf:
        cp (low tag_number) / 2         ; carry was clear for the rotation
        jr z,trace_back
    if SELECTS && USE_First
        cp (low rule_First) / 2
        jp z,select
    endif
    if SELECTS && USE_Second
        cp (low rule_Second) / 2
        jp z,select
    endif
trace_argument:
        inc hl
        inc l
        bit POINTER_BIT,(hl)
        jr z,trace_done
        ld sp,hl
        ex de,hl
        ex (sp),hl
        jp trace_cell
trace_done:
        dec l
        dec hl
trace_back:
        bit POINTER_BIT,e
        jr z,traced
_up:    turn_back
        ex de,hl
        bit CELL_BIT,l
        jr nz,trace_argument
        dec l
        dec hl
        bit POINTER_BIT,e
        jp nz,_up

; Writes the word back, with its indirections skipped, and goes on up the spine.
traced:
traced_word equ $ + 1                   ; where the word came from
        ld (0),hl
next_link equ $ + 1
        ld de,0
    if GENERATIONS
        ld b,h
        ld c,l
    endif
next_on_spine:
        bit POINTER_BIT,e
    if COMPILED
        jp z,trace_stack
    else
    if GENERATIONS
        jp z,spine_traced
    else
        jr z,compact
    endif
    endif
        ex de,hl
        ld sp,hl
        pop de
        bit CELL_BIT,l
        jr nz,_cell
        dec l
        dec hl
        ld sp,hl
_cell:
    if GENERATIONS
        ld a,h
        cp iyh
        jr c,next_is_old                ; its words have been remembered, if they matter
        pop hl
        sbc hl,bc                       ; a recursion leaves the same word in many cells
        jr z,next_on_spine
        dec sp
        dec sp
        now_and_then
    endif
        ld (next_link),de
; Traces the word at SP.
trace_at_sp:
        ld (traced_word),sp
        pop hl
        jp trace
    if GENERATIONS
next_is_old:
        ld a,iyh
        dec a
        skip_old_links
        jr next_on_spine
    endif

        include "machine/compact.asm"
    if SELECTS
        include "machine/select.asm"
    endif

    if PROMPT || LANG_MSK || LANG_SKI
; HL = a new cell with the function DE and the argument BC. The caller has made sure of room.
; Destroys F.
cell_new:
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
