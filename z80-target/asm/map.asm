; Where things lie on each target.
;
; The collector has one bit for each four addresses of the heap. That of the cell at c is in the
; byte at MARKS + c / 32, so only the part of that range which the heap reaches is set aside.
;
; The LINE that is being typed has a page, and so has a prompt's HISTORY. The ski prompt keeps its
; definitions from DEFINITIONS to DEFINITIONS_END: on a 48K, all that the cold code leaves.

    if TARGET_CPM
ORIGIN          equ 0x0100
LINE            equ 0xD600
DEFINITIONS_END equ LINE
DEFINITIONS     equ DEFINITIONS_END - 8192
HEAP_LIMIT      equ PROMPT && LANG_SKI ? DEFINITIONS : LINE
STACK_TOP       equ 0xD900
MARKS           equ 0xD900
TPA_NEEDED      equ 0xE000
BDOS_PAGE       equ 7                   ; the high byte of the jump at 5
    else
; With interrupts off for good, BASIC's variables and its loader are free for the taking. So is a
; 128K's first screen, since it shows its second: see console/paging.asm.
ORIGIN          equ TARGET_128K ? 0x4A00 : 0x5E00
LINE            equ TARGET_128K ? 0x4600 : 0x5B00
PIXELS          equ TARGET_128K ? 0xC000 : 0x4000
    endif

; Whether devices/timed.asm has the top of memory.
KEEPS_TIME      equ USE_DEVICE_Beep || USE_DEVICE_Pause
LAST_ADDRESS    equ KEEPS_TIME ? 0xFDFB : 0xFFFF

    if TARGET_16K
STACK_TOP       equ PROMPT ? 0x5D58 : 0x5D00
MARKS           equ 0x5A00              ; from STACK_TOP to 0x5DFF
DEFINITIONS_END equ 0x8000
DEFINITIONS     equ DEFINITIONS_END - 384
HEAP_LIMIT      equ PROMPT && LANG_SKI ? DEFINITIONS : 0x7FFF
    endif

    if TARGET_48K || TARGET_NEXT
STACK_TOP       equ 0x5E00
COLD_END        equ 0x7C00
DEFINITIONS_END equ COLD_END
DEFINITIONS_SIZE equ 2048               ; at the least
MARKS           equ 0x7800              ; 0x7C00 to 0x7FFF
UNCONTENDED     equ 0x8000
HEAP_LIMIT      equ LAST_ADDRESS
    endif

    if TARGET_128K
MARKS           equ 0x3E00              ; 0x4000 to 0x45FF
CONSOLE_STACK   equ 0x4880
STACK_TOP       equ 0x4A00
COLD_END        equ 0x8000
UNCONTENDED     equ 0x8000
DEFINITIONS_END equ 0xFF00
DEFINITIONS     equ DEFINITIONS_END - 4096
HEAP_LIMIT      equ PROMPT && LANG_SKI ? DEFINITIONS : LAST_ADDRESS
    endif

HISTORY         equ LINE + 256

; Whether the reducer's helpers lie with the cold code, where a prompt has no room for them.
SPARES_HEAP     equ !(PROMPT || COMPILED)
; Whether to spend bytes on speed.
ROOMY           equ !TARGET_16K
; Minor collections, and the length of their list of words. On a 16K their code would take a tenth
; of the heap, and a full collection takes a third of a second at the most.
GENERATIONS     equ ROOMY
REMEMBERED_ROOM equ GENERATIONS ? (PROMPT ? 64 : 256) : 0
; A compiled program reads a line at a time. Mini-SK's `G` takes each key as it comes.
BY_LINES        equ !(PROMPT || LANG_MSK || LANG_SKI) && USE_Get
; Whether the screen obeys control codes, which only a program's own output can hold.
WRITES_BYTES    equ USE_Put || USE_PutError || HAS_DEVICES
HAS_CODES       equ WRITES_BYTES && !TARGET_CPM && (ROOMY || !PROMPT)
HAS_PRELUDE     equ PROMPT && ROOMY
HAS_COMMANDS    equ PROMPT && (ROOMY || LANG_SKI)
