; The start of an Interface 2 cartridge, which takes the place of the ROM.
;
; It copies the image to RAM and enters it, with interrupts off. The image follows this code:
;
;       address, length, bytes      for each segment
;       entry, 0                    to finish

ULA             equ 0xFE
WHITE           equ 7
ROM_PAGE        equ 0x3F                ; for I, which makes snow if it points into the screen

        org 0
        di
        ld a,ROM_PAGE
        ld i,a
        ld a,WHITE
        out (ULA),a
        ld hl,segments
next_segment:
        ld e,(hl)
        inc hl
        ld d,(hl)                       ; DE = address, or entry
        inc hl
        ld c,(hl)
        inc hl
        ld b,(hl)                       ; BC = length
        inc hl
        ld a,b
        or c
        jr z,_enter
        ldir
        jr next_segment
_enter: ex de,hl
        jp (hl)

segments:
