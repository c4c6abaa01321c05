; The prelude's names. `src/prelude.rs` packs the table, and describes its code.

; Reads the name after a `$`.
; Out: HL = its cells. Destroys AF, BC, DE.
read_prelude_name:
        call read_word
        ld hl,prelude
        call find_entry
        jr z,prelude_cells
        dec de
        push de
        pop ix
        call syntax_error
        db "not in the prelude",0

; Gives the cells of the prelude's entry at HL.
; Out: HL. Destroys AF, BC, DE.
prelude_cells:
        ld bc,unpack
        jp entry_cells

; Builds the term whose code is at IX, and moves IX past it.
; Out: HL. Destroys AF, BC, DE.
unpack: call check_room
        ld a,(ix+0)
        inc ix
        push af
        or a
        jp m,_name
        and %111
        add a,a
        ld e,a
        ld d,0
        ld hl,prelude_rules
        add hl,de
        call word_at
        pop af
        jr _count
_name:  and %1111
        ld d,a
        ld e,(ix+0)
        inc ix
        ld hl,prelude
        add hl,de
        call prelude_cells
        pop af
        and %01110000
        rrca
_count: rrca
        rrca
        rrca
        and %1111
_argument:
        ret z
        push af
        push hl
        call unpack
        pop de
        call make_cell
        pop af
        dec a
        jr _argument

LIST_WIDTH      equ TARGET_CPM ? 79 : 32
LONGEST_NAME    equ 9                   ; of the prelude's

; The command that lists the prelude's names.
list_prelude:
        ld hl,prelude
_row:   call fresh_line
        ld c,LIST_WIDTH - LONGEST_NAME - 1      ; how far the row may go before another name
_entry: ld a,'$'
        call entry_name
_letter:
        call put_char
        dec c
        ld a,(de)
        inc de
        or a
        jp p,_letter
        and LAST_LETTER - 1
        call put_char
        call next_entry
        ret z
        dec c
        dec c
        jp m,_row
        ld a,' '
        call put_char
        jr _entry
