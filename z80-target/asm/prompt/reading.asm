; What the readers share: their stack, their cells, numbers and syntax errors.
;
; No cell outlives a term, so the heap is empty when a reader starts. It takes cells from the
; bottom, and has its stack at the top. A term may therefore nest as deep as there is memory:
;
;       HEAP_START   cells ──▶            ◀── stack   HEAP_END
;
; In every reader IX points at the next character, and a name has bit 7 set in its last letter.

STACK_MARGIN    equ 128                 ; bytes that are kept between the cells and the stack

; Gives in A the character at IX without its mark, and sets Z at the end of the line.
peek:   ld a,(ix+0)
        and LAST_LETTER - 1
        ret

; Sets carry if A is a digit.
is_digit:
        cp '9' + 1
        ret nc
        cp '0'
        ccf
        ret

; Sets carry if A is a lower-case letter.
is_lower:
        cp 'z' + 1
        ret nc
        cp 'a'
        ccf
        ret

; Reads the digits at IX.
; Out: HL = their value, at most LARGEST_NUMBER. Destroys AF, BC, DE.
read_number:
        call peek
        call is_digit
        jr c,_digits
        call syntax_error
        db "expected a number",0
_digits:
        push ix
        ld hl,0
_digit: ld de,-(LARGEST_NUMBER / 10 + 1)
        ex de,hl
        add hl,de
        jr c,_too_big
        ld h,d
        ld l,e
        add hl,hl
        add hl,hl
        add hl,de
        add hl,hl
        sub '0'
        ld e,a
        ld d,0
        adc hl,de
    if LANG_MSK
        jp m,_too_big
    else
        jr c,_too_big
    endif
        inc ix
        call peek
        call is_digit
        jr c,_digit
        pop de
        ret
_too_big:
        pop ix
        call syntax_error
    if LANG_MSK
        db "a number is at most 32767",0
    else
        db "a numeral is at most 65535",0
    endif

; Finds the rule whose name is the one letter A, which has its mark.
; Out: HL, and Z set; or Z clear if there is none. Destroys AF, BC.
find_rule:
        ld c,a
        and LAST_LETTER
        dec a
        ret m
        ld hl,rule_names
        ld b,RULES_NAMED
_rule:  inc hl
        inc hl
        ld a,(hl)
        cp c
        jr z,_found
_skip:  bit 7,(hl)
        inc hl
        jr z,_skip
        djnz _rule
        ret
_found: dec hl
        ld a,(hl)
        dec hl
        ld l,(hl)
        ld h,a
        ret

; Makes the cell of the number in HL.
; Out: HL. Destroys AF, BC, DE.
make_number:
        ld de,tag_number
        ; falls into make_cell

; Makes the cell (DE, HL).
; Out: HL. Destroys AF, BC, DE.
make_cell:
        ld b,h
        ld c,l
    if LANG_SKI
        call reuse_cell
        ret nz
    endif
        call check_room
        jp cell_new

; Fails if the cells and the stack are about to meet. Each recursive routine calls it.
; Destroys AF.
check_room:
        push hl
        push de
        ld hl,-STACK_MARGIN
        add hl,sp
        ld de,(next_cell)
        sbc hl,de
        pop de
        pop hl
        ret nc
        ld a,FAULT_OutOfCells
        jp fail

stray_character:
        call syntax_error
        db "stray character",0

; Reports the string that follows the call, at the column of IX, and goes back to the prompt.
syntax_error:
        call fresh_line
        call put_inline
        db "Error at column ",0
        ld a,ixl
        ld (recall_column),a
        ld l,a
        ld h,0
        inc hl
        call put_word
        call put_inline
        db ":",NEWLINE,0
        pop hl
        call put_string
        jp prompt
