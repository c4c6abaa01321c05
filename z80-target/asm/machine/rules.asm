; The combinators that run often enough to be written by hand. Each writes the very cells that
; its equation in the spec would, in the same order, so that `diff` can compare them.
;
; A rule finds its redex with the spine turned round. This is `B f g x`, before and after:
;
;       HL  -> (  B    , f )                       (  B    , f )
;       DE  -> (  root , g )                       (  HL   , g )    turned back, as it may be shared
;       root   (  link , x )                DE  -> (  link , new )
;                                           new    (  g    , x )    and HL = f
;
; SP starts at the first cell's argument word. `pop` reads a word and moves up, and `push` moves
; down and writes one, so a cell is read from its function word and written from its end.
;
; A root that is not the first cell already holds its link, and keeps it if it stays on the spine.
; HL' is the next free cell, so after `exx`, `push hl` writes a pointer to it and `add hl,de` takes it.

; Starts a rule of three. Out: the first two in BC and DE, HL and SP = the root, A = KIND.
take_two macro
        pop bc                          ; the first argument
        ld a,1 << CELL_BIT
        and e
        ex de,hl
        ld sp,hl
        pop hl                          ; the link in the second cell, which is the root
        push de                         ; the second cell is turned back
        and l
        jr z,way_out                    ; one of the two links is a frame
        inc a
        pop de
        pop de                          ; the second argument
        ld sp,hl
        endm

; Starts a rule of four. Out: the first three in BC, IY and DE, HL and SP = the root, A = KIND.
take_three macro
        pop bc                          ; the first argument
        three_arguments
        inc sp
        inc sp
        pop iy                          ; the second
        ld sp,hl
        pop hl                          ; the link in the third cell, which is the root
        push de                         ; the third cell is turned back
        and l
        jp po,too_few                   ; a frame has one bit of KIND
        pop de
        pop de                          ; the third argument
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
        dec ixl                         ; one unit of fuel
        jr z,_tick
        and c
        jr z,_atom
        enter_cell
_atom:  ld sp,hl
        pop de                          ; the root's link
        push bc                         ; the root now holds the atom
        ret                             ; into its routine
_tick:  ex de,hl
        ld h,b
        ld l,c
        jp tick
        endm

; The same, for a head in a new cell below the link DE. SP is at that cell's argument word.
head_at_new macro
        dec ixl                         ; one unit of fuel
        jr z,_tick
        and c
        jr z,_atom
        push de                         ; the new cell joins the spine
        from_sp 0
        enter_cell
_atom:  push bc                         ; the new cell holds the atom
        ld h,a                          ; A is 0
        ld l,a
        add hl,sp
        ret                             ; into its routine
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
        pop bc                          ; x
        push hl                         ; the root's argument is the new cell
        add hl,de
        ld sp,hl
        push bc
        exx
        push de                         ; which is (g x)
        head_at_root
    endif

    if USE_C
; C f g x = f x g
        long_atom
rule_C: take_two
        ex de,hl
        inc sp
        inc sp
        ex (sp),hl                      ; the root's argument is g, and HL = x
        new_cell
        push hl                         ; the new cell will be (f x)
    endif
; The end of C, which other rules share.
new_head:
        head_at_new

    if USE_S
; S f g x = f x (g x)
        long_atom
rule_S: take_two
        exx
        pop bc
        pop bc                          ; x
        add hl,de
        push hl                         ; the root's argument is the higher of two new cells
        add hl,de
        ld sp,hl
        push bc
        exx
        push de                         ; which is (g x)
        ex de,hl
        exx
        push bc                         ; the lower will be (f x)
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
        pop bc                          ; y
        exx
        push bc                         ; the root's argument is x
        ld b,d
        ld c,e                          ; the head is f
        ex de,hl
        exx
        add hl,de
        ld sp,hl
        push bc                         ; the new cell will be (f y)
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
        pop bc                          ; x
        push hl                         ; the root's argument is the lower of two new cells
        add hl,de
        ld sp,hl
        push hl
        push iy                         ; which is (f higher)
        add hl,de
        ld sp,hl
        push bc
        exx
        push de                         ; the higher is (g x)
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
        ex (sp),hl                      ; the root's argument is g, and HL = x
        exx
        add hl,de
        add hl,de
        ld sp,hl
        exx
        push hl
        push iy                         ; the higher of two new cells is (f x)
        from_sp 0
        push hl                         ; the lower will be (k higher)
        head_at_new
    endif

    if USE_SPrime
; S' k f g x = k (f x) (g x)
        long_atom
rule_SPrime:
        take_three
        exx
        pop bc
        pop bc                          ; x
        add hl,de
        push hl                         ; the root's argument is the second of three new cells
        add hl,de
        add hl,de
        ld sp,hl
        push bc
        push iy                         ; the third is (f x)
        push bc
        exx
        push de                         ; the second is (g x)
        ex de,hl
        from_sp CELL
        push hl                         ; the first will be (k third)
        head_at_new
    endif

    if USE_Cons
; cons x y n c = c x y
        long_atom
rule_Cons:
        take_three
        pop de
        pop de                          ; c
        push iy                         ; the root's argument is y
        new_cell
        push bc                         ; the new cell will be (c x)
        ld b,d
        ld c,e
        ex de,hl
        jp new_head
    endif

    if USE_K
; K x y = x
        atom
rule_K: two_arguments
        pop bc                          ; x
        ex de,hl
        ld sp,hl
        pop de                          ; the root's link
        pop hl                          ; y, which is dropped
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
        pop bc                          ; a
        bit POINTER_BIT,c
        jr z,take_second                ; an atom is a value
        ld a,(bc)
        cp low tag_number
        jr z,take_second                ; so is a number
        jp force_first                  ; `give_back` goes on if it comes to anything else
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
        pop de                          ; the root's link
        ld hl,tag_indirection
        push hl                         ; the root becomes an indirection to its own argument
        pop hl
        pop hl
        ld a,KIND
        reduced
    endif

    if USE_I
; I x = x
        atom
rule_I: ld hl,tag_indirection
        push hl                         ; the cell becomes an indirection to its own argument
        pop hl
        pop hl
        ld a,KIND
        reduced
    endif

    if USE_J
; J x f = f x
        atom
rule_J: two_arguments
        pop bc                          ; x
        ex de,hl
        ld sp,hl
        ex de,hl
        pop hl
        pop hl                          ; f
        push bc                         ; the root keeps its link, and its argument is x
        ld a,KIND
        reduced
    endif

    if USE_Y
; Y f = f (Y f), in a new cell whose argument is the redex itself
        atom
rule_Y: pop bc                          ; f
        new_cell
        push hl                         ; the new cell will be (f redex)
        ld a,KIND
        jp new_head
    endif

    if USE_Knot
; knot f = f (the result itself)
        atom
rule_Knot:
        pop bc                          ; f
        push hl                         ; the root's argument is the root
        push de                         ; and it joins the spine
        ex de,hl
        ld h,b
        ld l,c
        jp rule_done
    endif

    if USE_Church
; # !n f x = x if n is 0, or else f (# n-1 f x)
        long_atom
rule_Church:
        pop bc                          ; the cell of n
        three_arguments
        ld a,(bc)
        cp low tag_number
        jr nz,_force
        pop iy
        pop iy                          ; f
    if USE_Inc
        ld a,iyl
        cp low rule_Inc
        jr nz,_other
        ld a,iyh
        cp high rule_Inc
        jp z,count_at_once
_other:
    endif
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
        pop de                          ; the root's link
        pop bc                          ; x
        jp project
_more:  dec bc
        ex de,hl
        exx
        pop bc
        pop bc                          ; x
        rept 3
        add hl,de
        endm
        push hl                         ; the root's argument is the highest of four new cells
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
_force: ex (sp),hl                      ; the second cell has its link again
        ld sp,hl
        pop af
        pop af
        jp force_first
    endif
