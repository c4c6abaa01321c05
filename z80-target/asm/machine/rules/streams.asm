; The rules of programs on streams: their lists, and the ways between a byte and its encodings.

    if USE_Pair
; pair x y f = f x y
        long_atom
rule_Pair:
        take_two
        ex de,hl
        inc sp
        inc sp
        ex (sp),hl
        new_cell
        push bc
        ld b,h
        ld c,l
    if ROOMY
        head_at_new
    else
        jp new_head
    endif
    endif

    if USE_Shift
; shift !a !b = a + 2b, or MSK_MAX if that is less
        atom
rule_Shift:
        operands 0,force_first
        ex de,hl
        add hl,hl
        jr nc,give_sum
        jr give_most
    endif

    if USE_Inc
; inc !a = a + 1, or MSK_MAX if that is less
        atom
rule_Inc:
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,force_first
        ld sp,hl                        ; the root takes its link, as if it had been gone through
        pop hl
        push de
        pop hl
        pop hl
        to_argument
        ld de,1
    endif

    if USE_Inc || USE_Shift
; The root, which ends at SP, becomes the number HL + DE, or MSK_MAX if that is less.
give_sum:
        add hl,de
        jr c,give_most
        bit 7,h
        jp z,give_number
give_most:
        ld hl,MSK_MAX
        jp give_number
    endif

    if USE_Inc && USE_Church
; # n inc x, in one step. In: BC = the number cell n, HL = the root, DE = the cell below it.
count_at_once:
        inc bc
        inc c
        ld a,(bc)
        ld iyl,a
        inc c
        ld a,(bc)
        ld iyh,a
        or iyl
        jr z,_none
        last_operand
        to_argument
        ld d,iyh
        ld e,iyl
        jp give_sum
_none:  ld sp,hl
        pop de
        pop bc
        jp project
    endif

    if USE_Bits
; bits !n f = f (the first bit of n's low byte) (the others). The high byte counts those taken.
        atom
rule_Bits:
        two_arguments
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,force_first
        ld iyh,d
        ld iyl,e
        ld h,b
        ld l,c
        to_argument
        ex de,hl
        ld bc,rule_K
        sla e
        jr nc,_zero
        ld bc,rule_F
_zero:  inc d
        ld a,d
        and %111                        ; Z after the eighth bit, until the jump below
        exx
        rept 3
        add hl,de
        endm
        ld sp,hl
        exx
        push bc                         ; f bit, below the root
        push iy
        from_sp 0 - 2 * CELL            ; bits n
        push hl
        ld hl,rule_Bits
        push hl
        push de                         ; n
        ld hl,tag_number
        push hl
        from_sp 2 * CELL
        ex de,hl
        from_sp CELL
        jr nz,_more
        ld hl,rule_F
_more:  ld sp,iy
        pop bc
        ex (sp),hl
        jp rule_done
    endif
