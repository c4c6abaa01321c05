; The ski prompt's reader.
;
;       line        statement ; statement ; …       the last one, if it is a term, is run
;       statement   name = term  |  term
;       term        name -> term  |  operand operand …
;       operand     name  |  $name  |  numeral  |  +  |  ( term )  |  \ name name … . term
;
; Each lambda is abstracted away as soon as its body has been read. Those that are open form a
; chain on the stack: the link to the lambda outside, and then the address of the variable's name.

LARGEST_NUMBER  equ 65535

innermost:      dw 0                    ; the chain of open lambdas

; Runs the line at IX, and goes back to the prompt.
run_line:
        call mark_names
        xor a
        ld (has_swept),a
read_statements:
        call empty_heap
        ld sp,HEAP_END
        ld ix,LINE
        ld hl,0
        ld (spare_cells),hl
        xor a
        ld (lambda_depth),a
_next:  call skip_spaces                ; HL = the last statement if it was a term, or else 0
        jr z,_end
        cp ';'
        jr nz,_statement
        inc ix
        jr _next
_statement:
        call read_statement
        call skip_spaces
        cp ')'
        jr nz,_next
        call syntax_error
        db "this ) closes nothing",0
_end:   ld sp,STACK_TOP
        call keep_definitions
        ld a,h
        or l
        call nz,run_term
        jp prompt

; Goes through the line at IX, marks the last letter of each name, and blanks out the comments.
; Destroys AF, DE, IX.
mark_names:
        call peek
        ret z
        call is_digit
        jr c,_numeral
        call is_name
        jr c,_name
        inc ix
        cp '/'
        jr nz,mark_names
        cp (ix+0)
        jr nz,_block
        ld (ix-1),0
        ret

_block: ld a,'*'
        cp (ix+0)
        jr nz,mark_names
        push ix
        ld (ix-1),' '
        ld e,' '
_blank: ld d,e                          ; D and E = the last two characters of the comment
        ld (ix+0),' '
        inc ix
        call peek
        ld e,a
        jr z,_unclosed
        cp '/'
        jr nz,_blank
        ld a,d
        cp '*'
        jr nz,_blank
        ld (ix+0),' '
        pop de
        jr mark_names
_unclosed:
        pop ix
        dec ix
        call syntax_error
        db "this comment has no */",0

_numeral:
        inc ix
        call peek
        call is_digit
        jr c,_numeral
        call is_word
        jr nc,mark_names
        call syntax_error
        db "a space is missing",0

_name:  call is_word                    ; a capital is a name by itself
        inc ix
        jr nc,_primes
_letter:
        call peek
        call is_word
        jr nc,_primes
        inc ix
        jr _letter
_primes:
        call peek
        inc ix
        cp 0x27
        jr z,_primes
        dec ix
        set 7,(ix-1)
        jp mark_names

; Sets carry if A may start a name.
is_name:
        cp 'A'
        ccf
        ret nc
        cp 'Z' + 1
        ret c
        jp is_word

; Moves IX past spaces, and sets Z if a term ends there.
; Out: A = the next character.
at_end_of_term:
        call skip_spaces
        ret z
        cp ')'
        ret z
        cp ';'
        ret

; Moves IX past spaces, and past an arrow if one comes next, in which case it sets Z.
; Destroys AF.
skip_arrow:
        call skip_spaces
        cp '-'
        ret nz
        ld a,(ix+1)
        cp '>'
        ret nz
        inc ix
        inc ix
        ret

; The routines below read from IX, give a term in HL, and destroy AF, BC, DE.

; Gives 0 for a definition.
read_statement:
        call see_all_definitions
        call peek
        call is_name
        jr nc,read_term
        call skip_name
        call skip_spaces
        cp '='
        jr nz,read_term_at
        call add_definition
        inc ix
        call skip_spaces
        cp ';'
        call nz,read_term               ; for its faults: it is read again wherever it is used
        ld hl,0
        ret

; Starts again from DE.
read_term_at:
        push de
        pop ix
read_term:
        call check_room
        call at_end_of_term
        jr nz,_start
        call syntax_error
        db "a term is missing",0
_start: call is_name
        jr nc,_first
        call skip_name
        call skip_arrow
        ld bc,read_term
        jr z,bind
        push de
        pop ix
_first: call read_operand
_more:  call at_end_of_term
        ret z
        push hl
        call read_operand
        pop de
        call apply
        jr _more

; Reads `\x y. body`.
read_variables:
        call skip_space
        call is_name
        jr c,read_variable
        call syntax_error
        db "expected a variable",0
read_variable:
        call check_room
        call skip_name
        ld bc,after_variable
        ; falls into bind

; Reads a lambda's body by the routine at BC, with the variable whose name is at DE.
bind:   push de
        ld hl,(innermost)
        push hl
        ld (innermost),sp
        ld hl,lambda_depth
        inc (hl)
        call call_bc
        pop de
        ld (innermost),de
        pop de
        call abstract
        ld a,(lambda_depth)
        dec a
        ld (lambda_depth),a
        ret

after_variable:
        call skip_arrow
        jp z,read_term
        call peek
        call is_name
        jr c,read_variable
        cp 0x5C                         ; a backslash
        jr z,read_variables
        inc ix
        cp '.'
        jp z,read_term
        dec ix
        call syntax_error
        db "expected . or ->",0

read_operand:
        call peek
        call is_name
        jr c,read_name
        call is_digit
        jr c,_numeral
        cp 0x5C
        jp z,read_variables
        inc ix
    if HAS_PRELUDE
        cp '$'
        jp z,read_prelude_name
    endif
        ld hl,rule_Succ
        cp '+'
        ret z
        cp '('
        jr z,_brackets
        dec ix
        cp '-'
        jp nz,stray_character
        call syntax_error
        db "write x->y->body, or f (x->body)",0

_brackets:
        push ix
        call read_term
        pop de
        call peek
        inc ix
        cp ')'
        ret z
        dec de
        push de
        pop ix
        call syntax_error
        db "this ( is never closed",0

_numeral:
        call read_number
        call make_number
        ld de,rule_Church
        jp make_cell

; A name is a bound variable, or else a definition, a combinator or a free variable.
read_name:
        call skip_name
        ld hl,(innermost)
        ld a,(lambda_depth)
        or a
        jr z,_unbound
        ld b,a
_lambda:
        ld a,(hl)
        inc hl
        push hl
        ld h,(hl)
        ld l,a
        ex (sp),hl                      ; the lambda outside goes on the stack
        inc hl
        call word_at
        call same_name
        pop hl
        jr z,_bound
        djnz _lambda
_unbound:
        call find_definition
        jp nz,definition_cells
        ld a,(de)
        cp 'Y' | LAST_LETTER            ; which the prelude has, and ski has not
        jr z,_free
        call find_rule
        ret z
_free:  ex de,hl
        jp make_number                  ; a free variable is the address of its name
_bound: ld a,b
        ld hl,0
        jp wrap
