; The line editor.
;
; The line lies in the page LINE and ends with a 0, so the low byte of an address in it is a column.
; The screen's cursor always stands where HL does. The last line that was not empty is kept in the
; page HISTORY.

LONGEST_LINE    equ 255

; Where a recalled line has its cursor: at a syntax error, or else at the end.
recall_column:  db LONGEST_LINE

; Lets the user edit a line, from where the cursor is.
; Out: HL = LINE, and A = the key that ended it: NEWLINE, KEY_BREAK, or KEY_NO_MORE on an empty
; line under CP/M. After KEY_BREAK the line is not remembered. Destroys F, BC, DE.
edit_line:
        ld hl,LINE
        ld (hl),l
        ld c,l                          ; C = the length
_key:   call wait_key
        cp NEWLINE
        jr z,_enter
        cp KEY_BREAK
        jr z,_leave
    if TARGET_CPM
        cp KEY_NO_MORE
        jr nz,_edit
        inc c
        dec c
        jr z,_leave
        ld a,NEWLINE                    ; a last line that lacks its end
        jr _enter
    endif
_edit:  call edit_key
        jr _key

_enter: inc c
        dec c
        jr z,_leave
        push hl
        ld l,0
        ld de,HISTORY
        ld bc,LONGEST_LINE + 1
        ldir
        ld hl,recall_column
        ld (hl),LONGEST_LINE
        pop hl
_leave: push af
        call go_to_end
        call fresh_line
        pop af
        ld l,0
        ret

; The routines below take and give HL = the cursor and C = the length, and destroy AF, B, DE.

; Acts on the key in A.
edit_key:
        cp ' '
        jr nc,insert
        cp KEY_DELETE
        jr z,delete
        cp KEY_LEFT
        jr z,go_left
        cp KEY_RIGHT
        jr z,go_right
        cp KEY_END
        jr z,go_to_end
        cp KEY_DOWN
        jr z,clear_line
        ld e,0
        cp KEY_HOME
        jr z,go_back_to
    if !TARGET_CPM
        cp KEY_NO_MORE                  ; the key that is marked EDIT
        jr z,_recall
    endif
        cp KEY_UP
        ret nz
_recall:
        call clear_line
        ld d,high HISTORY
_copy:  ld e,l
        ld a,(de)
        or a
        jr z,_copied
        call insert
        jr _copy
_copied:
        ld a,(recall_column)
        ld e,a
        jr go_back_to

; Puts in the character in A, if there is room. Keeps D.
insert: inc c
        jr nz,_room
        dec c
        ret
_room:  ld e,l
        inc e
_shift: ld b,(hl)
        ld (hl),a
        or a
        jr z,go_back_to
        call go_right
        ld a,b
        jr _shift

; Takes out the character before the cursor.
delete: call go_left
        ret z
        dec c
        ld e,l
_shift: inc l
        ld a,(hl)
        dec l
        ld (hl),a
        call go_right
        jr nz,_shift
        ld a,' '
        call put_char
        call cursor_back
        ; falls into go_back_to

; Moves left until the cursor is at column E or before it.
go_back_to:
        ld a,e
        cp l
        ret nc
        call go_left
        jr go_back_to

clear_line:
        call go_to_end
_next:  call delete
        inc c
        dec c
        jr nz,_next
        ret

go_to_end:
        call go_right
        jr nz,go_to_end
        ret

; These two set Z if there is nowhere to go, and destroy only AF.
go_right:
        ld a,(hl)
        or a
        ret z
        call put_char
        inc l
        ret

go_left:
        ld a,l
        or a
        ret z
        call cursor_back
        or h
        dec hl
        ret
