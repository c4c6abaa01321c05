; Arithmetic on magnitudes, for the rules of big.asm. A magnitude is a row of words, low first, each
; of which is twice a limb of 15 bits. Sizes are in bytes.

LIMB_BITS       equ 15
LARGEST_LIMB    equ (1 << LIMB_BITS) - 1

    if USE_BIG
; Writes BC zeros, which may be none, from DE on. Out: DE = their end, and carry clear.
; Destroys A, BC.
clear_limbs:
        ld a,b
        or c
        ret z
        xor a
        ld (de),a
        inc de
        dec bc
        jr clear_limbs
    endif

    if USE_BigAdd || USE_BigSub || USE_BigCompare || USE_BigQuot || USE_BigRem
; Turns the size BC into counts of limbs for `djnz` and then `dec c`, which both leave carry alone.
; The size is even, so this clears carry. Destroys A.
count_limbs:
        srl b
        rr c
        dec bc
        inc b
        inc c
        ld a,b
        ld b,c
        ld c,a
        ret

; Adds the limbs at DE to those at HL, both of size BC, and drops the last carry. Bit 0 of one word
; is set for the addition, so that a carry passes through it. Out: A = the top byte.
add_limbs:
        push bc
        push de
        push hl
        call count_limbs
_limb:  ld a,(de)
        inc a
        adc a,(hl)
        res 0,a
        ld (hl),a
        inc de
        inc hl
        ld a,(de)
        adc a,(hl)
        ld (hl),a
        inc de
        inc hl
        djnz _limb
        dec c
        jr nz,_limb
        pop hl
        pop de
        pop bc
        ret

; Replaces the limbs at HL, of size BC, by their two's complement, unless A is 0. The second
; entry always does, and sets carry unless they are zero. Destroys A.
negate_limbs_if:
        or a
        ret z
negate_limbs:
        push bc
        push hl
        call count_limbs
_limb:  ld a,0
        sbc a,(hl)
        res 0,a
        ld (hl),a
        inc hl
        ld a,0
        sbc a,(hl)
        ld (hl),a
        inc hl
        djnz _limb
        dec c
        jr nz,_limb
        pop hl
        pop bc
        ret
    endif

    if USE_BigMul || USE_BigQuot || USE_BigRem
row_source:     dw 0
row_size:       dw 0
row_factor:     dw 0                    ; moved up, to leave out its leading zeros
row_bits:       db 0

; Adds the limbs at `row_source`, times the limb whose word is BC, to as many limbs at DE. A small
; factor takes fewer steps. Out: IX = the end of those limbs, HL = the word of the limb carried.
; Destroys everything else.
add_row:
        call check_break
        ld ixh,d
        ld ixl,e
        ld h,b
        ld l,c
        ld a,LIMB_BITS
_zero:  bit 7,h
        jr nz,_moved
        add hl,hl
        dec a
        jr nz,_zero
        inc a
_moved: ld (row_factor),hl
        ld (row_bits),a
        ld iy,(row_source)
        ld bc,(row_size)
        exx
        ld hl,0
_limb:  push hl
        ld c,(iy + 0)
        ld b,(iy + 1)
        inc iy
        inc iy
        ld de,(row_factor)
        ld a,(row_bits)
        ld hl,0
_bit:   add hl,hl                       ; the factor leaves DE as the product's high word enters it
        rl e
        rl d
        jr nc,_next
        add hl,bc
        jr nc,_next
        inc de
_next:  dec a
        jp nz,_bit
        pop bc
        add hl,bc
        jr nc,_old
        inc de
_old:   ld c,(ix + 0)
        ld b,(ix + 1)
        add hl,bc
        jr nc,_store
        inc de
_store: ld (ix + 0),l
        ld (ix + 1),h
        inc ix
        inc ix
        ex de,hl
        add hl,hl
        exx
        dec bc
        dec bc
        ld a,b
        or c
        exx
        jr nz,_limb
        ret
    endif

    if USE_BigMul
; Multiplies the limbs at `row_source` by those at HL, of size BC, into the zeros at DE.
; Destroys everything.
multiply_limbs:
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        push hl
        push de
        call add_row
        ld (ix + 0),l
        ld (ix + 1),h
        pop de
        inc de
        inc de
        pop hl
        pop bc
        dec bc
        dec bc
        ld a,b
        or c
        jr nz,multiply_limbs
        ret
    endif

    if USE_BigQuot || USE_BigRem
divisor_high:   dw 0                    ; the top limb itself
divisor_low:    dw 0                    ; the word below that

; Long division. The dividend ends at IX, and the divisor is at `row_source`; each has a zero limb
; on top, which `row_size` and BC include. The quotient, of size HL, takes the place of the dividend's
; high limbs, and leaves the remainder below it. Sets carry instead if the divisor is zero.
; Destroys everything.
divide_limbs:
        push hl
        ld hl,(row_source)
        push hl
        add hl,bc
        push hl
        pop iy
        ld e,(iy - 4)
        ld d,(iy - 3)
        srl d
        rr e
        ld (divisor_high),de
        ld l,(iy - 6)
        ld h,(iy - 5)
        ld (divisor_low),hl
        pop hl
        call negate_limbs
        pop bc
        ccf
        ret c
_limb:  push bc
        dec ix
        dec ix
        ld l,(ix + 0)
        ld h,(ix + 1)
        srl h
        rr l
        ld de,(divisor_high)
        call quotient_limb
        ld (ix + 0),c
        ld (ix + 1),b
        pop bc
        dec bc
        dec bc
        ld a,b
        or c
        jr nz,_limb
        ret

; Takes as many divisors as will go from the limbs whose top one is at IX. HL = that limb, DE = the
; divisor's. Out: BC = the word for how many.
; Destroys everything else but IX.
quotient_limb:
        ld bc,(row_size)
        ld a,c
        sub 4
        or b
        jr nz,estimate_limb
        ld c,(ix - 2)                   ; a divisor of one limb gives the answer at once
        ld b,(ix - 1)
        ld a,LIMB_BITS
_bit:   sla c
        rl b
        adc hl,hl
        inc c
        sbc hl,de
        jr nc,_fits
        add hl,de
        dec c
_fits:  dec a
        jr nz,_bit
        add hl,hl
        ld (ix - 2),l
        ld (ix - 1),h
        sla c
        rl b
        ret

; Divides the top two limbs, with ones for all the bits below, by the divisor's top two. That is
; never too few, and at most three too many. The divisor is kept negated, so that adding a row
; takes it away.
estimate_limb:
        exx
        ld l,(ix - 2)
        ld h,(ix - 1)
        inc l
        ld de,(divisor_low)
        ld bc,1 << (16 - LIMB_BITS)     ; a marker, which leaves when the limb is whole
_bit:   scf
        adc hl,hl
        exx
        adc hl,hl
        exx
        jr c,_most
        sbc hl,de
        exx
        sbc hl,de
        exx
        jr nc,_known
        add hl,de
        exx
        adc hl,de
        exx
_known: ccf
        rl c
        rl b
        jr nc,_bit
        jr _take
_most:  ld bc,LARGEST_LIMB
_take:  sla c
        rl b
        push ix
        pop hl
        inc hl
        inc hl
        ld de,(row_size)
        sbc hl,de                       ; the rotation left carry clear
        push hl
        push bc
        ex de,hl
        call add_row
        dec ix
        dec ix
        pop bc
        pop hl
_check: ld a,(ix + 0)                   ; a top limb that is not zero is a sign
        or (ix + 1)
        ret z
        dec bc
        dec bc
        push bc
        ld de,(row_source)
        ld bc,(row_size)
        call _turn
        call add_limbs
        call _turn
        pop bc
        jr _check
_turn:  ex de,hl
        call negate_limbs
        ex de,hl
        ret
    endif
