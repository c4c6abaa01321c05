; What `wait_key` and `get_char` give on any console, apart from characters. The editing keys have
; the codes of the control keys that do the same on a terminal.

NEWLINE         equ 10
KEY_HOME        equ 1
KEY_LEFT        equ 2
KEY_BREAK       equ 3
KEY_END         equ 5
KEY_RIGHT       equ 6
KEY_DELETE      equ 8
KEY_DOWN        equ 14
KEY_UP          equ 16
KEY_NO_MORE     equ 26                  ; the end of input
END_OF_INPUT    equ 256                 ; the same, as a program sees it
