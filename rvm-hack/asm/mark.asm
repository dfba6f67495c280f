// ============================================================================================
// The collector, first half: marking
// ============================================================================================
// A rib is *live* if the program can still reach it. The search starts at the *roots*, which are the value
// registers, the stack and the symbols, and marks every rib that it comes to. What is left unmarked is garbage.
//
//     before     ACC -> A       A [ C , D ]    B [ C , 7 ]    C [ 1 , () ]    D [ 2 , A ]
//     after      ACC -> A      *A [ C , D ]    B [ C , 7 ]   *C [ 1 , () ]   *D [ 2 , A ]
//
// At A it goes on to C, and puts D aside in WORK. C leads nowhere, so it takes D back out. D leads to A, which
// is marked already, so the search ends. B points to a live rib, but nothing points to B.
//
// Every bit of a value is in use, so there is no bit to mark with. Instead a rib is marked by complementing
// field 2. That works because a tag is at most LARGEST_TAG, so the four kinds of word do not overlap:
//
//     0x0000 .. 0x5555   a rib                   0x8000 .. 0xA710   a tag
//     0x58EF .. 0x7FFF   a tag, marked           0xAAAA .. 0xFFFF   a rib, marked
//
// Memory is full when the collector runs, so WORK cannot grow. When it has no room, a rib is forgotten, and is
// found again later by going through the marked ribs. So the shape of the data can cost time, but never memory.
//
// A *slot* is any word that may hold a value. A rib is *dynamic* if it is neither in ROM nor a symbol from boot.

.const RIB_NUMBERS = STACK_BASE + 2
.assert LARGEST_TAG + RIB_NUMBERS <= PAYLOAD, "a marked tag would look like a rib"

// Jumps if the field 2 in D is marked.
.macro if_marked label
    branch JLT, %high
    branch_against RIB_NUMBERS, JGE, label
    goto %unmarked
(%high)
    @RIB_NUMBERS
    D=D+A
    branch JGE, label
(%unmarked)
.end

// Jumps away unless the value in D is a rib that can be collected. Gives: it, less FIRST_DYNAMIC.
.macro unless_dynamic label
    branch JLT, label
    branch_against FIRST_DYNAMIC, JLT, label
.end

// ---- The roots ----

// Each of these visits a row of slots. This one takes the first address in D, and their number in SLOTS_LEFT.
.macro visit_range stride
    @stride
    D=D-A
    save SLOT
    set STRIDE, stride
    run visit_slots
.end

.macro visit_words first, count, stride
    set SLOTS_LEFT, count
    number first
    visit_range stride
.end

.macro visit_stack field
    number STACK_BASE + 1
    @SP
    D=D-M
    save SLOTS_LEFT
    field SP
    D=A
    visit_range RIB_WORDS
.end

// A subroutine that jumps to VISIT for each slot that holds a dynamic rib, with the slot's address in SLOT and
// the rib, less FIRST_DYNAMIC, in D. VISIT comes back to next_slot. Marking and updating differ only in VISIT.
//   Takes:      SLOT, one stride before the first; STRIDE; SLOTS_LEFT
//   Overwrites: SLOT, SLOTS_LEFT, AFTER_SLOTS
(visit_slots)
    save AFTER_SLOTS
(next_slot)
    keep_keys
    @SLOTS_LEFT
    MD=M-1
    @AFTER_SLOTS
    A=M
    D;JLT
    load STRIDE
    @SLOT
    AM=D+M
    D=M
    unless_dynamic next_slot
    goto_stored VISIT

// A subroutine that does the same for every root.
//   Takes:      VISIT
//   Overwrites: SLOT, SLOTS_LEFT, STRIDE, AFTER_SLOTS, AFTER_ROOTS
(visit_roots)
    save AFTER_ROOTS
    visit_words PC, 1, 1
    visit_words ACC, VALUE_REGISTERS, 1
    visit_stack field0_of
    visit_stack field2_of
    set SLOTS_LEFT, SYMBOL_COUNT
    heap_address HEAP * RIB_WORDS
    visit_range RIB_WORDS
    goto_stored AFTER_ROOTS

// ---- Tracing ----

// Puts the value in D aside, if it is a dynamic rib.
.macro put_aside
    unless_dynamic %done
    @WORK_TOP
    AM=M+1
    M=D
    D=A
    branch_against WORK + WORK_WORDS - 1, JLT, %done
    @WORK_TOP
    M=M-1
    @OVERFLOWED
    M=-1
(%done)
.end

// Goes on with a rib that was put aside. With none left, the trace is over.
(trace.deferred)
    @WORK_TOP
    D=M
    @WORK
    D=D-A
    @AFTER_TRACE
    A=M
    D;JLT
    @WORK_TOP
    M=M-1
    A=M+1
    D=M
    goto trace

(trace.field1)
    @CELL
    A=M-1
    D=M
    unless_dynamic trace.deferred

// Marks a rib and all that it reaches, then goes to AFTER_TRACE. It follows field 0 and puts the others aside,
// so a long list takes only one word of WORK.
//   Takes:      the rib, less FIRST_DYNAMIC, in D
//   Overwrites: CELL, PROBE, WORK, WORK_TOP, OVERFLOWED
(trace)
    @FIRST_DYNAMIC + 1
    AD=D+A
    D=D+A
    D=D+A
    @CELL
    AM=D-1                      // field 2
    D=M
    M=!M
    A=D
    D=D+A
    branch JEQ, trace.field0    // an unmarked pair, as most ribs are

    @CELL
    A=M
    D=!M
    if_marked trace.restore
(trace.field2)
    @CELL
    A=M
    D=!M
    put_aside

(trace.field0)
    keep_keys
    @CELL
    A=M-1
    A=A-1
    D=M
    unless_dynamic trace.field1
    save PROBE
    @CELL
    A=M-1
    D=M
    put_aside
    load PROBE
    goto trace

// It was marked already, and has just been complemented once more.
(trace.restore)
    @CELL
    A=M
    M=!M
    goto trace.deferred

// ---- The whole phase ----

// Marks every live rib, and goes on to `compact`.
//   Overwrites: the collector's own words, and WORK
(mark)
    set WORK_TOP, WORK - 1
    @OVERFLOWED
    M=0
    set VISIT, trace
    set AFTER_TRACE, next_slot
    run visit_roots

    // @@(feature hack/symbol-table
    // A symbol with a value can be reached by typing its name.
    set VISIT, keep_if_bound
    set AFTER_TRACE, next_symbol
    run visit_symbols
    // )@@

// If ribs were forgotten, each is a field of some marked rib. So trace the fields of all of those again.
(mark.recover)
    load OVERFLOWED
    branch JEQ, mark.done
    @OVERFLOWED
    M=0
    set AFTER_TRACE, mark.recover_next
    set SLOT, FIRST_DYNAMIC - 1
(mark.recover_next)
    @SLOT
    MD=M+1
    @NEXT_RIB
    D=D-M
    branch JGE, mark.recover
    field2_of SLOT
    D=A
    save CELL
    A=D
    D=M
    if_marked trace.field2
    goto mark.recover_next

(mark.done)
    // @@(feature hack/symbol-table
    set VISIT, unlink_if_dead
    run visit_symbols
    // )@@
    goto compact

// @@(feature hack/symbol-table
// ---- The symbol table ----
// It does not keep a symbol alive, or reading a long file would fill the heap with names for good.

// Jumps to VISIT for each pair in each bucket, with the pair in DESTINATION, its symbol in PROBE, and the
// address of the link to it in SLOT. VISIT comes back to next_symbol, or to same_link if it changed that.
//   Overwrites: SLOT, SLOTS_LEFT, DESTINATION, PROBE, AFTER_ROOTS
(visit_symbols)
    save AFTER_ROOTS
    set SLOTS_LEFT, BUCKET_COUNT
(next_bucket)
    @SLOTS_LEFT
    MD=M-1
    @AFTER_ROOTS
    A=M
    D;JLT
    @BUCKETS
    D=D+A
    save SLOT
    goto same_link
(next_symbol)
    field1_of DESTINATION
    D=A
    save SLOT
(same_link)
    @SLOT
    A=M
    D=M
    save DESTINATION
    branch_against NIL, JEQ, next_bucket
    field0_of DESTINATION
    D=M
    save PROBE
    goto_stored VISIT

// A VISIT that marks the symbol if it has a value.
(keep_if_bound)
    field0_of PROBE
    D=M
    branch_against UNBOUND, JEQ, next_symbol
    load PROBE
    @FIRST_DYNAMIC
    D=D-A
    goto trace

// A VISIT that takes an unmarked symbol out of its bucket, and marks the bucket's pair for any other.
(unlink_if_dead)
    field2_of PROBE
    D=M
    branch JGE, unlink_if_dead.alive
    field1_of DESTINATION
    D=M
    @SLOT
    A=M
    M=D
    goto same_link
(unlink_if_dead.alive)
    set PROBE, ~PAIR & PAYLOAD
    field2_of DESTINATION
    D=A
    store_from PROBE
    goto next_symbol
// )@@
