; A program's input, from the console's `input_key`.

; Out: HL = the next character or END_OF_INPUT, or carry set for BREAK. Destroys AF.
get_char:
    if BY_LINES
        ld hl,(unread)
        ld a,(typed)
        cp l
        call z,type_line
        ld a,(hl)
        inc l
        ld (unread),hl
    else
        call input_key
        call echo
    endif
        cp KEY_BREAK
        scf
        ret z
        ld hl,END_OF_INPUT
        cp KEY_NO_MORE
        ret z
        ld l,a
        ld h,0
        or a
        ret

; Prints the key A, and sets Z if it ends a line or the input.
echo:   cp KEY_BREAK
        ret z
        cp KEY_NO_MORE
        ret z
        push af
        call put_char
        pop af
        cp NEWLINE
        ret

    if BY_LINES
unread:         dw LINE
typed:          db 0                    ; how many bytes the line has

; Lets the user type and correct a line, as a host's terminal does. The key that ends it is its last
; byte, and BREAK is its only one. A line that fills the page is handed over as it is.
; Out: HL = LINE. Destroys AF.
type_line:
        ld hl,LINE
_key:   call input_key
        cp KEY_DELETE
        jr z,_delete
        cp KEY_BREAK
        jr nz,_keep
        ld l,0
_keep:  ld (hl),a
        inc l
        call echo
        jr z,_done
        ld a,l
        inc a
        jr nz,_key
_done:  ld a,l
        ld (typed),a
        ld l,0
        ret
_delete:
        dec l
        inc l
        jr z,_key
        dec l
        call cursor_back
        ld a,' '
        call put_char
        call cursor_back
        jr _key
    endif
