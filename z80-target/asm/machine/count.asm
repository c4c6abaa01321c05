; The count of steps.

; Brings `reductions` and `next_cell` up to date, if the reducer was running.
; Destroys AF.
pause:  ld a,(fuel_given)
        or a
        ret z
        exx
    if !COMPILED
        ld (next_cell),hl
    endif
        ld hl,fuel_given
        ld (hl),0
        sub ixl
        inc hl
        add a,(hl)
        ld (hl),a
        jr nc,_counted
_carry: inc hl
        inc (hl)
        jr z,_carry
_counted:
        exx
        ret

fuel_given:     db 0
reductions:     ds 8,0
fuel_limit:     db 255                  ; with 1, `stepped` is reached after every rule
