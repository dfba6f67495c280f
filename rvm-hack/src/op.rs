//! The VM's operations: one for each handler in the assembly.

/// What a handler does with field 1 of its instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    None,
    /// It starts with the operand in D, so a fused handler can supply a fixed one.
    InRegister,
    /// It starts with the rib's address in D.
    InRib,
    /// It is a branch, and the operand is where it goes if the test holds.
    Then,
}

macro_rules! operations {
    ($($name:ident $label:literal $operand:ident $($words:literal)?;)*) => {
        /// An operation. The handler of the same name in `asm/` says what it takes and gives.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = concat!("The handler `", $label, "`.")] $name,)*
            /// The program's own primitive with this number.
            Defined(u16),
        }

        impl Op {
            pub(crate) const ALL: &[Op] = &[$(Op::$name),*];

            pub(crate) fn label(self) -> String {
                match self {
                    $(Op::$name => $label.into(),)*
                    Op::Defined(number) => format!("primitive.{number}"),
                }
            }

            pub(crate) fn operand(self) -> Operand {
                match self {
                    $(Op::$name => Operand::$operand,)*
                    Op::Defined(_) => Operand::None,
                }
            }

            /// The size of its `step.` macro, if it has one and so can come first in a fused handler.
            pub(crate) fn step_words(self) -> Option<usize> {
                match self {
                    $(Op::$name => None$(.or(Some($words)))?,)*
                    Op::Defined(_) => None,
                }
            }
        }
    };
}

operations! {
    Push "push" None 8;
    Local "local" InRegister 7;
    RightLocal "right_local" InRegister 7;
    Constant "constant" InRegister 2;
    RightConstant "right_constant" InRegister 2;
    RightResult "right_result" None 4;
    RightPop "right_pop" None 13;
    Store "store" InRegister 8;
    Drop "drop" InRegister 2;
    Arguments "arguments" InRegister 2;
    Field0 "field0" None 7;
    Field1 "field1" None 7;
    RightField0 "right_field0" None 7;
    Variable "variable" InRegister 6;
    RightVariable "right_variable" InRegister 6;
    SetGlobal "set_global" InRegister 7;
    Car "car" None 18;
    Cdr "cdr" None 18;
    Truth "truth" None;
    Global "global" InRegister;

    If "if" Then;
    IfFalse "if_false" Then;
    IfNull "if_null" Then;
    IfPair "if_pair" Then;
    IfFixnum "if_fixnum" Then;
    IfEq "if_eq" Then;
    IfTagged "if_tagged" Then;
    IfEqual "if_equal" Then;
    IfLess "if_less" Then;
    IfGreater "if_greater" Then;
    IfAtMost "if_at_most" Then;
    IfAtLeast "if_at_least" Then;
    IfLessNatural "if_less_natural" Then;
    IfGreaterNatural "if_greater_natural" Then;
    IfAtMostNatural "if_at_most_natural" Then;
    IfAtLeastNatural "if_at_least_natural" Then;
    IfText "if_text" Then;

    Call "call" InRib;
    CallPacked "call_packed" InRegister;
    JumpPacked "jump_packed" InRegister;
    Return "return" InRegister;
    Slide "slide" InRegister;
    Loop "loop" InRegister;
    CallValue "call_value" None;
    CallGlobal "call_global" InRegister;
    TailCall "tail_call" None;
    TailCallGlobal "tail_call_global" InRegister;
    CheckStack "check_stack" None;
    Close "close" InRegister;
    EnterClosure "enter_closure" InRegister;
    EnterRest "enter_rest" InRegister;
    Apply "apply" None;
    CallWithContinuation "call_with_continuation" None;

    Box "box" None;
    Cons "cons" None;
    Rib "rib" None;
    TaggedRib "tagged_rib" InRegister;
    Field2 "field2" None;
    SetField0 "set_field0" None;
    SetField1 "set_field1" None;
    SetField2 "set_field2" None;
    SetCar "set_car" None;
    SetCdr "set_cdr" None;
    Untag "untag_integer" None;
    VectorRef "vector_ref" None;
    VectorSet "vector_set" None;
    StringCode "string_code" None;
    StringCodeSet "string_code_set" None;
    FilledSequence "filled_sequence" None;

    Add "add" None;
    AddSmall "add_small" InRegister;
    Subtract "subtract" None;
    SubtractSmall "subtract_small" InRegister;
    WrappingAdd "wrapping_add" None;
    WrappingSubtract "wrapping_subtract" None;
    BitAnd "bit_and" None;
    Multiply "multiply" None;
    Quotient "quotient" None;
    Remainder "remainder" None;
    BitwiseAnd "bitwise_and" None;
    BitwiseIor "bitwise_ior" None;
    BitwiseXor "bitwise_xor" None;
    BitwiseNot "bitwise_not" None;
    ArithmeticShift "arithmetic_shift" None;

    Halt "halt" None;
    Peek "peek" None;
    Poke "poke" None;
    SetLatch "set_latch" None;
    ReadLatch "read_latch" None;
    WriteLatch "write_latch" None;
    ValueAt "value_at" None;
    SetValueAt "set_value_at" None;
    PeekByte "peek_byte" None;
    PokeByte "poke_byte" None;
    CopyWords "copy_words" None;
    FillWords "fill_words" None;
    HoldReserve "hold_reserve" None;

    ParameterCount "parameter_count" None;
    TakeKey "take_key" None;
    PutGlyph "put_glyph" None;
    ShowsGlyph "shows_glyph" None;
    Scroll "scroll" None;
    Pixel "pixel" None;

    FlonumAdd "flonum_add" None;
    FlonumSubtract "flonum_subtract" None;
    FlonumMultiply "flonum_multiply" None;
    FlonumDivide "flonum_divide" None;
    FlonumSqrt "flonum_sqrt" None;
    IfFlonumLess "if_flonum_less" Then;
    IfFlonumEqual "if_flonum_equal" Then;
}

impl Op {
    /// The operation whose handler has this label.
    pub fn named(label: &str) -> Option<Op> {
        Op::ALL.iter().copied().find(|op| op.label() == label)
    }

    /// Whether it is a branch, whose operand is the code to run if its test holds.
    pub fn is_branch(self) -> bool {
        self.operand() == Operand::Then
    }

    /// Whether it never goes on to field 2 of its rib.
    pub(crate) fn is_last(self) -> bool {
        use Op::*;
        matches!(self, Return | TailCall | TailCallGlobal | JumpPacked | Apply | CallWithContinuation | Halt)
    }

    pub(crate) fn computes_a_flonum(self) -> bool {
        use Op::*;
        matches!(self, FlonumAdd | FlonumSubtract | FlonumMultiply | FlonumDivide | FlonumSqrt)
    }

    /// Whether its operand is a stack cell's offset in words.
    pub(crate) fn takes_offset(self) -> bool {
        matches!(self, Op::Local | Op::RightLocal | Op::Store)
    }

    /// Whether its operand is a bare count.
    pub(crate) fn takes_count(self) -> bool {
        use Op::*;
        matches!(
            self,
            Drop | Arguments | Return | Slide | Loop | EnterClosure | EnterRest | AddSmall | SubtractSmall
        )
    }
}
