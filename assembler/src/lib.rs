//! Assembler, disassembler and ROM images for the Hack computer.
