; Starts a program that has been compiled to code. The spec's steps.rs has a picture of its cells.
;
;       HL      a cell, or a raw number
;       BC, DE  the two words of a cell that is open
;       IXL     fuel: the steps that may be counted before `tick`
;       SP      an ordinary stack, which comes down from HEAP_END toward the cells
;
; A call may destroy every register but IXL. Wherever the collector can run under a call, the
; instruction after that call says which words of the frame are raw: see roots.asm.

VALUE_BIT       equ 1                   ; set in the first word of any cell but a thunk
tag_number      equ 1 << VALUE_BIT
CHECK_BYTES     equ 5                   ; `dec ixl` and `call z`, at the start of a loop
tag_big         equ 0xFC + tag_number

; Aligns the routine of a closure.
closure macro
        ds (tag_number - $) & KIND
    if (low $) = tag_number
        ds CELL
    endif
        endm

; Comes before `bytes` of the program. They lie in contended memory for as long as that has room,
; unless they are `hot`.
room_for macro bytes,hot
    if TARGET_48K || TARGET_NEXT
    if $ < UNCONTENDED && (hot || $ + bytes > COLD_END)
        org UNCONTENDED
    endif
    endif
        endm

; The builder has listed the roots at KEEP. They become the first words of the stack.
        ld sp,HEAP_END
        ld hl,(KEEP)
_root:  bit POINTER_BIT,l
        jr z,_run
        call split
        push de
        jr _root
_run:   ld (KEEP),hl
        call first_fuel
        call program                    ; a program that writes its own text never comes back
        nop
        ld a,FAULT_NotText
        jr stop_with

not_a_number:
        ld a,FAULT_NotANumber
stop_with:
        jp fail

recover:
        jp console_close

; A thunk whose work has passed to the thunk DE.
        ds (0 - $) & KIND
tag_indirection:
        ex de,hl
        jp open_last

; A thunk that is being worked out.
        atom
tag_end:
        nop                             ; it can be on the stack, so it must not seem to be a marker
        ld a,FAULT_SelfReference
        jr stop_with
        atom
tag_done:
        nop
