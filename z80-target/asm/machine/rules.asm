; The combinators that run often enough to be written by hand. Each writes the very cells that
; its equation in the spec would, in the same order, so that `diff` can compare them.
;
; A root that is not the first cell already holds its link, and keeps it if it stays on the spine.

; Starts a rule of three. Out: the first two in BC and DE, HL and SP = the root, A = KIND.
take_two macro
        pop bc
        ld a,1 << CELL_BIT
        and e
        ex de,hl
        ld sp,hl
        pop hl
        push de
        and l
        jr z,way_out
        inc a
        pop de
        pop de
        ld sp,hl
        endm

; Starts a rule of four. Out: the first three in BC, IY and DE, HL and SP = the root, A = KIND.
take_three macro
        pop bc
        three_arguments
        inc sp
        inc sp
        pop iy
        ld sp,hl
        pop hl
        push de
        and l
        jp po,too_few                   ; a frame has one bit of KIND
        pop de
        pop de
        ld sp,hl
        endm

; Goes on into the cell BC, below the link HL. A = KIND.
enter_cell macro
        ex de,hl
        ld h,b
        ld l,c
    if ROOMY
        descend
        descend
        descend
    endif
        jp unwind
        endm

; Ends a rule whose head BC is applied to the argument of the root HL. If the head is an atom, the
; root is the cell that holds it, and its routine is entered at once.
head_at_root macro
        dec ixl
        jr z,_tick
        and c
        jr z,_atom
        enter_cell
_atom:  ld sp,hl
        pop de
        push bc
        ret
_tick:  ex de,hl
        ld h,b
        ld l,c
        jp tick
        endm

; The same, for a head in a new cell below the link DE. SP is at that cell's argument word.
head_at_new macro
        dec ixl
        jr z,_tick
        and c
        jr z,_atom
        push de
        from_sp 0
        enter_cell
_atom:  push bc
        ld h,a
        ld l,a
        add hl,sp
        ret
_tick:  push de
        from_sp 0
        ex de,hl
        ld h,b
        ld l,c
        jp tick
        endm

    if USE_B
; B f g x = f (g x)
        long_atom
rule_B: take_two
        exx
        pop bc
        pop bc
        push hl
        add hl,de
        ld sp,hl
        push bc
        exx
        push de
        head_at_root
    endif

    if USE_C
; C f g x = f x g
        long_atom
rule_C: take_two
        ex de,hl
        inc sp
        inc sp
        ex (sp),hl
        new_cell
        push hl
    endif
new_head:
        head_at_new

    if USE_S
; S f g x = f x (g x)
        long_atom
rule_S: take_two
        exx
        pop bc
        pop bc
        add hl,de
        push hl
        add hl,de
        ld sp,hl
        push bc
        exx
        push de
        ex de,hl
        exx
        push bc
        exx
    if ROOMY
        head_at_new
    else
        jp new_head
    endif
    endif

    if USE_R
; R x f y = f y x
        long_atom
rule_R: take_two
        exx
        pop bc
        pop bc
        exx
        push bc
        ld b,d
        ld c,e
        ex de,hl
        exx
        add hl,de
        ld sp,hl
        push bc
        exx
        jp new_head
    endif

    if USE_BStar
; B* k f g x = k (f (g x))
        long_atom
rule_BStar:
        take_three
        exx
        pop bc
        pop bc
        push hl
        add hl,de
        ld sp,hl
        push hl
        push iy
        add hl,de
        ld sp,hl
        push bc
        exx
        push de
        head_at_root
    endif

    if USE_CPrime
; C' k f g x = k (f x) g
        long_atom
rule_CPrime:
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
        push hl
        push iy
        from_sp 0
        push hl
        head_at_new
    endif

    if USE_SPrime
; S' k f g x = k (f x) (g x)
        long_atom
rule_SPrime:
        take_three
        exx
        pop bc
        pop bc
        add hl,de
        push hl
        add hl,de
        add hl,de
        ld sp,hl
        push bc
        push iy
        push bc
        exx
        push de
        ex de,hl
        from_sp CELL
        push hl
        head_at_new
    endif

    if USE_Cons
; cons x y n c = c x y
        long_atom
rule_Cons:
        take_three
        pop de
        pop de
        push iy
        new_cell
        push bc
        ld b,d
        ld c,e
        ex de,hl
        jp new_head
    endif

    if USE_K
; K x y = x
        atom
rule_K: two_arguments
        pop bc
        ex de,hl
        ld sp,hl
        pop de
        pop hl
    endif

; Makes the root, which ends at SP, an indirection to BC. DE = the link above it.
project:
        push bc
        ld hl,tag_indirection
        push hl
        ld h,b
        ld l,c
; Ends a rule, with HL and DE set.
rule_done:
        ld a,KIND
        reduced

    if USE_Seq
; seq !a b = b
        atom
rule_Seq:
        two_arguments
        pop bc
        bit POINTER_BIT,c
        jr z,take_second
        ld a,(bc)
        cp low tag_number
        jr z,take_second
        jp force_first
    endif

    if USE_F
; F x y = y
        atom
rule_F: two_arguments
    endif
    if USE_F || USE_Seq
; The result is the argument of the root DE.
take_second:
        ex de,hl
        ld sp,hl
        pop de
        ld hl,tag_indirection
        push hl
        pop hl
        pop hl
        ld a,KIND
        reduced
    endif

    if USE_I
; I x = x
        atom
rule_I: ld hl,tag_indirection
        push hl
        pop hl
        pop hl
        ld a,KIND
        reduced
    endif

    if USE_J
; J x f = f x
        atom
rule_J: two_arguments
        pop bc
        ex de,hl
        ld sp,hl
        ex de,hl
        pop hl
        pop hl
        push bc
        ld a,KIND
        reduced
    endif

    if USE_Y
; Y f = f (Y f), in a new cell whose argument is the redex itself
        atom
rule_Y: pop bc
        new_cell
        push hl
        ld a,KIND
        jp new_head
    endif

    if USE_Knot
; knot f = f (the result itself)
        atom
rule_Knot:
        pop bc
        push hl
        push de
        ex de,hl
        ld h,b
        ld l,c
        jp rule_done
    endif

    if USE_Church
; # !n f x = x if n is 0, or else f (# n-1 f x)
        long_atom
rule_Church:
        pop bc
        three_arguments
        ld a,(bc)
        cp low tag_number
        jr nz,_force
        pop iy
        pop iy
        ex de,hl
        ld h,b
        ld l,c
        ld sp,hl
        pop bc
        pop bc                          ; n
        ex de,hl
        ld sp,hl
        ld a,b
        or c
        jr nz,_more
        pop de
        pop bc
        jp project
_more:  dec bc
        ex de,hl
        exx
        pop bc
        pop bc
        rept 3
        add hl,de
        endm
        push hl
        add hl,de
        ld sp,hl
        push bc                         ; (# n-1 f) x
        exx
        from_sp 0 - CELL - ARGUMENT
        push hl
        push iy                         ; (# n-1) f
        from_sp 0 - CELL - ARGUMENT
        push hl
        from_sp 0 - 2 * CELL            ; # n-1
        push hl
        ld hl,rule_Church
        push hl
        push bc                         ; n-1
        ld hl,tag_number
        push hl
        jp enter_iy
_force: ex (sp),hl
        ld sp,hl
        pop af
        pop af
        jp force_first
    endif
