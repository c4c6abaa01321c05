; The arithmetic that compiled code does not do in line. The operands are in HL and DE, and the result
; is in HL. A checked rule sets carry if it declines. Each destroys AF, BC and DE.

DIVIDES         equ USE_Div || USE_Mod || USE_QuotOr || USE_RemOr

; Eight turns of a loop, written out if there is room. The loop destroys B.
eight_times macro turn
    if ROOMY
        rept 8
        turn
        endm
    else
        ld b,8
_turn:  turn
        djnz _turn
    endif
        endm

; Doubles the product HL, and adds DE if the next bit of A is set.
product_turn macro
        add hl,hl
        add a,a
        jr nc,$ + 3
        add hl,de
        endm

    if USE_Mul || USE_MulOr
rule_Mul:
        ld a,h
        or a
        jr z,_chosen
        ex de,hl
        ld a,h                          ; the factor in HL may now fit a byte
_chosen:
        ld c,l
        or a
        jr z,_short
        call byte_product
        ld a,c
        eight_times product_turn
        ret
_short: ld a,c
    if ROOMY
; HL = A times DE. The turns before the first 1 of A are skipped, and that one leaves DE.
byte_product: ld h,d
        ld l,e
        rept 7,turn
        add a,a
        jr c,later_turns + 5 * turn
        endm
        ret nz
        ld h,a
        ld l,a
        ret
later_turns:
        rept 7
        product_turn
        endm
    else
byte_product: ld hl,0
        eight_times product_turn
    endif
        ret
    endif

    if USE_MulOr
rule_MulOr:
        ld a,h
        or d
        jr nz,_wide
        ld a,l
        call byte_product               ; two bytes cannot pass 16 bits
        ld a,h
        rla
        ret
_wide:  call magnitudes
        ld a,d                          ; one of the two has to fit a byte
        or a
        jr z,_narrow
        ex de,hl
        ld a,d
        add a,0xFF
        ret c
_narrow:
        ld a,e
        ex de,hl
        ld hl,0
        ld b,8
_bit:   add hl,hl
        ret c
        add a,a
        jr nc,_zero
        add hl,de
        ret c
_zero:  djnz _bit
    endif
    if USE_MulOr || DIVIDES
; Gives the magnitude HL the sign in bit 7 of A', and sets carry if that does not fit.
with_sign:
        ex af,af'
        rla
        ld a,h
        jr c,_minus
        rla
        ret
_minus: or l
        ret z
        call negate
        rla
        ccf
        ret

; HL and DE lose their signs, and that of their product goes to bit 7 of A'.
magnitudes:
        ld a,h
        xor d
        ex af,af'
without_signs:
        negate_if d,d,e
        bit 7,h
        ret z
; HL = -HL, and A = H.
negate: negate_pair h,l
        ret
    endif

    if DIVIDES
; Takes the next bit of HL into the remainder A, and leaves a bit of the quotient. E is under 128.
narrow_turn macro
        add hl,hl
        rla
        cp e
        jr c,$ + 4
        sub e
        inc l
        endm

; BC = HL / DE and HL = what remains, without signs. DE is from 1 to 32768.
divide: ld a,e
        and 0x80
        or d
        jr nz,_wide
        ld a,h
        cp e
        jr c,_short
        xor a
        call _eight
        jr _last
_short: ld h,l                          ; the quotient fits a byte
        ld l,d
_last:  call _eight
        ld b,h
        ld c,l
        ld h,d
        ld l,a
        ret
_eight: eight_times narrow_turn
        ret
_wide:  ld bc,0x00FF
        ld a,h
        rra
        rra
        and %111111
        cp d
        jr c,_few
        jr nz,_many
_few:   or a                            ; the quotient is under eight
_less:  inc c
        sbc hl,de
        jr nc,_less
        add hl,de
        ret
_many:  inc c
        ld a,l
        ld l,h
        ld h,c
        sbc hl,de                       ; if DE fits a byte, the quotient may have a ninth bit
        inc c
        jr nc,_low
        dec c
        add hl,de
_low:   ld b,8
_bit:   add a,a
        adc hl,hl
        inc a
        sbc hl,de
        jr nc,_fits
        add hl,de
        dec a
_fits:  djnz _bit
        ld b,c
        ld c,a
        ret
    endif

; Goes to `otherwise` if DE is 0.
unless_zero macro otherwise
        ld a,d
        or e
        jr z,otherwise
        endm

    if USE_Div || USE_QuotOr
rule_Div:
        unless_zero by_zero
rule_QuotOr:
        ld a,d
        or e
        scf
        ret z
        call magnitudes
        call divide
        ld h,b
        ld l,c
        jp with_sign
    endif

    if DIVIDES
by_zero:
        ld a,FAULT_DivisionByZero
        jp fail
    endif

    if USE_Mod || USE_RemOr
rule_RemOr:
        ld a,d
        or e
        scf
        ret z
        call rule_Mod
        or a
        ret

rule_Mod:
        unless_zero by_zero
        ld a,h
        or d
        jp p,divide
        ld a,h
        ex af,af'
        call without_signs
        call divide
        jp with_sign
    endif

; Starts a shift. Out: B = the distance, which is from 1 to 255.
shift_distance macro
        ld b,e
        ld a,d
        or a
        jr z,_near
        ld b,16
_near:  or e
        ret z
        endm

    if USE_ShiftLeft
rule_ShiftLeft:
        shift_distance
_bit:   add hl,hl
        djnz _bit
        ret
    endif

    if USE_ShiftRight
rule_ShiftRight:
        shift_distance
_bit:   srl h
        rr l
        djnz _bit
        ret
    endif
