; The rules on the bits of numbers, and the two that give the upper half of a wide result.

    if USE_And
        atom
rule_And:
        operands 0,force_first
        and d
        ld h,a
        ld a,l
        and e
        ld l,a
        jp give_number
    endif

    if USE_Or
        atom
rule_Or:
        operands 0,force_first
        or d
        ld h,a
        ld a,l
        or e
        ld l,a
        jp give_number
    endif

    if USE_Xor
        atom
rule_Xor:
        operands 0,force_first
        xor d
        ld h,a
        ld a,l
        xor e
        ld l,a
        jp give_number
    endif

; Starts a shift. Out: HL = a, and B = the distance, which is from 1 to 255.
shift_operands macro
        operands 0,force_first
        ld b,e
        ld a,d
        or a
        jr z,_near
        ld b,16
_near:  or e
        jp z,give_number
        endm

    if USE_ShiftLeft
        atom
rule_ShiftLeft:
        shift_operands
_bit:   add hl,hl
        djnz _bit
        jp give_number
    endif

    if USE_ShiftRight
        atom
rule_ShiftRight:
        shift_operands
_bit:   srl h
        rr l
        djnz _bit
        jp give_number
    endif

    if USE_MulHigh
        atom
rule_MulHigh:
        operands 0,force_first
        ld b,h
        ld c,l
        ld hl,0
        ld a,16
_bit:   srl d
        rr e
        jr nc,_zero
        add hl,bc
_zero:  rr h
        rr l
        dec a
        jr nz,_bit
        jp give_number
    endif

    if USE_QuotWide
        atom
rule_QuotWide:
        operands 0,force_first
        ld bc,0xFFFF                    ; the quotient's bits push these out
        sbc hl,de
        jr nc,_done
        add hl,de
        ld a,16
_bit:   sla c
        rl b
        add hl,hl
        jr c,_over
        sbc hl,de
        jr nc,_one
        add hl,de
        jr _next
_over:  or a
        sbc hl,de
_one:   inc c
_next:  dec a
        jr nz,_bit
_done:  ld h,b
        ld l,c
        jp give_number
    endif
