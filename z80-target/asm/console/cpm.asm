; CP/M's console, with the same routines as the Spectrum's screen and keyboard.
;
; It uses the BDOS's direct console call, which neither echoes nor acts on control keys. Looking
; for Ctrl-C takes whatever else was typed, so that is kept in a ring until it is asked for.
;
; The reducer keeps SP among the cells, where an interrupt would spoil them, but a BIOS may need its
; interrupts for the keyboard or the clock. So they are off in this program, and as they were found
; in each call of the BDOS. The look for Ctrl-C makes such a call every 255 rules at the most.

WARM_BOOT       equ 0
BDOS            equ 5
CONSOLE_OUTPUT  equ 2
DIRECT_CONSOLE  equ 6
DIRECT_READ     equ 0xFF                ; in E, in place of a byte to print
DIRECT_COMMANDS equ 0xFD                ; CP/M 3 takes the bytes from here up as commands

RETURN          equ 13
BACKSPACE       equ 8
ESCAPE          equ 27
RUB_OUT         equ 127

RING_SIZE       equ 256                 ; so that an index is a byte
SYSTEM_STACK_SIZE equ 128               ; for the BIOS's handlers, which run on the caller's stack
EI_OPCODE       equ 0xFB

last_printed:   db NEWLINE
last_typed:     db 0
ring_in:        db 0
ring_out:       db 0
ring:           ds RING_SIZE,0
program_stack:  dw 0
                ds SYSTEM_STACK_SIZE,0
system_stack:

; Turns interrupts off. If they were on, the two instructions that put them back become `ei`.
; Destroys AF.
take_interrupts:
        ld a,i                          ; P/V says whether they are on
        jp pe,_on
        ld a,i                          ; an NMOS Z80 says no if it takes one just then
        ret po
_on:    di
        ld a,EI_OPCODE
        ld (interrupts_in_call),a
        ld (interrupts_at_exit),a
        ret

; Calls the BDOS's function C, on a stack that lies clear of the cells.
; Out: A = its result. Destroys everything else.
call_bdos:
        ld (program_stack),sp
        ld sp,system_stack
interrupts_in_call:
        di
        call BDOS
        di                              ; it may have turned them on, however they were
        ld sp,(program_stack)
        ret

console_open:
        ret

; Ends the row and returns to CP/M.
console_close:
        call fresh_line
        ld sp,system_stack
interrupts_at_exit:
        di
        jp WARM_BOOT

; Starts a new row, unless the cursor is at the start of one.
; Destroys AF.
fresh_line:
        ld a,(last_printed)
        cp NEWLINE
        ret z
        ld a,NEWLINE
        ; falls into put_char

; Prints the byte in A.
; Destroys AF.
put_char:
        ld (last_printed),a
        cp NEWLINE
        jr nz,_byte
        ld a,RETURN
        call _byte
        ld a,NEWLINE
_byte:  push hl
        ld hl,bdos_print
        ; falls into guarded

; Calls the routine at HL, and then pops HL. Keeps every other register but AF, since a BIOS that
; was written for the Z80 may use any of them.
guarded:
        push de
        push bc
        push ix
        push iy
        exx
        ex af,af'
        push hl
        push de
        push bc
        push af
        ex af,af'
        exx
        call _enter
        exx
        ex af,af'
        pop af
        pop bc
        pop de
        pop hl
        ex af,af'
        exx
        pop iy
        pop ix
        pop bc
        pop de
        pop hl
        ret
_enter: jp (hl)

bdos_print:
        ld e,a
        ld c,DIRECT_CONSOLE
        cp DIRECT_COMMANDS
        jp c,call_bdos
        ld c,CONSOLE_OUTPUT
        jp call_bdos

; Out: A = a key, or 0 and Z set if there is none.
bdos_read:
        ld c,DIRECT_CONSOLE
        ld e,DIRECT_READ
        call call_bdos
        or a
        ret

; Steps the ring index at HL.
; Out: HL = the place that it named. Destroys F, DE.
ring_step:
        push af
        ld a,(hl)
        inc (hl)
        ld e,a
        ld d,0
        ld hl,ring
        add hl,de
        pop af
        ret

; Sets carry if Ctrl-C was typed.
; Destroys AF.
poll_break:
        push hl
        ld hl,_poll
        jr guarded
_poll:  ld hl,(ring_in)
        ld a,l
        sub h
        xor RING_SIZE - 1
        ret z                           ; full: the rest waits in the BIOS
        call bdos_read
        ret z
        xor KEY_BREAK
        scf
        ret z
        xor KEY_BREAK
        ld hl,ring_in
        call ring_step
        ld (hl),a
        ret

; Waits for a byte. RETURN, a line feed, and the two together each give one NEWLINE.
; Out: A. Destroys F.
wait_byte:
        push hl
        ld hl,_next
        jr guarded
_next:  ld hl,ring_out
        ld a,(ring_in)
        cp (hl)
        jr z,_wait
        call ring_step
        ld a,(hl)
        jr _got
_wait:  call bdos_read
        jr z,_wait
_got:   ld hl,last_typed
        ld b,(hl)
        ld (hl),a
        cp RETURN
        jr z,_newline
        cp NEWLINE
        ret nz
        ld a,b
        cp RETURN
        jr z,_next
_newline:
        ld a,NEWLINE
        ret

; Waits for a byte of a program's input. Ctrl-Z is the end of it.
; Out: A. Destroys F.
input_key:
    if BY_LINES
        call wait_byte
        cp RUB_OUT
        ret nz
        ld a,KEY_DELETE
        ret
    else
        jr wait_byte
    endif

    if PROMPT || BY_LINES
; Moves the cursor one place back, and rubs nothing out.
; Destroys AF.
cursor_back:
        ld a,BACKSPACE
        jp put_char
    endif

    if PROMPT
; Waits for a key. The arrows of an ANSI terminal become KEY_ codes, and its other keys nothing.
; Out: A = a character, NEWLINE or a KEY_ code. Destroys F.
wait_key:
        call wait_byte
        push hl
        push bc
        cp ESCAPE
        jr nz,_translate
        call wait_byte
        cp '['
        jr z,_sequence
        cp 'O'
        jr nz,_translate
_sequence:
        call wait_byte
        cp ' '
        jr c,_translate
        cp '@'
        jr c,_sequence                  ; its parameters
        or 0x80
_translate:
        ld hl,_keys
        ld bc,_codes - _keys
        cpir
        jr nz,_done
        ld c,_codes - _keys - 1
        add hl,bc
        ld a,(hl)
_done:  pop bc
        pop hl
        or a
        jp m,wait_key
        ret
_keys:  db RUB_OUT,9,4,0x80 | 'A',0x80 | 'B',0x80 | 'C',0x80 | 'D',0x80 | 'H',0x80 | 'F'
_codes: db KEY_DELETE,' ',KEY_NO_MORE,KEY_UP,KEY_DOWN,KEY_RIGHT,KEY_LEFT,KEY_HOME,KEY_END
    endif
