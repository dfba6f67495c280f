// A program and a script of the kind that the course gives.

/** R2 = R0 * R1. With `D|M` for its sum, it is right only while no carry is needed. */
export const product = (sum = "D+M") => `// Multiplies R0 by R1.
    @R2
    M=0
(LOOP)
    @R1
    MD=M-1
    @END
    D;JLT
    @R0
    D=M
    @R2
    M=${sum}
    @LOOP
    0;JMP
(END)
    @END
    0;JMP
`;

const trial = (one, other) => `set PC 0, set RAM[0] ${one}, set RAM[1] ${other}; repeat 100 { ticktock; } output;\n`;

export const SCRIPT = `load mult.asm, compare-to Mult.cmp, output-list RAM[0]%D2.6.2 RAM[2]%D2.6.2;\n${trial(3, 1)}${trial(2, 4)}`;
export const ROWS = "|  RAM[0]  |  RAM[2]  |\r\n|       3  |       3  |\r\n|       2  |       8  |\r\n";
