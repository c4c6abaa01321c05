; The reducer's loop: down the spine to an atom, and back up with a value.

; The indirection that ends at SP leads to another, HL. It is pointed at the end of the chain, or a
; value that is handed on and on would lie further off each time.
chain:  ld bc,LONGEST_CHAIN
_next:  to_argument
        dec bc
        bit 7,b
        jp nz,tag_end
        ld a,(hl)
        cp low tag_indirection
        jr z,_next
        push hl
        ld a,KIND
        jr enter

        ds (0 - $) & KIND
; A number is a value. If a frame waits for it, the rule that wanted it is tried again.
tag_number:
        bit CELL_BIT,e
    if LANG_MSK || LANG_SKI
        jr nz,stuck
    else
        jr nz,number_applied
    endif
operand_ready:
        turn_back
        ex de,hl
        dec l
        dec hl
retry:  ld a,KIND
        descend
        descend
        jp unwind

        ds (0 - $) & KIND
tag_indirection:
        pop hl
        ld a,(hl)
        cp low tag_indirection
        jr z,chain
        ld a,KIND

; Evaluates any word. A = KIND.
enter:  and l
        jr z,lone_atom
unwind: rept ROOMY ? 5 : 2
        descend
        endm
        jr unwind

; HL is an atom with no cell round it, so the cell above becomes that.
lone_atom:
        bit CELL_BIT,e
        jr z,give_back
        turn_back
        ex de,hl
        ret

; A rule lacks arguments, and has turned back the place SP in vain. HL = the link that was there.
too_few:
        ex (sp),hl
        ex de,hl
        from_sp 0
        ex de,hl

; No rule applies, so the spine up to the nearest frame is a value, and is no number.
stuck:  bit CELL_BIT,e
        jr z,give_back
        turn_back
        ex de,hl
        jr stuck

give_back:
        ld c,l
        turn_back
        ex de,hl
        dec l
        dec hl
        bit POINTER_BIT,e
        jr z,retry                      ; the frame is TOP
    if USE_Seq
        ld a,(hl)
        cp low rule_Seq
        jr nz,_operand
        inc hl
        ld a,(hl)
        dec hl
        cp high rule_Seq
        jp z,take_second
    endif
_operand:
        bit POINTER_BIT,c
        jr z,retry                      ; whether an atom will do is for the rule to say
    if USE_CHECKED
        jp wrong_operand
    endif
not_a_number:
        ld a,FAULT_NotANumber
        jp fault

    if !(LANG_MSK || LANG_SKI)
number_applied:
        ld a,FAULT_NumberApplied
        jp fault
    endif

; A spine that comes back into itself is followed up its own links, and ends here.
        atom
tag_end:
        ld a,FAULT_SelfReference
        jp fault

; A value has come back to TOP.
        atom
tag_done:
        pop hl
        push de
        ld sp,(caller_stack)
        ; falls into pause

        include "machine/count.asm"
next_cell:      dw HEAP_START + CELL * LOADED_CELLS
caller_stack:   dw 0

; Brings the word HL to weak head normal form, and gives that in HL.
; Destroys everything.
evaluate:
        unless_frozen
        ld (caller_stack),sp
        ld de,TOP + ARGUMENT
        jr refuel

    if LANG_SKI && USE_Succ
; The same, on the fuel that the last evaluation left, so that a series of short ones still comes to
; `tick`. No cell may have been taken since, and SP, IXL and DE' must be as they were.
evaluate_more:
        unless_frozen
        ld a,ixl
        ld (fuel_given),a
        exx
        ld hl,(next_cell)
        exx
        ld de,TOP + ARGUMENT
        ld a,KIND
        jp enter
    endif

; The fuel has run out.
tick:   ld sp,(caller_stack)
        call pause
stepped:
    if HAS_COMMANDS
        ld a,(fuel_limit)
        dec a
        jp z,after_step
    endif
        call poll_break
        ld a,FAULT_Break
        jp c,fault
refuel: exx
        ld de,(next_cell)
        ld hl,HEAP_END + 1              ; the 1 is for carry, and is too small to count
        sbc hl,de
        ld a,h
        cp FUEL_BYTES                   ; times 256
        ld a,(fuel_limit)
        jr nc,_fuel
        rept 4
        add hl,hl                       ; until H is the free bytes over FUEL_BYTES
        endm
        cp h
        jr c,_fuel
        xor a
        or h
        jr z,_collect
_fuel:  ld (fuel_given),a
        ld ixl,a
        ex de,hl
        ld de,CELL
        exx
        ld a,KIND
        jp enter
_collect:
        exx
        call make_room
        jr refuel

FUEL_BYTES      equ CELL * RULE_CELLS
    if FUEL_BYTES != 16
        .error refuel divides by 16
    endif

    if !SPARES_HEAP
        include "machine/cells.asm"
    endif
