//! Values as text.

use super::View;
use crate::word::{
    self, BIGNUM, CHARACTER, COMPNUM, FLONUM, INTEGER, PAIR, PROCEDURE, RATNUM, STRING, SYMBOL, VECTOR,
};

impl View<'_> {
    pub fn show(self, value: u16, width: usize) -> String {
        let mut text = String::new();
        self.write(value, width, &mut text);
        match text.char_indices().nth(width) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        }
    }

    /// Every step adds a character, so stopping at `width` also bounds circular data.
    fn write(self, value: u16, width: usize, out: &mut String) {
        let fields = self.fields(value);
        let tag = fields.and_then(|fields| word::integer(fields[2]));
        match (fields, tag) {
            (Some(_), Some(PAIR)) => self.write_list(value, width, out),
            (Some([cells, ..]), Some(VECTOR)) => {
                out.push('#');
                self.write_list(cells, width, out);
            }
            _ => *out += &self.atom(value).unwrap_or_else(|| format!("#<rib {value}>")),
        }
    }

    fn write_list(self, mut rest: u16, width: usize, out: &mut String) {
        out.push('(');
        let mut separator = "";
        while let Some([element, next, _]) = self.tagged(rest, PAIR) {
            *out += std::mem::replace(&mut separator, " ");
            if out.chars().count() > width {
                return;
            }
            self.write(element, width, out);
            rest = next;
        }
        if rest != self.constant("NIL") && out.chars().count() <= width {
            *out += " . ";
            self.write(rest, width, out);
        }
        out.push(')');
    }

    fn atom(self, value: u16) -> Option<String> {
        if let Some(integer) = word::integer(value) {
            return Some(integer.to_string());
        }
        if let Some(singleton) = self.inspector.singletons.iter().find(|singleton| singleton.0 == value) {
            return Some(singleton.1.into());
        }
        let Some([first, _, third]) = self.fields(value) else {
            return Some(format!("#<word {value}>"));
        };
        Some(match word::integer(third)? {
            PROCEDURE => self
                .procedure_name(value)
                .map_or("#<procedure>".into(), |name| format!("#<procedure {name}>")),
            SYMBOL => self.symbol_name(value)?,
            STRING => format!("{:?}", self.string(first)),
            CHARACTER => match word::integer(first)? as u8 {
                b' ' => "#\\space".into(),
                b'\n' => "#\\newline".into(),
                code if code.is_ascii_graphic() => format!("#\\{}", char::from(code)),
                code => format!("#\\x{code:x}"),
            },
            BIGNUM | FLONUM | RATNUM | COMPNUM => self.number(value)?,
            tag => format!("#<rib {value} with tag {tag}>"),
        })
    }

    fn string(self, cells: u16) -> String {
        String::from_utf8_lossy(&self.elements(cells).map(|code| code as u8).collect::<Vec<_>>()).into()
    }

    /// The packed text that an integer is the address of, if it is one.
    pub fn text(self, value: u16) -> Option<String> {
        let words = (value & !INTEGER..INTEGER).map(|address| self.text_word(address));
        let length =
            words.clone().position(|word| word & INTEGER != 0).filter(|_| value >= self.constant("TEXTS"))?;
        let bytes = words.take(length + 1).flat_map(|word| (word & !INTEGER).to_le_bytes());
        Some(bytes.filter(|&byte| byte != 0).map(char::from).collect())
    }

    pub fn symbol_name(self, symbol: u16) -> Option<String> {
        if let Some(variable) = self.inspector.variables.get(&symbol) {
            return Some(variable.clone());
        }
        let name = self.tagged(symbol, SYMBOL)?[1];
        self.tagged(name, STRING).map(|string| self.string(string[0])).or_else(|| self.text(name))
    }

    /// A breakpoint asks this of every symbol again and again, so most are ruled out by their first letter.
    pub fn is_named(self, symbol: u16, name: &str) -> bool {
        if let Some(variable) = self.inspector.variables.get(&symbol) {
            return variable == name;
        }
        let text = self.fields(symbol).map(|fields| fields[1]).filter(|&text| text & INTEGER != 0);
        text.is_none_or(|text| name.as_bytes().first() == Some(&(self.text_word(text & !INTEGER) as u8)))
            && self.symbol_name(symbol).is_some_and(|known| known == name)
    }

    fn procedure_name(self, procedure: u16) -> Option<String> {
        let holds_it = |&symbol: &u16| self.fields(symbol).is_some_and(|fields| fields[0] == procedure);
        let by_symbol = self.symbols().find(holds_it).and_then(|symbol| self.symbol_name(symbol));
        by_symbol.or_else(|| self.compiled_location(self.first_instruction(procedure)?)?.procedure)
    }
}
