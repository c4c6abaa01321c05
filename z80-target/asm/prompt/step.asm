; Shows the whole term after each reduction, one for each key.
;
; The term is at KEEP. To show it, the printer runs with `evaluate` frozen. To take a step, each
; place that the printer would evaluate is tried in turn, with fuel for one rule. The reducer then
; comes to `after_step`, which turns the spine back and puts the new word in that place.

FULL_FUEL       equ 255

steps_every_line: db 0
steps_this_line:  db 0
is_frozen:      db 0                    ; `evaluate` only skips indirections
step_place:     dw 0                    ; the word that is being evaluated
step_stack:     dw 0

; Undoes whatever a stepped run has left, however it ended.
; Destroys AF.
reset_stepping:
        ld a,(steps_every_line)
        ld (steps_this_line),a
        ld a,FULL_FUEL
        ld (fuel_limit),a
        xor a
        ld (is_frozen),a
        ret

; Prints the result of the term HL, after the steps to it if they are wanted.
; Destroys everything.
show_or_step:
        ld a,(steps_this_line)
        or a
        jp z,show
        ld (KEEP),hl
        ld (step_stack),sp
        ld a,1
        ld (fuel_limit),a
show_step:
        ld hl,is_frozen
        inc (hl)
        ld hl,(KEEP)
        call show
        xor a
        ld (is_frozen),a
        ld hl,(KEEP)
        call collect_garbage
        call note_free_cells
        ld sp,HEAP_END                  ; check_room leaves a rule its cells, so nothing will move
        ld hl,KEEP
        call try_place
        ld sp,(step_stack)
        ret

; The reducer has applied a rule. HL = the word, DE = the link.
after_step:
        turn_back
        ex de,hl
        bit CELL_BIT,l
        jr nz,after_step
        dec l
        dec hl
        bit POINTER_BIT,e
        jr nz,after_step
        ld sp,TOP + ARGUMENT
        ex de,hl
        ex (sp),hl                      ; TOP is as it was, and HL = the term
        ld sp,(step_place)
        ex (sp),hl
        ld sp,(step_stack)
        call wait_key
    if TARGET_CPM
        cp KEY_NO_MORE
        jr z,_break
    endif
        cp KEY_BREAK
        jr nz,show_step
_break: ld a,FAULT_Break
        jp fail

; Takes the first step in the word at HL, and returns only if it has none.
try_place:
        call check_break
        ld (step_place),hl
        call word_at
        call evaluate
        ; falls into try_arguments

; The same for the arguments of the value HL. In msk, only a number has its arguments evaluated.
; Out: Z set if the head is a number.
try_arguments:
        call check_room
        call follow
        ld a,l
        cpl
        and 1 << POINTER_BIT
        ret nz
        ld a,(hl)
        cp low tag_number
        ret z
        push hl
        call word_at
        call try_arguments
        pop hl
    if LANG_MSK
        ret nz
    endif
        inc hl
        inc hl
        call try_place
        xor a
        ret
