//! Prints the tables of `lib/r7rs/unicode-tables.scm`, in the formats that `unicode.scm` beside it describes.
//!
//! ```text
//! cargo run -p unicode-tables > rsc/lib/r7rs/unicode-tables.scm
//! ```

use std::collections::BTreeMap;

use regex_syntax::hir::{Class, HirKind};
use unicode_case_mapping::{UNICODE_VERSION, to_lowercase, to_titlecase, to_uppercase};

const LINE_WIDTH: usize = 100;

/// The characters beyond ASCII that change, each with what it becomes.
type Mapping = BTreeMap<i64, Vec<i64>>;

fn mapping(change: impl Fn(char) -> Vec<u32>) -> Mapping {
    let entry =
        |letter: char| (i64::from(letter as u32), change(letter).into_iter().map(i64::from).collect());
    ('\u{80}'..=char::MAX)
        .map(entry)
        .filter(|(code, to): &(_, Vec<_>)| !to.is_empty() && *to != [*code])
        .collect()
}

fn codes(padded: &[u32]) -> Vec<u32> {
    padded.iter().copied().take_while(|&code| code != 0).collect()
}

/// Where the capital is several letters, the single one that stands for it is the title case, if that is single.
fn simple_capital(letter: char) -> Vec<u32> {
    let forms = [codes(&to_uppercase(letter)), codes(&to_titlecase(letter))];
    forms.into_iter().find(|form| form.len() <= 1).unwrap_or_default()
}

/// The first code of each range that has a property, and the code after its last.
fn bounds(property: &str) -> Vec<i64> {
    let class = regex_syntax::Parser::new().parse(&format!(r"\p{{{property}}}")).expect("a known property");
    let HirKind::Class(Class::Unicode(class)) = class.kind() else { unreachable!("a property is a class") };
    class.iter().flat_map(|range| [range.start() as i64, range.end() as i64 + 1]).collect()
}

fn differences(numbers: &[i64]) -> Vec<i64> {
    numbers.iter().zip([0].iter().chain(numbers)).map(|(number, before)| number - before).collect()
}

fn leads_back(code: i64, to: &[i64], back: &Mapping) -> bool {
    back.get(&to[0]).is_some_and(|partner| partner[0] == code)
}

fn one_way(there: &Mapping, back: &Mapping) -> Vec<String> {
    let entries = there.iter().filter(|&(&code, to)| !leads_back(code, to, back));
    entries.map(|(code, to)| format!("({code} . {})", to[0])).collect()
}

/// Each run is its first capital's distance from the last run's, a count, a step, and the way to the small letter.
fn case_runs(down: &Mapping, up: &Mapping) -> Vec<String> {
    let mut runs: Vec<[i64; 4]> = Vec::new();
    for (&code, to) in down.iter().filter(|&(&code, to)| leads_back(code, to, up)) {
        match runs.last_mut() {
            Some([first, count, step, shift])
                if *shift == to[0] - code
                    && (code == *first + *count * *step || *count == 1 && code == *first + 2) =>
            {
                (*step, *count) = ((code - *first) / *count, *count + 1);
            }
            _ => runs.push([code, 1, 1, to[0] - code]),
        }
    }
    let distances = differences(&runs.iter().map(|run| run[0]).collect::<Vec<_>>());
    let text =
        |(distance, [_, count, step, shift]): (i64, [i64; 4])| format!("{distance} {count} {step} {shift}");
    distances.into_iter().zip(runs).map(text).collect()
}

fn print_table(name: &str, comment: &str, items: &[impl ToString]) {
    let mut lines = vec![String::from("  '(")];
    for (index, item) in items.iter().map(ToString::to_string).enumerate() {
        match lines.last_mut() {
            Some(line) if index == 0 => *line += &item,
            Some(line) if line.len() + item.len() < LINE_WIDTH => *line += &format!(" {item}"),
            _ => lines.push(format!("    {item}")),
        }
    }
    println!("\n;; {comment}\n(define %{name}\n{}))", lines.join("\n"));
}

fn main() {
    let down = mapping(|letter| codes(&to_lowercase(letter)[..1]));
    let (up, long_up) = (mapping(simple_capital), mapping(|letter| codes(&to_uppercase(letter))));
    // Greek with an iota below has some eighty more, which are left to the simple mapping.
    let long = long_up.iter().filter(|(code, to)| to.len() > 1 && !(0x1F00..=0x1FFF).contains(*code));
    let spaced = |codes: &[i64]| codes.iter().map(i64::to_string).collect::<Vec<_>>().join(" ");
    let long: Vec<_> = long.map(|(code, to)| format!("({code} {})", spaced(to))).collect();
    let zeros: Vec<_> = bounds("Nd").chunks(2).flat_map(|range| (range[0]..range[1]).step_by(10)).collect();

    let (major, minor, patch) = UNICODE_VERSION;
    println!(";;; Facts from Unicode {major}.{minor}.{patch}, in the formats that unicode.scm describes.");
    println!(";;; Printed by `cargo run -p unicode-tables`.");
    print_table("case-runs", "Capitals and small letters that map to each other.", &case_runs(&down, &up));
    print_table("one-way-capitals", "(letter . its capital)", &one_way(&up, &down));
    print_table("one-way-small-letters", "(letter . its small letter)", &one_way(&down, &up));
    print_table("long-capitals", "(letter capital ...)", &long);
    print_table("zero-distances", "The general category Nd.", &differences(&zeros));
    print_table("whitespace-ranges", "The property White_Space.", &differences(&bounds("White_Space")));
    print_table("alphabetic-ranges", "The property Alphabetic.", &differences(&bounds("Alphabetic")));
}
