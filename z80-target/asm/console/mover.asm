; The loop of console/scroll.asm. It moves 16 bytes in 220 T-states, where LDI would take 256.

; Copies each half of a row that the table at SP lists, and then goes to `halves_moved`.
move_halves:
        pop ix
        ld a,ixh
        or a
        jp z,halves_moved
        pop iy
        ld (next_half),sp
        rept GLYPH_LINES,line
    if line
        inc ixh
        inc iyh
    endif
        ld sp,ix
        pop af
        pop bc
        pop de
        pop hl
        exx
        ex af,af'
        pop af
        pop bc
        pop de
        pop hl
        ld sp,iy
        push hl
        push de
        push bc
        push af
        exx
        ex af,af'
        push hl
        push de
        push bc
        push af
        endm
        ld sp,(next_half)
        jp move_halves
