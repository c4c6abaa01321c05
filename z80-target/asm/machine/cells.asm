; Reading cells, with SP on an ordinary stack.

; Skips the indirections from the word HL, and sets Z if that comes to an atom. For a cell, A = its
; first byte. Only a prompt that is stepping can meet a ring before the reducer has.
; Destroys BC.
follow: ld bc,LONGEST_CHAIN
_next:  bit POINTER_BIT,l
        ret z
        ld a,(hl)
        cp low tag_indirection
        ret nz
        call argument_of
        dec bc
        bit 7,b
        jr z,_next
        jp tag_end

; HL = the argument word of the cell HL, and A = L.
; Destroys F.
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
