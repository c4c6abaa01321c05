; Starts a 128K's tape. The lowest bytes of the image belong where BASIC is still at work, so they
; are loaded above the others, just after this code, and are moved down when BASIC is done with.
;
; The builder defines HERE, ENTRY, and LOW_START and LOW_LENGTH for those bytes.

PAGING_PORT     equ 0x7FFD
BANK_0          equ %10000              ; with the 48K's ROM
BANK_7          equ %10111
PAGED           equ 0xFFFF              ; a byte that the bank decides
SPARE           equ 0x4000              ; below the image, and in no bank that is paged
PIXELS          equ 0x4000
ATTRIBUTES      equ 0x5800
PLAIN           equ 0x38                ; black on white
FONT            equ 0x3C00              ; where the glyph of code 0 would be

        org HERE
        di
        ld hl,probe
        ld de,SPARE
        ld bc,probe_end - probe
        ldir
        call SPARE
        jr z,refuse
        ld hl,low_bytes
        ld de,LOW_START
        ld bc,LOW_LENGTH
        ldir
        jp ENTRY

; Sets Z if the machine cannot page.
probe:  ld hl,PAGED
        ld bc,PAGING_PORT
        ld de,BANK_7 << 8 | BANK_0
        ld a,(hl)
        out (c),d
        cpl
        ld (hl),a
        out (c),e
        cp (hl)
        ret
probe_end:

; Says so on a blank screen, and stops.
refuse: ld hl,PIXELS
        ld de,PIXELS + 1
        ld bc,ATTRIBUTES - PIXELS
        ld (hl),l
        ldir
        ld bc,32 * 24 - 1
        ld (hl),PLAIN
        ldir
        ld ix,_text
        ld e,low PIXELS
_next:  ld l,(ix + 0)
        ld h,0
        add hl,hl
        add hl,hl
        add hl,hl
        ld bc,FONT
        add hl,bc
        ld d,high PIXELS
        ld b,8
_line:  ld a,(hl)
        ld (de),a
        inc l
        inc d
        djnz _line
        inc ix
        inc e
        ld a,e
        cp low_bytes - _text
        jr nz,_next
_stop:  halt
        jr _stop
_text:  db "This needs a 128K Spectrum"

low_bytes:
