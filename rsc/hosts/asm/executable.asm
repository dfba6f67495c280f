; ======================================================================================================
; The executable
; ======================================================================================================
; One segment holds everything. With UNPACKED_AT defined, the output is instead a bare image for the
; decompressor of `rsc -m`. It starts with a word that is not loaded: the end of the memory that it needs.

SYS_EXIT equ 1
SYS_READ equ 3
SYS_WRITE equ 4
SYS_OPEN equ 5
SYS_CLOSE equ 6
SYS_UNLINK equ 10
SYS_ACCESS equ 33
SYS_BRK equ 45
SYS_SIGACTION equ 67
SYS_GETTIMEOFDAY equ 78
SYS_POLL equ 168
STDIN equ 0
STDOUT equ 1
STDERR equ 2

; Loads a number, in only three bytes if it is below 128.
%macro load_small 2
    push %2
    pop %1
%endmacro

; The arguments go in ebx, ecx and edx. The result, negative for an error, comes in eax.
%macro system_call 1
    load_small eax, %1
    int 0x80
%endmacro

%ifdef UNPACKED_AT
    org UNPACKED_AT - 4
    dd memory_end
%else
    org 0x10000
    db 0x7f, "ELF", 1, 1, 1     ; 32 bits, little-endian, version 1
    times 9 db 0
    dw 2, 3                     ; an executable for i386
    dd 1, start, segment_header - $$, 0, 0
    dw segment_header - $$, 32, 1, 0, 0, 0
segment_header:
    dd 1, 0, $$, $$             ; loadable; its offset and addresses
    dd file_end - $$, memory_end - $$
    dd 7, 4096                  ; readable, writable and executable; its alignment
%endif

start:
    mov [process_stack], esp ; @@(feature (or arrays %command-line %environment-variables))@@
%ifdef INTERRUPTED ; @@(feature %interrupted
    call catch_interrupts
%endif ; )@@
