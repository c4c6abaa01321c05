; Finds the pointers on the stack, for the collector.
;
; Code lies below the cells, so a word of the stack that lies there is a return address, or the first
; word of a closure. If the frame above it has raw words, the instruction at that address is a marker,
; which does nothing, and has a bit for each of the next eight words. A longer frame has several.
;
;       ld a,n                  the bits are n
;       ld c,c    ld d,d ...    the bits are the number of the register: 1, 2, 3, 4, 5 or 7
;
; So no other code may start with one of those, after a call or in a thunk or a closure.

LD_A_OPCODE     equ 0x3E
LD_B_B_OPCODE   equ 0x40

; Starts again from the top of the stack.
; Destroys HL.
rewind_roots macro
        ld hl,(stack_low)
        ld (root_at),hl
        ld hl,2 << 8                    ; the first word is a return address
        ld (raw_bits),hl
        endm

root_at:        dw 0
raw_bits:       dw 0                    ; and one more than how many of them are left
next_marker:    dw 0

; HL = the address of the next pointer, or carry is set at the end of the stack.
; Destroys A, BC, DE.
next_root:
        ld hl,(root_at)
        ld bc,(raw_bits)
_word:  ld a,l
        cp low HEAP_END
        jr z,_near
_more:  djnz _known
        call read_marker
_known: ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        srl c
        jr c,_word
        ld a,e
        sub low HEAP_START
        ld a,d
        sbc a,high HEAP_START
        jr nc,_found
        inc d
        dec d
        jr z,_word                      ; a tag
        ld (next_marker),de
        ld b,1
        jr _word
_near:  ld a,h
        cp high HEAP_END
        jr nz,_more
        scf
_found: ld (root_at),hl
        ld (raw_bits),bc
        dec hl
        dec hl
        ret

; C = the bits of the next marker, or 0 if there is none, and B = 8.
; Destroys AF, DE.
read_marker:
        ex de,hl
        ld hl,(next_marker)
        ld a,(hl)
        cp LD_A_OPCODE
        jr z,_long
        and %111
        ld c,a
        add a,a
        add a,a
        add a,a
        add a,c
        add a,LD_B_B_OPCODE
        cp (hl)
        jr z,_read
        ld c,0
        jr _done
_long:  inc hl
        ld c,(hl)
_read:  inc hl
        ld (next_marker),hl
_done:  ex de,hl
        ld b,8
        ret

; The collector has traced a word, and DE is no link. It goes on with the stack.
trace_stack:
        ld (next_link),de
        ld sp,(collect_stack)
        call next_root
        ld de,(next_link)
    if GENERATIONS
        jp c,spine_traced
    else
        jp c,compact
    endif
        ld sp,hl
        jp trace_at_sp

; Corrects the pointers to the cells that have moved, and ends the collection.
correct_stack:
        rewind_roots
_next:  call next_root
        ret c
        ld e,(hl)
        inc hl
        ld d,(hl)
        ld a,e
        sub ixl
        ld a,d
        sbc a,ixh
        jr c,_next
        dec hl
        ex de,hl
        ldi
        ldi
        jr _next
