; The Spectrum's screen as a terminal: 24 rows of 32 characters, in the ROM's font.
;
; The cursor is kept as the address of its attribute, which counts straight through the rows:
;
;       attribute       0101 10tt  rrrc cccc    t: third, r: row in the third, c: column
;       pixels          010t tlll  rrrc cccc    l: line in the row
;
; It may rest just past the last row. The screen scrolls only when something has to go there.
;
; The native twin is core/src/devices.

ATTRIBUTES      equ PIXELS + 0x1800
SCREEN_END      equ PIXELS + 0x1B00
FONT            equ 0x3D00              ; the glyph of the space
ROWS            equ 24
COLUMNS         equ 32
TAB             equ 9
TAB_COLUMNS     equ 8
GLYPH_LINES     equ 8
THIRD           equ 8                   ; from one third of the pixels to the next, in pages
ULA             equ 0xFE
WHITE           equ 7
INK_BITS        equ %111
PLAIN           equ WHITE << 3          ; black on white
PULSE           equ ATTRIBUTES + COLUMNS - 1    ; the corner that changes colour during a run

cursor:         dw ATTRIBUTES
row_is_full:    db 0                    ; not 0 if the last character took the cursor to a new row

        include "console/paging.asm"

; Clears the screen, and gets the devices ready. A Next goes to 28 MHz.
; Destroys AF, BC, DE, HL.
console_open:
    if TARGET_NEXT
        db 0xED,0x91,7,3                ; nextreg CPU speed, 28 MHz
    endif
        ld a,WHITE
        out (ULA),a
    if KEEPS_TIME
        call open_timers
    endif
    if USE_DEVICE_Graphic
        ld hl,FIRST_LETTER
        ld de,user_graphics
        ld bc,GRAPHICS * GLYPH_LINES
        ldir
    endif
        ld de,PLAIN << 8 | PLAIN
        enter_with_screen

; Clears the screen to the attribute that is in D and in E.
; Destroys AF, BC, DE, HL.
wipe_screen:
        from_sp 0                       ; a push is four times as fast as LDIR
        ld sp,SCREEN_END
        ld b,(SCREEN_END - ATTRIBUTES) / 8
        ld c,4                          ; the attributes, and then each third of the pixels
_fill:
        rept 4
        push de
        endm
        djnz _fill
        ld d,b
        ld e,b
        dec c
        jr nz,_fill
        ld sp,hl
        ret

; Stops for good, and leaves the screen to be read.
console_close:
        ld a,PLAIN
        paint_pulse
        di
_stop:  halt
        jr _stop

; Starts a new row, unless the cursor is at the start of one. It ends any code that was cut short.
; Destroys AF.
fresh_line:
    if HAS_CODES
        xor a
        ld (bytes_owed),a
    endif
        ld a,NEWLINE
        ld (row_is_full),a
        ; falls into put_char

; Prints the byte in A. One that has no glyph shows as a question mark.
; Destroys AF.
put_char:
        enter_with_screen
; The same, with the screen paged in.
show_byte:
        push hl
        push de
    if HAS_CODES && ROOMY
        ld e,a                          ; the usual case: a glyph of the font, unstyled, with no scroll
        sub ' '
        cp 0x80 - ' '
        jr nc,_decode
        ld hl,(text_style)
        ld a,(bytes_owed)
        or h
        or l
        jr nz,_decode
        ld hl,(cursor)
        ld a,h
        cp high SCREEN_END
        jr nc,_decode
        ld (row_is_full),a
        ld a,(text_attribute)
        ld (hl),a
        inc hl
        ld (cursor),hl
        dec hl
        ex de,hl
        ld h,0 + (FONT - ' ' * GLYPH_LINES) / 1024
        sla l
        add hl,hl
        add hl,hl
        ex de,hl
        call copy_glyph
        pop de
        pop hl
        ret
_decode:
        ld a,e
    endif
    if HAS_CODES
        call decode_byte
    else
        call plain_byte
    endif
        pop de
        pop hl
        ret

; Prints the byte A, which is no part of a control code.
; Destroys AF, DE, HL.
plain_byte:
        cp NEWLINE
        jr nz,_other
        ld hl,(cursor)
        ld a,l
        and COLUMNS - 1
        jr nz,_end_row
        ld a,(row_is_full)
        or a
        jr nz,_done
        call find_cursor
_end_row:
        ld a,l
        or COLUMNS - 1
        ld l,a
        inc hl
        ld (cursor),hl
_done:  xor a
        ld (row_is_full),a
        ret
_other: cp TAB
        jr nz,print_glyph
_tab:   ld a,' '
        call print_glyph
        ld a,l
        and TAB_COLUMNS - 1
        jr nz,_tab
        ret

; Prints the glyph that has the code A. Out: HL = the cursor.
; Destroys AF, DE.
print_glyph:
        call find_glyph
        call find_cursor
        inc hl
        ld (cursor),hl
        ld a,h
        ld (row_is_full),a              ; a newline that comes next may have nothing to do
        push hl
        dec hl
    if HAS_CODES
        call paint_glyph
    else
        call copy_glyph
    endif
        pop hl
        ret

; HL = the top line of the place whose attribute is at HL. Destroys AF.
to_pixels macro
        ld a,h
        add a,a
        add a,a
        add a,a
        sub 0xC0 - (high PIXELS)        ; 110t t000 becomes 010t t000
        ld h,a
        endm

; Copies the glyph at DE to the place whose attribute is at HL.
; Destroys AF, DE, H.
copy_glyph:
        to_pixels
    if ROOMY
        rept GLYPH_LINES - 1
        ld a,(de)
        ld (hl),a
        inc h
        inc de
        endm
        ld a,(de)
        ld (hl),a
    else
_line:  ld a,(de)
        ld (hl),a
        inc de
        inc h
        ld a,h
        and GLYPH_LINES - 1
        jr nz,_line
    endif
        ret

; Out: DE = the glyph that has the code A, or a question mark.
; Destroys AF, HL.
find_glyph:
        sub ' '
        cp 0x80 - ' '
    if HAS_CODES
        jp nc,find_graphic
    else
        jr c,font_glyph
        ld a,'?' - ' '
    endif
; The same for glyph number A of the font.
font_glyph:
        ld de,FONT
; The same in the table at DE.
table_glyph:
        add a,a
        ld l,a
        ld h,0
        add hl,hl
        add hl,hl
        add hl,de
        ex de,hl
        ret

    if PROMPT || BY_LINES
; Moves the cursor one place back, and rubs nothing out.
; Destroys AF.
cursor_back:
        push hl
        ld hl,(cursor)
        dec hl
        ld (cursor),hl
        pop hl
        ret
    endif

; Gives the cursor's attribute in HL, after scrolling if it lay past the last row.
; Destroys AF.
find_cursor:
        ld hl,(cursor)
        ld a,h
        cp high SCREEN_END
        ret c
        push bc
        push de
    if ROOMY
        call scroll_pixels
    else
        ld de,PIXELS
_row:   ld hl,COLUMNS                   ; DE = one line of a row; find that line of the row below
        add hl,de
        ld a,h
        cp d
        jr z,_copy
        add a,THIRD - 1
        ld h,a
        cp high ATTRIBUTES
        jr nc,_blank
_copy:  push hl
        ld bc,COLUMNS
        ldir
        pop de
        jr _row
_blank: xor a
_byte:  ld (de),a
        inc e
        jr nz,_byte
        ld a,d
        sub 2 * THIRD - 1               ; the next line of the top row
        ld d,a
        cp (PIXELS >> 8) + GLYPH_LINES
        jr nz,_row
    endif
    if HAS_CODES
        call scroll_colours
    endif
        call catch_key
        pop de
        pop bc
        ld hl,SCREEN_END - COLUMNS
        ld (cursor),hl
        ret

    if ROOMY
        include "console/scroll.asm"
    endif
    if HAS_CODES
        include "console/codes.asm"
    endif
