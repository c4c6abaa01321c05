; The msk prompt: reads each term of a line into cells, and runs it.

LARGEST_NUMBER  equ MSK_MAX

; Runs the line at IX, and goes back to the prompt.
run_line:
        call skip_blanks
        jp z,prompt
        call empty_heap
        ld sp,HEAP_END
        call read_term
        ld sp,STACK_TOP
        push ix
        call run_term
        pop ix
        jr run_line

; Moves IX past spaces and closing brackets.
; Out: A = the next character; Z set at a comment or the end of the line.
skip_blank:
        inc ix
skip_blanks:
        call peek
        ret z
        cp ' '
        jr z,skip_blank
        cp ')'
        jr z,skip_blank
        cp ';'
        ret

; Reads a term, and asks for more lines while it is unfinished. An empty line gives up.
; Out: HL. Destroys AF, BC, DE.
read_term:
        call skip_blanks
        jr nz,_start
        call put_inline
        db "... ",0
        push ix
        call read_line
        pop hl
        call peek
        jr nz,read_term
        push hl
        pop ix
        call syntax_error
        db "the term is unfinished",0

_start: call is_digit
        jr nc,_sign
        call read_number
        jp make_number
_sign:  inc ix
        call is_lower
        jr c,_character
        cp '@'
        jr z,_application
        cp '('
        jr z,_application
        cp '#'
        jr z,_numeral
    if HAS_PRELUDE
        cp '$'
        jp z,read_prelude_name
    endif
        cp 0x27                         ; a quote
        jr z,_quoted
        or LAST_LETTER
        call find_rule
        ret z
        dec ix
        jp stray_character

_quoted:
        call peek
        inc ix
        jr nz,_character
        dec ix
        ld a,NEWLINE
_character:
        ld l,a
        ld h,0
        jp make_number

_application:
        call check_room
        call read_term
        push hl
        call read_term
        pop de
        jp make_cell

_numeral:                               ; S B, applied n times to K I
        call read_number
        push hl
        ld de,rule_S
        ld hl,rule_B
        call make_cell
        push hl
        ld de,rule_K
        ld hl,rule_I
_apply: call make_cell
        pop de
        pop bc
        ld a,b
        or c
        ret z
        dec bc
        push bc
        push de
        jr _apply
