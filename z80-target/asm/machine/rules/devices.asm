; The rules that reach the devices. Neither overwrites its root, so an effect that is shared happens
; as often as it is reached.

    if USE_Operand || USE_Device
; Starts a rule `r !n k`, and turns its root back.
; Out: BC = the value of n, IY = k, DE = the link above the root.
leave_root macro
        two_arguments
        pop bc
        ld a,(bc)
        cp low tag_number
        jp nz,force_first
        turn_back
        ex de,hl
        pop hl
        pop iy
        ld h,b
        ld l,c
        to_argument
        ld b,h
        ld c,l
        endm

operands_kept:  db 0                    ; in bytes
    endif

    if USE_Operand
; operand !a k = keep a for the next device, and then k. One too many is dropped.
        atom
rule_Operand:
        leave_root
        ld hl,operands_kept
        ld a,(hl)
        cp 2 * MAX_OPERANDS
        jp z,enter_iy
        inc (hl)
        inc (hl)
        add a,low device_operands
        ld l,a
        adc a,high device_operands
        sub l
        ld h,a
        ld (hl),c
        inc hl
        ld (hl),b
        jp enter_iy
    endif

    if USE_Device
; device !n k = k (what the operation n makes of the operands)
        atom
rule_Device:
        leave_root
        ld sp,(caller_stack)
        push iy
        ld hl,0 - DEVICE_COUNT
        add hl,bc
        pop hl
        ld a,FAULT_NotANumber
        jp c,fault
    if HAS_DEVICES
        push hl
        push de
        exx
        push hl
        exx
        xor a
        ld (operands_kept),a
        ld a,c
        call call_device
        ld b,h
        ld c,l
        exx
        pop hl
        ld de,CELL
        exx
        pop de
        pop hl
        ld a,FAULT_Break
        jp c,fault
        push hl
        pop iy
        new_cell
        from_sp 0                       ; the cell after this one is to be the number
        push hl
        push de
        from_sp 0
        ex de,hl
        new_cell
        push bc
        ld bc,tag_number
        push bc
        jp enter_iy
    endif
    endif
