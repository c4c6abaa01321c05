; The collector's marks, and the steps that its routines have in common.

MARKED_BYTES    equ 32                  ; of the heap, for each byte of the collector's marks
PAGE_MARKS      equ 256 / MARKED_BYTES

; Fills the marks of the B pages below SP with `word`.
fill_marks macro word
        ld hl,word
_page:
        rept PAGE_MARKS / 2
        push hl
        endm
        djnz _page
        endm

; The same for the whole heap.
fill_all_marks macro word
        ld sp,MARKS + (HEAP_END / 256 + 1) * PAGE_MARKS
        ld b,HEAP_END / 256 - HEAP_START / 256 + 1
        fill_marks word
        endm

; Corrects the word at SP, which is HL, if it points at a cell that has moved down from IX or above.
forward macro
        bit POINTER_BIT,l
        jr z,_stays
        ld a,l
        sub ixl
        ld a,h
        sbc a,ixh
        jr c,_stays
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ex (sp),hl
_stays:
        endm

; Stops if BREAK is down, in the middle of a collection. Destroys AF.
look_at_break macro
        ld (held_stack),sp
        ld sp,(collect_stack)
        call check_break
        ld sp,(held_stack)
        endm

; The same, once in 256 times.
now_and_then macro
        dec iyl
        jp nz,_later
        look_at_break
_later:
        endm
