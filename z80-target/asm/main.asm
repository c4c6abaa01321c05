; An image: a console, the machine, and either a program or a prompt.
;
; The builder writes these files, from the spec and from what is asked of it:
;
;       config.inc      the target, the notation, the spec's constants, and USE_S and so on
;       plain.inc       each plain rule that has no routine of its own, in the steps of plain.asm
;       families.inc    an `include` for each file in machine/rules/
;       tables.inc      the names of the rules, and the faults' messages
;       names.inc       the names of the free variables
;       devices.inc     the routine of each operation of a device
;       code.inc        the routines of a program that has been compiled to code
;       prelude.inc     the prelude, packed

        include "config.inc"
        include "map.asm"
        include "machine/macros.asm"
        include "machine/marks.asm"

        org ORIGIN
start:
    if TARGET_CPM
        call take_interrupts
        ld a,(BDOS_PAGE)
        cp high TPA_NEEDED
        jr nc,_room
        ld hl,_small
        call put_text
        jp console_close
_small: db "This needs 56K of TP",'A' | LAST_LETTER
_room:
    else
        di
    endif
        ld sp,STACK_TOP
        call console_open
    if TARGET_48K
        ld hl,HEAP_LIMIT - 1            ; a free cell; a 16K has nothing here to keep a byte
        ld a,8
_probe: ld (hl),a
        cp (hl)
        jr nz,_small
        dec a
        jr nz,_probe
        jr _room
_small: ld hl,_needed
        call put_text
        jp console_close
_needed:
        db "This needs a 48K Spectru",'m' | LAST_LETTER
_room:
    endif
        ; falls into the program or the prompt, which also defines `recover`
    if PROMPT
        include "prompt/loop.asm"
    endif
    if COMPILED
        include "code/start.asm"
    endif
    if !(PROMPT || COMPILED)
        include "program.asm"
    endif

; What runs seldom. A 48K keeps it in contended memory, and leaves the rest to the cells. A
; 128K keeps all of its code there, and has the more cells for it.
        include "console/keys.asm"
    if TARGET_CPM
        include "console/cpm.asm"
    else
        include "console/screen.asm"
        include "console/keyboard.asm"
    endif
    if USE_Get
        include "console/input.asm"
    endif
    if USE_Operand || HAS_DEVICES
        include "devices/call.asm"
    endif
        include "machine/stop.asm"
        include "machine/text.asm"
    if LANG_MSK || LANG_SKI
        include "machine/print.asm"
    endif
    if GENERATIONS && !(PROMPT && LANG_SKI)
        include "machine/generations.asm"
    endif
    if !(PROMPT && LANG_SKI)
        include "tables.inc"
    endif
    if SPARES_HEAP
        include "machine/cells.asm"
        include "machine/free.asm"
    endif

    if TARGET_48K || TARGET_NEXT
DEFINITIONS     equ $
    if $ > COLD_END - (PROMPT && LANG_SKI ? DEFINITIONS_SIZE : 0)
        .error the cold code runs into the marks
    endif
    if !COMPILED
        org UNCONTENDED
    endif
    endif
    if COMPILED
        include "code.inc"
    endif
    if ROOMY && !TARGET_CPM
        include "console/mover.asm"
    endif
    if COMPILED
        include "code/evaluate.asm"
        include "code/room.asm"
        include "code/roots.asm"
        include "code/arithmetic.asm"
        include "code/console.asm"
        include "machine/cells.asm"
        include "machine/rules/big.asm"
        include "machine/rules/limbs.asm"
    else
        include "machine/reduce.asm"
        include "machine/rules.asm"
        include "machine/plain.asm"
        include "plain.inc"
        include "machine/operands.asm"
        include "machine/arithmetic.asm"
        include "machine/io.asm"
        include "families.inc"
    endif
        include "machine/collect.asm"
    if GENERATIONS && PROMPT && LANG_SKI
        include "machine/generations.asm" ; the definitions have the room for cold code
    endif
    if PROMPT && LANG_SKI
        include "tables.inc"
    endif
        include "names.inc"
    if HAS_PRELUDE && LANG_SKI
        include "prelude.inc"
    endif

; The heap. The builder lays a program's cells over these three, and after them.
        ds 3 - ($ & 3)
HEAP_START:
        dw tag_done,tag_end
        dw tag_end,tag_end
        dw tag_end,tag_end

TOP             equ HEAP_START + CELL * TOP_CELL
ROOTS           equ HEAP_START + CELL * ROOTS_CELL
SAVED           equ HEAP_START + CELL * SAVED_CELL
TO_PRINT        equ ROOTS
KEEP            equ ROOTS + ARGUMENT
HEAP_ROOM       equ HEAP_START < HEAP_LIMIT ? (HEAP_LIMIT - HEAP_START) / CELL : 0
HEAP_END        equ HEAP_START + CELL * (MAX_CELLS < HEAP_ROOM ? MAX_CELLS : HEAP_ROOM)
HEAP_CELLS      equ (HEAP_END - HEAP_START) / CELL

; The native twin reads these two. A collection that frees fewer than LEAST_FREE cells ends the run,
; and a minor one may find MOST_REMEMBERED words of old cells to point at young ones.
LEAST_FREE      equ HEAP_CELLS / 64 > SPARE_CELLS ? HEAP_CELLS / 64 : SPARE_CELLS
MOST_REMEMBERED equ HEAP_CELLS / 16 < REMEMBERED_ROOM ? HEAP_CELLS / 16 : REMEMBERED_ROOM

; Minor collections need more than an eighth of the heap to be old. A program starts as if a full
; collection had just kept all of it.
LEAST_YOUNG_PAGE equ (high HEAP_START) + 1 + HEAP_CELLS * CELL / 256 / 8
LOADED_END      equ HEAP_START + CELL * LOADED_CELLS
FIRST_YOUNG_PAGE equ (high LOADED_END) < LEAST_YOUNG_PAGE ? 0 : (high LOADED_END)
FIRST_ROOM      equ HEAP_CELLS > LOADED_CELLS + LEAST_FREE ? HEAP_CELLS - LOADED_CELLS - LEAST_FREE : 0
FIRST_CEILING   equ LOADED_END + CELL * ((LOADED_CELLS < FIRST_ROOM ? LOADED_CELLS : FIRST_ROOM) / 2)

    if TARGET_16K && PROMPT && MARKS + HEAP_START / 256 * 8 < STACK_TOP
        .error the marks run into the stack
    endif
