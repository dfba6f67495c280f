// ============================================================================================
// The VM's own ribs
// ============================================================================================

.macro rom_rib name, first, second, third
(%address)
    #first, second, third
.const name = %address / RIB_WORDS
.end

.align RIB_WORDS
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
