; Where things lie on each target.
;
; The collector has one bit for each four addresses of the heap. That of the cell at c is in the
; byte at MARKS + c / 32, so only the part of that range which the heap reaches is set aside.

    if TARGET_CPM
ORIGIN          equ 0x0100
HEAP_LIMIT      equ 0xD600
LINE            equ 0xD600
STACK_TOP       equ 0xD900
MARKS           equ 0xD900
TPA_NEEDED      equ 0xE000
BDOS_PAGE       equ 7                   ; the high byte of the jump at 5
    else
; With interrupts off for good, BASIC's variables and its loader are free for the taking.
ORIGIN          equ 0x5E00
LINE            equ 0x5B00
    endif

    if TARGET_16K
STACK_TOP       equ 0x5D00
MARKS           equ 0x5A00              ; 0x5D00 to 0x5DFF
HEAP_LIMIT      equ 0x7FFF
    endif

    if TARGET_48K || TARGET_NEXT
STACK_TOP       equ 0x5E00
COLD_END        equ 0x7C00
MARKS           equ 0x7800              ; 0x7C00 to 0x7FFF
UNCONTENDED     equ 0x8000
HEAP_LIMIT      equ 0xFFFF
    endif

; Whether to spend bytes on speed.
ROOMY           equ !TARGET_16K
