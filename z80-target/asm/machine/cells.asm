; Reading cells, with SP on an ordinary stack.

; Skips the indirections from the word HL.
; Destroys AF, BC.
follow: ld bc,LONGEST_CHAIN
_next:  bit POINTER_BIT,l
        ret z
        ld a,(hl)
        cp low tag_indirection
        ret nz
        call argument_of
        dec c
        jr nz,_next
        call check_break
        djnz _next
        jp tag_end

; HL = the argument word of the cell HL.
; Destroys AF.
argument_of:
        to_argument
        ret

; DE = the function word of the cell HL, and HL = its argument word.
; Destroys AF.
split:  ld e,(hl)
        inc hl
        ld d,(hl)
        dec hl
        jr argument_of
