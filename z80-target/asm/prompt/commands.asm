; The lines that start with `!`.

; Starts an entry in the table of commands, whose name is `stem` and then `last`.
command macro stem,last,routine
        dw _end - $,routine
        db stem,last | LAST_LETTER
_end:
        endm

; A table of names, with a routine in the place of each entry's cells.
commands:
        command "hel",'p',help
        command "ste",'p',step_command
    if HAS_PRELUDE
        command "prelud",'e',list_prelude
    endif
    if LANG_SKI
        command "l",'s',list_definitions
        command "clea",'r',clear_definitions
    endif
    if TARGET_CPM
        command "qui",'t',console_close
    endif
        dw 0

; Runs the command whose `!` is at IX, and goes back to the prompt.
run_command:
        inc ix
        call read_word
        ld hl,commands
        call find_entry
        jr nz,_unknown
        inc hl
        inc hl
        call word_at
        push hl
        ld de,step_command
        or a
        sbc hl,de
        call nz,skip_spaces
        pop bc
        jr nz,_extra
        call call_bc
        jp prompt
_unknown:
        push de
        pop ix
        call syntax_error
        db "no such command; see !help",0
_extra: call syntax_error
        db "the command takes nothing more",0

; By itself, turns stepping on or off. Before a term, steps through that term.
step_command:
        call skip_spaces
        jr z,_switch
        ld hl,LINE
_blank: ld (hl),' '
        inc l
        ld a,ixl
        cp l
        jr nz,_blank
        ld (steps_this_line),a
        pop hl
        jp run_line
_switch:
        ld hl,steps_every_line
        ld a,(hl)
        cpl
        ld (hl),a
        or a
        jr z,_off
        call put_inline
        db "Stepping is on: press a key for",NEWLINE
        db "each step. !step turns it off.",0
        ret
_off:   call put_inline
        db "Stepping is off.",0
        ret

help:   call put_inline
    if LANG_MSK
        db "@fx (f x)  f applied to x",NEWLINE
        db "SKIBCFJY   combinators",NEWLINE
        db "+-*/=<     @@@+kab is k of a+b",NEWLINE
        db "G P        get and put a byte",NEWLINE
        db "42 'c a    numbers",NEWLINE
        db "#3         a Church numeral",NEWLINE
    else
        db "SKIBCWTR   combinators",NEWLINE
        db "x->y->y x  a lambda, and so is",NEWLINE
        db 0x5C,"x y. y x",NEWLINE
        db "2 3 + 0    Church numerals",NEWLINE
        db "m = x->x x a definition",NEWLINE
        db "!ls        list definitions",NEWLINE
        db "!clear     forget them",NEWLINE
    endif
    if HAS_PRELUDE
        db "$pair      see !prelude",NEWLINE
    endif
        db "!step      one step to a key",NEWLINE
    if TARGET_CPM
        db "!quit      back to CP/M",NEWLINE
        db "Up, ^P     the last line",NEWLINE
        db "^C         stop a run",0
    else
        db "EDIT, up   the last line",NEWLINE
        db "BREAK      stop a run",0
    endif
        ret
