//! The binary operators of expressions, in assembly and in the debugger: how they group, and what they compute.

/// How tightly an operator binds, from 1 up, and its spelling. As in Rust, `a & 1 == 0` compares `a & 1`.
pub fn operator(text: &str) -> Option<(u8, &'static str)> {
    const LEVELS: [&[&str]; 9] = [
        &["||"],
        &["&&"],
        &["==", "!=", "<", "<=", ">", ">="],
        &["|"],
        &["^"],
        &["&"],
        &["<<", ">>"],
        &["+", "-"],
        &["*", "/", "%"],
    ];
    (1..).zip(LEVELS).find_map(|(level, known)| Some((level, *known.iter().find(|&&known| known == text)?)))
}

/// A source of operands and operators. Each user has operands of its own, and builds its own result.
pub trait Parser {
    /// What an expression is parsed into.
    type Tree;
    /// Why text is no expression.
    type Error;
    /// What the parser wants to know of an operator afterwards, such as its place.
    type Mark;

    /// Parses one operand, with any prefix operators. `depth` is how many expressions lie around it.
    fn operand(&mut self, depth: usize) -> Result<Self::Tree, Self::Error>;

    /// The spelling of the next token, if it may be an operator.
    fn peek(&self) -> Option<&str>;

    /// Takes that token.
    fn take(&mut self) -> Self::Mark;

    /// Joins two operands.
    fn join(
        &mut self,
        left: Self::Tree,
        operator: (&'static str, Self::Mark),
        right: Self::Tree,
    ) -> Self::Tree;

    /// expression = operand (operator operand)*, for as long as the operators bind tighter than `looser`.
    fn expression(&mut self, looser: u8, depth: usize) -> Result<Self::Tree, Self::Error> {
        let mut left = self.operand(depth)?;
        while let Some((level, spelling)) = self.peek().and_then(operator).filter(|found| found.0 > looser) {
            let mark = self.take();
            let right = self.expression(level, depth + 1)?;
            left = self.join(left, (spelling, mark), right);
        }
        Ok(left)
    }
}

/// The value of `left operator right`, or why it has none. A comparison gives 1 or 0.
pub fn apply(operator: &str, left: i64, right: i64) -> Result<i64, &'static str> {
    let value = match operator {
        "/" | "%" if right == 0 => return Err("division by zero"),
        "<<" | ">>" if !(0..63).contains(&right) => return Err("a shift must be by 0 to 62 bits"),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "<<" => left.checked_mul(1 << right),
        ">>" => Some(left >> right),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "==" => Some((left == right).into()),
        "!=" => Some((left != right).into()),
        "<" => Some((left < right).into()),
        "<=" => Some((left <= right).into()),
        ">" => Some((left > right).into()),
        ">=" => Some((left >= right).into()),
        "&&" => Some((left != 0 && right != 0).into()),
        "||" => Some((left != 0 || right != 0).into()),
        _ => return Err("there is no such operator"),
    };
    value.ok_or("the result does not fit in 64 bits")
}
