//! The table of primitives, and of the library procedures that the machine calls by itself.

macro_rules! primitives {
    ($($variant:ident $name:literal $arity:literal $(slow $slow:literal)? $(like $like:literal)?;)*) => {
        /// A procedure that is built into the machine. Its number is its place in this list.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Primitive { $($variant),* }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Primitive::$variant => $name),* }
            }

            #[inline(always)]
            pub const fn arity(self) -> usize {
                match self { $(Primitive::$variant => $arity),* }
            }

            /// The library procedure that takes over when the arguments are not those of the fast case.
            pub fn slow_path(self) -> Option<&'static str> {
                match self { $(Primitive::$variant => None$(.or(Some($slow)))?),* }
            }

            /// A standard procedure that does the same, given as many arguments. `eval` cannot inline
            /// it, as a program may redefine it at any time, so the machine does that behind a guard.
            pub fn equivalent(self) -> Option<&'static str> {
                match self { $(Primitive::$variant => None$(.or(Some($like)))?),* }
            }
        }
    };
}

primitives! {
    // Ribbit's own, in the standard order.
    Rib "##rib" 3;
    Id "##id" 1;
    Arg1 "##arg1" 2;
    Arg2 "##arg2" 2;
    Close "##close" 1;
    IsRib "##rib?" 1;
    Field0 "##field0" 1;
    Field1 "##field1" 1;
    Field2 "##field2" 1;
    SetField0 "##field0-set!" 2;
    SetField1 "##field1-set!" 2;
    SetField2 "##field2-set!" 2;
    Same "##eqv?" 2 like "eq?";
    RawLess "##<" 2;
    RawAdd "##+" 2;
    RawSubtract "##-" 2;
    RawMultiply "##*" 2;
    RawQuotient "##quotient" 2;
    GetChar "##getchar" 0;
    PutChar "##putchar" 1;
    Exit "##exit" 1;

    // Checked operations, in place of the library's portable definitions.
    Cons "%cons" 2 like "cons";
    IsPair "%pair?" 1 like "pair?";
    IsNull "%null?" 1 like "null?";
    Not "%not" 1 like "not";
    IsFixnum "%fixnum?" 1;
    IsTagged "%tagged?" 2;
    Car "%car" 1 slow "%car/slow" like "car";
    Cdr "%cdr" 1 slow "%cdr/slow" like "cdr";
    SetCar "%set-car!" 2 slow "%set-car!/slow" like "set-car!";
    SetCdr "%set-cdr!" 2 slow "%set-cdr!/slow" like "set-cdr!";
    Add "%+" 2 slow "%+/slow" like "+";
    Subtract "%-" 2 slow "%-/slow" like "-";
    Multiply "%*" 2 slow "%*/slow" like "*";
    Quotient "%quotient" 2 slow "%quotient/slow" like "quotient";
    Remainder "%remainder" 2 slow "%remainder/slow" like "remainder";
    Modulo "%modulo" 2 slow "%modulo/slow" like "modulo";
    Equal "%=" 2 slow "%=/slow" like "=";
    Less "%<" 2 slow "%</slow" like "<";
    Greater "%>" 2 slow "%>/slow" like ">";
    AtMost "%<=" 2 slow "%<=/slow" like "<=";
    AtLeast "%>=" 2 slow "%>=/slow" like ">=";
    VectorRef "%vector-ref" 2 slow "%vector-ref/slow" like "vector-ref";
    VectorSet "%vector-set!" 3 slow "%vector-set!/slow" like "vector-set!";
    StringCode "%string-code" 2 slow "%string-code/slow";
    SetStringCode "%string-code-set!" 3 slow "%string-code-set!/slow";

    // Unchecked operations on arrays and bits.
    IsArray "%array?" 1;
    ArrayRef "%array-ref" 2;
    ArraySet "%array-set!" 3;
    And "%fixnum-and" 2;
    InclusiveOr "%fixnum-ior" 2;
    ExclusiveOr "%fixnum-xor" 2;

    // Unchecked operations on flonums, in place of the library's slow definitions.
    FlonumAdd "%fl+" 2;
    FlonumSubtract "%fl-" 2;
    FlonumMultiply "%fl*" 2;
    FlonumDivide "%fl/" 2;
    FlonumLess "%fl<" 2;
    FlonumEqual "%fl=" 2;
    FixnumToFlonum "%fixnum->flonum" 1;
    FlonumToFixnum "%flonum->fixnum" 1;
    Truncate "%fltruncate" 1;
    Sqrt "%flsqrt" 1;
    Exp "%flexp" 1;
    Log "%fllog" 1;
    Sin "%flsin" 1;
    Cos "%flcos" 1;
    Tan "%fltan" 1;
    Asin "%flasin" 1;
    Acos "%flacos" 1;
    Atan2 "%flatan2" 2;
    Expt "%flexpt" 2;

    // Those that need more of the machine than its heap.
    MakeArray "%make-array" 3;
    ListToArray "%list->array" 3;
    ArrayToList "%array->list" 2;
    ArrayCopy "%array-copy!" 3;
    ArrayFill "%array-fill!" 3;
    ArrayMismatch "%array-mismatch" 3;
    ArrayHash "%array-hash" 2;
    ListLength "%list-length" 1;
    PushAll "%push-all" 2;
    DecimalString "%decimal-string" 2;
    BignumBits "%bignum-bits" 1;
    IdentityHash "%identity-hash" 1;
    Intern "%intern" 1;
    InternString "%intern-string" 1;
    ProcedureName "%procedure-name" 1;
    Apply "##apply" 2;

    // The world outside.
    StandardInput "##stdin-fd" 0;
    StandardOutput "##stdout-fd" 0;
    StandardError "##stderr-fd" 0;
    OpenInput "##get-fd-input-file" 1;
    OpenOutput "##get-fd-output-file" 1;
    ReadByte "##read-char-fd" 1;
    WriteByte "##write-char-fd" 2;
    ReadAscii "%read-ascii" 2;
    WriteAscii "%write-ascii" 3;
    CloseInput "##close-input-fd" 1;
    CloseOutput "##close-output-fd" 1;
    Flush "%flush-fd" 1;
    FileExists "%file-exists?" 1;
    DeleteFile "%delete-file" 1;
    Clock "%clock" 0;
    CommandLine "%command-line" 0;
    EnvironmentVariables "%environment-variables" 0;
    LibraryText "%library-text" 1;
    Sleep "%sleep" 1;
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        Primitive::ALL.iter().copied().find(|primitive| primitive.name() == name)
    }

    /// Whether it is one of the checked operations on two numbers.
    #[inline(always)]
    pub fn is_arithmetic(self) -> bool {
        (Primitive::Add as u8..=Primitive::AtLeast as u8).contains(&(self as u8))
    }

    /// Whether it needs more of the machine than its heap.
    #[inline(always)]
    pub fn is_service(self) -> bool {
        self as u8 >= Primitive::MakeArray as u8
            || matches!(self, Primitive::GetChar | Primitive::PutChar | Primitive::Exit)
    }

    /// Whether it makes an array or goes through one.
    #[inline(always)]
    pub fn is_bulk(self) -> bool {
        (Primitive::MakeArray as u8..=Primitive::ArrayHash as u8).contains(&(self as u8))
    }

    #[inline(always)]
    pub fn numbered(number: usize) -> Option<Primitive> {
        Primitive::ALL.get(number).copied()
    }
}

/// `(%error who message)`, through which the machine reports that input or output failed.
pub const ERROR: &str = "%error";

/// Something wrong that the machine finds by itself, and has the library report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotAProcedure,
    WrongArgumentCount,
    UnboundVariable,
    OutOfMemory,
    Interrupted,
}

impl Fault {
    pub const ALL: [Fault; 5] = [
        Fault::NotAProcedure,
        Fault::WrongArgumentCount,
        Fault::UnboundVariable,
        Fault::OutOfMemory,
        Fault::Interrupted,
    ];

    /// The library procedure that reports it.
    pub fn handler(self) -> &'static str {
        match self {
            Fault::NotAProcedure => "%not-a-procedure",
            Fault::WrongArgumentCount => "%wrong-argument-count",
            Fault::UnboundVariable => "%unbound-variable",
            Fault::OutOfMemory => "%out-of-memory",
            Fault::Interrupted => "%interrupted",
        }
    }

    /// What to say when the library has no such procedure.
    pub fn message(self) -> &'static str {
        match self {
            Fault::NotAProcedure => "not a procedure",
            Fault::WrongArgumentCount => "wrong number of arguments",
            Fault::UnboundVariable => "unbound variable",
            Fault::OutOfMemory => "out of memory",
            Fault::Interrupted => "interrupted",
        }
    }
}
