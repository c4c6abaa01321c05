; Counting the free cells, and asking for more.

; HL = how many cells are free. Carry is the half cell that a stack may leave.
cells_free:
        push de
    if COMPILED
        ld hl,(stack_low)
    else
        ld hl,HEAP_END
    endif
        ld de,(next_cell)
        or a
        sbc hl,de
        pop de
; Divides HL by CELL.
; Destroys F.
to_cells:
        srl h
        rr l
        srl h
        rr l
        ret

    if !COMPILED
; Sets carry if fewer than A cells are free.
fewer_than:
        push hl
        call cells_free
        inc h
        dec h
        scf
        jr nz,_enough
        dec a
        cp l
_enough:
        ccf
        pop hl
        ret

; Collects if a rule might not find its cells. In and out: HL = the word, DE = the link.
; Destroys everything else.
make_room:
        ld a,RULE_CELLS
        call fewer_than
        ret nc
        call collect
collected:
    if PROMPT
        call note_free_cells
    endif
        ld a,LEAST_FREE
        call fewer_than
        ret nc
        ld a,FAULT_OutOfCells
        jp fault
    endif
