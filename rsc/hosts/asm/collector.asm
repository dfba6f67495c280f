; ======================================================================================================
; The collector
; ======================================================================================================
; Cheney's: live ribs are copied to a new space, which is then its own queue of ribs to look into.
; The new space is at the heap's start if there is room, and else right after the old one. Its size
; follows that of the live data, and the kernel's `brk` makes the heap grow and shrink with it.
;
;     heap_start      space_start           edi          space_limit                   brk
;     | old space     | live | newer ribs   | free       | MARGIN                      |

MOVED equ 0                     ; as a tag, which no value can be; field 0 is then the new address

; Has the heap reach to ebx, and compares the end that it got with that. Pages that go back to the kernel
; are slow to get again, so a heap that is only a little too large stays as it is.
MOST_SPARE equ 32 << 20
%macro set_heap_end 0
    mov eax, [heap_end]
    sub eax, ebx
    cmp eax, MOST_SPARE
    jb %%near
    system_call SYS_BRK
    mov [heap_end], eax
%%near:
    cmp [heap_end], ebx
%endmacro

; The roots are esi, ebp and the static ribs.
collect:
    mov [saved_instruction], esi
    mov [saved_stack], ebp
    mov ebp, [space_start]
    mov edx, edi
    sub edx, ebp

    mov eax, [heap_start]
    lea ebx, [eax + edx]
    xchg eax, edi
    cmp ebx, ebp
    jbe .placed
    xchg eax, edi
    lea ebx, [edi + edx]
    set_heap_end
    jb out_of_memory
.placed:
    mov [space_start], edi

    ; The old space starts at ebp and has edx bytes.
    mov esi, roots
.scan:
    mov eax, [esi]
    mov ebx, eax
    sub ebx, ebp
    cmp ebx, edx
    jae .scanned
    test al, 1
    jnz .scanned
    mov ecx, [eax + TAG]
    test ecx, ecx
    jz .moved
    mov [edi + FIELD2], ecx
    mov ecx, [eax + FIELD1]
    mov [edi + FIELD1], ecx
    mov ecx, [eax + FIELD0]
    mov [edi + FIELD0], ecx
    mov [eax + FIELD0], edi
    mov dword [eax + TAG], MOVED
    add edi, RIB
.moved:
    mov eax, [eax + FIELD0]
    mov [esi], eax
.scanned:
    add esi, 4
    cmp esi, [static_end]
    jne .same_area
    mov esi, [space_start]
.same_area:
    cmp esi, edi
    jne .scan

    mov esi, [saved_instruction]
    mov ebp, [saved_stack]

    ; The space gets twice the live data. `apply` may spread all of that, and gather it into a rest list.
    mov edx, edi
    sub edx, [space_start]
    lea eax, [edi + edx + MINIMUM_SPACE]
    mov [space_limit], eax
    cmp edx, MOST_LIVE
    ja .too_much
    lea ebx, [eax + 4 * edx + MARGIN]
    set_heap_end
    jb .too_much
%ifdef COLLECT_ALWAYS ; @@(feature debug-gc
    mov [space_limit], edi
%endif ; )@@
%ifdef INTERRUPTED ; @@(feature %interrupted
    cmp byte [was_interrupted], 0
    jne interrupted
%endif ; )@@
    ret

.too_much:
%ifdef OUT_OF_MEMORY ; @@(feature %out-of-memory
    ; The handler gets a little room. By the next collection, the old stack is garbage.
    lea eax, [edi + MINIMUM_SPACE]
    mov [space_limit], eax
    lea ebx, [eax + MARGIN]
    set_heap_end
    jb out_of_memory
    pop eax
    empty_the_stack
    call_library OUT_OF_MEMORY
%endif ; )@@

out_of_memory:
    mov ecx, .message
    load_small edx, .message_end - .message
    jmp fail
.message:
    db `error: out of memory\n`
.message_end:
