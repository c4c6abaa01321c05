; The rules that reach the console. They borrow the stack of the routine that called `evaluate`.
;
; A host that stands in for the console stops at `write_byte`, `read_byte` and `start_message`.

    if USE_Put
; P k !c = write c, or stop if it is END_OF_TEXT, and then k
        atom
rule_Put:
        two_arguments
        pop bc
        ex de,hl
        last_operand
        inc hl
        inc l
        ld a,(hl)
        inc l
        ld h,(hl)
        ld iyl,a
        dec h                           ; END_OF_TEXT is 256
        or h
        ld a,NO_FAULT
        jp z,fault_at_root
        push bc
        ld hl,tag_indirection
        dec sp
        dec sp
        ex (sp),hl
        ex de,hl
        ld h,b
        ld l,c
        ld sp,(caller_stack)
        ld a,iyl
write_byte:
        call put_char
        jp rule_done
    endif

    if USE_Get
; G k = k (the next byte of input)
        atom
rule_Get:
        pop iy
        ld sp,(caller_stack)
        push hl
        push de
read_byte:
        call get_char
byte_read:
        ld b,h
        ld c,l
        pop de
        pop hl
        ld a,FAULT_Break
        jp c,fault
        ld sp,hl
        pop hl
        push de
        pop hl
        pop hl
        ld h,b
        ld l,c
        jp apply_to_number
    endif

    if USE_Fail
; fail k = k, and what is written from here on is an error's message
        atom
rule_Fail:
        pop bc
        ld sp,(caller_stack)
start_message:
        push hl
        call announce_error
        pop hl
        ld sp,hl
        pop hl
        pop hl
        jp project
    endif
