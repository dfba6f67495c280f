%ifdef NURSERY ; @@(feature x86/nursery
; ======================================================================================================
; The nursery
; ======================================================================================================
; Most ribs die young: they are cells of the stack. So it is a waste to copy all of a program's data each time they fill
; the space. With the full libraries, new ribs go to a small *nursery*, which stays in the processor's cache. When that
; is full, only its own survivors are copied, to the end of the old ribs, and it starts again just as far past them.
;
;     space_start     old_end                    nursery_start     edi       space_limit
;     | old ribs      | room for the survivors   | young ribs      | free    |
;
; Only when the old ribs reach old_limit is everything collected, as in the last chapter.
;
; An old rib may have been changed to point at a young one. So each such store is *remembered*, as an area for the
; collector to look through. The list of those is in the nursery, and goes with it.
;
; At times there is no nursery. Then nursery_start is 0, nothing is remembered, and new objects follow the old ones.
; That is so after a large array is made, until the next collection. It is always so if the program has its own
; primitives, whose stores are not remembered, or has used an identity hash, whose table is made anew at each collection.

NURSERY_SIZE equ 256 << 10
SURVIVOR_ROOM equ NURSERY_SIZE + NURSERY_SIZE / 8       ; the interpreter runs a little past the limit
LARGE_OBJECT equ NURSERY_SIZE / 2

; Take an area at edi with its start, or with its start and its end, and remember it. Overwrite no register.
remember_word:
    push eax
    mov eax, [edi + AREA_START]
    add eax, 4
    mov [edi + AREA_END], eax
    pop eax
remember_area:
    push dword [remembered]
    pop dword [edi + AREA_NEXT]
    mov [remembered], edi
    add edi, AREA
    ret

; Takes a number of bytes in ebx, and sees that so many are free at edi. Overwrites ebx.
; It may collect, so eax, ecx and edx must hold values, and any other copy of a rib's address goes stale.
make_room:
    push ebx
    add ebx, edi
    jc .collect
    cmp ebx, [space_limit]
    jae .collect
    pop ebx
    ret
.collect:
    pop dword [room_wanted]
    push_value eax
    push_value ecx
    push_value edx
    call collect
    pop_value edx
    pop_value ecx
    pop_value eax
    ret

; Takes, gives and overwrites what collect_all does. Leaves room for room_wanted bytes, and sets that to 0.
collect:
    mov eax, [nursery_start]
    mov edx, edi
    sub edx, eax
    sub eax, [old_end]
    jb .all_old                 ; there is no nursery
    cmp edx, eax
    ja .all_old                 ; `apply` has run far past its end, so its ribs stay where they are

    mov [saved_instruction], esi
    mov [saved_stack], ebp
    mov ebp, [nursery_start]
    mov edi, [old_end]
    mov eax, saved_stack + 4
    call copy_from_roots
    mov esi, [saved_instruction]
    mov ebp, [saved_stack]

.all_old:
    xor eax, eax
    mov [nursery_start], eax
    mov [remembered], eax
    xchg eax, [room_wanted]
    push eax
    mov ebx, [old_limit]
    sub ebx, edi
    jb .full
    cmp ebx, eax
    ja .room
.full:
    and dword [old_limit], 0    ; in case it does not return
    call collect_all
%ifdef COLLECT_ALWAYS ; @@(feature debug-gc
    lea eax, [edi + 100 * RIB]  ; so that old ribs move often too
    mov [space_limit], eax
%endif ; )@@
    push dword [space_limit]
    pop dword [old_limit]
.room:
    pop eax
    mov [old_end], edi
    mov ebx, [old_limit]

%if PRIMITIVE_COUNT == OUR_PRIMITIVE_COUNT
    cmp eax, LARGE_OBJECT
    jae .limited
%ifdef ARRAYS ; @@(feature %identity-hash
    cmp dword [hash_capacity], 0
    jne .limited
%endif ; )@@
    add edi, SURVIVOR_ROOM
    mov [nursery_start], edi
    lea ebx, [edi + NURSERY_SIZE]
%endif

.limited:
    mov [space_limit], ebx
    end_collection
    ret
%endif ; )@@
