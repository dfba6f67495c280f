.macro load value
    @value
    D=Q
(again)
.end
.macro load
.end
.macro MD
.end
.macro pair a, a
.end
.macro skip
    @%nowhere
.end

load 1
load 40000
load
skip
.end

//> error: the macro `load` is defined twice
//>  --> macro-errors.asm:6:8
//>   |
//> 6 | .macro load
//>   |        ^^^^
//>   |
//>  ::: macro-errors.asm:1:8
//>   |
//> 1 | .macro load value
//>   |        ---- first defined here
//>
//> error: a macro cannot be called `MD`
//>  --> macro-errors.asm:8:8
//>   |
//> 8 | .macro MD
//>   |        ^^
//>   |
//>   = help: its calls would look like instructions, directives or local labels
//>
//> error: two parameters have this name
//>   --> macro-errors.asm:10:16
//>    |
//> 10 | .macro pair a, a
//>    |                ^
//>
//> error: `Q` is not a computation
//>   --> macro-errors.asm:3:7
//>    |
//>  3 |     D=Q
//>    |       ^
//>    |
//>   ::: macro-errors.asm:16:1
//>    |
//> 16 | load 1
//>    | ------ in this macro call
//>    |
//>    = help: there are 0, 1, -1, x, !x, -x, x+1, x-1, and D with A or M joined by +, -, & or |
//>
//> error: `@` cannot load 40000: its range is 0 to 32767
//>   --> macro-errors.asm:17:6
//>    |
//> 17 | load 40000
//>    |      ^^^^^
//>    |
//>    = help: write `@25535` and then `A=!A`
//>
//> error: `again` is defined each time that this line is assembled
//>   --> macro-errors.asm:4:2
//>    |
//>  4 | (again)
//>    |  ^^^^^
//>    |
//>   ::: macro-errors.asm:17:1
//>    |
//> 17 | load 40000
//>    | ---------- in this macro call
//>    |
//>    = help: a label that starts with `%` is local to one call of its macro
//>
//> error: `load` takes 1 argument, not 0
//>   --> macro-errors.asm:18:1
//>    |
//> 18 | load
//>    | ^^^^
//>    |
//>   ::: macro-errors.asm:1:8
//>    |
//>  1 | .macro load value
//>    |        ---- defined here
//>
//> error: `%nowhere` is not defined
//>   --> macro-errors.asm:13:6
//>    |
//> 13 |     @%nowhere
//>    |      ^^^^^^^^
//>    |
//>   ::: macro-errors.asm:19:1
//>    |
//> 19 | skip
//>    | ---- in this macro call
//>    |
//>    = help: a local label is defined in the macro that uses it
//>
//> error: `.end` without `.macro`
//>   --> macro-errors.asm:20:1
//>    |
//> 20 | .end
//>    | ^^^^
