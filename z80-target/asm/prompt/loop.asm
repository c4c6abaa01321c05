; The prompt: a banner, and then one line after another, whatever becomes of each.
;
; The notation's file gives `run_line`. A line that starts with `!` is a command, on every image
; but the 16K's msk, which keeps the room for cells.

banner: xor a
        ld (HISTORY),a
        call put_inline
    if LANG_MSK
        db "zxski msk, ",0
    else
        db "zxski ski, ",0
    endif
        call cells_free
        call put_word
        call put_inline
        db " cells free",NEWLINE
    if LANG_SKI
        db "Try (x->y->y x) a b, or !help",0
    else
        db "Try @@@+I1 2"
    if HAS_COMMANDS
        db ", or !help"
    endif
        db 0
    endif

recover:
        ld hl,tag_end
        ld (TOP + ARGUMENT),hl
        ld (TO_PRINT),hl
prompt: ld sp,STACK_TOP
    if LANG_SKI
        call drop_unkept
    endif
    if HAS_COMMANDS
        call reset_stepping
    endif
    if HAS_CODES
        call plain_text
    endif
        call fresh_line
        call put_inline
        db "> ",0
    if !TARGET_CPM
        call forget_break
    endif
        call read_line
    if HAS_COMMANDS
        call skip_spaces
        cp '!'
        jp z,run_command
    endif
        jp run_line

; Reads a line. BREAK goes back to the prompt. Under CP/M the end of input leaves, and so does BREAK
; on an empty line, if there is no definition to lose.
; Out: IX = the line. Destroys AF, BC, DE, HL.
read_line:
        call edit_line
        ld ix,LINE
        cp NEWLINE
        ret z
    if TARGET_CPM
        cp KEY_NO_MORE
        jp z,console_close
        ld a,(hl)
    if LANG_SKI
        ld hl,(DEFINITIONS)             ; the size of the first entry
        or h
        or l
    else
        or a
    endif
        jp z,console_close
    endif
        jr prompt

; Frees every cell.
; Destroys AF, HL.
empty_heap:
        ld hl,HEAP_START + CELL * OWN_CELLS
        ld (next_cell),hl
        ld hl,tag_end
        ld (KEEP),hl
    if GENERATIONS
        xor a
        ld (young_page),a
        ld (rest),a
        ld a,FIRST_REST
        ld (next_rest),a
        ld hl,FIRST_CEILING
        ld (ceiling),hl
    endif
    if HAS_PRELUDE
        ld hl,prelude
        call forget_cells
    endif
    if LANG_SKI
        ld hl,DEFINITIONS
        call forget_cells
    endif
        ret

least_free:     dw 0

; Runs the term HL. Prints its result, its reductions, and the fewest cells that were free, at the
; start or after a collection.
; Destroys everything.
run_term:
        push hl
        ld hl,0
        ld (reductions),hl
        ld (reductions + 2),hl
        call cells_free
        ld (least_free),hl
        pop hl
    if HAS_COMMANDS
        call show_or_step
    else
        call show
    endif
        ld hl,(reductions)
        ld de,(reductions + 2)
        ld a,l
        dec a
        or h
        or d
        or e
        push af
        call put_number
        call put_inline
        db " reduction",0
        pop af
        ld a,'s'
        call nz,put_char
        call put_inline
        db ", ",0
        ld hl,(least_free)
        call put_word
        call put_inline
        db " free",NEWLINE,0
        ret

; Brings least_free up to date, after a collection.
; Destroys AF.
note_free_cells:
        push hl
        push de
        call cells_free
        ex de,hl
        ld hl,(least_free)
        or a
        sbc hl,de
        jr c,_done
        ld (least_free),de
_done:  pop de
        pop hl
        ret

; Prints HL in decimal.
; Destroys AF, BC, DE, HL.
put_word:
        ld de,0
        jp put_number

; Prints the string that follows the call.
; Destroys AF.
put_inline:
        ex (sp),hl
        call put_string
        ex (sp),hl
        ret

; Prints the string at HL, which ends with a 0. Out: HL = just after it.
; Destroys AF.
put_string:
        ld a,(hl)
        inc hl
        or a
        ret z
        call put_char
        jr put_string

        include "prompt/editor.asm"
        include "prompt/reading.asm"
    if HAS_COMMANDS
        include "prompt/commands.asm"
        include "prompt/step.asm"
        include "prompt/names.asm"
    endif
    if HAS_PRELUDE
        include "prompt/prelude.asm"
    endif
    if HAS_PRELUDE && LANG_MSK
        include "prelude.inc"           ; ski has it after the machine, and definitions in its place
    endif
    if LANG_MSK
        include "prompt/msk.asm"
    else
        include "prompt/ski.asm"
        include "prompt/abstraction.asm"
        include "prompt/definitions.asm"
    endif
