; Checked arithmetic: `addOr k !a !b` and its like. If an operand is no number, or the result does
; not fit 16 bits and a sign, the rule declines, and its root becomes `k a b`.

; Starts such a rule. Out: HL = a, A = H, DE = b, carry clear, SP at the root's end, and if the rule
; `may_overflow`, the cell below the root in IY.
checked_operands macro may_overflow
        three_arguments
        pop bc
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,check_first
        ld sp,hl
        exx
        pop bc
        exx
        pop hl
        ld a,(hl)
        cp low tag_number
        jp nz,check_last
    if may_overflow
        ld iyh,d
        ld iyl,e
    endif
        values 0
        endm

    if USE_CHECKED
; The operand BC, in the cell DE below the root HL, is no number.
check_first:
        bit POINTER_BIT,c
        jp nz,force_middle
        ex de,hl
        ; falls into wrong_operand

; The operand in the cell HL, below the link DE, is a value and is no number. That is a fault, unless
; the rule at the foot of the spine is one of these.
wrong_operand:
        ld sp,hl
        bit POINTER_BIT,(hl)
        jr z,_foot
        ex de,hl
        ex (sp),hl
        jr wrong_operand
_foot:  pop iy
        ld bc,0 - checked_rules_end
        add iy,bc
        ld bc,checked_rules_end - checked_rules
        add iy,bc
        jp nc,not_a_number
        turn_back
        ex de,hl
        jr decline_below

; The operand HL, in the root that ends at SP, is no number. DE = the cell below.
check_last:
        bit POINTER_BIT,l
        jp nz,force_last
        jr decline

; The result for the root that ends at SP does not fit. IY = the cell below.
overflow:
        ld d,iyh
        ld e,iyl
decline:
        from_sp 0 - CELL
        ex de,hl
; The root DE, whose function is the cell HL, becomes `k a b`.
decline_below:
        ld sp,hl
        pop hl
        pop bc                          ; a
        ld sp,hl
        pop hl
        pop hl                          ; k
        new_cell
        push bc
        ld b,h
        ld c,l
        ld a,KIND
        jp new_head

checked_rules:
    endif

    if USE_AddOr
        long_atom
rule_AddOr:
        checked_operands 1
        adc hl,de
        jp po,give_number
        jp overflow
    endif

    if USE_SubOr
        long_atom
rule_SubOr:
        checked_operands 1
        sbc hl,de
        jp po,give_number
        jp overflow
    endif

; HL and DE lose their signs, and that of their product goes to bit 7 of A'.
magnitudes macro
        ld a,h
        xor d
        ex af,af'
        negate_if h,h,l
        negate_if d,d,e
        endm

    if USE_MulOr
        long_atom
rule_MulOr:
        checked_operands 1
        magnitudes
        ld a,d                          ; one of the two has to fit a byte
        or a
        jr z,_narrow
        ex de,hl
        ld a,d
        or a
        jp nz,overflow
_narrow:
        ld a,e
        ex de,hl
        ld hl,0
        ld b,8
_bit:   add hl,hl
        jp c,overflow
        add a,a
        jr nc,_zero
        add hl,de
        jp c,overflow
_zero:  djnz _bit
    endif
    if USE_MulOr || USE_QuotOr || USE_RemOr
; Gives the magnitude HL, with the sign in bit 7 of A', if that fits.
give_signed:
        ex af,af'
        rla
        jr c,_minus
        bit 7,h
        jp z,give_number
        jp overflow
_minus: negate_pair h,l
        jp m,give_number
        or l
        jp z,give_number
        jp overflow
    endif

    if USE_QuotOr
        long_atom
rule_QuotOr:
        checked_operands 1
        ld a,d
        or e
        jp z,overflow
        magnitudes
        divide
        ld h,a
        ld l,c
        jp give_signed
    endif

    if USE_RemOr
        long_atom
rule_RemOr:
        checked_operands 1
        ld a,d
        or e
        jp z,overflow
    if ROOMY
        ld a,h                          ; the usual case: a is not negative, and b is under 128
        or e
        and 0x80
        or d
        jr nz,_any
        ld b,2
        cp h
        jr nz,_byte
        dec b
        ld h,l
_byte:
        rept 8
        add hl,hl
        rla
        cp e
        jr c,$ + 3
        sub e
        endm
        djnz _byte
        ld h,d
        ld l,a
        jp give_number
    endif
_any:   ld a,h
        ex af,af'
        negate_if h,h,l
        negate_if d,d,e
        divide
        jp give_signed
    endif

    if USE_EqOr
        long_atom
rule_EqOr:
        checked_operands 0
        equality rule_K,rule_F
    endif

    if USE_LtOr
        long_atom
rule_LtOr:
        checked_operands 0
        ordering 0,0
    endif

    if USE_LeOr
        long_atom
rule_LeOr:
        checked_operands 0
        ordering 1,1
    endif

checked_rules_end:
