; Integers of any size: the rules, and how their operands and results pass between cells and limbs.
;
; An integer that does not fit a number cell is its magnitude, in a chain of limbs of 15 bits, low
; first. A limb is kept doubled, so that the collector never takes it for a pointer.
;
;       ( tag_big , ● ) ─▶ ( ● , 2 * limb ) ─▶ ... ─▶ ( POSITIVE or NEGATIVE , 2 * limb )
;
; These rules take more cells than fuel pays for, so they leave the reducer as `P` does. Each needs
; a free cell for each limb of its operands, and two more. It copies the limbs there, side by side
; for the routines of limbs.asm, and then spreads the result out into cells. Sizes are in bytes,
; and a sign is 0 or 0xFF.

POSITIVE        equ tag_end
NEGATIVE        equ tag_done

; HL = the function word of the cell HL, and A = L.
to_function macro
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        endm

; Goes to `otherwise` unless the word in `pair` is an integer.
unless_integer macro pair,otherwise
        ld a,(pair)
        cp low tag_number
        jr z,_is
        cp low tag_big
        jp nz,otherwise
        inc pair
        ld a,(pair)
        dec pair
        cp high tag_big
        jp nz,otherwise
_is:
        endm

; Notes the size and the sign of each operand. Out: DE = the cells that the rule needs.
measure_both macro
        call first_cell
        call measure
        ld (first_size),bc
        ld (first_sign),a
        ld hl,(big_root)
        call measure
        ld (second_size),bc
        ld (second_sign),a
        ld hl,(first_size)
        add hl,bc
        srl h
        rr l
        inc hl
        inc hl
        ex de,hl
        endm

    if !USE_BIG && !COMPILED
tag_big         equ 0                   ; as for a rule that is left out
    endif
    if USE_BIG && COMPILED
        include "code/big.asm"
    endif
    if USE_BIG && !COMPILED
; To these rules, such an integer is an operand as a number is. To any other, it is just a value.
        atom
tag_big:
        bit CELL_BIT,e
        jp nz,stuck
        ld b,h
        ld c,l
        ld h,d
        ld l,e
        dec l
        dec hl
        to_function
        bit POINTER_BIT,l
        jr z,_rule
        to_function
_rule:  sub low big_rules
        ld a,h
        sbc a,high big_rules
        ld h,b
        ld l,c
        jp z,operand_ready              ; no other rule lies within 256 bytes of their start
        jp stuck

; Starts a rule whose work is the routine `work`.
big_rule macro work
        two_arguments
        ld iy,work
        jr start_big
        endm

big_rules:
    if USE_BigAdd
        atom
rule_BigAdd:
        big_rule big_add
    endif
    if USE_BigSub
        atom
rule_BigSub:
        big_rule big_subtract
    endif
    if USE_BigMul
        atom
rule_BigMul:
        big_rule big_multiply
    endif
    if USE_BigQuot
        atom
rule_BigQuot:
        big_rule big_quotient
    endif
    if USE_BigRem
        atom
rule_BigRem:
        big_rule big_remainder
    endif
    if USE_BigCompare
        atom
rule_BigCompare:
        big_rule big_compare
    endif

; Evaluates and measures the operands, and goes to the routine IY. If there is too little room, it
; collects instead, and the rule is tried once more.
start_big:
        pop bc
        unless_integer bc,force_first
        ex de,hl
        ld sp,hl
        exx
        pop bc
        ld (big_link),bc
        exx
        pop hl
        unless_integer hl,force_last
        push hl
        push de
        ld (big_root),sp
        ld sp,(caller_stack)
        call pause
        measure_both
        call cells_free
        sbc hl,de
        ld hl,was_short
        ld a,(hl)
        ld (hl),0
        jr c,_short
        jp (iy)
_short: inc (hl)
        or a
        ld a,FAULT_OutOfCells
        jr nz,big_fault
        ld hl,HEAP_END                  ; a heap that looks full is collected
        ld (next_cell),hl
    if GENERATIONS
        xor a                           ; and in full
        ld (young_page),a
    endif
        ld hl,(big_root)
        ld de,(big_link)
        jp refuel

; Stops with the fault A.
big_fault:
        ld hl,(big_root)
        ld de,(big_link)
        jp fault

was_short:      db 0                    ; whether the last attempt lacked room
    endif

    if USE_BIG
big_root:       dw 0
big_link:       dw 0
first_size:     dw 0
second_size:    dw 0
first_sign:     db 0                    ; and then that of the result
second_sign:    db 0

; A number cell's value, as a chain. Only -32768 needs the second limb.
        ds (3 - $) & KIND
low_limb:       dw 0,0
high_limb:      dw NEGATIVE,2

; HL = the cell whose argument is the first operand.
; Destroys A.
first_cell:
        ld hl,(big_root)
        to_function
        ret

; HL = the chain of the operand in the cell HL. A number's lasts until the next call.
; Destroys AF, BC, DE.
open_operand:
        call argument_of
        call split
        ld a,e
        cp low tag_number
        ret nz
        ld de,POSITIVE
        bit 7,h
        jr z,_plus
        ld de,NEGATIVE
_plus:  negate_if h,h,l
        add hl,hl
        ld (low_limb + ARGUMENT),hl
        jr nc,_ended
        ld de,high_limb
_ended: ld hl,low_limb
        ld (low_limb),de
        ret

; BC = the size of the operand in the cell HL, and A = its sign.
; Destroys DE, HL.
measure:
        call open_operand
        ld bc,0
_limb:  inc bc
        inc bc
        to_function
        rra
        jr c,_limb
        ld a,l
        sub low POSITIVE
        add a,0xFF
        sbc a,a
        ret

    if (low POSITIVE) = (low NEGATIVE)
        .error one byte must tell the two ends of a chain apart
    endif

; Copies an operand's limbs to DE, and adds zeros up to the size BC.
; Out: HL = their start, DE = their end, and carry clear. Destroys A.
load_first:
        call first_cell
        jr load_operand
load_second:
        ld hl,(big_root)
load_operand:
        push de
        push bc
        push de
        call open_operand
        pop de
        pop bc
        push bc
_limb:  push hl
        inc hl
        inc l
        ldi
        ldi
        pop hl
        to_function
        rra
        jr c,_limb
        call clear_limbs
        pop bc
        pop hl
        ret

; BC = the size of the longer operand and one more limb, and DE = the first free cell.
; Destroys F, HL.
longer_size:
        ld bc,(first_size)
        ld hl,(second_size)
        sbc hl,bc                       ; a borrow decides only between equals
        jr c,_known
        ld bc,(second_size)
_known: inc bc
        inc bc
        ld de,(next_cell)
        ret

; Gives the result the sign of a product.
; Destroys AF, HL.
product_sign:
        ld a,(second_sign)
        ld hl,first_sign
        xor (hl)
        ld (hl),a
        ret

    if USE_BigAdd || USE_BigSub || USE_BigCompare
; Leaves a + b in the free cells, with its size in BC. A = the sign to take for b. The sum is
; made in two's complement.
signed_sum:
        push af
        call longer_size
        call load_first
        ld a,(first_sign)
        call negate_limbs_if
        ex (sp),hl
        push hl
        call load_second
        pop af
        call negate_limbs_if
        ex de,hl
        pop hl
        call add_limbs
        add a,a
        sbc a,a
        ld (first_sign),a
        jp negate_limbs_if
    endif

    if USE_BigCompare
big_compare:
        ld a,(second_sign)
        cpl
        call signed_sum
        call trim_result
        ld de,1
        jr nz,give_magnitude
        dec e
        jr give_magnitude
    endif

    if USE_BigAdd || USE_BigSub
big_subtract:
        ld a,(second_sign)
        cpl
        jr big_sum
big_add:
        ld a,(second_sign)
big_sum:
        call signed_sum
        ; falls into give_limbs
    endif

; Ends the rule with the magnitude in the free cells, whose size is BC.
give_limbs:
        call trim_result
        ld a,b
        or a
        jr nz,give_chain
        ld hl,(next_cell)
        call split
        ld a,c
        cp 4
        jr c,_one
        jr nz,give_chain
        ld a,(first_sign)               ; of those with two limbs, only -32768 is a number
        cpl
        dec hl
        dec hl
        or h
        or l
        or d
        or e
        jr nz,give_chain
        scf
        jr _halve
_one:   or a
_halve: rr d
        rr e
; Ends the rule with the magnitude DE.
give_magnitude:
        negate_if (first_sign),d,e
        ld bc,tag_number
; Ends the rule with the cell (BC, DE).
give_cell:
    if COMPILED
        jp one_unit
    else
        ld hl,(big_root)
        push hl
        ld (hl),c
        inc hl
        ld (hl),b
        inc l
        ld (hl),e
        inc l
        ld (hl),d
        pop hl
        ld de,(big_link)
        ld a,1                          ; as if one unit of fuel had been given, and spent
        ld (fuel_given),a
        ld ixl,0
        exx
        ld hl,(next_cell)
        exx
        jp tick
    endif

; The limbs move apart into cells from the top down, so that none is overwritten before it moves.
give_chain:
        ld ix,POSITIVE
        ld a,(first_sign)
        or a
        jr z,_signed
        ld ix,NEGATIVE
_signed:
        ld hl,(next_cell)
        add hl,bc
        ld d,h
        ld e,l
        add hl,bc
        ld (next_cell),hl
        ex de,hl
        dec hl
_cell:  dec de
        ldd
        ldd
        ld a,ixh
        ld (de),a
        dec de
        ld a,ixl
        ld (de),a
        ld ixh,d
        ld ixl,e
        jp pe,_cell
        ld bc,tag_big
        jr give_cell

; Takes the zeros at the top of the result off its size, BC, and sets Z if none is left.
; Destroys A, HL.
trim_result:
        ld hl,(next_cell)
        add hl,bc
_limb:  dec hl
        ld a,(hl)
        dec hl
        or (hl)
        ret nz
        dec bc
        dec bc
        ld a,b
        or c
        jr nz,_limb
        ret

    if USE_BigMul
; The free cells hold the product, and then the operands. The shorter one gives the rows' factors.
big_multiply:
        call product_sign
        ld hl,(first_size)
        ld bc,(second_size)
        add hl,bc
        push hl
        ld b,h
        ld c,l
        ld de,(next_cell)
        call clear_limbs
        ld bc,(first_size)
        call load_first
        push hl
        ld bc,(second_size)
        call load_second
        ex de,hl
        ld hl,(first_size)
        sbc hl,bc
        add hl,bc
        jr nc,_ordered
        push hl
        ld h,b
        ld l,c
        pop bc
        ex de,hl
        ex (sp),hl
        ex de,hl
_ordered:
        ld (row_size),hl
        pop hl
        ld (row_source),hl
        ex de,hl
        ld de,(next_cell)
        call multiply_limbs
        pop bc
        jp give_limbs
    endif

    if USE_BigQuot || USE_BigRem
; Leaves the remainder in the free cells, with the size of the divisor, and after it the quotient,
; whose size is BC.
big_divide:
        call longer_size
        call load_first
        push de
        ld hl,(second_size)
        push bc
        push hl
        ld b,h
        ld c,l
        inc bc
        inc bc
        ld (row_size),bc
        call load_second
        ld (row_source),hl
        pop de
        pop hl
        sbc hl,de
        pop ix
        push hl
        call divide_limbs
        pop bc
        ret nc
        ld a,FAULT_DivisionByZero
        jp big_fault
    endif

    if USE_BigQuot
big_quotient:
        call product_sign
        call big_divide
        ld de,(next_cell)
        ld hl,(second_size)
        add hl,de
        push bc
        ldir
        pop bc
        jp give_limbs
    endif

    if USE_BigRem
big_remainder:
        call big_divide
        ld bc,(second_size)
        jp give_limbs
    endif
    endif

    if USE_BIG && !COMPILED
    if $ - big_rules < 256
        .error tag_big takes any rule within 256 bytes of big_rules for one of them
    endif
    endif
