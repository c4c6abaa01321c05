; The steps of a plain rule that has no routine of its own. The builder reads the rule's equation,
; and lists its steps in plain.inc. This is `W f x = f x x`, which takes one new cell:
;
;       copy_arguments 2                f is argument 0, and x is argument 1
;       root_with_argument 1,1          the root becomes ( link, x )
;       write_argument 1                the new cell becomes ( the root, x )
;       write_link
;       enter_argument 0
;
; New cells are numbered from the highest, and are filled from the highest word down.

; Copies `count` arguments to `arguments`, and turns back the cells below the root.
; Out: HL = the root, SP at its end, DE = the link above it.
copy_arguments macro count
        rept count,n
    if n > 0
        two_arguments
        turn_back
        ex de,hl
        pop bc
    endif
        pop bc
        ld (arguments + 2 * n),bc
        endm
        endm

; Ends a rule whose whole result is one of its arguments.
give_argument macro index
        ld bc,(arguments + 2 * index)
        jp project
        endm

; Takes `count` cells. The other set of registers must be in use.
take_cells macro count
        rept count
        add hl,de
        endm
        endm

; Gives the root its link, and takes the `count` cells that are still to be taken. The other set of
; registers must be in use. Out: DE = the root, SP at the end of the new cells.
close_root macro count
        exx
        push de
        ex de,hl
        exx
        take_cells count
        ld sp,hl
        exx
        endm

; Makes an argument the root's own, and takes the rule's `size` cells.
root_with_argument macro index,size
        ld bc,(arguments + 2 * index)
        push bc
        exx
        close_root size
        endm

; Makes a new cell the root's argument, and takes the rule's `size` cells.
root_with_cell macro index,size
        exx
        take_cells size - 1 - index
        push hl
        close_root index + 1
        endm

; Writes an argument as the next word.
write_argument macro index
        ld hl,(arguments + 2 * index)
        push hl
        endm

; Writes the address of a new cell as the next word, after `written` others.
write_cell macro index,written
        from_sp 2 * written - CELL * (index + 1)
        push hl
        endm

; Writes the link DE as the next word, which puts that word's cell on the spine. Out: DE = the cell.
write_link macro
        push de
        from_sp 0
        ex de,hl
        endm

; Ends a rule whose head is an argument.
enter_argument macro index
        ld hl,(arguments + 2 * index)
        jp rule_done
        endm
