; The keys and the stick.

KEMPSTON        equ 0x1F
STICK_BITS      equ %11111
ROW_BITS        equ %11111
CAPS_LABEL      equ 28
SYMBOL_LABEL    equ 29

    if USE_DEVICE_Keys || USE_DEVICE_MoreKeys
; For each half-row: the keys that were down at the last look, and have not been given yet.
untold_keys:    ds KEYS / KEYS_IN_ROW,0
key_labels:     db CAPS_LABEL,"zxcvasdfgqwert1234509876poiuy",NEWLINE,"lkjh ",SYMBOL_LABEL,"mnb"

; keys
device_Keys:
        ld hl,untold_keys
        ld bc,CAPS_ROW << 8 | ULA
_row:   in a,(c)
        cpl
        and ROW_BITS
        ld (hl),a
        inc hl
        rlc b
        jr c,_row
        ; falls into device_MoreKeys

; moreKeys
device_MoreKeys:
        ld de,untold_keys
        ld hl,key_labels
        ld bc,KEYS_IN_ROW
        ld iyl,KEYS / KEYS_IN_ROW
_row:   ld a,(de)
        or a
        jr nz,_found
        inc de
        add hl,bc
        dec iyl
        jr nz,_row
        jp no_result
_found: ld c,a
        dec a
        and c
        ld (de),a
_key:   ld a,(hl)
        inc hl
        rr c
        jr nc,_key
        jp byte_result
    endif

    if USE_DEVICE_WaitKey
; waitKey
device_WaitKey:
        call next_key
        cp KEY_BREAK
        call z,keep_key
        jp byte_result
    endif

    if USE_DEVICE_Stick
; stick. With no interface the port gives what the ULA is reading, which is 0xFF beside the picture.
; So it is read for longer than a line of the picture lasts.
device_Stick:
        ld b,8
_read:  xor a
        in a,(KEMPSTON)
        cp 0xFF
        jp z,no_result
        djnz _read
        and STICK_BITS
        jp byte_result
    endif
