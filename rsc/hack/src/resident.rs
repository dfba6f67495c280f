//! The library's procedures that are the last to be packed.

use std::collections::{HashMap, HashSet};

use rvm_hack::{Code, Graph, Place};

use rsc_front::source::Sources;

/// Those that the REPL runs for nearly every line: to unpack them would take longer than the line does.
pub const RESIDENT: &str = include_str!("resident.txt");

/// Ends a line of a resident procedure that may be packed, with the code that only leads to it.
const SELDOM: &str = "; seldom";

/// Has the library packed, but for the procedures whose names are among the words of `resident`.
pub fn pack_library(graph: &mut Graph, main: Code, resident: &str, sources: &Sources) {
    let resident: HashSet<&str> = resident.split_whitespace().collect();
    let mut by_file = HashMap::<u32, Vec<bool>>::new();
    let is_seldom = |Place { file, line, .. }| {
        let lines = by_file.entry(file).or_insert_with(|| {
            let text = sources.text(file);
            let is_cold = |(line, name): (&str, Option<&str>)| {
                line.ends_with(SELDOM) || name.is_some_and(|name| !resident.contains(name))
            };
            text.lines().zip(definitions(&text)).map(is_cold).collect()
        });
        lines.get((line as usize).wrapping_sub(1)) == Some(&true)
    };
    graph.pack_library(main, |name| resident.contains(name), is_seldom);
}

/// For each line of a library file, the procedure or keyword whose definition it is part of.
/// A macro or an integrable procedure does not count: its code belongs wherever it is used.
pub fn definitions(text: &str) -> impl Iterator<Item = Option<&str>> {
    let mut current = None;
    text.lines().map(move |line| {
        if line.starts_with('(') {
            let mut words = line.split(['(', ')', ' ']).filter(|word| !word.is_empty());
            let defines = matches!(words.next(), Some("define" | "define-override" | "%define-keyword"));
            current = words.next().filter(|_| defines);
        }
        current
    })
}
