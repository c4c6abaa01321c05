; Selections that the collector makes: `fst` or `snd` of a pair that is already built becomes an
; indirection to that field, so that it does not keep the other one. The native machine's select.rs
; gives the reasons.

; The cell HL has just been marked, and its function word is an atom that may be a selector.
select: ld sp,(collect_stack)
        push de
        push hl
        call selected_field
        ex de,hl
        pop hl
        jr nz,_kept
        sbc hl,de
        add hl,de
        jr z,_kept                      ; the field is this very selection
        ld (hl),low tag_indirection     ; one byte will do, since every pointer to it is skipped
        inc hl
        inc l
        ld (hl),e
        inc l
        ld (hl),d
        dec l
        dec l
        dec hl
        call mark_of
        xor (hl)
        ld (hl),a
        dec ix
        ex de,hl
        pop de
        jp trace_word
_kept:  pop de
        jp trace_argument

; Sets Z, clears carry and gives the field in HL, if the cell HL selects from an unmarked pair.
; Destroys A, BC, DE.
selected_field:
        call split
    if USE_First
        ld bc,rule_First
        call is_de
        jr nz,_second
        call unmarked_pair
        ret nz
        jr _field
_second:
    endif
    if USE_Second
        ld bc,rule_Second
        call is_de
        ret nz
        call unmarked_pair
        ret nz
        ex de,hl
    else
        ret
    endif
_field:
    if !COMPILED
        call argument_of
    endif
        call follow
        xor a
        ret

    if COMPILED
; Sets Z if the word HL leads to a pair whose cell is unmarked. Out: HL and DE = its fields.
; Destroys A, BC.
unmarked_pair:
        call unmarked_cell
        ret nz
        call split
        ex de,hl
        ld a,l
        cpl
        and 1 << POINTER_BIT
        ret
    else
; Sets Z if the word HL leads to `pair a b`, and neither of its cells is marked.
; Out: HL = the cell of a, DE = the cell of b. Destroys A, BC.
unmarked_pair:
        call unmarked_cell
        ret nz
        push hl
        call split
        ex de,hl
        call unmarked_cell
        jr nz,_done
        push hl
        call split
        ex de,hl
        call follow
        ex de,hl
        ld bc,rule_Pair
        call is_de
        pop hl
_done:  pop de
        ret
    endif

; Skips the indirections from the word HL, and sets Z if that comes to an unmarked cell.
; Destroys A, BC.
unmarked_cell:
        call follow
        ld a,l
        cpl
        and 1 << POINTER_BIT
        ret nz
        call mark_of
        and (hl)
        ld h,b
        ld l,c
        ret

; Sets Z if BC is DE.
; Destroys A.
is_de:  ld a,c
        cp e
        ret nz
        ld a,b
        cp d
        ret

; Out: BC = the cell HL, HL = the byte that holds its mark, A = the bit.
mark_of:
        find_mark
        ret
