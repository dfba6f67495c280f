// ============================================================================================
// The collector, second half: compacting
// ============================================================================================
// Live ribs slide down over the dead ones, and keep their order. Moving them is easy. The hard part is that a
// rib's number is its place, so every word that points to one has to change too. It takes three passes: plan
// where each rib goes, update every reference, and move. Ribs below the first dead one stay where they are.
//
// Other collectors keep each object's new place in a spare word. A rib has none, but most ribs are pairs, and a
// pair's tag says nothing that cannot be put back. So after planning, field 2 is one of:
//
//     FORWARD + n   a pair that moves to n
//     GAP           the first of some dead ribs: [address of the next live one's field 2, n, GAP],
//                   where n is the number that a live rib here would get
//     unchanged     any other rib. It finds its new number by counting to the next of the two above.
//
// Here ACC is the rib 53, and * is a mark:
//
//          marked               planned                 updated                 moved
//     50  *[ 1 , () , PAIR ]    [ 1 , () , PAIR   ]     [ 1 , () , PAIR   ]     [ 1 , () , PAIR   ]
//     51   dead                 [ 52, 51 , GAP    ]     [ 52, 51 , GAP    ]     [ 50, 1  , STRING ]
//     52  *[ 50, 1 , STRING ]   [ 50, 1  , STRING ]     [ 50, 1  , STRING ]     [ 51, 50 , PAIR   ]
//     53  *[ 52, 50, PAIR ]     [ 52, 50 , to 52  ]     [ 51, 50 , to 52  ]     free
//          ACC = 53             ACC = 53                ACC = 52                ACC = 52
//
// The string has no room to say where it goes. But it lies one rib before a pair that goes to 52, so it goes to 51.
//
// To keep that count short, every LONGEST_RUN-th rib in a run of others is an *anchor*: it poses as a
// pair, while its new number and its real field 2 wait in WORK.

.const FORWARD = RIB_NUMBERS - HEAP
.const LONGEST_RUN = 25
.assert FORWARD + STACK_BASE <= PAYLOAD, "a new number would look like an integer"
.assert 2 * ((STACK_BASE - HEAP) / LONGEST_RUN + 1) <= WORK_WORDS, "the anchors may not fit"

// M = field 2 of the next rib.
.macro next_cell
    keep_keys
    number RIB_WORDS
    @CELL
    AM=D+M
.end

.macro before_first_cell
    heap_address FIRST_DYNAMIC * RIB_WORDS - 1
    save CELL
.end

// Jumps on whether CELL is in the second sentinel.
.macro at_end condition, label
    @NEXT_RIB
    D=M+1
    triple
    @CELL
    D=M-D
    D=D-1
    D=D-1
    branch condition, label
.end

// Steps to the next rib, and jumps if it is a marked pair. If not, gives its field 2 in D.
.macro if_next_is_live_pair label
    next_cell
    D=!M
    A=D
    D=D+A
    branch JEQ, label
    @CELL
    A=M
    D=M
.end

// ---- Plan ----

// Runs the three passes, and goes on to `collected`. Planning also takes the marks off.
//   Takes:      a marked heap
//   Gives:      the live ribs side by side, and NEXT_RIB just after them
//   Overwrites: the collector's own words, and WORK
(compact)
    // A dead rib and a live one after the last mean that no loop over ribs has to look for the end.
    field2_of NEXT_RIB
    M=0
    D=A
    @RIB_WORDS
    A=D+A
    M=-1

    set WORK_TOP, WORK - 1
    set DESTINATION, FIRST_DYNAMIC - 1
    before_first_cell
    goto plan.unmoved
(plan.unmark)
    @CELL
    A=M
    M=!M
(plan.unmoved)
    @DESTINATION
    M=M+1
    if_next_is_live_pair plan.unmark
    if_marked plan.unmark
    copy DESTINATION, FIRST_MOVED

// CELL is in the first dead rib of a gap. Its field 0 is filled in when the next live rib is found.
(plan.gap)
    copy CELL, SLOT
    A=D
    M=-1                        // GAP
    D=A-1
    store_from DESTINATION
(plan.dead)
    next_cell
    D=M
    D=D+M
    branch JEQ, plan.dead
    @CELL
    A=M
    D=M
    if_marked plan.gap_ends
    goto plan.dead

(plan.gap_ends)
    @SLOT
    D=M-1
    D=D-1
    store_from CELL
    at_end JEQ, update
    number RIB_WORDS
    @CELL
    M=M-D

// CELL is just before a live rib, or a gap.
(plan.new_run)
    set DISTANCE, LONGEST_RUN
(plan.live)
    if_next_is_live_pair plan.pair
    if_marked plan.other
    goto plan.gap

(plan.other)
    @CELL
    A=M
    M=!M
    @DISTANCE
    MD=M-1
    branch JEQ, plan.anchor
    @DESTINATION
    M=M+1
    goto plan.live

(plan.anchor)
    @DESTINATION
    D=!M                        // negative, so that it is not updated
    @WORK_TOP
    AM=M+1
    M=D
    @CELL
    A=M
    D=M
    @WORK_TOP
    AM=M+1
    M=D
    goto plan.forward

(plan.pair)
    // A copied stack cell has a bare zero here, and `underflow` needs it back.
    @CELL
    A=M
    D=M
    branch JLT, plan.other
(plan.forward)
    @DESTINATION
    D=M
    M=M+1
    @FORWARD
    D=D+A
    @CELL
    A=M
    M=D
    goto plan.new_run

// ---- Update ----

// A subroutine that gives the rib in a slot its new number.
//   Takes:      the slot's address in SLOT
//   Overwrites: PROBE, DISTANCE, AFTER_TRACE
(forward)
    save AFTER_TRACE
    @DISTANCE
    M=0
    @SLOT
    A=M
    D=M+1
    A=D+M
    D=D+A
    save PROBE
(forward.look)
    @PROBE
    A=M
    D=M
    branch JLT, forward.integer
    branch_against FORWARD + HEAP, JLT, forward.further
    @HEAP
    D=D+A
(forward.found)
    @DISTANCE
    D=D-M
    @SLOT
    A=M
    M=D
    goto_stored AFTER_TRACE

(forward.integer)
    D=D+1
    branch JEQ, forward.gap
(forward.further)
    @DISTANCE
    M=M+1
    number RIB_WORDS
    @PROBE
    M=D+M
    goto forward.look

(forward.gap)
    @PROBE
    A=M-1
    D=M
    goto forward.found

// Jumps away unless the value in D is a rib that moves.
.macro unless_moving label
    branch JLT, label
    @FIRST_MOVED
    D=D-M
    branch JLT, label
.end

// A VISIT, for the roots.
(update_root)
    @SLOT
    A=M
    D=M
    unless_moving next_slot
    number next_slot
    goto forward

.macro update_next_field
    @SLOT
    AM=M+1
    D=M
    unless_moving %done
    run forward
(%done)
.end

// Takes: in D, the address of a gap's field 2. Leaves the same address for the next live rib in CELL.
.macro cross_gap
    A=D-1
    A=A-1
    D=M
    save CELL
.end

// Updates the roots, the symbol table, the fields that wait in WORK, and then all three fields of each live rib.
(update)
    set VISIT, update_root
    run visit_roots
    // @@(feature hack/symbol-table
    visit_words BUCKETS, BUCKET_COUNT, 1
    // )@@
    load WORK_TOP
    @WORK - 1
    D=D-A
    save SLOTS_LEFT
    number WORK
    visit_range 1

    heap_address FIRST_DYNAMIC * RIB_WORDS - 1
    save SLOT
(update.rib)
    keep_keys
    number RIB_WORDS
    @SLOT
    A=D+M
    D=M+1
    branch JEQ, update.gap
    update_next_field
    update_next_field
    @SLOT
    AM=M+1
    D=M
    unless_moving update.rib
    @SLOT
    A=M
    D=M
    branch_against FORWARD + HEAP, JGE, update.rib
    number update.rib
    goto forward

(update.gap)
    number RIB_WORDS
    @SLOT
    D=D+M
    cross_gap
    @RIB_WORDS
    D=D-A
    save SLOT
    at_end JNE, update.rib

// ---- Move ----

// Copies M to the next word of the compacted heap.
.macro move_word
    D=M
    @PROBE
    AM=M+1
    M=D
.end

    field2_of FIRST_MOVED
    D=A
    @RIB_WORDS
    D=D-A
    save PROBE                  // the last word that is in its final place
    save CELL
(move.rib)
    next_cell
    D=M+1
    branch JNE, move.live
    load CELL
    cross_gap
    at_end JEQ, move.anchors

(move.live)
    @CELL
    A=M-1
    A=A-1
    move_word
    @CELL
    A=M-1
    move_word
    @CELL
    A=M
    move_word
    branch JLT, move.rib
    branch_against FORWARD + HEAP, JLT, move.rib
    high_number PAIR
    @PROBE
    A=M
    M=D
    goto move.rib

// Gives each anchor its real field 2 back.
(move.anchors)
    load WORK_TOP
    branch_against WORK, JLT, move.done
    @WORK_TOP
    M=M-1
    AM=M-1
    A=A+1
    D=!M
    save CELL
    field2_of CELL
    D=A
    @WORK_TOP
    A=M+1
    A=A+1
    D=D+M
    A=D-M
    M=D-A
    goto move.anchors

(move.done)
    copy DESTINATION, NEXT_RIB
    goto collected
