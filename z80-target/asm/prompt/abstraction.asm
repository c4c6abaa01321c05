; Bracket abstraction, by Turner's rules and with the same results as on the host:
;
;       [x] x = I           [x] f x = f             [x] f a = B f ([x] a)    if only a uses x
;       [x] a = K a                                 [x] f a = C ([x] f) a    if only f uses x
;                                                   [x] f a = S ([x] f) ([x] a)
;
; A bound variable's level is the depth of its lambda. The innermost lambda goes first, so its
; variable has the highest level. A term that has bound variables is wrapped in a cell that gives
; the highest of theirs, so one look tells whether it uses x:
;
;       a variable       (OPEN and its level, 0)
;       an application   (OPEN and the level, ●) ──▶ (function, argument)
;
; Wrapped terms are never shared. Their cells are used again as they are taken apart, and when the
; last lambda has gone no wrapper is left.

OPEN            equ %10                 ; the low byte of a wrapper: neither a cell nor an atom

lambda_depth:   db 0
spare_cells:    dw 0                    ; a list, through the argument words

; Gives in A the highest level in the term HL, or 0 if it has no bound variable.
; Destroys F.
level_of:
        ld a,l
        and 1
        ret z
        ld a,(hl)
        cp OPEN
        ld a,0
        ret nz
        inc hl
        ld a,(hl)
        dec hl
        ret

; Sets Z if the term HL uses the innermost variable.
; Destroys AF.
uses_variable:
        call level_of
        push hl
        ld hl,lambda_depth
        cp (hl)
        pop hl
        ret

; Removes the innermost variable from the term HL.
; Out: HL. Destroys AF, BC, DE.
abstract:
        call uses_variable
        ld de,rule_K
        jr nz,apply
        call check_room
        call take_apart
        ld a,h
        or l
        jr nz,_application
        ld hl,rule_I
        ret

_application:
        call take_apart                 ; DE = f, HL = a
        ex de,hl
        call uses_variable
        ex de,hl
        jr z,_function
        push de
        push hl
        inc hl
        inc hl
        call is_end_of_table            ; an argument word of 0: a is x itself
        pop hl
        push af
        call abstract
        pop af
        ex (sp),hl
        ld de,rule_B
        jr nz,_join
        pop de
        ret

_function:
        push de
        call uses_variable
        ld bc,rule_C
        jr nz,_route
        call abstract
        ld bc,rule_S
_route: ex (sp),hl
        push bc
        call abstract
        pop de
_join:  call apply                      ; the combinator to the left part; the right is on the stack
        ex de,hl
        pop hl
        ; falls into apply

; Applies the term DE to the term HL.
; Out: HL. Destroys AF, BC, DE.
apply:  call level_of
        ld b,a
        ex de,hl
        call level_of
        ex de,hl
        cp b
        jr nc,_level
        ld a,b
_level: push af
        call make_cell
        pop af
        or a
        ret z
        ; falls into wrap

; Wraps HL, which is 0 for a variable, with the level A.
; Out: HL. Destroys AF, BC, DE.
wrap:   ld d,a
        ld e,OPEN
        jp make_cell

; Gives the words of the cell HL in DE and HL, and keeps the cell for use again.
; Destroys BC.
take_apart:
        ld bc,(spare_cells)
        ld (spare_cells),hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        push de
        ld e,(hl)
        ld (hl),c
        inc hl
        ld d,(hl)
        ld (hl),b
        ex de,hl
        pop de
        ret

; Fills a spare cell with (DE, BC).
; Out: HL = the cell, or Z set if there is none, and then DE and BC are kept. Destroys AF, DE.
reuse_cell:
        ld hl,(spare_cells)
        ld a,h
        or l
        ret z
        push hl
        ld (hl),e
        inc hl
        ld (hl),d
        inc hl
        ld e,(hl)
        ld (hl),c
        inc hl
        ld d,(hl)
        ld (hl),b
        ld (spare_cells),de
        pop hl
        ret
