; Scrolls the pixels through the stack pointer, half a row at a time. The loop itself is in
; console/mover.asm, since it is a fifth faster in memory that the ULA does not share.

HALF_ROW        equ COLUMNS / 2

scroll_stack:   dw 0
next_half:      dw 0

; For each half of a row: where its top line starts, and where it ends in the row above.
halves:
        rept ROWS - 1,row
upper   defl PIXELS + (row / 8) * THIRD * 256 + (row & 7) * COLUMNS
lower   defl PIXELS + ((row + 1) / 8) * THIRD * 256 + ((row + 1) & 7) * COLUMNS
        dw lower,upper + HALF_ROW
        dw lower + HALF_ROW,upper + COLUMNS
        endm
        dw 0

; Moves each row of pixels up, and blanks the last.
; Destroys AF, BC, DE, HL.
scroll_pixels:
        push ix
        push iy
        exx
        ex af,af'
        push hl
        push de
        push bc
        push af
        ld (scroll_stack),sp
        ld sp,halves
        jp move_halves
halves_moved:
        ld hl,ATTRIBUTES
        ld de,0
        ld b,GLYPH_LINES
_line:  ld sp,hl
        rept COLUMNS / 2
        push de
        endm
        dec h
        djnz _line
        ld sp,(scroll_stack)
        pop af
        pop bc
        pop de
        pop hl
        ex af,af'
        exx
        pop iy
        pop ix
        ret
