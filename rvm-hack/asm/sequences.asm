// ============================================================================================
// Vectors and strings
// ============================================================================================
// Every object is made of ribs, so there are no arrays. As in Ribbit, a vector is [list of elements, length,
// tag], and a string is the same with character codes. But here the cells of that list are allocated
// together, and the collector keeps their order. So element i is i ribs after the first, and is found by adding:
//
//     [ o , 3 , VECTOR ]
//       '-> [ a , o , PAIR ][ b , o , PAIR ][ c , () , PAIR ]

// D = the cell for an index. Jumps away if the type or the index is wrong.
//   Overwrites: FROM
.macro find_cell sequence, index, tag, otherwise
    unless_tagged sequence, tag, otherwise
    load index
    branch JGE, otherwise
    field1_of sequence
    D=A
    save FROM
    A=D
    D=M
    @index
    D=D-M                       // a negative index has its sign bit set, so it counts as too large
    branch JLE, otherwise
    load index
    untag
    @FROM
    A=M-1
    D=D+M
.end

// The whole of a primitive that reads an element.
//   Takes:      the sequence in ACC, and the index in RIGHT
//   Gives:      the element in ACC
//   Overwrites: FROM
.macro element_reader tag, hook
    find_cell ACC, RIGHT, tag, %slow
    first_field
    goto give
(%slow)
    slow_path hook, call_with_two
.end

// The whole of one that writes an element. A sequence in ROM takes the slow path, which reports it.
//   Takes:      the sequence in the top cell, the index in ACC, and the value in RIGHT
//   Gives:      the unspecified value in ACC
//   Overwrites: FROM, TO
.macro element_writer tag, hook
    field0_of SP
    D=M
    save TO
    branch_against HEAP, JLT, %slow
    find_cell TO, ACC, tag, %slow
    @SP
    M=M+1
    triple
    goto store_right
(%slow)
    slow_path hook, call_with_three
.end

// @@(primitive (%vector-ref vector index) (use %vector-ref/slow)
(vector_ref)
    element_reader VECTOR, hook.vector_ref
// )@@

// @@(primitive (%vector-set! vector index value) (use %vector-set!/slow)
(vector_set)
    element_writer VECTOR, hook.vector_set
// )@@

// @@(primitive (%string-code string index) (use %string-code/slow)
(string_code)
    element_reader STRING, hook.string_code
// )@@

// @@(primitive (%string-code-set! string index code) (use %string-code-set!/slow)
(string_code_set)
    element_writer STRING, hook.string_code_set
// )@@

// @@(primitive (%filled-sequence length fill tag)
// Makes a sequence whose cells lie side by side. Each points to the next free rib, and the last is then mended.
//   Overwrites: HELD, LEFT, TEMP
(filled_sequence)
    field0_of SP
    D=M
    untag
    save LEFT
    @NEED
    M=D+1
    need_ribs filled_sequence

    set HELD, NIL
    load LEFT
    branch JEQ, filled_sequence.header
    copy NEXT_RIB, HELD
(filled_sequence.cell)
    keep_keys
    @NEXT_RIB
    D=M+1
    save TEMP
    new_pair ACC, TEMP
    @LEFT
    MD=M-1
    branch JGT, filled_sequence.cell
    field0_of NEXT_RIB
    D=A-1
    @TEMP
    M=D-1
    number NIL
    @TEMP
    A=M
    M=D

(filled_sequence.header)
    pop
    save TEMP
    new_rib HELD, TEMP, RIGHT
    goto give
// )@@
