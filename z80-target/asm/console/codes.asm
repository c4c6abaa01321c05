; Sinclair's control codes and graphic characters, and as much of UTF-8 as has a glyph.
;
; A byte from 0x80 to 0xA2 that is no part of a longer character is a graphic, as in BASIC, and so is
; the character with that code point. A control code whose parameter is out of range does nothing.

CODE_CLEAR      equ 12
CODE_INK        equ 16                  ; then PAPER, FLASH and BRIGHT
CODE_INVERSE    equ 20                  ; then OVER
CODE_AT         equ 22
CODE_TAB        equ 23
POUND           equ 0x60
COPYRIGHT       equ 0x7F
FIRST_BLOCK     equ 0x80
FIRST_GRAPHIC   equ 0x90
GRAPHICS        equ 19
FIRST_LETTER    equ FONT + ('A' - ' ') * GLYPH_LINES    ; how the first looks until it is defined

text_attribute: db PLAIN
text_style:     db 0,0                  ; INVERSE and OVER: 0 or 0xFF each
background:     db PLAIN                ; the attribute of a new row
bytes_owed:     db 0                    ; by the code or the character that has been started
first_byte:     db 0
last_byte:      db 0                    ; the one before the present one
block_glyph:    ds GLYPH_LINES,0

; Takes the next byte A of the text.
; Destroys AF, DE, HL.
decode_byte:
        ld e,a
        ld hl,bytes_owed
        ld a,(hl)
        or a
        jr nz,_follower
_first: ld a,e
        cp 0xC0
        jr nc,_long
        cp CODE_TAB + 1
        jp nc,print_glyph
        cp CODE_CLEAR
        jp z,clear_screen
        cp CODE_INK
        jp c,plain_byte
        cp CODE_AT
        jr _count
_long:  cp 0xF0
        jr c,_shorter
        inc (hl)
_shorter:
        cp 0xE0
_count: inc (hl)
        jr c,_keep
        inc (hl)
_keep:  inc hl
        ld (hl),a
        ret

_follower:
        ld a,(first_byte)
        or a
        jp p,_belongs
        ld a,e
        and %11000000
        cp %10000000
        jr z,_belongs
        ld (hl),0                       ; a character has been cut short
        push de
        ld a,'?'
        call print_glyph
        pop de
        ld a,e
        jr decode_byte
_belongs:
        dec (hl)
        inc hl
        ld a,(hl)
        inc hl
        ld d,(hl)
        ld (hl),e
        ret nz
        ; A = the first byte, D = the last but one, E = the last
        cp CODE_INVERSE
        jr c,set_colour
        cp CODE_AT
        jr c,_style
        jr z,_at
        cp CODE_TAB
        jr nz,print_character
        ld a,(cursor)
_tab:   xor d
        and COLUMNS - 1
        ret z
        push de
        ld a,' '
        call print_glyph
        pop de
        ld a,l
        jr _tab

_style: ld hl,text_style
        rra
        jr nc,_mask
        inc hl
_mask:  srl e
        ret nz
        sbc a,a
        ld (hl),a
        ret

_at:    ld l,d
        ld a,e
        call find_place
        ret nc
move_cursor:
        ld (cursor),hl
        xor a
        ld (row_is_full),a
        ret

; Obeys INK, PAPER, FLASH or BRIGHT, which is A, with the parameter E.
set_colour:
        ld hl,_fields
        sub CODE_INK - 1
_find:  ld d,(hl)                       ; the lowest bit of the field
        inc hl
        inc hl
        dec a
        jr nz,_find
        dec hl
_times: dec e
        inc e
        jr z,_value
        dec e
        add a,d
        jr nc,_times
        ret
_value: ld e,a
        or (hl)
        cp (hl)
        ret nz
        ld a,(hl)
        cpl
        ld hl,text_attribute
        and (hl)
        or e
        ld (hl),a
        ld hl,is_coloured
        bit 0,(hl)
        ret nz
        inc (hl)
        ld a,PLAIN
        ld (PULSE),a
        ret
_fields:
        db 1,%111, 8,%111000, 0x80,0x80, 0x40,0x40

; Prints the character whose bytes in UTF-8 start with A, and end with D and E.
print_character:
        cp 0xC2
        jr z,_latin
        cp 0xE2
        jr nz,_none
        ld a,d
        cp 0x96
        jr nz,_none
        ld hl,_blocks
        ld d,FIRST_BLOCK + 1
_block: ld a,(hl)
        cp e
        ld a,d
        jr z,_print
        inc hl
        inc d
        cp FIRST_GRAPHIC - 1
        jr nz,_block
_none:  ld e,'?'
_latin: ld a,e
        cp 0xA3
        jr nz,_other
        ld a,POUND
_other: cp 0xA9
        jr nz,_print
        ld a,COPYRIGHT
_print: jp print_glyph
_blocks:                                ; the last bytes of U+259D and so on, in Sinclair's order
        db 0x9D,0x98,0x80,0x97,0x90,0x9A,0x9C,0x96,0x9E,0x8C,0x9B,0x84,0x9F,0x99,0x88

; Clears the screen to the present colours.
; Destroys AF, DE, HL.
clear_screen:
        ld a,(text_attribute)
        ld (background),a
        ld d,a
        ld e,a
        push bc
        call wipe_screen
        pop bc
        ld hl,ATTRIBUTES
        jp move_cursor

; Goes back to black on white, so that a message or a prompt can be read.
; Destroys AF.
plain_text:
        xor a
        ld (text_style),a
        ld (text_style + 1),a
        ld a,PLAIN
        ld (text_attribute),a
        ret

; Out: HL = the attribute at row L and column A, and carry set if there is such a place.
; Destroys AF.
find_place:
        cp COLUMNS
        ret nc
        ld h,a
        ld a,l
        cp ROWS
        ret nc
        rrca
        rrca
        rrca
        ld l,a                          ; rrr0 00tt
        and %11100000
        or h
        ld h,l
        ld l,a
        ld a,h
        and %11
        or high ATTRIBUTES
        ld h,a
        scf
        ret

; The rest of `find_glyph`, for a code that is not in the font. A = the code, less a space.
find_graphic:
        sub FIRST_GRAPHIC - ' '
        jr c,_block
        cp GRAPHICS
    if USE_DEVICE_Graphic
        ld de,user_graphics
    else
        ld de,FIRST_LETTER
    endif
        jp c,table_glyph
        ld a,'?' - ' '
        jp font_glyph
_block: ld hl,block_glyph               ; bits 0 to 3 are its quarters, from the top right
        ld e,a
        call _half
        call _half
        ld de,block_glyph
        ret
_half:  rr e
        sbc a,a
        ld d,a
        rr e
        sbc a,a
        xor d
        and %11110000
        xor d
        rept GLYPH_LINES / 2
        ld (hl),a
        inc hl
        endm
        ret

; Draws the glyph at DE in the place whose attribute is at HL, in the present colours and style.
; Destroys AF, DE, H.
paint_glyph:
        ld a,(text_attribute)
        ld (hl),a
        push bc
        ld bc,(text_style)
        ld a,b
        or c
        jr nz,_styled
        pop bc
        jp copy_glyph
_styled:
        to_pixels
_line:  ld a,(hl)
        and b
        xor c
        ex de,hl
        xor (hl)
        ex de,hl
        ld (hl),a
        inc de
        inc h
        ld a,h
        and GLYPH_LINES - 1
        jr nz,_line
        pop bc
        ret

; Scrolls the attributes, unless they are all alike.
; Destroys AF, BC, DE, HL.
scroll_colours:
        ld a,(is_coloured)
        or a
        ret z
        ld hl,ATTRIBUTES + COLUMNS
        ld de,ATTRIBUTES
        ld bc,COLUMNS * (ROWS - 1)
    if ROOMY
_more:
        rept COLUMNS / 2
        ldi
        endm
        jp pe,_more
    else
        ldir
    endif
        ld a,(background)
_blank: ld (de),a
        inc e
        jr nz,_blank
        ret
