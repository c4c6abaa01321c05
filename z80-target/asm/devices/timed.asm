; The operations that keep time: a pause and a beep.
;
; Both need memory that the ULA does not share, and have the top of it, above HEAP_LIMIT:
;
;       HANDLER         0xFDFD          a `ret`, which leaves interrupts off
;       VECTORS         0xFE00          257 bytes of 0xFD, so that any byte on the bus leads there
;       BEEPER          0xFF01          the loop that moves the speaker

    if KEEPS_TIME
HANDLER         equ 0xFDFD
VECTORS         equ 0xFE00
BEEPER          equ VECTORS + 257
RET_OPCODE      equ 0xC9
ROM_PAGE        equ 0x3F                ; for I, which makes snow if it points at contended memory

; Destroys AF, BC, DE, HL.
open_timers:
        ld a,RET_OPCODE
        ld (HANDLER),a
        ld hl,VECTORS
        ld de,VECTORS + 1
        ld bc,256
        ld (hl),high HANDLER
        ldir
    if USE_DEVICE_Beep
        ld hl,beeper_code
        ld c,beeper_end - beeper_code
        ldir
    endif
        ret

; Sets carry if BREAK is down, and keeps it for `device_done`. Destroys AF.
notice_break:
        call break_is_down
        ret nc
        ld a,KEY_BREAK
        jp keep_key
    endif

    if USE_DEVICE_Pause
; pause n. This is the only place where interrupts are on.
device_Pause:
    if TARGET_128K
        call page_heap
    endif
        ld a,high VECTORS
        ld i,a
        im 2
        ld bc,(OPERAND_1)
        bit 7,b
        jr nz,_done
_frame: dec bc
        bit 7,b
        jr nz,_done
        ei
        halt
        call notice_break
        jr nc,_frame
_done:  ld a,ROM_PAGE
        ld i,a
        jp no_result
    endif

    if USE_DEVICE_Beep
SPEAKER         equ %10000
LOWEST_PITCH    equ 112                 ; half of its wave takes nearly 65,536 T-states
MILLISECOND     equ TARGET_128K ? 3547 : 3500
; Twice the T-states of a second, less the 0.2% that go on looking at BREAK. A pitch in quarters of a
; hertz divides this into the T-states of half a wave.
TWO_SECONDS_HIGH equ TARGET_128K ? 0x6C : 0x6A
TWO_SECONDS_LOW equ TARGET_128K ? 0x06BC : 0x9910
EDGE_TIME       equ 60                  ; of the loop below, beside its waiting, with the ULA's delay
TURN_TIME       equ 23

; Moves the speaker every DE' T-states, until HL' of them have passed. A = the last byte sent, BC = the
; time to wait, DE = -TURN_TIME. HL carries what a wait overran into the next, so the pitch is exact.
beeper_code:
        xor SPEAKER
        out (ULA),a
        add hl,bc
_wait:  add hl,de
        jr c,_wait
        exx
        sbc hl,de
        exx
        jr nc,beeper_code
        ret
beeper_end:

; beep quarters milliseconds
device_Beep:
    if TARGET_128K
        call page_heap
    endif
        ld hl,(OPERAND_1)
        ld de,(OPERAND_2)
        ld a,h
        or d
        jp m,no_result
        ld a,d
        or e
        jp z,no_result
        ld bc,0 - LOWEST_PITCH
        add hl,bc
        jp nc,no_result
        ld bc,MILLISECOND
        call wide_product
        push de
        push hl
        ld bc,(OPERAND_1)
        ld hl,TWO_SECONDS_HIGH
        ld de,TWO_SECONDS_LOW
        ld a,16
_divide:
        sla e
        rl d
        adc hl,hl
        sbc hl,bc
        inc e
        jr nc,_fits
        add hl,bc
        dec e
_fits:  dec a
        jr nz,_divide
        pop hl
        pop bc                          ; BCHL = the T-states to go, DE = those of half a wave
        push de
        exx
        pop hl
        ld de,0 - EDGE_TIME
        add hl,de
        ld b,h
        ld c,l
        ld de,0 - TURN_TIME
        ld h,d
        ld l,e
    if TARGET_NEXT
        db 0xED,0x91,7,0                ; nextreg CPU speed, 3.5 MHz
    endif
        ld a,(border_colour)
_stretch:
        call BEEPER
        ex af,af'
        exx
        dec bc
        bit 7,b
        exx
        jr nz,_done
        call notice_break
        jr c,_done
        ex af,af'
        jr _stretch
_done:
    if TARGET_NEXT
        db 0xED,0x91,7,3                ; 28 MHz
    endif
        ld a,(border_colour)
        out (ULA),a
        jp no_result
    endif
