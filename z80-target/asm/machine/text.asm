; Words and numbers, a character at a time.

; Prints the text at HL, whose last letter has LAST_LETTER set. Out: HL = just after it.
; Destroys AF.
put_text:
        ld a,(hl)
        and LAST_LETTER - 1
        call emit
        bit 7,(hl)
        inc hl
        jr z,put_text
        ret

    if PROMPT || LANG_MSK || LANG_SKI
; Prints DEHL in decimal.
; Destroys AF, BC, DE, HL.
put_number:
        xor a
        ld bc,32 << 8                   ; C counts the ones of the quotient
_bit:   add hl,hl
        rl e
        rl d
        rla
        cp 10
        jr c,_less
        sub 10
        inc l
        inc c
_less:  djnz _bit
        push af
        dec c
        call p,put_number
        pop af
        add a,'0'
        ; falls into emit
    endif

; Prints the byte A of a result or of a message. A host that wants the results stops here.
; Destroys AF.
emit:   jp put_char
