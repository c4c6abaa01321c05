; The console and the devices, for compiled code. A host that stands in for them stops at `write_byte`,
; `write_error_byte`, `read_byte` and `start_message`.

    if USE_Put
; Writes the byte HL, or stops if it is END_OF_TEXT, which is 256.
rule_Put:
        ld a,h
        dec a
        or l
        ld a,NO_FAULT
        jp z,fail
        ld a,l
write_byte:
        jp put_char
    endif

    if USE_PutError
rule_PutError:
        ld a,l
write_error_byte:
        jp put_char
    endif

    if USE_Get
; HL = the next byte of input.
rule_Get:
read_byte:
        call get_char
byte_read:
        ret nc
        ld a,FAULT_Break
        jp fail
    endif

    if USE_Fail
rule_Fail:
start_message:
        jp announce_error
    endif

    if HAS_DEVICES
; Performs the operation L on the operands in the first slots, and gives its result in HL.
use_device:
        ld a,l
        call call_device
        ret nc
        ld a,FAULT_Break
        jp fail
    endif
