; Starts a 128K's tape. The lowest bytes of the image belong where BASIC is still at work, so they
; are loaded above the others, just after this code, and are moved down when BASIC is done with.
;
; The builder defines HERE, ENTRY, and LOW_START and LOW_LENGTH for those bytes.

PAGING_PORT     equ 0x7FFD
BANK_0          equ %10000              ; with the 48K's ROM
BANK_7          equ %10111
PAGED           equ 0xFFFF              ; a byte that the bank decides
SPARE           equ 0x4000              ; below the image, and in no bank that is paged
OPEN_CHANNEL    equ 0x1601
UPPER_SCREEN    equ 2
PRINT           equ 0x10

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

refuse: ei
        ld a,UPPER_SCREEN
        call OPEN_CHANNEL
        ld hl,_text
_next:  ld a,(hl)
        or a
        ret z
        push hl
        rst PRINT
        pop hl
        inc hl
        jr _next
_text:  db "This needs a 128K Spectrum",13,0

low_bytes:
