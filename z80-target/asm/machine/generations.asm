; Minor collections: when there is one, and what it does beyond a full one. The native machine's
; generations.rs gives the reasons.
;
; The cells below `young_page` are old, and are all taken to be live. One pass over them finds the
; words that point at young cells, so the rules need not watch what they write. A minor collection
; is given up for a full one if there are too many such words, or if what it keeps would pass
; `ceiling`.

OLD_PAGES_FOR_ONE equ 32
FIRST_REST      equ 3
LONGEST_REST    equ 31

ceiling:        dw FIRST_CEILING
rest:           db 0                    ; how many more collections are to be full
next_rest:      db FIRST_REST           ; and how many would be after another failure
has_failed:     db 0                    ; whether this minor collection is being given up
count_start:    dw 0                    ; IX, before any cell was marked
held_stack:     dw 0
remembered:     ds 2 * REMEMBERED_ROOM  ; the addresses of those words
remembered_end: dw remembered
next_remembered: dw 0

; Out: DE = the first young cell.
first_young macro
        ld de,(young_page - 1)
        ld e,KIND
        endm

; HL = the first byte of the marks of the page A. H must be 0.
; Destroys DE.
marks_of_page macro
        ld l,a
        rept 3
        add hl,hl
        endm
        ld de,MARKS
        add hl,de
        endm

; Starts a minor collection.
collect_young:
        first_young
        ld hl,(ceiling)
        sbc hl,de                       ; `collect` has cleared carry
        call to_cells
        ld a,l
        cpl
        ld ixl,a
        ld a,h
        cpl
        ld ixh,a                        ; it comes to 0 at the first cell too many
        ld (count_start),ix
        ld hl,0 - HEAP_START
        add hl,de
        call to_cells
        ld b,l
        ld c,h
        inc b
        inc c                           ; B and C count the old cells
        ld hl,remembered
        ld (remembered_end),hl
        ld (next_remembered),hl
        ld sp,HEAP_START
        jp scan_on

; Remembers the word HL, which is at SP + offset, if it points at a young cell.
remember_if_young macro offset
        bit POINTER_BIT,l
        jr z,_done
        ld a,l
        sub KIND                        ; the frame at the start of a page is in the cell before it
        ld a,(young_page)
        ld l,a
        ld a,h
        sbc a,l
        jr c,_done
        exx
        ld hl,(remembered_end)
        ld de,0 - (remembered + 2 * MOST_REMEMBERED)
        add hl,de
        jp c,minor_failed
        from_sp offset
        ex de,hl
        ld hl,(remembered_end)
        ld (hl),e
        inc hl
        ld (hl),d
        inc hl
        ld (remembered_end),hl
        exx
_done:
        endm

; The old cell that ends at SP has the words HL and DE, and one of them looks young.
scan_closely:
        ld a,l
        cp low tag_number
        jp z,scan_on
        remember_if_young 0 - CELL
        ex de,hl
        remember_if_young 0 - ARGUMENT
        jp scan_on

; Every old cell has been looked at.
scanned:
        fill_all_marks 0                ; which leaves HL = 0
        ld a,(young_page)
        marks_of_page
        ld sp,hl
        sub high HEAP_START
        ld b,a
        fill_marks 0xFFFF
        jp mark_live

; IXL has come round to 0, while the spine is marked.
spine_counted:
        ld sp,(collect_stack)
        call count_256
        ld a,(has_failed)
        or a
        jp z,spine_marked
        jr minor_failed

; Carries into IXH, and looks at BREAK. If that is one cell too many, it marks every cell, so that
; the tracing soon comes to an end, with every pointer turned back.
; Carry stays clear. Destroys A, and L' and B' if it gives up.
count_256:
        inc ixh
        jp nz,check_break
        ld (held_stack),sp
        exx
        fill_all_marks 0xFFFF
        ld hl,has_failed
        inc (hl)
        ld h,high mark_bits             ; the cell at hand may be a selection, which reads marks
        exx
        ld sp,(held_stack)
        ret

; All that the spine reaches is marked. In a minor collection, the remembered words are next.
spine_traced:
        ld (next_link),de
        ld a,(young_page)
        or a
        jp z,compact
        ld a,(has_failed)
        or a
        jr nz,minor_failed
        ld hl,(next_remembered)
_next:  ld de,(remembered_end)
        or a
        sbc hl,de
        jr z,compact_young
        add hl,de
        ld sp,hl
        pop de
        from_sp 0
        ld a,(de)
        and KIND
        cp KIND
        jr nz,_next                     ; a link to a frame, whose cell is marked with the spine
        ld (next_remembered),hl
        ex de,hl
        ld sp,hl
        jp trace_at_sp

minor_failed:
        ld a,(next_rest)
        ld (rest),a
        add a,a
        add a,a
        add a,3
        and LONGEST_REST
        ld (next_rest),a
        xor a
        ld (has_failed),a
        ld (young_page),a
        jp collect_all

; Every remembered word has been traced. HL = 0.
compact_young:
        ld a,(count_start)
        cpl
        ld e,a
        ld a,(count_start + 1)
        cpl
        ld d,a
        inc de
        add ix,de                       ; how many young cells are marked
        ld a,(young_page)
        marks_of_page
        ex de,hl
        ld c,1
        exx
        first_young
        jp compact_from

; The cells that were collected have been corrected. IX = the first free cell.
corrected:
        ld a,(young_page)
        or a
        jr z,full_done
        ld de,remembered
_next:  ld hl,(remembered_end)
        or a
        sbc hl,de
        jr z,minor_done
        ex de,hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ex de,hl
        ld sp,hl
        pop hl
        push hl
        forward
        jr _next

; Makes the survivors old, if there are enough of them.
minor_done:
        xor a
        ld (next_rest),a
        ld a,(young_page)
        ld b,a
        sub high HEAP_START
        rlca
        rlca
        rlca
        and 256 / OLD_PAGES_FOR_ONE - 1
        cpl
        add a,ixh
        cp b
        jp c,end_collection
        ld a,ixh
        ld (young_page),a
        jp end_collection

    if OLD_PAGES_FOR_ONE != 32
        .error minor_done divides by 32
    endif

; Decides whether the next collection is minor, and sets the ceiling. A = 0.
full_done:
        ld sp,(collect_stack)
        call cells_free
        ld de,LEAST_FREE
    if COMPILED
        or a
    endif
        sbc hl,de                       ; if it is less, the run ends
        ld de,(cells_to_correct)        ; which are all the live ones
        sbc hl,de
        jr nc,_least
        add hl,de
        ex de,hl
_least: ld hl,(ceiling)
        ld bc,(next_cell)
        or a
        sbc hl,bc
        ex de,hl
        jr nc,_steady
        ld (rest),a                     ; the live cells themselves have passed the ceiling
        add hl,hl
_steady:
        add hl,hl                       ; half of HL cells take twice HL bytes; half a cell is no use
        add hl,bc
        ld (ceiling),hl
        ld hl,rest
        ld a,(hl)
        or a
        jr z,_due
        dec (hl)
        jp end_collection
_due:   ld a,b
        cp LEAST_YOUNG_PAGE
        jp c,end_collection
        ld (young_page),a
        jp end_collection
