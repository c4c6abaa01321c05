; How a rule takes numbers, and gives its result.
;
; An operand that is not yet a number cell is evaluated under a frame: the argument word that held
; it takes the link. When the value comes back it is put there, and the rule starts again.

; The operand BC, in the cell DE that ends at SP, is no number. HL = the link above.
force_middle:
        ex de,hl
; The same, with the cell in HL and the link in DE.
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

; In: the number cells BC and HL. Out: their values, in HL and DE, and A = H. Carry stays clear.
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

; Starts `op !a !b`. Out: HL = a, A = H, DE = b, carry clear, and SP at the root's end. `otherwise`
; deals with an a that is no number.
operands macro divides,otherwise
        two_arguments
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,otherwise
        ex de,hl
        last_operand
        values divides
        endm

; The same for `op k !a !b`, with k in IY.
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

; A test of equality also takes two combinators. In: HL = the root, DE = the cell below it, BC = the
; first operand, which is an atom. Goes to `compare` with the two in HL and DE, and carry clear.
atom_operands macro compare
        ld sp,hl
        exx
        pop bc
        exx
        pop hl
        ld a,KIND
        and l
        jr z,_both
        ld a,(hl)
        cp low tag_number
        jp nz,force_last
        jp last_is_wrong
_both:  ld d,b
        ld e,c
        jr compare
        endm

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

    if GIVES_TRUTH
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
        dec ixl
        jp nz,lone_atom
        jp tick
    endif

    if PASSES_TRUTH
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

    if PASSES_NUMBER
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
