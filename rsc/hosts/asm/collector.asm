; ======================================================================================================
; The collector
; ======================================================================================================
; Cheney's: live ribs are copied to a new space, which is then its own queue of ribs to look into.
; The new space is at the heap's start if there is room, and else right after the old one. Its size
; follows that of the live data, and the kernel's `brk` makes the heap grow and shrink with it.
;
;     heap_start      space_start           edi          space_limit                   brk
;     | old space     | live | newer ribs   | free       | MARGIN                      |
;
; A rib that has been copied is left with the copy's address, so that all who pointed at it find the same one.
; This is all that the small libraries have. For the full ones, the next chapter does most of the work.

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

; Copies all that can be reached from the area at esi, and from any areas after it, to edi. Each word that points into
; the old space, which starts at ebp and has edx bytes, is changed to point at the copy.
%macro copy_reachable 0
.scan:
    mov eax, [esi]
%ifdef ARRAYS ; @@(feature arrays
    cmp eax, BYTES
    je .skip_bytes
%endif ; )@@
    mov ebx, eax
    sub ebx, ebp
    cmp ebx, edx
    jae .scanned
    test al, 1
    jnz .scanned
    mov ecx, [eax + TAG]
    test ecx, ecx
    jz .moved
%ifdef ARRAYS ; @@(feature arrays
    cmp ecx, ARRAY
    je .copy_array
%endif ; )@@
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
%ifdef NURSERY ; @@(feature x86/nursery
    cmp esi, [area_end]
    je .next_area
%endif ; )@@
%ifndef NURSERY ; @@(feature (not x86/nursery)
    cmp esi, [static_end]
    jne .same_area
    mov esi, [space_start]
%endif ; )@@
.same_area:
    cmp esi, edi
    jne .scan
%endmacro

%macro end_collection 0
%ifdef COLLECT_ALWAYS ; @@(feature debug-gc
    mov [space_limit], edi
%endif ; )@@
%ifdef INTERRUPTED ; @@(feature %interrupted
    cmp byte [was_interrupted], 0
    jne interrupted
%endif ; )@@
%endmacro

%ifdef NURSERY ; @@(feature x86/nursery
; Does copy_reachable for the roots up to the address in eax, and for the remembered areas. Overwrites eax, ebx, ecx and esi.
copy_from_roots:
    push edi
    mov [area_end], eax
    mov esi, roots
    copy_reachable
    pop eax
    ret

; The last area is that of the copies themselves, which has no fixed end.
.next_area:
    mov esi, [esp]
    mov eax, [remembered]
    mov [area_end], eax
    test eax, eax
    jz .same_area
    mov ecx, [eax + AREA_END]
    mov [area_end], ecx
    mov ecx, [eax + AREA_NEXT]
    mov [remembered], ecx
    mov esi, [eax + AREA_START]
    jmp .scan

%ifdef ARRAYS ; @@(feature arrays
; An array's header and its values are scanned as ribs are. But bytes could look like addresses.
.skip_bytes:
    mov eax, [esi + ARRAY_WORDS]
    lea esi, [esi + ELEMENTS + 2 * eax - 2]
    jmp .same_area

SHORT_ARRAY_WORDS equ 32        ; a loop copies these before `rep movsd` has started
.copy_array:
    mov ecx, [eax + ARRAY_WORDS]
    shr ecx, 1
    add ecx, ELEMENTS / 4
    push edi
    push esi
    mov esi, eax
    cmp ecx, SHORT_ARRAY_WORDS
    jbe .copy_word
    rep movsd
    jmp .copied
.copy_word:
    mov ebx, [esi]
    mov [edi], ebx
    add esi, 4
    add edi, 4
    dec ecx
    jnz .copy_word
.copied:
    pop esi
    pop dword [eax + FIELD0]
    mov dword [eax + TAG], MOVED
    jmp .moved
%endif ; )@@
%endif ; )@@

%ifdef NURSERY ; @@(feature (and x86/nursery (not minify))
SYS_MADVISE equ 219
MADV_DONTNEED equ 4
MADV_HUGEPAGE equ 14
PAGE_SIZE equ 4096
LARGE_HEAP equ 2 << 20          ; in live bytes

; Takes advice in edx, and gives it to the kernel for the heap's whole pages below ecx. Overwrites eax, ebx and ecx.
advise_kernel:
    mov ebx, [heap_start]
    add ebx, PAGE_SIZE - 1
    and ebx, -PAGE_SIZE
    and ecx, -PAGE_SIZE
    sub ecx, ebx
    jbe .done
    system_call SYS_MADVISE
.done:
    ret
%endif ; )@@

; Takes the roots in esi and ebp, and gives their new addresses there. The static ribs are roots too. Overwrites eax,
; ebx, ecx and edx. It does not return if too much is live, or after a Ctrl-C.
%ifndef NURSERY ; @@(feature (not x86/nursery)
collect:
%endif ; )@@
collect_all:
%ifdef NURSERY ; @@(feature x86/nursery
    push eax                    ; the bytes that a primitive wants
%endif ; )@@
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
%ifdef NURSERY ; @@(feature (and x86/nursery (not minify))
    ; Whatever lies below the old space has proved too small, so its pages can go back to the kernel.
    push edx
    mov ecx, ebp
    load_small edx, MADV_DONTNEED
    call advise_kernel
    pop edx
%endif ; )@@
.placed:
    mov [space_start], edi

%ifdef NURSERY ; @@(feature x86/nursery
    mov eax, [static_end]
    call copy_from_roots
%endif ; )@@
%ifndef NURSERY ; @@(feature (not x86/nursery)
    mov esi, roots
    copy_reachable
%endif ; )@@
%ifdef ARRAYS ; @@(feature %identity-hash
    call sweep_hashes
%endif ; )@@

    mov esi, [saved_instruction]
    mov ebp, [saved_stack]

    ; The space gets twice the live data. `apply` may spread all of that, and gather it into a rest list.
    mov edx, edi
    sub edx, [space_start]
%ifdef NURSERY ; @@(feature x86/nursery
    ; What a primitive is about to make counts as live.
    pop eax
    add edx, eax
%endif ; )@@
    lea eax, [edi + edx + MINIMUM_SPACE]
    mov [space_limit], eax
    cmp edx, MOST_LIVE
    ja .too_much
%ifdef NURSERY ; @@(feature x86/nursery
    ; Each collection looks through the static ribs, so the more there are, the longer it waits.
    add edx, [static_end]
    sub edx, roots
    lea eax, [edi + edx + MINIMUM_SPACE]
    mov [space_limit], eax
%endif ; )@@
    lea ebx, [eax + 4 * edx + MARGIN]
    set_heap_end
    jb .too_much
%ifdef NURSERY ; @@(feature (and x86/nursery (not minify))
    ; A large heap asks for large pages. They are quicker to get, and the processor keeps track of more memory with them.
    cmp edx, LARGE_HEAP
    jb .advised
    mov ecx, ebx
    load_small edx, MADV_HUGEPAGE
    call advise_kernel
.advised:
%endif ; )@@
%ifndef NURSERY ; @@(feature (not x86/nursery)
    end_collection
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

; Ends the process.
out_of_memory:
    mov ecx, .message
    load_small edx, .message_end - .message
    jmp fail
.message:
    db `error: out of memory\n`
.message_end:
