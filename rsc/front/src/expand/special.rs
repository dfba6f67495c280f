//! The special forms that the expander knows by itself.

use crate::error::Diagnostic;
use crate::syntax::Syntax;

macro_rules! special_forms {
    ($($variant:ident $name:literal $usage:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Special { $($variant),* }

        impl Special {
            pub const ALL: &[Special] = &[$(Special::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Special::$variant => $name),* }
            }

            fn operands(self) -> &'static str {
                match self { $(Special::$variant => $usage),* }
            }
        }
    };
}

special_forms! {
    Quote "quote" "DATUM",
    Quasiquote "quasiquote" "TEMPLATE",
    Unquote "unquote" "EXPRESSION",
    UnquoteSplicing "unquote-splicing" "EXPRESSION",
    Lambda "lambda" "(PARAMETER ...) BODY ...",
    If "if" "TEST THEN [ELSE]",
    Set "set!" "VARIABLE EXPRESSION",
    Begin "begin" "FORM ...",
    Define "define" "VARIABLE EXPRESSION) or (define (NAME PARAMETER ...) BODY ...",
    Let "let" "[NAME] ((VARIABLE EXPRESSION) ...) BODY ...",
    LetStar "let*" "((VARIABLE EXPRESSION) ...) BODY ...",
    Letrec "letrec" "((VARIABLE EXPRESSION) ...) BODY ...",
    Do "do" "((VARIABLE START [STEP]) ...) (TEST RESULT ...) COMMAND ...",
    And "and" "TEST ...",
    Or "or" "TEST ...",
    Cond "cond" "(TEST EXPRESSION ...) ... [(else EXPRESSION ...)]",
    Case "case" "KEY ((DATUM ...) EXPRESSION ...) ... [(else EXPRESSION ...)]",
    Else "else" "",
    Arrow "=>" "",
    Delay "delay" "EXPRESSION",
    DefineSyntax "define-syntax" "KEYWORD (syntax-rules ...)",
    LetSyntax "let-syntax" "((KEYWORD (syntax-rules ...)) ...) BODY ...",
    LetrecSyntax "letrec-syntax" "((KEYWORD (syntax-rules ...)) ...) BODY ...",
    SyntaxRules "syntax-rules" "[ELLIPSIS] (LITERAL ...) ((KEYWORD PATTERN ...) TEMPLATE) ...",
    Ellipsis "..." "",

    Underscore "_" "",
    When "when" "TEST EXPRESSION ...",
    Unless "unless" "TEST EXPRESSION ...",
    LetrecStar "letrec*" "((VARIABLE EXPRESSION) ...) BODY ...",
    SyntaxError "syntax-error" "\"message\" DATUM ...",
    CondExpand "cond-expand" "(REQUIREMENT FORM ...) ...",
    Include "include" "\"file\" ...",
    IncludeFolded "include-ci" "\"file\" ...",
    Import "import" "IMPORT-SET ...",
    DefineLibrary "define-library" "(NAME ...) DECLARATION ...",
    ErMacroTransformer "er-macro-transformer" "(lambda (FORM RENAME COMPARE) BODY ...)",

    RibbitInclude "##include" "\"file\") or (##include (ribbit \"library\")",
    IncludeOnce "##include-once" "\"file\") or (##include-once (ribbit \"library\")",
    IncludeString "##include-string" "\"file\"",
    Export "export" "NAME ... (NAME PUBLIC-NAME) ...",
    UseFeature "use-feature" "FEATURE ... (FEATURE VALUE) ...",
    IfFeature "if-feature" "CONDITION THEN [ELSE]",
    DefineFeature "define-feature" "",
    DefinePrimitive "define-primitive" "",
    DefineMacro "define-macro" "(KEYWORD PARAMETER ...) BODY ...",
    DefineExpander "define-expander" "(KEYWORD FORM EXPAND) BODY ...",

    CInclude "c-include" "\"header\"",
    CSystemInclude "c-system-include" "\"header\"",
    CLink "c-link" "\"library\") or (c-link \"file.c\"",
    DefineC "define-c" "RESULT NAME (TYPE ...)) or (define-c RESULT (NAME \"c_name\") (TYPE ...)",
    DefineCConst "define-c-const" "TYPE NAME ... (NAME \"c_name\") ...",
    DefineCType "define-c-type" "C-TYPE [predicate: NAME] [address: NAME]",

    DefineIntegrable "define-integrable" "(NAME PARAMETER ...) BODY ...",
    DefineOverride "define-override" "NAME EXPRESSION",
    IncludeSpare "%include-spare" "\"library\" NAME ...",
    RawPrimitivesOnly "%raw-primitives-only" "",
    HostConstant "%host-constant" "DATUM",
    StandardVariables "%standard-variables" "",
    SrfiText "%srfi-text" "FEATURE",
    Environment "%environment" "NAME ...",
}

impl Special {
    /// Whether R4RS reserves the name. A program of that report may use any other for a procedure.
    pub fn is_in_r4rs(self) -> bool {
        self as u8 <= Special::Ellipsis as u8
    }

    /// Whether it is one of the forms for calling C.
    pub fn is_for_c(self) -> bool {
        (Special::CInclude as u8..=Special::DefineCType as u8).contains(&(self as u8))
    }

    /// The error for a use of this form, or a part of one, that has the wrong shape.
    pub fn malformed(self, part: &Syntax) -> Diagnostic {
        let name = self.name();
        Diagnostic::at(part.span, format!("malformed `{name}`"))
            .help(format!("write ({name} {})", self.operands()))
    }
}

/// A use of a special form.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub special: Special,
    pub syntax: &'a Syntax,
    pub operands: &'a [Syntax],
}

impl<'a> Form<'a> {
    pub fn new(special: Special, syntax: &'a Syntax) -> Result<Self, Diagnostic> {
        match syntax.as_list() {
            Some([_, operands @ ..]) => Ok(Self { special, syntax, operands }),
            _ => Err(special.malformed(syntax)),
        }
    }

    pub fn span(self) -> crate::source::Span {
        self.syntax.span
    }

    pub fn malformed(self) -> Diagnostic {
        self.special.malformed(self.syntax)
    }

    /// A part of the form that must be a list.
    pub fn list(self, part: &'a Syntax) -> Result<&'a [Syntax], Diagnostic> {
        part.as_list().ok_or_else(|| self.special.malformed(part))
    }
}
