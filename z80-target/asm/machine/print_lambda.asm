; Stands in for print_ski.asm when results are lambda terms. A value with a rule at its head is a
; function, so it is applied to a new variable, and what that comes to is printed as the body.
;
; A variable is a number: the address of its name, or for the nth new one the address that is n past
; the last name. A new one prints as the first name and its n, which is never a free variable's name.

LAST_NAME       equ variable_names + NAMES_LENGTH - 1

last_edge:      db 0                    ; unused, since a space comes before every argument
last_variable:  dw 0

bracket         equ emit

; Prints the value HL, which is an argument if A is not 0.
ski_value:
        or a
        jr nz,_argument
        ld de,LAST_NAME
        ld (last_variable),de
        jr lambda_value
_argument:
        ld a,' '
        call emit
        ld a,(hl)
        cp low tag_number
        jp z,term
        ld a,'('
        call emit
        call owe

; Prints the lambdas of the value HL, and goes on to their body.
lambda_value:
        push hl
_down:  call follow
        jr z,_function
        cp low tag_number
        jr z,_body
        call split
        ex de,hl
        jr _down
_body:  pop hl
        jp term

_function:
        pop hl
        call room
        push hl
        ld hl,(last_variable)
        ld de,1
        add hl,de
        ld a,FAULT_OutOfCells
        jp c,fail                       ; the variables have run out when their number wraps
        ld (last_variable),hl
        ld b,h
        ld c,l
        ld de,tag_number
        call cell_new
        ld b,h
        ld c,l
        pop de
        call cell_new
        push hl
        ld a,0x5C                       ; a backslash
        call emit
        ld hl,(last_variable)
        call name
        ld a,'.'
        call emit
        pop hl
        call evaluate
        jr lambda_value

; Prints the variable whose number is HL.
; Destroys AF, BC, DE, HL.
name:
        ld de,0 - variable_names
        add hl,de
        ld de,0 - NAMES_LENGTH
        add hl,de
        jr c,_new
        ld de,variable_names + NAMES_LENGTH
        add hl,de
        jp put_text
_new:   inc hl
        push hl
        ld hl,variable_names
        call put_text
        pop hl
        ld de,0
        jp put_number
