; Keys that are typed while a prompt is busy. They wait in order from `waiting_key`, and a 0 ends them.
;
; A busy machine only glances at the keyboard, and scans it while a key is down and for two scans after.

KEYS_AHEAD      equ ROOMY ? 63 : 15
BREAK_ROWS      equ CAPS_ROW & SPACE_ROW
OTHER_ROWS      equ 0xFF - BREAK_ROWS
SETTLING_SCANS  equ 3

waiting_key:    ds KEYS_AHEAD + 1,0
scans_owed:     db 0

; Keeps any key that has been pressed. None repeats, since looks come at no steady pace.
; Destroys AF.
catch_key:
        push hl
_look:  ld hl,scans_owed
        ld a,OTHER_ROWS
        call any_key
        ld a,BREAK_ROWS
        call any_key
        ld a,(hl)
        or a
        jr z,_done
        dec (hl)
        push de
        push bc
        call bounce_pause
_scan:  ld a,REPEAT_DELAY - 1
        ld (repeat_timer),a
        call scan_keys
        ld a,(repeat_timer)
        cp REPEAT_DELAY                 ; a press ends a scan, and the next look may be too late
        jr z,_scan
        pop bc
        pop de
        ld a,(scans_owed)
        cp SETTLING_SCANS - 1           ; a key is still down
        jr nz,_look
_done:  pop hl
        ret

; Owes the scans at HL if a key is down in the half-rows A.
; Destroys AF.
any_key:
        in a,(ULA)
        cpl
        and (1 << KEYS_IN_ROW) - 1
        ret z
        ld (hl),SETTLING_SCANS
        ret

; Puts the key A after those that wait, if there is room. BREAK takes the place of them all.
; Destroys AF, BC, HL.
keep_key:
        ld hl,scans_owed
        ld (hl),SETTLING_SCANS
        ld hl,waiting_key
        cp KEY_BREAK
        jr z,_keep
        ld b,KEYS_AHEAD
        ld c,a
_next:  ld a,(hl)
        or a
        ld a,c
        jr z,_keep
        inc hl
        djnz _next
        ret
_keep:  ld (hl),a
        inc hl
        ld (hl),0
        ret

; Out: A = the key that has waited longest, or 0.
; Destroys F, BC, DE, HL.
take_key:
        ld de,waiting_key
        ld a,(de)
        or a
        ret z
        ld hl,waiting_key + 1
        ld bc,KEYS_AHEAD
        ldir
        ret

; Keeps a BREAK that has done its work, and may still be down, from counting again.
; Destroys AF, HL.
forget_break:
        ld hl,waiting_key
        ld a,(hl)
        cp KEY_BREAK
        jr nz,_space
        ld (hl),0
_space: xor a
        ld (key_history + KEYS - KEYS_IN_ROW),a
        ret
