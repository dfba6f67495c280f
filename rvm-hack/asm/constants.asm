// ============================================================================================
// The VM's own ribs
// ============================================================================================
// #f, #t and () have no content: each is a rib that is only ever compared by its number. They lie in ROM, as
// do the few instructions and frames that the VM needs to point to. `#` places words of data in the ROM, and a
// rib must start at a multiple of three to have a number.

.macro rom_rib name, first, second, third
.if CLASSIC
    own_rib name, first, second, third      // see classic/data.asm
.else
(%address)
    #first, second, third
.const name = %address / RIB_WORDS
.endif
.end

.if !CLASSIC
.align RIB_WORDS
.endif
    rom_rib FALSE, INTEGER, INTEGER, SINGLETON
    rom_rib TRUE, INTEGER, INTEGER, SINGLETON
    rom_rib NIL, INTEGER, INTEGER, SINGLETON
    rom_rib UNSPECIFIED, INTEGER, INTEGER, SINGLETON
    rom_rib UNBOUND, INTEGER, INTEGER, SINGLETON        // the value of a variable that has none

    rom_rib RESUME_TEST, resume_test, 0, NIL
    rom_rib RESUME_CALL, resume_call, 0, NIL
    rom_rib HALT, halt, 0, NIL
    rom_rib LAST_FRAME, NIL, LAST_FRAME, HALT
    rom_rib GIVE_UP_CODE, give_up, 0, NIL
    rom_rib GIVE_UP, GIVE_UP_CODE, NIL, PROCEDURE

// @@(feature %call/cc
    rom_rib UNDERFLOW, underflow, 0, NIL
    rom_rib RESUME, resume, 0, NIL
    rom_rib CONTINUATION_CODE, enter_closure, 1, RESUME
// )@@
// @@(feature (not %call/cc)
.const UNDERFLOW = HALT
// )@@

.const FIRST_DYNAMIC = HEAP + SYMBOL_COUNT
