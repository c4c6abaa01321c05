; Evaluates thunks, applies closures, and takes cells.

; Evaluates the cell HL, and gives it open.
open:   ld c,(hl)
        bit VALUE_BIT,c
        jr nz,other_bytes
; HL is a thunk, and C its first byte. While it is worked out, it holds nothing that the collector
; would keep, and is a fault to enter.
force:  dec ixl
        jr z,tick_and_force
enter_thunk:
        push hl
        ld (hl),low tag_end
        inc hl
        ld b,(hl)
        ld (hl),high tag_end
        inc l
        ld e,(hl)
        ld (hl),c
        inc l
        ld d,(hl)
        ld h,b
        ld l,c
        call jump_hl
update: pop hl
; Overwrites the cell HL with BC and DE.
fill_cell:
        ld (hl),c
        inc hl
        ld (hl),b
        inc l
        ld (hl),e
        inc l
        ld (hl),d
        ret
jump_hl:
        jp (hl)

; Opens the cell HL as it is.
cell_words:
        ld c,(hl)
other_bytes:
        inc hl
        ld b,(hl)
        inc l
        ld e,(hl)
        inc l
        ld d,(hl)
        ret

tick_and_force:
        push hl
        call tick
        pop hl
        ld c,(hl)
        bit VALUE_BIT,c                 ; the collector may have made a selection
        jr z,enter_thunk
        jr other_bytes

; The same as `open`, for a routine that has nothing more to do. If that is a thunk's, the two thunks
; have one value. So the inner one becomes an indirection to the outer, and needs no update.
open_last:
        ld c,(hl)
        bit VALUE_BIT,c
        jr nz,other_bytes
        pop de
        push de
        ld a,e
        cp low update
        jr nz,force
        ld a,d
        cp high update
        jr nz,force
        dec ixl
        jr z,_tick
_pass:  ld (hl),low tag_indirection
        inc hl
        ld b,(hl)
        ld (hl),high tag_indirection
        inc l
        pop af
        pop de                          ; the outer thunk
        push de
        push af
        ld a,(hl)
        ld (hl),e
        ld e,a
        inc l
        ld a,(hl)
        ld (hl),d
        ld d,a
        push bc
        ret
_tick:  push hl
        call tick
        pop hl
        ld c,(hl)
        bit VALUE_BIT,c
        jr z,_pass
        jr other_bytes

; Evaluates the cell HL, and gives its number in HL.
open_number:
        ld a,(hl)
        cp tag_number
        jr nz,_force
        to_argument
        ret
_force: call open
        ex de,hl
        ld a,c
        cp tag_number
        ret z
        jp not_a_number

; Applies the closure that is open to the cell HL.
apply:  push bc
        dec ixl
        ret nz
        push de
        push hl
        call tick
        pop hl
        pop de
        ret

    if USE_SPLIT
; An integer is split: BC = tag_number and DE = its value, or else BC = its cell.

; Evaluates what is split.
settle: bit POINTER_BIT,c
        ret z
        ld h,b
        ld l,c
; Evaluates the cell HL, and splits it.
open_integer:
        ld c,(hl)
        ld a,c
        cp tag_number
        jp z,other_bytes
        push hl
        call open
        pop hl
        ld a,c
        cp tag_number
        ret z
        ld b,h
        ld c,l
        ret

; Evaluates what is split, and gives it open.
widen:  bit POINTER_BIT,c
        ret z
        ld h,b
        ld l,c
        jp open_last

; Splits what is open.
narrow: ld a,c
        cp tag_number
        ret z
        call new_cell_of
        ld b,h
        ld c,l
        ret

; HL = the cell of what is split.
join:   bit POINTER_BIT,c
        jr z,new_cell_of
        ld h,b
        ld l,c
        ret
    endif

; HL = a new cell with the number HL, or DE.
new_number_hl:
        ex de,hl
new_number:
        ld bc,tag_number
; HL = a new cell with the words BC and DE. Only one that enters a new page looks for room.
new_cell_of:
next_cell equ $ + 1
        ld hl,HEAP_START + CELL * LOADED_CELLS
        ld (hl),c
        inc l
        jr z,enter_page
fill_new:
        ld (hl),b
        inc l
        ld (hl),e
        inc l
        ld (hl),d
        inc l
        ld (next_cell),hl
        dec l
        dec l
        dec l
        dec hl
        ret

; Takes a cell for BC and DE, and then gives in HL one with the word HL and that cell.
new_two:
        push hl
        ld hl,(next_cell)
        ld a,l
        add a,2 * CELL
        jr c,_one_by_one
        ld (next_cell),a
        ld (hl),c
        inc l
        ld (hl),b
        inc l
        ld (hl),e
        inc l
        ld (hl),d
        inc l
        ld d,l
        pop bc
        ld (hl),c
        inc l
        ld (hl),b
        inc l
        sub 2 * CELL
        ld (hl),a
        inc l
        ld (hl),h
        ld l,d
        ret
_one_by_one:
        call new_cell_of
        ex de,hl
        pop bc
        jr new_cell_of
