; The rules that work on numbers: the compiler's, of 16 bits and a sign, and then Mini-SK's.

; HL = HL * DE.
multiply macro
        ld b,h
        ld c,l
        ld hl,0
_bit:   srl d
        rr e
        jr nc,_zero
        add hl,bc
_zero:  sla c
        rl b
        ld a,d
        or e
        jr nz,_bit
        endm

; AC = HL / DE and HL = what remains, without signs.
divide  macro
    if ROOMY
        ld a,e                          ; a divisor under 128 leaves a remainder that fits A
        and 0x80
        or d
        jr nz,_wide
        ld b,16
        cp h
        jr nz,_narrow
        ld h,l
        ld l,a
        ld b,8
_narrow:
        add hl,hl
        rla
        cp e
        jr c,_less
        sub e
        inc l
_less:  djnz _narrow
        ld c,l
        ld l,a
        ld a,h
        ld h,d
        jr _done
    endif
_wide:  ld a,h
        ld c,l
        ld hl,0
        ld b,16
        or a
        jr nz,_bit
        ld a,c
        ld c,h
        ld b,8
_bit:   sla c
        rla
        adc hl,hl
        inc c
        sbc hl,de
        jr nc,_fits
        add hl,de
        dec c
_fits:  djnz _bit
_done:
        endm

    if USE_Add
        atom
rule_Add:
        operands 0,force_first
        add hl,de
        jp give_number
    endif

    if USE_Sub
        atom
rule_Sub:
        operands 0,force_first
        sbc hl,de
        jp give_number
    endif

    if USE_Mul
        atom
rule_Mul:
        operands 0,force_first
        multiply
        jp give_number
    endif

    if USE_Div
        atom
rule_Div:
        operands 1,force_first
        xor d
        ld iyl,a
        negate_if h,h,l
        negate_if d,d,e
        divide
        ld h,a
        ld l,c
        negate_if iyl,h,l
        jp give_number
    endif

    if USE_Mod
        atom
rule_Mod:
        operands 1,force_first
        ld iyl,a
        negate_if h,h,l
        negate_if d,d,e
        divide
        negate_if iyl,h,l
        jp give_number
    endif

; Gives `same` if HL and DE are, or else `different`. Carry must be clear.
equality macro same,different
        sbc hl,de
        ld bc,same
        jp z,give_atom
        ld bc,different
        jp give_atom
        endm

    if USE_Eq
        atom
rule_Eq:
        operands 0,eq_atoms
eq_words:
        equality rule_K,rule_F
eq_atoms:
        bit POINTER_BIT,c
        jp nz,force_first
        ex de,hl
        atom_operands eq_words
    endif

    if USE_Ne
        atom
rule_Ne:
        operands 0,ne_atoms
ne_words:
        equality rule_F,rule_K
ne_atoms:
        bit POINTER_BIT,c
        jp nz,force_first
        ex de,hl
        atom_operands ne_words
    endif

; Gives HL < DE, with signs, and with the operands swapped or the answer reversed.
ordering macro swapped,reversed
    if swapped
        ex de,hl
    endif
        ld a,h
        xor d
        jp m,_sign                      ; of two with unlike signs, the negative one is less
        sbc hl,de
_sign:  rl h
    if reversed
        ccf
    endif
        jp give_truth
        endm

    if USE_Lt
        atom
rule_Lt:
        operands 0,force_first
        ordering 0,0
    endif

    if USE_Ge
        atom
rule_Ge:
        operands 0,force_first
        ordering 0,1
    endif

    if USE_Gt
        atom
rule_Gt:
        operands 0,force_first
        ordering 1,0
    endif

    if USE_Le
        atom
rule_Le:
        operands 0,force_first
        ordering 1,1
    endif

    if USE_Plus
        long_atom
rule_Plus:
        msk_operands 0,force_middle
        add hl,de
        jp pass_15_bits
    endif

    if USE_Minus
        long_atom
rule_Minus:
        msk_operands 0,force_middle
        sbc hl,de
        jp pass_15_bits
    endif

    if USE_Times
        long_atom
rule_Times:
        msk_operands 0,force_middle
        multiply
        jp pass_15_bits
    endif

    if USE_Divide
        long_atom
rule_Divide:
        msk_operands 1,force_middle
        divide
        ld h,a
        ld l,c
        jp pass_number
    endif

    if USE_Less
        long_atom
rule_Less:
        msk_operands 0,force_middle
        sbc hl,de
        jp pass_truth
    endif

    if USE_Equal
        long_atom
rule_Equal:
        msk_operands 0,equal_atoms
equal_words:
        sbc hl,de
        jr nz,_unequal
        scf
        jp pass_truth
_unequal:
        or a
        jp pass_truth

equal_atoms:
        bit POINTER_BIT,c
        jp nz,force_middle
        atom_operands equal_words
    endif
