; The reducer's registers, and the steps that its routines have in common.
;
; A cell is a function word and an argument word, at an address 4k + 3. The two low bits of a word
; say what it is: 11 a cell, 01 a frame, 00 an atom, which is the address of its routine.
;
; There is no stack of the spine. Going down, each function word is turned round to point at the
; cell above. That leaves SP free to read and write cells, a word in 10 or 11 T-states, which is why
; interrupts stay off while it runs.
;
;       HL      the word being evaluated
;       DE      the link: the cell above it, or the frame that waits for its value
;       HL'     the first free cell
;       DE'     CELL
;       IXL     fuel: the rules that may be applied before `tick`
;
; Each unit of fuel comes with RULE_CELLS free cells, so no rule tests for room.
;
; An atom's routine is entered with HL = the cell that holds the atom, and SP at that cell's argument.
; Its first byte is no multiple of 4, which the builder checks. So an atom that is read as if it were
; a cell never seems to hold a rule or a tag, and needs no test of its own.

ARGUMENT        equ CELL / 2
KIND            equ %11                 ; a word's two low bits; all set in a cell
POINTER_BIT     equ 0                   ; set in a cell and in a frame
CELL_BIT        equ 1                   ; of a link: clear in a frame
NO_FAULT        equ 0xFF
LONGEST_CHAIN   equ 0x4000              ; more than any heap holds: a longer one is a ring

; Whether the image has a rule of checked arithmetic.
USE_CHECKED     equ USE_AddOr || USE_SubOr || USE_MulOr || USE_QuotOr || USE_RemOr || USE_EqOr || USE_LtOr || USE_LeOr
; Whether it has one for integers of any size.
USE_BIG         equ USE_BigAdd || USE_BigSub || USE_BigMul || USE_BigQuot || USE_BigRem || USE_BigCompare

; Aligns an atom's routine. No other atom shares a low byte with these two tags, so that one
; comparison tells them.
atom    macro
        ds (0 - $) & KIND
        rept 2
    if ((low $) = (low tag_number)) || ((low $) = (low tag_indirection))
        ds CELL
    endif
        endm
        endm

; The same for a rule of three or more arguments, with its way out close by.
long_atom macro
way_out defl $
        jp too_few
        atom
        endm

; One step down the spine, or into the routine of the atom at its foot. A = KIND.
descend macro
        and (hl)
        ld sp,hl
        ret z
        ex de,hl
        ex (sp),hl
        endm

; Puts HL back in the place DE. Out: DE and SP = that place, HL = the link above it.
turn_back macro
        ex de,hl
        ld sp,hl
        ex de,hl
        ex (sp),hl
        endm

; Ends a rule, with HL and DE set and A = KIND.
reduced macro
        dec ixl
        jp nz,enter
        jp tick
        endm

; Starts a rule of two arguments.
two_arguments macro
        bit CELL_BIT,e
        jp z,stuck
        endm

; Starts a rule of three or more. Out: SP and DE = the second cell, HL = the third, A = KIND.
; The second is turned back before it is known to be a cell, and too_few undoes that.
three_arguments macro
        turn_back
        ld a,1 << CELL_BIT
        and e
        and l
        jr z,way_out
        inc a
        endm

; Takes a cell, and points SP at its end, ready for its argument word and then its function word.
new_cell macro
        exx
        add hl,de
        ld sp,hl
        exx
        endm

; HL = the argument word of the cell HL, and A = L, for where SP is in the heap. Destroys F.
to_argument macro
        inc hl
        inc l
        ld a,(hl)
        inc l
        ld h,(hl)
        ld l,a
        endm

; HL = SP + offset.
from_sp macro offset
        ld hl,offset
        add hl,sp
        endm

; Negates the pair `upper`,`lower`. Out: A = `upper`, and the flags of its sign and of zero.
negate_pair macro upper,lower
        xor a
        sub lower
        ld lower,a
        sbc a,a
        sub upper
        ld upper,a
        endm

; The same, if bit 7 of `sign` is set.
negate_if macro sign,upper,lower
        ld a,sign
        rla
        jr nc,_plus
        negate_pair upper,lower
_plus:
        endm

; While a prompt shows a step, an evaluation only skips indirections.
unless_frozen macro
    if HAS_COMMANDS
        ld a,(is_frozen)
        or a
        jr nz,follow
    endif
        endm
