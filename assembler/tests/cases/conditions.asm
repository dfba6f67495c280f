.const FAST = 1
.if FAST
    .if FAST - 1
        @1
    .else
        @2
    .endif
.else
    .if undefined
        anything ? at all
    .else
        @3
    .endif
.endif

//>    0 0000000000000010 @2
