; Prints a result as it is worked out, in the image's notation.
;
; What is still to print is the list at TO_PRINT, so no depth of term needs a stack. An item is an
; argument, or a count of the closing brackets that are owed at that point:
;
;       bbbb bbbb bbbb be10     b: brackets, e: whether the arguments after it are evaluated
;
; msk evaluates only the arguments of a number. ski and graph evaluate them all.

COUNT           equ %010
EAGER           equ %100
BRACKET         equ %1000

eager:          db 0                    ; EAGER or 0

; Evaluates the word HL, and prints it on a row of its own.
; Destroys everything.
show:   call evaluate
        call fresh_line
        ld a,EAGER
        ld (eager),a
    if LANG_SKI
        xor a
        ld (last_edge),a
        jp ski_value
    endif

; Prints the head of the word HL, and puts its arguments on the list.
term:   call follow
        jr z,_rule
        cp low tag_number
        jr z,_number
    if LANG_GRAPH
        call is_variable
        jr z,_variable
    endif
    if USE_BIG
        push hl
        call split
        ld hl,0 - tag_big
        add hl,de
        ld a,h
        or l
        pop hl
        jr z,_big
    endif
    if LANG_SKI && !PRINTS_LAMBDAS
        call is_numeral
        jp z,numeral
    if USE_Succ
        ld bc,rule_Succ
        call is_under
        ld a,0
        jp z,ski_value
    endif
    endif
        call room
        call split
        push de
        call push_item
        pop hl
    if LANG_MSK && !LANG_GRAPH
        ld a,'('
        call emit
    endif
        jr term

    if USE_BIG
_big:   ld hl,_label
        jr _found
_label: db "bi",'g' | LAST_LETTER
    endif

_rule:  ex de,hl
        ld hl,rule_names
_name:  ld a,(hl)
        inc hl
        xor e
        ld c,a
        ld a,(hl)
        inc hl
        xor d
        or c
        jr z,_found
_skip:  bit 7,(hl)
        inc hl
        jr z,_skip
        jr _name

    if LANG_SKI
_number:
        call argument_of
_found: call name
    endif
    if LANG_GRAPH
_number:
        call argument_of
        call put_signed
        jr next_item
_variable:
        call argument_of
        srl h
        rr l
        ld de,variable_names
        add hl,de
_found: call put_text
    endif
    if LANG_MSK && !LANG_GRAPH
_found: ld (eager),a
        call put_text
        jr next_item
_number:
        ld a,EAGER
        ld (eager),a
        call argument_of
        ld de,0
        sub ' '
        cp '~' + 1 - ' '
        sbc a,a
        cpl
        or h
        jr nz,_digits
        ld a,0x27                       ; a quote
        call emit
        ld a,l
        call emit
        jr next_item
_digits:
        call put_number
    endif

next_item:
        call check_break                ; a shared result can be endless with no reduction
        ld hl,(TO_PRINT)
        bit POINTER_BIT,l
        ld a,NEWLINE
        jp z,emit
        call split
        ld (TO_PRINT),hl
        ex de,hl
        ld a,l
        and KIND
        cp COUNT
        jr nz,_argument
        ld a,l
        and EAGER
        ld (eager),a
        ld de,0 - BRACKET
_close: add hl,de
        jr nc,next_item
        ld a,')'
    if LANG_SKI
        call bracket
    else
        call emit
    endif
        jr _close
_argument:
    if LANG_SKI
        call evaluate
        ld a,1
        jr ski_value
    else
        ld a,' '
        call emit
    if LANG_GRAPH
        call evaluate
        call open_application
    else
        call owe
        ld a,(eager)
        or a
        call nz,evaluate
    endif
        jp term
    endif

; Notes one more closing bracket, and keeps the word HL.
; Destroys everything else.
owe:    push hl
        ld hl,(TO_PRINT)
        bit POINTER_BIT,l
        jr z,_new
        ld a,(hl)
        and KIND
        cp COUNT
        jr nz,_new
        ld a,(hl)
        add a,BRACKET
        ld e,a
        inc hl
        ld a,(hl)
        adc a,0
        jr c,_new
        ld (hl),a
        dec hl
        ld (hl),e
        pop hl
        ret
_new:   pop hl
        call room
        push hl
        ld a,(eager)
        or BRACKET | COUNT
        ld l,a
        ld h,0
        call push_item
        pop hl
        ret

; Makes sure of a cell, and keeps the word HL.
; Destroys everything else.
room:   ld de,TOP + ARGUMENT
        jp make_room

; Puts HL at the front of the list.
; Destroys AF, BC, DE, HL.
push_item:
        ex de,hl
        ld bc,(TO_PRINT)
        call cell_new
        ld (TO_PRINT),hl
        ret

    if PRINTS_LAMBDAS
        include "machine/print_lambda.asm"
    endif
    if LANG_SKI && !PRINTS_LAMBDAS
        include "machine/print_ski.asm"
    endif
    if LANG_GRAPH
        include "machine/print_graph.asm"
    endif
