; The Spectrum's screen as a terminal: 24 rows of 32 characters, in the ROM's font.
;
; The cursor is kept as the address of its attribute, which counts straight through the rows:
;
;       attribute       0101 10tt  rrrc cccc    t: third, r: row in the third, c: column
;       pixels          010t tlll  rrrc cccc    l: line in the row
;
; It may rest just past the last row. The screen scrolls only when something has to go there.

PIXELS          equ 0x4000
ATTRIBUTES      equ 0x5800
SCREEN_END      equ 0x5B00
FONT            equ 0x3D00              ; the glyph of the space
COLUMNS         equ 32
TAB             equ 9
TAB_COLUMNS     equ 8
GLYPH_LINES     equ 8
THIRD           equ 8                   ; from one third of the pixels to the next, in pages
ULA             equ 0xFE
WHITE           equ 7
PLAIN           equ WHITE << 3          ; black on white
PULSE           equ ATTRIBUTES + COLUMNS - 1    ; the corner that changes colour during a run

cursor:         dw ATTRIBUTES
row_is_full:    db 0                    ; not 0 if the last character took the cursor to a new row

; Clears the screen. A Next goes to 28 MHz.
; Destroys AF, BC, DE, HL.
console_open:
    if TARGET_NEXT
        db 0xED,0x91,7,3                ; nextreg CPU speed, 28 MHz
    endif
        ld a,WHITE
        out (ULA),a
        from_sp 0                       ; a push is four times as fast as LDIR
        ld sp,SCREEN_END
        ld de,PLAIN << 8 | PLAIN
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
        ld (PULSE),a
        di
_stop:  halt
        jr _stop

; Starts a new row, unless the cursor is at the start of one.
; Destroys AF.
fresh_line:
        ld a,NEWLINE
        ld (row_is_full),a
        ; falls into put_char

; Prints the byte in A. One that has no glyph shows as a question mark.
; Destroys AF.
put_char:
        push hl
        push de
        cp NEWLINE
        jr z,_newline
        cp ' '
        jr c,_no_glyph
        or a
        jp p,_glyph
_no_glyph:
        cp TAB
        jr z,_tab
        ld a,'?'
_glyph: add a,a
        ld l,a
        ld h,0
        add hl,hl
        add hl,hl
        ld de,FONT - ' ' * GLYPH_LINES
        add hl,de
        ex de,hl                        ; DE = glyph
        call find_cursor
        push hl
        ld a,h
        add a,a
        add a,a
        add a,a
        sub 0x80                        ; 110t t000 becomes 010t t000
        ld h,a
_line:  ld a,(de)
        ld (hl),a
        inc h
        inc e
        ld a,e
        and GLYPH_LINES - 1
        jr nz,_line
        pop hl
        inc a                           ; a newline that comes next may have nothing to do
        jr _advance

_tab:   ld a,' '
        call put_char
        ld a,(cursor)
        and TAB_COLUMNS - 1
        jr nz,_tab
        inc a
        jr _done

_newline:
        ld hl,(cursor)
        ld a,l
        and COLUMNS - 1
        jr nz,_end_row
        ld a,(row_is_full)
        or a
        ld a,0
        jr nz,_done
        call find_cursor
_end_row:
        ld a,l
        or COLUMNS - 1
        ld l,a
        xor a
_advance:
        inc hl
        ld (cursor),hl
_done:  ld (row_is_full),a
        pop de
        pop hl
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
    if TARGET_16K
        ld bc,COLUMNS
        ldir
    else
        rept COLUMNS
        ldi
        endm
    endif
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
        call catch_key
        pop de
        pop bc
        ld hl,SCREEN_END - COLUMNS
        ld (cursor),hl
        ret
