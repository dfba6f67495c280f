// ============================================================================================
// Making room
// ============================================================================================
// Scheme programs allocate, and never free. Allocating is only counting NEXT_RIB up, so in the end it meets
// HEAP_LIMIT. Then the *garbage collector* finds the ribs that the program can still reach (mark.asm), and
// slides them together (compact.asm), which leaves all the free ribs in one piece again.
//
// This chapter decides when to collect, and what to do if that is not enough. The heap and the stack share one
// gap. The stack takes it a chunk at a time, and gives back what it no longer uses at each collection.

.const CHECK_INTERVAL = 16      // pushes that a frame may make between two checks
.const STACK_SLACK = CHECK_INTERVAL + 8     // and those of a slow path
.const STACK_CHUNK = 48

// With less than this free after a collection, the program would do nothing but collect.
.const LEAST_FREE = 32

// A program that runs out of memory gets the reserve, to say so. While eval's code runs the reserve is
// larger, so that the REPL can still read and compile something that lets go of the data. Each failure hands
// a little of it over, so that the user's next expression can allocate, until a collection finds plenty free.
// The code that says so may be packed, and then needs room too.
.const CODE_ROOM = 180          // @@(feature hack/packed)@@
.const CODE_ROOM = 0            // @@(feature (not hack/packed))@@
.const ERROR_RESERVE = 100 + CODE_ROOM
.const FULL_RESERVE = 500 + CODE_ROOM
.const RESERVE_STEP = 64
.const LEAST_RESERVE = 300 + CODE_ROOM
.const PLENTY = 1000

// The collector's two ribs past the last one. See compact.asm.
.const SENTINELS = 2

// Gives the stack another chunk, or else collects. The place that it goes back to checks again.
//   Takes:      where to go afterwards, in D
//   Overwrites: only the collector's own words
(grow_stack)
    save RETRY
    set NEED, STACK_CHUNK
    load HEAP_LIMIT
    @NEXT_RIB
    D=D-M
    branch_against STACK_CHUNK, JLT, collect.now

// Links STACK_CHUNK new cells below STACK_FLOOR, and goes on at set_limits.
(add_stack_cells)
    set SLOTS_LEFT, STACK_CHUNK
(add_stack_cells.cell)
    field0_of STACK_FLOOR
    A=A-1
    M=0
    D=A-1
    store_from STACK_FLOOR
    @STACK_FLOOR
    M=M-1
    @SLOTS_LEFT
    MD=M-1
    branch JGT, add_stack_cells.cell
    @NEED
    M=0

// Works out both limits from STACK_FLOOR, and goes to RETRY.
(set_limits)
    load STACK_FLOOR
    @STACK_SLACK
    D=D+A
    save STACK_LIMIT
    @STACK_SLACK + SENTINELS
    D=D-A
    @RESERVE
    D=D-M
    save HEAP_LIMIT
    // @@(feature gc-stress
    // Leaves room for the waiting instruction only, so that every allocation collects.
    @NEXT_RIB
    D=D-M
    @NEED
    D=D-M
    branch JLE, set_limits.done
    @HEAP_LIMIT
    M=M-D
(set_limits.done)
    // )@@
    goto_stored RETRY

// Collects, and reports that memory is full if too little comes free.
//   Takes:      where to go afterwards, in D, and for `collect` the number of ribs in NEED
//   Gives:      room for those ribs. Any rib may have a new number
//   Overwrites: only the collector's own words, and WORK
(collect_for_one)
    @NEED
    M=1
(collect)
    save RETRY
(collect.now)
    @COLLECTIONS
    M=M+1
    goto mark

// Marking and compacting end here. The stack gives back what it has to spare, and the free ribs are counted.
(collected)
    run empty_cache             // @@(feature hack/packed)@@
    load SP
    @STACK_SLACK + STACK_CHUNK
    D=D-A
    @STACK_FLOOR
    D=D-M
    branch JLE, collected.count_free
    @STACK_FLOOR
    M=D+M

(collected.count_free)
    load STACK_FLOOR
    @NEXT_RIB
    D=D-M
    @RESERVE
    D=D-M
    @NEED
    D=D-M
    branch_against SENTINELS + LEAST_FREE, JLT, out_of_memory
    branch_against PLENTY, JLT, set_limits
    set PROGRAM_RESERVE, FULL_RESERVE
    goto set_limits

// Releases the reserve, drops the stack, and calls the library to report it.
(out_of_memory)
    copy RESERVE, SPENT_RESERVE
    branch JEQ, out_of_memory.report
    load PROGRAM_RESERVE
    branch_against LEAST_RESERVE + RESERVE_STEP, JLT, out_of_memory.report
    number RESERVE_STEP
    @PROGRAM_RESERVE
    M=M-D
(out_of_memory.report)
    @RESERVE
    M=0
    @NEED
    M=0
    set RETRY, out_of_memory.leave
    goto set_limits
(out_of_memory.leave)
    slow_path hook.out_of_memory, start_over

// @@(feature %hold-reserve!
// Jumps if there is a reserve's worth of free ribs, and enough besides to go on with.
.macro if_reserve_is_free label
    load STACK_FLOOR
    @NEXT_RIB
    D=D-M
    @PROGRAM_RESERVE
    D=D-M
    branch_against SENTINELS + LEAST_FREE, JGE, label
.end

// Collects if that is the only way to tell. See rsc/lib/hack/reserve.scm for why the REPL asks.
//   Takes:      in ACC, #t to hold the reserve back, or #f to release it
//   Gives:      in ACC, #f if it is released, or if live data has taken part of it
//   Overwrites: only the collector's own words, and WORK
(hold_reserve)
    set RESERVE, ERROR_RESERVE
    @NEED
    M=0
    set RETRY, next
    load ACC
    branch_against FALSE, JEQ, set_limits
    if_reserve_is_free hold_reserve.hold

    number hold_reserve.collected
    goto collect
(hold_reserve.collected)
    set RETRY, next
    if_reserve_is_free hold_reserve.hold
    set ACC, FALSE
(hold_reserve.hold)
    copy PROGRAM_RESERVE, RESERVE
    goto set_limits
// )@@
