; Bytes of the screen, the border, and ports. No operation can reach the program or its cells.

USUAL_PIXELS    equ 0x4000              ; where a program takes the screen to be
SCREEN_BYTES    equ SCREEN_END - PIXELS

border_colour:  db WHITE

    if USE_DEVICE_Peek || USE_DEVICE_Poke
; Out: HL = the byte of the screen that the first operand names, and carry set if it names one.
; Destroys F, DE.
find_address:
        ld hl,(OPERAND_1)
        ld de,0 - USUAL_PIXELS - SCREEN_BYTES
        add hl,de
        ld de,SCREEN_BYTES
        add hl,de
        ret nc
        ld de,PIXELS
        add hl,de
        scf
        ret
    endif

    if USE_DEVICE_Peek
; peek address
device_Peek:
        call find_address
        jr c,_read
        ld hl,(OPERAND_1)
        ld a,h
        sub high FONT
        cp high (USUAL_PIXELS - FONT)
        jp nc,no_result
_read:  ld a,(hl)
        jp byte_result
    endif

    if USE_DEVICE_Poke
; poke address byte
device_Poke:
        call find_address
        jp nc,no_result
        ld a,(OPERAND_2)
        ld (hl),a
        jp no_result
    endif

    if USE_DEVICE_Border
; border colour
device_Border:
        ld a,(OPERAND_1)
        and INK_BITS
        ld (border_colour),a
        out (ULA),a
        jp no_result
    endif

    if USE_DEVICE_PortIn || USE_DEVICE_PortOut
; Out: BC = the first operand, and Z set if that port would page a 128K. Destroys AF.
find_port:
        ld bc,(OPERAND_1)
        bit 7,b
        ret nz
        bit 1,c
        ret
    endif

    if USE_DEVICE_PortIn
; portIn port. The three high bits of the keyboard's port differ between boards, and are given as ones.
device_PortIn:
        call find_port
        ld a,0xFF
        jp z,byte_result
        in a,(c)
        bit 0,c
        jp nz,byte_result
        or %11100000
        jp byte_result
    endif

    if USE_DEVICE_PortOut
; portOut port byte
device_PortOut:
        call find_port
        jp z,no_result
        ld a,(OPERAND_2)
        out (c),a
        bit 0,c
        jp nz,no_result
        and INK_BITS
        ld (border_colour),a
        jp no_result
    endif
