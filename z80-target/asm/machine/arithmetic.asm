; The rules that work on numbers.
;
; An operand that is not yet a number cell is evaluated under a frame: the argument word that held
; it takes the link. When the value comes back it is put there, and the rule starts again.

; The operand BC, in the cell HL that ends at SP, is no number. DE = the link above.
force_middle:
        ex de,hl                        ; here, the other way round
force_first:
        ld a,KIND
        and c
        jp z,not_a_number
        push de
        inc hl
        inc l
        ex de,hl
        ld h,b
        ld l,c
        descend
        jp unwind

; The operand HL, in the root that ends at SP, is no number. DE = the cell below, BC' = the link.
force_last:
        ld a,KIND
        and l
        jr z,last_is_wrong
        exx
        push bc
        exx
        push de
        ex de,hl
        from_sp ARGUMENT
        ex de,hl
        descend
        jp unwind

last_is_wrong:
        ld a,FAULT_NotANumber
; Stops with the fault A at the root that ends at SP. DE = the cell below.
fault_at_root:
        from_sp 0 - CELL
        ex de,hl
        jp fault

; In: HL = the root, DE = the cell below it. Out: HL = the root's number cell, and SP at its end.
last_operand macro
        ld sp,hl
        exx
        pop bc
        exx
        pop hl
        ld a,(hl)
        cp low tag_number
        jp nz,force_last
        endm

; In: the number cells BC and HL. Out: their values, in HL and DE.
values  macro divides
        inc hl
        inc l
    if divides
        ld a,(hl)
        inc l
        or (hl)
        ld a,FAULT_DivisionByZero
        jp z,fault_at_root
        dec l
    endif
        ld e,(hl)
        inc l
        ld d,(hl)
        inc bc
        inc c
        ld a,(bc)
        ld l,a
        inc c
        ld a,(bc)
        ld h,a
        endm

; Starts `op !a !b`. Out: HL = a, DE = b, and SP at the root's end.
operands macro divides
        two_arguments
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,force_first
        ex de,hl
        last_operand
        values divides
        endm

; The same for `op k !a !b`, with k in IY. `otherwise` deals with an a that is no number.
msk_operands macro divides,otherwise
        pop iy
        three_arguments
        pop bc
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,otherwise
        last_operand
        values divides
        endm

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

; The pair `upper`,`lower` is negated, if bit 7 of `sign` is set.
negate_if macro sign,upper,lower
        ld a,sign
        rla
        jr nc,_plus
        xor a
        sub lower
        ld lower,a
        sbc a,a
        sub upper
        ld upper,a
_plus:
        endm

USE_MSK_NUMBER  equ USE_Plus || USE_Minus || USE_Times || USE_Divide
USE_MSK_TRUTH   equ USE_Equal || USE_Less
USE_TRUTH       equ USE_MSK_TRUTH || USE_Eq || USE_Ne || USE_Lt || USE_Le || USE_Gt || USE_Ge

; Goes to `bare` if the continuation IY is I.
if_bare macro bare
    if USE_I
        ld a,iyl
        cp low rule_I
        jr nz,_other
        ld a,iyh
        cp high rule_I
        jp z,bare
_other:
    endif
        endm

    if USE_Add
        atom
rule_Add:
        operands 0
        add hl,de
    endif

; The root, which ends at SP, becomes the number HL.
give_number:
        push hl
        ld hl,tag_number
        dec sp
        dec sp
        ex (sp),hl
        ex de,hl
        from_sp 0
        dec ixl
        jp nz,tag_number
        jp tick

    if USE_TRUTH
; The root, which ends at SP, becomes K if carry is set, or else F.
give_truth:
        ld bc,rule_K
        jr c,give_atom
        ld bc,rule_F
give_atom:
        push bc
        ld hl,tag_indirection
        dec sp
        dec sp
        ex (sp),hl
        ex de,hl
        ld h,b
        ld l,c
        xor a
        dec ixl
        jp nz,lone_atom
        jp tick
    endif

    if USE_MSK_TRUTH
; The same, handed to the continuation IY.
pass_truth:
        ld bc,rule_K
        jr c,_true
        ld bc,rule_F
_true:  if_bare give_atom
        push bc
        from_sp 0 - ARGUMENT
        ex de,hl
        jr enter_iy
    endif

    if USE_MSK_NUMBER
; Hands the low 15 bits of HL to the continuation IY, in the root that ends at SP.
pass_15_bits:
        res 7,h
pass_number:
        if_bare give_number
    endif
; The root, which ends at SP and holds its link, becomes IY applied to the new number HL.
apply_to_number:
        ex de,hl
        from_sp 0 - CELL
        exx
        push hl
        add hl,de
        ld sp,hl
        exx
        push de
        ld de,tag_number
        push de
        ex de,hl
; Ends a rule whose head is IY, below the link DE.
enter_iy:
        ld b,iyh
        ld c,iyl
        ld h,b
        ld l,c
        ld a,KIND
        reduced

    if USE_Sub
        atom
rule_Sub:
        operands 0
        or a
        sbc hl,de
        jp give_number
    endif

    if USE_Mul
        atom
rule_Mul:
        operands 0
        multiply
        jp give_number
    endif

    if USE_Div
        atom
rule_Div:
        operands 1
        ld a,h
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
        operands 1
        ld iyl,a                        ; `operands` leaves the high byte of a
        negate_if h,h,l
        negate_if d,d,e
        divide
        negate_if iyl,h,l
        jp give_number
    endif

    if USE_Eq
        atom
rule_Eq:
        operands 0
        xor a
        sbc hl,de
        ld bc,rule_K
        jp z,give_atom
        ld bc,rule_F
        jp give_atom
    endif

    if USE_Ne
        atom
rule_Ne:
        operands 0
        xor a
        sbc hl,de
        ld bc,rule_K
        jp nz,give_atom
        ld bc,rule_F
        jp give_atom
    endif

; A comparison with signs: a < b, with the operands swapped or the answer reversed.
ordering macro swapped,reversed
        operands 0
    if swapped
        ex de,hl
    endif
        ld a,h
        xor d
        jp m,_unlike
        sbc hl,de
        jr _known
_unlike:
        rl h
_known:
    if reversed
        ccf
    endif
        jp give_truth
        endm

    if USE_Lt
        atom
rule_Lt:
        ordering 0,0
    endif

    if USE_Ge
        atom
rule_Ge:
        ordering 0,1
    endif

    if USE_Gt
        atom
rule_Gt:
        ordering 1,0
    endif

    if USE_Le
        atom
rule_Le:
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
        or a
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
        or a
        sbc hl,de
        jp pass_truth
    endif

    if USE_Equal
        long_atom
rule_Equal:
        msk_operands 0,equal_atoms
equal_words:
        xor a
        sbc hl,de
        jr nz,_unequal
        scf
        jp pass_truth
_unequal:
        or a
        jp pass_truth

; `=` also compares two combinators.
equal_atoms:
        bit POINTER_BIT,c
        jp nz,force_middle
        ld sp,hl
        exx
        pop bc
        exx
        pop hl
        bit POINTER_BIT,l
        jr z,_both
        ld a,(hl)
        cp low tag_number
        jp nz,force_last
        jp last_is_wrong
_both:  ld d,b
        ld e,c
        jr equal_words
    endif
