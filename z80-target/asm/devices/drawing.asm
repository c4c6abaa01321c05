; Pixels, lines, circles and sprites. A coordinate has 16 bits, and y counts from the bottom.

MARKS_PIXELS    equ USE_DEVICE_Plot || USE_DEVICE_Draw || USE_DEVICE_Circle
TOP_LINE        equ ROWS * GLYPH_LINES - 1

    if MARKS_PIXELS || USE_DEVICE_Point || USE_DEVICE_Sprite
; In: DE = x, HL = y. Out: HL = the byte of that pixel, or carry set if it is off the screen.
; Destroys AF.
find_byte:
        ld a,d
        or h
        scf
        ret nz
        ld a,TOP_LINE
        sub l
        ret c
        ld l,a                          ; ttrr rlll
        rra
        rra
        rra
        xor l
        and %11111000
        xor l
        and %00011111
        or high PIXELS
        ld h,a
        ld a,e
        rlca
        rlca
        rlca
        xor l
        and %11000111
        xor l
        rlca
        rlca
        ld l,a
        or a
        ret

; Out: A = the bit of the pixel whose x is E. Destroys F, B.
find_bit:
        ld a,e
        and 7
        ld b,a
        ld a,0x80
        ret z
_shift: rrca
        djnz _shift
        ret
    endif

    if USE_DEVICE_Point
; point x y
device_Point:
        ld de,(OPERAND_1)
        ld hl,(OPERAND_2)
        call find_byte
        jp c,no_result
        call find_bit
        and (hl)
        jp z,no_result
        ld hl,1
        ret
    endif

    if MARKS_PIXELS
pen_x:          dw 0
pen_y:          dw 0

; plot x y
device_Plot:
        ld de,(OPERAND_1)
        ld hl,(OPERAND_2)
        call move_pen
        jp no_result

; Puts the pen at the pixel DE, HL, and draws that.
move_pen:
        ld (pen_x),de
        ld (pen_y),hl
; Draws the pixel DE, HL as INVERSE and OVER ask, and gives its place the present ink.
; Destroys AF, BC, DE, HL.
mark_pixel:
        call find_byte
        ret c
        call find_bit
        ld de,(text_style)              ; E = INVERSE, D = OVER
        ld b,a
        cpl
        or d
        and (hl)
        ld c,a
        ld a,e
        cpl
        and b
        xor c
        ld (hl),a
        ld a,h
        rra
        rra
        rra
        and 3
        or high ATTRIBUTES
        ld h,a
        ld a,(text_attribute)
        xor (hl)
        and INK_BITS
        xor (hl)
        ld (hl),a
        ret

; HL = -HL. Destroys AF.
turn_sign:
        negate_pair h,l
        ret
    endif

    if USE_DEVICE_Draw
; The steps in x and y that a line takes along its longer axis, and along both.
straight_step:  dw 0,0
diagonal_step:  dw 0,0
long_side:      dw 0

; Out: HL = its own magnitude, BC = 1 or -1 for its sign. Destroys AF.
split_sign:
        ld bc,1
        bit 7,h
        ret z
        dec bc
        dec bc
        jp turn_sign

; draw dx dy, by Bresenham's method. In the loop HL = the error, DE = the short side, and BC = the
; pixels to go.
device_Draw:
        ld hl,(OPERAND_2)
        call split_sign
        ld (diagonal_step + 2),bc
        ld (straight_step + 2),bc
        ex de,hl
        ld hl,(OPERAND_1)
        call split_sign
        ld (diagonal_step),bc
        ld (straight_step),bc
        or a
        sbc hl,de
        add hl,de                       ; carry is as the subtraction left it
        ld bc,0
        jr c,_steep
        ld (straight_step + 2),bc
        jr _start
_steep: ld (straight_step),bc
        ex de,hl
_start: ld (long_side),hl
        ld b,h
        ld c,l
        srl h
        rr l
_pixel: ld a,b
        or c
        jp z,no_result
        dec bc
        ld iy,straight_step
        sbc hl,de
        jr nc,_step
        push de
        ld de,(long_side)
        add hl,de
        pop de
        ld iy,diagonal_step
_step:  exx
        ld hl,(pen_x)
        ld c,(iy + 0)
        ld b,(iy + 1)
        add hl,bc
        ex de,hl
        ld hl,(pen_y)
        ld c,(iy + 2)
        ld b,(iy + 3)
        add hl,bc
        call move_pen
        exx
        jr _pixel
    endif

    if USE_DEVICE_Circle
; circle x y radius. It walks an eighth of the way round, with HL = the farther offset from the
; centre, DE = the nearer one, and IY = the error. No pixel is drawn twice.
device_Circle:
        ld hl,(OPERAND_3)
        bit 7,h
        jp nz,no_result
        ld d,h
        ld e,l
        ld a,h
        or l
        jr nz,_wide
        call mark_offset
        jp no_result
_wide:  srl d
        rr e
        push de
        pop iy
        ld de,0
_point: or a
        sbc hl,de
        jp c,no_result
        add hl,de
        push af                         ; Z if the two offsets are equal
        call mark_quarters
        pop af
        jr z,_next
        ld a,d
        or e
        ex de,hl
        call nz,mark_quarters
        ex de,hl
_next:  inc de
        push hl
        push iy
        pop hl
        or a
        sbc hl,de
        pop bc
        bit 7,h
        jr z,_keep
        dec bc
        add hl,bc
_keep:  push hl
        pop iy
        ld h,b
        ld l,c
        jr _point

; Draws the pixel at the offsets DE and HL from the centre, and its three quarter turns.
; Destroys AF, BC.
mark_quarters:
        call _twice
_twice: call _once
_once:  call turn_sign
        ex de,hl
        ; falls into mark_offset

; Draws the first of those.
; Destroys AF, BC.
mark_offset:
        push hl
        push de
        ld bc,(OPERAND_2)
        add hl,bc
        ex de,hl
        ld bc,(OPERAND_1)
        add hl,bc
        ex de,hl
        call mark_pixel
        pop de
        pop hl
        ret
    endif

    if USE_DEVICE_Sprite
; sprite x y glyph. In the loop DE = the next line of the glyph, B = the lines to go, IY = y, and
; C = the pixels that have been rubbed out.
device_Sprite:
        ld a,(OPERAND_3)
        call find_glyph
        ld bc,GLYPH_LINES << 8
        ld iy,(OPERAND_2)
_line:  ld a,(de)
        inc de
        exx
        ld de,(OPERAND_1)
        ld l,a
        ld h,0
        ld a,e
        cpl
        and 7
        ld b,a
        inc b
_shift: add hl,hl
        djnz _shift
        ld b,l
        ld c,h
        call _byte
        ld hl,8
        add hl,de
        ex de,hl
        ld c,b
        call _byte
        dec iy
        exx
        djnz _line
        ld a,c
        or a
        jp z,no_result
        ld hl,1
        ret

; Inverts the bits C of the byte that holds the pixel DE, IY.
_byte:  inc c
        dec c
        ret z
        push iy
        pop hl
        call find_byte
        ret c
        ld a,(hl)
        and c
        exx
        or c
        ld c,a
        exx
        ld a,(hl)
        xor c
        ld (hl),a
        ret
    endif
