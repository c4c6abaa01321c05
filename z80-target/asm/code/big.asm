; How compiled code reaches the routines for integers of any size. The cells of the operands are in HL
; and DE, and the result is given open.

big_entry macro label,work
label:  ld bc,work
        jr start_big
        endm

    if USE_BigAdd
        big_entry rule_BigAdd,big_add
    endif
    if USE_BigSub
        big_entry rule_BigSub,big_subtract
    endif
    if USE_BigMul
        big_entry rule_BigMul,big_multiply
    endif
    if USE_BigQuot
        big_entry rule_BigQuot,big_quotient
    endif
    if USE_BigRem
        big_entry rule_BigRem,big_remainder
    endif
    if USE_BigCompare
        big_entry rule_BigCompare,big_compare
    endif

; Makes room, and goes to the routine BC.
start_big:
        ld (big_work),bc
        push hl
        push de
        call hold_operands
        measure_both
        ld hl,PAGE / CELL
        add hl,de
        add hl,hl
        add hl,hl
        ex de,hl
        call reserve
        pop de
        pop hl
        call hold_operands
big_work equ $ + 1
        jp 0

; Puts the operands where they would be in a redex.
hold_operands:
        ld (big_redex + ARGUMENT),de
        ld (big_redex + CELL + ARGUMENT),hl
        ld hl,big_redex
        ld (big_root),hl
        ret

        ds (3 - $) & KIND
big_redex:      dw big_redex + CELL,0,0,0

big_fault       equ fail
