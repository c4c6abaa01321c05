; Tables of names: the prelude, and the user's definitions. A table is a run of entries, and ends
; with a size of 0.
;
;       ┌──────┬───────┬──────┬──────────────────────┐
;       │ size │ cells │ name │ what the name means  │
;       └──────┴───────┴──────┴──────────────────────┘
;
; `cells` is 0 until the term that is being read uses the name. Its other uses then share them.

ENTRY_NAME      equ 4

; Moves HL to the next entry, and sets Z if that is the end of the table.
; Destroys AF.
next_entry:
        push de
        ld e,(hl)
        inc hl
        ld d,(hl)
        dec hl
        add hl,de
        pop de
        ; falls into is_end_of_table

is_end_of_table:
        ld a,(hl)
        inc hl
        or (hl)
        dec hl
        ret

; Gives in DE the name of the entry at HL.
entry_name:
        ex de,hl
        ld hl,ENTRY_NAME
        add hl,de
        ex de,hl
        ret

; Sets Z if the entry at HL has the name at DE.
; Destroys AF.
has_name:
        push hl
        rept ENTRY_NAME
        inc hl
        endm
        call same_name
        pop hl
        ret

; Sets Z if the names at HL and DE are the same.
; Destroys AF.
same_name:
        push hl
        push de
_letter:
        ld a,(de)
        cp (hl)
        jr nz,_done
        inc hl
        inc de
        rla
        jr nc,_letter
_done:  pop de
        pop hl
        ret

; Finds the first entry of the table at HL that has the name at DE.
; Out: HL, and Z set; or Z clear if there is none. Destroys AF.
find_entry:
        call has_name
        ret z
        call next_entry
        jr nz,find_entry
        inc a
        ret

; Marks every entry of the table at HL as having no cells.
; Destroys AF, HL.
forget_cells:
        call is_end_of_table
_entry: ret z
        push hl
        inc hl
        inc hl
        ld (hl),0
        inc hl
        ld (hl),0
        pop hl
        call next_entry
        jr _entry

; Gives the cells of the entry at HL. If it has none yet, the routine at BC makes them, and is
; called with IX just after the entry's name and with HL = the entry.
; Out: HL. Destroys AF, BC, DE.
entry_cells:
        push hl
        inc hl
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        ld a,d
        or e
        jr nz,_known
        ex (sp),hl
        push ix
        call entry_name
        push de
        pop ix
        call skip_name
        call call_bc
        pop ix
        ex de,hl
        pop hl
        ld (hl),d
        dec hl
        ld (hl),e
        push hl
_known: pop hl
        ex de,hl
        ret

; HL = the word at HL.
; Destroys AF.
word_at:
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret

call_bc:
        push bc
        ret

; Moves IX past the name that it points at.
; Out: DE = the name. Destroys F.
skip_name:
        push ix
        pop de
_letter:
        bit 7,(ix+0)
        inc ix
        jr z,_letter
        ret

; Moves IX past spaces.
; Out: A = the next character, and Z set at the end of the line.
skip_space:
        inc ix
skip_spaces:
        call peek
        cp ' '
        jr z,skip_space
        or a
        ret

; Sets carry if A may stand in a lower-case name.
is_word:
        call is_lower
        ret c
        cp '_'
        scf
        ret z
        jp is_digit

; Moves IX past a lower-case name, and marks its last letter.
; Out: DE = the name, and Z set if it has no letters. Destroys AF.
read_word:
        push ix
        pop de
_letter:
        call peek
        call is_word
        inc ix
        jr c,_letter
        dec ix
        ld a,ixl
        cp e
        ret z
        set 7,(ix-1)
        ret
