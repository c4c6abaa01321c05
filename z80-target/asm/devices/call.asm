; The way in to the operations of core/src/spec/device.rs. An image holds only those that it uses.
;
; The routine `device_Name` reads its operands from `device_operands`, and leaves them as they are.
; It gives its result in HL, and may destroy every register but IX. If it meets BREAK, it leaves that
; in `waiting_key`.

    if COMPILED
device_operands equ slots
    else
device_operands:
        ds 2 * MAX_OPERANDS,0
    endif

OPERAND_1       equ device_operands
OPERAND_2       equ device_operands + 2
OPERAND_3       equ device_operands + 4
OPERAND_4       equ device_operands + 6

    if HAS_DEVICES
; Performs the operation A, such as DEVICE_Plot. A host stops here, and at `device_done`.
; Out: HL = its result, or carry set for BREAK. Destroys every register but IX.
call_device:
        with_screen enter_device
device_done:
        ld a,(waiting_key)
        xor KEY_BREAK
        ret nz
        scf
        ret

enter_device:
        add a,a
        ld e,a
        ld d,0
        ld hl,device_routines
        add hl,de
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        jp (hl)

; The ends of a routine: with 0 as its result, or with A.
no_result:
        xor a
byte_result:
        ld l,a
        ld h,0
        ret

; Out: DEHL = BC times DE. Destroys AF.
    if USE_DEVICE_Random || USE_DEVICE_Beep
wide_product:
        ld hl,0
        ld a,16
_bit:   add hl,hl
        rl e
        rl d
        jr nc,_next
        add hl,bc
        jr nc,_next
        inc de
_next:  dec a
        jr nz,_bit
        ret
    endif

        include "devices.inc"
        include "devices/text.asm"
        include "devices/drawing.asm"
        include "devices/controls.asm"
        include "devices/memory.asm"
        include "devices/random.asm"
        include "devices/timed.asm"
    endif
