// Types (+ 1 2) at the Scheme prompt, by way of the keyboard word alone, and finds the pixels of 3.
// They are the first cell of the third row of text.

load Scheme.hack,
output-file Sum.out,
compare-to Sum.cmp,
output-list RAM[17152]%D2.6.2 RAM[17184]%D2.6.2 RAM[17216]%D2.6.2 RAM[17248]%D2.6.2 RAM[17280]%D2.6.2 RAM[17312]%D2.6.2 RAM[17344]%D2.6.2;

repeat 300000 { ticktock; }
set RAM[24576] 40, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // (
set RAM[24576] 43, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // +
set RAM[24576] 32, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // space
set RAM[24576] 49, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // 1
set RAM[24576] 32, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // space
set RAM[24576] 50, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // 2
set RAM[24576] 41, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // )
set RAM[24576] 128, repeat 20000 { ticktock; } set RAM[24576] 0, repeat 20000 { ticktock; }   // Enter
repeat 100000 { ticktock; }
output;
