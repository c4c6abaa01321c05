; Runs the terms that the builder has listed at KEEP, one after another, and then stops.

run_terms:
        ld hl,(KEEP)
        bit POINTER_BIT,l
        ld a,NO_FAULT
        jp z,fail
        call split
        ld (KEEP),hl
        ex de,hl
    if LANG_MSK || LANG_SKI
        call show
        jr run_terms
    else
        call evaluate                   ; a program that writes its own text never comes back
        ld de,TOP + ARGUMENT
        ld a,FAULT_NotText
        jp fault
    endif

recover:
        jp console_close
