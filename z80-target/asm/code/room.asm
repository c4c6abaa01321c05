; Counts the steps, and keeps the stack clear of the cells.
;
; The cells may fill the page in which `next_cell` lies, and the stack may grow by STRIDE for each unit
; of fuel. So neither has a test of its own.

stack_low:      dw 0                    ; SP, under a call of `tick` or of `reserve`
wanted_bytes:   dw 0

; The cell that `new_cell_of` is filling lies across the end of the page H.
enter_page:
        ld a,h
        from_sp 0
        sub h
    if STRIDE < 256
        neg
        cp STRIDE + 4                   ; so many pages are room for any amount of fuel
        jr nc,_fill
    endif
        push bc
        push de
        ld a,c
        cp tag_number
        jr z,_raw
        bit POINTER_BIT,e
        ld de,PAGE_ROOM
        jr z,_even
        call reserve
        jr _done
_raw:   ld de,PAGE_ROOM
_even:  call reserve
        ld c,c
_done:  call one_unit
        pop de
        pop bc
_fill:  ld hl,(next_cell)
        ld (hl),c
        inc hl
        jp fill_new

; Makes room for DE more bytes of cells. `one_unit` must follow, before another step is counted.
; Destroys everything.
reserve:
        ld (stack_low),sp
        call pause
; The same, once `stack_low` is set. Out: HL = the bytes that are free beyond those.
make_room:
        ld (wanted_bytes),de
        call spare_bytes
        ret nc
        call collect_once
        ret nc
    if GENERATIONS
        xor a                           ; a minor one may have freed too little for a deeper stack
        ld (young_page),a
    endif
        call collect_once
        ret nc
        ld a,FAULT_OutOfCells
        jp fail

; Collects, and sets carry if that has freed too little.
collect_once:
        ld hl,tag_end
        ld de,TOP + ARGUMENT
        call collect
collected:
        call spare_bytes
        ret c
        ld de,CELL * LEAST_FREE
        sbc hl,de
        ret c
        add hl,de
        ret

; HL = the bytes that are free beyond those that are wanted. Sets carry if there are too few.
spare_bytes:
        ld de,(next_cell)
        ld e,0xFF
        ld hl,(stack_low)
        or a
        sbc hl,de
        ret c
        ld de,STRIDE + RUNTIME_STACK
        sbc hl,de
        ret c
        ld de,(wanted_bytes)
        sbc hl,de
        ret

first_fuel:
        ld (stack_low),sp
        jr refuel

; The fuel has run out. Every word that is still needed is on the stack.
; Destroys everything.
tick:   ld (stack_low),sp
        call pause
stepped:
        call poll_break
        ld a,FAULT_Break
        jp c,fail
refuel: ld de,0
        call make_room
        ld a,(fuel_limit)
        rept 8 - STRIDE_BITS            ; until H is the spare bytes over STRIDE
        add hl,hl
        jr c,give_fuel
        endm
        inc h
        jr z,give_fuel
        cp h
        jr c,give_fuel
        ld a,h
        jr give_fuel

; Makes the next step look for room again.
; Destroys A.
one_unit:
        ld a,1
give_fuel:
        ld (fuel_given),a
        ld ixl,a
        ret

        include "machine/count.asm"
