; The Spectrum's keyboard, polled with interrupts off.
;
; Each of the 40 keys has a byte of history, into which every scan shifts a 1 if the key is up. A
; press is a key that is down after two scans up. So a bouncing contact counts once, and a key
; counts though the one before it is still held. The newest key repeats.
;
; SYMBOL SHIFT gives [ ] ~ | \ { } directly. Extended mode is therefore a prefix that does nothing.

KEY_LOCK        equ 31                  ; CAPS LOCK, which goes no further than this file
KEYS            equ 40
KEYS_IN_ROW     equ 5
CAPS_ROW        equ 0xFE                ; CAPS SHIFT is its bit 0
SPACE_ROW       equ 0x7F                ; SPACE is its bit 0, and SYMBOL SHIFT its bit 1
HISTORY_MASK    equ %111
PRESSED         equ %110
LETTER_CASE     equ 'a' - 'A'
CURSOR_COLOURS  equ %10101000           ; flashing, black on cyan
SCAN_PAUSE      equ TARGET_NEXT ? 7000 : 800    ; turns of a loop: a scan comes every 7 ms
REPEAT_DELAY    equ 70                  ; in scans
REPEAT_PERIOD   equ 8

key_history:    ds KEYS,0               ; a key that is down at the start is no press
plain_keys:     db 0,"zxcvasdfgqwert1234509876poiuy",NEWLINE,"lkjh ",0,"mnb"
symbol_keys:    db 0,":`?/~|",0x5C,"{}",0,0,0,"<>!@#$%_)('&",0x22,";",0,"][",NEWLINE,"=+-^ ",0,".,*"
caps_digits:    db KEY_DELETE,KEY_NO_MORE,KEY_LOCK,KEY_HOME,KEY_END
                db KEY_LEFT,KEY_DOWN,KEY_UP,KEY_RIGHT,0

newest_key:     dw key_history
repeat_timer:   db 0
caps_lock:      db 0                    ; 0 or LETTER_CASE
pulse_count:    db 0

    if PROMPT
        include "console/ahead.asm"
    else
waiting_key:    db 0                    ; pressed and not yet taken, or 0
    endif

; Gives a sign of life, and sets carry if BREAK is down or was caught during a scroll.
; Destroys AF.
poll_break:
        ld a,(pulse_count)
        inc a
        ld (pulse_count),a
        and %011000
        or %100000                      ; green, cyan, yellow or white paper
        paint_pulse
    if PROMPT
        call catch_key
    endif
        ld a,(waiting_key)
        cp KEY_BREAK
        scf
        ret z
    if PROMPT
        call break_is_down              ; the scan may have missed it
        ret nc
        ld a,0                          ; it discards the keys that wait, and carry stays set
        ld (waiting_key),a
        ret
    endif
        ; falls into break_is_down

; Sets carry if CAPS SHIFT and SPACE are both down.
; Destroys AF.
break_is_down:
        ld a,SPACE_ROW
        in a,(ULA)
        rra
        ccf
        ret nc
        ld a,CAPS_ROW
        in a,(ULA)
        rra
        ccf
        ret

    if USE_Get
; Waits for a key that means something to a program. EDIT is the end of input.
; Out: A. Destroys F.
input_key:
        call wait_key
        cp KEY_BREAK
        ret z
        cp KEY_NO_MORE
        ret z
    if BY_LINES
        cp KEY_DELETE
        ret z
    endif
        cp NEWLINE
        ret z
        cp ' '
        ret nc
        jr input_key
    endif

; Shows the cursor until a key is pressed.
; Out: A = a character, NEWLINE or a KEY_ code. Destroys F.
wait_key:
        ld a,PLAIN
        paint_pulse
        enter_with_screen
        push hl
        push de
        push bc
        call find_cursor
        ld b,(hl)
        ld (hl),CURSOR_COLOURS
        push bc
        push hl
        call next_key
        pop hl
        pop bc
        ld (hl),b
        pop bc
        pop de
        pop hl
        ret

; The same with no cursor.
; Destroys F, BC, DE, HL.
next_key:
    if PROMPT
        call take_key
    else
        ld hl,waiting_key
        ld a,(hl)
        ld (hl),0
    endif
        or a
        ret nz
        call bounce_pause
        call scan_keys
        jr next_key

    if !PROMPT
; Keeps a key that is pressed while the screen scrolls. BREAK takes the place of any other.
; Destroys AF, BC, DE, HL.
catch_key:
        call break_is_down
        ld a,KEY_BREAK
        jr c,keep_key
    if TARGET_NEXT
        ret                             ; its scroll is over long before a key is
    else
        ld a,(waiting_key)
        or a
        ret nz
        jr scan_keys
    endif

keep_key:
        ld (waiting_key),a
        ret
    endif

; Lets a contact finish bouncing.
; Destroys AF, BC.
bounce_pause:
        ld bc,SCAN_PAUSE
_pause: dec bc
        ld a,b
        or c
        jr nz,_pause
        ret

; Reads the matrix once, and leaves a press or a repeat in waiting_key.
; Destroys AF, BC, DE, HL.
scan_keys:
        ld hl,key_history
        ld bc,CAPS_ROW << 8 | ULA
_row:   in e,(c)
        ld d,KEYS_IN_ROW
_key:   rr e
        rl (hl)
        ld a,(hl)
        and HISTORY_MASK
        cp PRESSED
        ld a,REPEAT_DELAY
        jr z,_press                     ; a second press is found by the next scan
        inc hl
        dec d
        jr nz,_key
        rlc b
        jr c,_row

        ld hl,(newest_key)
        bit 0,(hl)
        ret nz
        ld a,(repeat_timer)
        dec a
        ld (repeat_timer),a
        ret nz
        ld a,REPEAT_PERIOD
_press: ld (repeat_timer),a
        ld (newest_key),hl
        ld de,KEYS
        add hl,de                       ; into plain_keys
        ld b,SPACE_ROW
        in a,(c)
        and %10
        jr nz,_no_symbol
        add hl,de                       ; into symbol_keys
        ld a,(hl)
        jr _keep

_no_symbol:
        ld b,CAPS_ROW
        in a,(c)
        rra                             ; carry is clear with CAPS SHIFT
        ld a,(caps_lock)
        bit 6,(hl)
        jr z,_no_letter
        jr c,_letter
        xor LETTER_CASE
_letter:
        xor (hl)
        jr _keep
_no_letter:
        ld a,(hl)
        jr c,_keep
        cp ' '
        jr c,_keep
        ld a,KEY_BREAK
        jr z,_keep
        ld e,(hl)
        ld hl,caps_digits - '0'
        add hl,de
        ld a,(hl)
        cp KEY_LOCK
        jr nz,_keep
        ld hl,caps_lock
        ld a,(hl)
        xor LETTER_CASE
        ld (hl),a
        ret
_keep:  jp keep_key
