; What only graph's results have: free variables beside numbers, signs, and few brackets.

; Sets Z if the cell HL, whose first byte is A, is a free variable.
; Destroys A.
is_variable:
        cp low tag_variable
        ret nz
        inc hl
        ld a,(hl)
        dec hl
        cp high tag_variable
        ret

; Opens a bracket if the value HL is an application, and keeps HL.
; Destroys everything else.
open_application:
        bit POINTER_BIT,l
        ret z
        ld a,(hl)
        cp low tag_number
        ret z
        call is_variable
        ret z
        ld a,'('
        call emit
        jp owe

; Prints HL in decimal, with its sign.
; Destroys AF, BC, DE, HL.
put_signed:
        bit 7,h
        jr z,_plus
        ld a,'-'
        call emit
        negate_pair h,l
_plus:  ld de,0
        jp put_number
