; How the console reaches the screen.
;
; A 128K shows its second screen, in bank 7, so that the first is free for the program. That bank
; takes the place of the top of the heap while the console works, and the caller's stack may be there.

    if TARGET_128K
PAGING_PORT     equ 0x7FFD
SHOWN           equ %11000              ; the 48K's ROM, which has the font, and the second screen
HEAP_BANK       equ SHOWN | 0
SCREEN_BANK     equ SHOWN | 7

outer_stack:    dw 0

; These two destroy nothing.
page_screen:
        push af
        ld a,SCREEN_BANK
        jr page_bank
page_heap:
        push af
        ld a,HEAP_BANK
page_bank:
        push bc
        ld bc,PAGING_PORT
        out (c),a
        pop bc
        pop af
        ret
    endif

; Calls `routine` with the screen in reach. Such calls do not nest.
with_screen macro routine
    if TARGET_128K
        ld (outer_stack),sp
        ld sp,CONSOLE_STACK
        call page_screen
        call routine
        call page_heap
        ld sp,(outer_stack)
    else
        call routine
    endif
        endm

; The same for the rest of the routine that it stands in.
enter_with_screen macro
    if TARGET_128K
        local rest
        with_screen rest
        ret
rest:
    endif
        endm

; Gives the corner the attribute A, unless the program has colours of its own. Destroys F.
paint_pulse macro
    if HAS_CODES || TARGET_128K
        call show_pulse
    else
        ld (PULSE),a
    endif
        endm

    if HAS_CODES || TARGET_128K
is_coloured:    db HAS_DEVICES & 1      ; whether any attribute may be other than PLAIN

show_pulse:
        push hl
        ld hl,is_coloured
        bit 0,(hl)
        pop hl
        ret nz
        enter_with_screen
        ld (PULSE),a
        ret
    endif
