; The operations that work in whole characters.

    if USE_DEVICE_Control
; control code a b
device_Control:
        ld a,(OPERAND_1)
        cp CODE_CLEAR
        jr z,_last
        sub CODE_INK
        cp CODE_TAB - CODE_INK + 1
        jp nc,no_result
        add a,CODE_INK
        call show_byte
        ld a,(OPERAND_1)
        cp CODE_AT
        ld a,(OPERAND_2)
        jr c,_last
        call show_byte
        ld a,(OPERAND_3)
_last:  call show_byte
        jp no_result
    endif

    if USE_DEVICE_Graphic
; graphic n a b c d
device_Graphic:
        ld hl,(OPERAND_1)
        ld de,0 - GRAPHICS
        add hl,de
        jp c,no_result
        ld a,(OPERAND_1)
        add a,FIRST_GRAPHIC
        call find_glyph
        ld hl,OPERAND_2
        ld b,GLYPH_LINES / 2
_pair:  ld c,(hl)
        inc hl
        ld a,(hl)
        inc hl
        ld (de),a
        inc de
        ld a,c
        ld (de),a
        inc de
        djnz _pair
        jp no_result

user_graphics:
        ds GRAPHICS * GLYPH_LINES,0
    endif

    if USE_DEVICE_Tile
; tile row column attribute glyph
device_Tile:
        ld a,(OPERAND_4)
        call find_glyph
        ld hl,(OPERAND_1)
        ld bc,(OPERAND_2)
        ld a,h
        or b
        jp nz,no_result
        ld a,c
        call find_place
        jp nc,no_result
        ld a,(OPERAND_3)
        ld (hl),a
        call copy_glyph
        jp no_result
    endif
