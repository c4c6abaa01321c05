; How a run ends: the graph is made whole, the reason is given, and `recover` takes over.

    if !COMPILED
; Stops the reducer with the fault A, or with NO_FAULT. HL = the word, DE = the link.
fault:  cp FAULT_SelfReference          ; which has tied the spine in a ring
        jr z,fail
_mend:  bit POINTER_BIT,e
        jr z,fail
        turn_back
        ex de,hl
        bit CELL_BIT,l
        jr nz,_mend
        dec l
        dec hl
        jr _mend
    endif

; Stops if BREAK is down, and leaves the spine as it is.
; Destroys AF.
check_break:
        call poll_break
        ret nc
        ld a,FAULT_Break
        ; falls into fail

; Stops with the fault A, or with NO_FAULT, from outside the reducer.
fail:   ld sp,STACK_TOP
        ld b,a
        call pause
        ld a,b
stopped:
        inc a
        jp z,recover
    if HAS_CODES
        call plain_text
        ld a,b
        inc a
    endif
        cp FAULT_Break + 1
        call nz,announce_error
        call fresh_line
        ld hl,fault_messages
        inc b
        jr _count
_skip:  bit 7,(hl)
        inc hl
        jr z,_skip
_count: djnz _skip
        call put_text
        call fresh_line
        jp recover

; Starts a row with a word of warning.
; Destroys AF, HL.
announce_error:
    if HAS_CODES
        call plain_text
    endif
        call fresh_line
        ld hl,_error
_next:  ld a,(hl)
        inc hl
        or a
        ret z
        call put_char
        jr _next
_error: db "Error:",NEWLINE,0
