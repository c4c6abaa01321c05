; What only ski's results have: numerals, `+`, and spaces where two names would run together.

EDGE_BRACKET    equ 0
EDGE_CAPITAL    equ 1                   ; or `+`
EDGE_WORD       equ 2
EDGE_OTHER      equ 4

last_edge:      db 0                    ; what was printed last
is_argument:    db 0
plusses:        ds 4,0                  ; how many `+` the value lies under

; Prints the value HL, which is an argument if A is not 0. A numeral under any number of `+` is
; printed as one numeral.
ski_value:
        ld (is_argument),a
        ld de,0
        ld (plusses),de
        ld (plusses + 2),de
    if USE_Succ
        call take_plus
        jr nz,_inner
        call evaluate
_plus:  call take_plus
        jr nz,_inner
        ld a,(plusses)                  ; fuel alone would look at BREAK only ten times a second
        and 63
        call z,check_break
        call evaluate_more
        jr _plus
    endif
_inner: call is_numeral
        jr z,numeral
        call any_plusses
        jr nz,_bracket
        bit POINTER_BIT,l
        jp z,term
        ld a,(hl)
        cp low tag_number
        jp z,term
_bracket:
        ld a,(is_argument)
        or a
        call nz,open
        call any_plusses
        jp z,term
_again: call check_break
        push hl
        ld hl,_sign
        call name
        ld hl,plusses - 1
_borrow:
        inc hl
        ld a,(hl)
        dec (hl)
        or a
        jr z,_borrow
        pop hl
        call any_plusses
        jr z,_last
        call open
        jr _again
_last:  call room
        call push_item
        jp next_item
_sign:  db '+' | LAST_LETTER

    if USE_Succ
; If the word HL is `+ n`, counts the `+`, gives n in HL and sets Z.
; Destroys A, BC, DE.
take_plus:
        ld bc,rule_Succ
        call is_under
        ret nz
        call argument_of
        ex de,hl
        ld hl,plusses - 1
_carry: inc hl
        inc (hl)
        jr z,_carry
        ex de,hl
        xor a
        ret
    endif

; Prints the numeral HL, plus `plusses`.
numeral:
        call argument_of
        call argument_of
        ld de,(plusses)
        add hl,de
        ld de,(plusses + 2)
        jr nc,_print
        inc de
_print: ld a,'0'
        call space
        call put_number
        jp next_item

; Clears Z unless `plusses` is 0.
; Destroys A, DE.
any_plusses:
        ld de,(plusses)
        ld a,d
        or e
        ld de,(plusses + 2)
        or d
        or e
        ret

; Sets Z if the word HL is a numeral.
; Destroys A, BC.
is_numeral:
    if USE_Church
        ld bc,rule_Church
        call is_under
        ret nz
        push hl
        call argument_of
        ld bc,tag_number
        call is_under
        pop hl
    else
        or 1
    endif
        ret

; Sets Z if the word HL is a cell whose function word is BC.
; Destroys A.
is_under:
        ld a,(hl)
        cp c
        ret nz
        inc hl
        ld a,(hl)
        dec hl
        cp b
        ret

; Opens a bracket, and keeps the word HL.
; Destroys everything else.
open:   ld a,'('
        call bracket
        jp owe

; Prints the bracket A.
; Destroys AF.
bracket:
        push hl
        ld hl,last_edge
        ld (hl),EDGE_BRACKET
        pop hl
        jp emit

; Prints the name at HL.
; Destroys AF, C, HL.
name:   ld a,(hl)
        and LAST_LETTER - 1
        call space
        jp put_text

; Prints a space if what comes next, which starts with the character A, may not touch what came last.
; Destroys AF, C.
space:  ld c,EDGE_CAPITAL
        cp '+'
        jr z,_edge
        sub 'A'
        cp 'Z' + 1 - 'A'
        jr c,_edge
        ld c,EDGE_WORD
        sub 'a' - 'A'
        cp 'z' + 1 - 'a'
        jr c,_edge
        ld c,EDGE_OTHER
_edge:  ld a,(last_edge)
        or a
        jr z,_touch
        add a,c
        cp EDGE_CAPITAL + EDGE_WORD + 1
        ld a,' '
        call nc,emit
_touch: ld a,c
        ld (last_edge),a
        ret
