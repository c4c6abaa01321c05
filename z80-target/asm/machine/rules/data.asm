; The rules that constructors, `case` and mutable cells are made of.

    if USE_Just
; just x n c = c x
        long_atom
rule_Just:
        take_two
        ex de,hl
        pop hl
        pop hl
        push bc
        reduced
    endif

    if USE_Tuple3
; tuple3 x y z f = f x y z
        long_atom
rule_Tuple3:
        take_three
        ex de,hl
        inc sp
        inc sp
        ex (sp),hl
        exx
        add hl,de
        add hl,de
        ld sp,hl
        exx
        push iy
        push de
        ex de,hl
        from_sp 0
        push bc
        ld b,d
        ld c,e
        ex de,hl
        jp new_head
    endif

; The root HL, whose argument is at SP, becomes that argument applied to `selector`.
select  macro selector
        pop bc
        ex de,hl
        ld iy,selector
        push iy
        push hl
        ld h,b
        ld l,c
        jp rule_done
        endm

    if USE_First
; fst p = p K
        atom
rule_First:
        select rule_K
    endif

    if USE_Second
; snd p = p F
        atom
rule_Second:
        select rule_F
    endif

    if USE_Pick
; pick a b c m !n = a, b or c if n is 0, 1 or 2, or else m (n - 3)
PICKED  equ 3
        atom
rule_Pick:
        rept PICKED
        two_arguments
        turn_back
        ex de,hl
        endm
        two_arguments
        ex de,hl
        last_operand
        to_argument
        ld bc,0 - PICKED
        add hl,bc
        ex de,hl                        ; HL = the cell of m
        jr c,_more
_down:  ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        inc e
        jr nz,_down
        inc hl
        inc l
        ld c,(hl)
        inc l
        ld b,(hl)
        exx
        push bc
        exx
        pop de
        jp project
_more:  to_argument
        ex de,hl
        ld iyh,d
        ld iyl,e
        jp apply_to_number
    endif

    if USE_Set
; set v k r = k, and if r is a cell ( J , x ), then v takes the place of x
        long_atom
rule_Set:
        take_two
        pop iy
        pop hl
        ld a,(hl)
        cp low rule_J
        jr nz,_done
        inc hl
        ld a,(hl)
        cp high rule_J
        jr nz,_done
        inc l
        ld (hl),c
        inc l
        ld (hl),b
_done:  ld b,d
        ld c,e
        ld d,iyh
        ld e,iyl
        jp project
    endif

    if USE_IsList
; isList x = K if x is K or a whole cons, as it stands, or else F
        atom
rule_IsList:
        pop hl
        ld bc,rule_K
        sbc hl,bc                       ; the test that found this atom has cleared carry
        jp z,project
        add hl,bc
        ld b,2
_down:  bit POINTER_BIT,l
        jr z,_no
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        djnz _down
        ld bc,rule_Cons                 ; carry is clear, since cells lie above the code
        sbc hl,bc
        ld bc,rule_K
        jp z,project
_no:    ld bc,rule_F
        jp project
    endif

    if USE_PutError
; putError k !c = write c as an error's text, and then k. A host stops at `write_error_byte`.
        atom
rule_PutError:
        two_arguments
        pop bc
        ex de,hl
        last_operand
        inc hl
        inc l
        ld a,(hl)
        push bc
        ld hl,tag_indirection
        dec sp
        dec sp
        ex (sp),hl
        ex de,hl
        ld h,b
        ld l,c
        ld sp,(caller_stack)
write_error_byte:
        call put_char
        jp rule_done
    endif
