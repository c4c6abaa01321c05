; The user's definitions, kept as their text in a table of names.
;
; A definition is read again for each term that uses it, and then sees only the entries before its
; own. So a run cannot change or grow it, it takes no cells, and a later definition of a name
; leaves earlier uses as they were. The text also gives free variables a place for their names.
;
; An entry's text ends with a 0, or with `;` if the same line defines its name again: as on the
; host, that later definition does not see it. The entries of a line count only once the whole
; line has been read.

kept_end:       dw DEFINITIONS          ; the end of the table before this line
table_end:      dw DEFINITIONS
own_entry:      dw DEFINITIONS          ; the definition that is being read, or table_end
has_swept:      db 0

; The command that forgets every definition.
clear_definitions:
        ld hl,DEFINITIONS
        ld (kept_end),hl
        ; falls into drop_unkept

; Forgets the definitions of a line that has failed.
; Destroys AF, HL.
drop_unkept:
        ld hl,(kept_end)
        ; falls into end_table

; Ends the table at HL, with an entry of size 0 and a name that matches nothing.
; Destroys AF, HL.
end_table:
        ld (table_end),hl
        xor a
        rept ENTRY_NAME
        ld (hl),a
        inc hl
        endm
        ld (hl),a
        ret

; Destroys DE.
keep_definitions:
        ld de,(table_end)
        ld (kept_end),de
        ret

; Destroys HL.
see_all_definitions:
        ld hl,(table_end)
        ld (own_entry),hl
        ret

; Finds the last definition before own_entry of the name at DE.
; Out: HL = its entry, or Z set if there is none. Destroys AF, BC.
find_definition:
        ld bc,0
        ld hl,DEFINITIONS
_entry: push de
        ex de,hl
        ld hl,(own_entry)
        or a
        sbc hl,de
        ex de,hl
        pop de
        jr z,_done
        call has_name
        jr nz,_next
        call is_replaced
        jr z,_found
        push hl
        ld hl,(own_entry)
        call has_name
        pop hl
        jr z,_next
_found: ld b,h
        ld c,l
_next:  call next_entry
        jr _entry
_done:  ld h,b
        ld l,c
        ld a,h
        or l
        ret

; Clears Z if the entry at HL was replaced on its own line.
; Destroys AF.
is_replaced:
        push hl
        call next_entry
        dec hl
        ld a,(hl)
        pop hl
        or a
        ret

; Gives the cells of the definition at HL.
; Out: HL. Destroys AF, BC, DE.
definition_cells:
        ld bc,_read
        jp entry_cells
_read:  ld bc,(own_entry)
        push bc
        ld (own_entry),hl
        ld a,(lambda_depth)
        push af
        xor a
        ld (lambda_depth),a
        call skip_equals
        jr nz,_term
        call make_free_variable
        jr _done
_term:  call read_term
_done:  pop af
        ld (lambda_depth),a
        pop bc
        ld (own_entry),bc
        ret

; `name =;` leaves the name free.
make_free_variable:
        call entry_name
        ex de,hl
        jp make_number

; Moves IX past the `=` of an entry, and sets Z if no term follows.
; Destroys AF.
skip_equals:
        call skip_spaces
        inc ix
        jp at_end_of_term

; Adds the statement that starts at DE in the line, and makes it own_entry.
; Destroys AF, BC, DE, HL.
add_definition:
        call find_definition
        ld bc,(kept_end)
        push hl
        sbc hl,bc
        pop hl
        jr c,_measure
        call next_entry
        dec hl
        ld (hl),';'
_measure:
        ld h,d
        ld l,e
_end:   inc l
        ld a,(hl)
        cp ';'
        jr z,_trim
        or a
        jr nz,_end
_trim:  dec l
        ld a,(hl)
        cp ' '
        jr z,_trim
        sbc hl,de                       ; carry is clear, since the character is above the space
        inc hl
        push hl                         ; the length of the text
        ld bc,ENTRY_NAME + 1
        add hl,bc
        ld b,h
        ld c,l                          ; BC = the size of the entry
        ld hl,(table_end)
        add hl,bc
        push bc
        ld bc,DEFINITIONS_END - ENTRY_NAME
        sbc hl,bc
        pop bc
        jr nc,_full
        ld hl,(table_end)
        ld (hl),c
        inc hl
        ld (hl),b
        inc hl
        inc hl
        inc hl
        ex de,hl
        pop bc
        ldir
        ex de,hl
        ld (hl),c
        inc hl
        jp end_table

_full:  ld hl,has_swept
        bit 0,(hl)
        ld (hl),1
        jr nz,_refuse
        call drop_unkept
        call sweep_definitions
        jp read_statements
_refuse:
        push de
        pop ix
        call syntax_error
        db "no room; see !clear",0

; Removes the entries that nothing can reach. One that only they reach goes in the next round.
; Destroys AF, BC, DE, HL.
sweep_definitions:
        ld hl,DEFINITIONS
        ld c,0                          ; whether this round has removed any
        call is_end_of_table
        ret z
_entry: push bc
        push hl
        call is_needed
        pop hl
        pop bc
        jr nc,_remove
        call next_entry
        jr nz,_entry
        dec c
        jr z,sweep_definitions
        ret
_remove:
        push hl
        ld d,h
        ld e,l
        call next_entry
        push hl
        ld b,h
        ld c,l
        ld hl,(table_end)
        or a
        sbc hl,bc
        ld b,h
        ld c,l
        pop hl
        ldir
        ex de,hl
        ld (kept_end),hl
        call end_table
        pop hl
        ld c,1
        jr _entry

; Clears carry if the name of the entry at HL is defined again before any text mentions it.
; Destroys AF, BC, DE, HL.
is_needed:
        call entry_name
_entry: call next_entry
        scf
        ret z
        push hl
        ld bc,ENTRY_NAME
        add hl,bc
_text:  inc hl
        call same_name
        jr z,_mentioned
        ld a,(hl)
        cp ';'
        jr z,_replaced
        or a
        jr nz,_text
        pop hl
        call has_name
        jr nz,_entry
        or a
        ret
_replaced:
        pop hl
        jr _entry
_mentioned:
        pop hl
        scf
        ret

; The command that lists the definitions, and the room that is left. One that has been replaced is
; listed for as long as another mentions it, so that the list, typed again, means the same.
list_definitions:
        call sweep_definitions
        ld hl,DEFINITIONS
        call is_end_of_table
        jr z,_room
_entry: push hl
        call check_break
        ld (own_entry),hl
        call entry_name
        push de
        pop ix
        call skip_name
        call skip_equals
        call z,find_definition          ; `name =` says something only after a definition
        jr z,_next
_text:  ld a,(de)
        and LAST_LETTER - 1
        jr z,_end
        cp ';'
        jr z,_end
        call put_char
        inc de
        jr _text
_end:   call fresh_line
_next:  pop hl
        call next_entry
        jr nz,_entry
_room:  ex de,hl
        ld hl,DEFINITIONS_END - ENTRY_NAME - 1
        or a
        sbc hl,de
        call put_word
        call put_inline
        db " bytes left for definitions",0
        ret
