; Random numbers, from a xorshift generator whose period is 65,535.

    if USE_DEVICE_Random || USE_DEVICE_Seed
FIRST_SEED      equ 0xACE1

random_seed:    dw FIRST_SEED
    endif

    if USE_DEVICE_Seed
; seed n. The generator would never leave 0, so that stands for the first seed.
device_Seed:
        ld hl,(OPERAND_1)
        ld a,h
        or l
        jr nz,_keep
        ld hl,FIRST_SEED
_keep:  ld (random_seed),hl
        jp no_result
    endif

    if USE_DEVICE_Random
; random n
device_Random:
        ld de,(random_seed)
        ld a,d                          ; DE ^= DE << 7
        rra
        ld a,e
        rra
        ld b,a
        ld a,0
        rra
        xor e
        ld e,a
        ld a,b
        xor d
        ld d,a
        rra                             ; DE ^= DE >> 9
        xor e
        ld e,a
        xor d                           ; DE ^= DE << 8
        ld d,a
        ld (random_seed),de
        ld bc,(OPERAND_1)
        call wide_product
        ex de,hl
        ret
    endif
