//! Results as a table, a line each.

use std::path::Path;

use super::trial::{Trial, one_line};

pub fn draw(trials: &[&Trial]) -> String {
    let name = |path: &Path| one_line(&path.to_string_lossy());
    let heading = ["folder", "script", "verdict", "reason"].map(String::from);
    let cells = |trial: &&Trial| {
        [
            trial.folder.map(name).unwrap_or_default(),
            name(trial.script),
            trial.verdict().to_string(),
            trial.reason(),
        ]
    };
    let rows: Vec<[String; 4]> = [heading].into_iter().chain(trials.iter().map(cells)).collect();

    let first = if trials.iter().any(|trial| trial.folder.is_some()) { 0 } else { 1 };
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = [width(0), width(1), width(2), 0];
    let line = |row: &[String; 4]| {
        let cells = row.iter().zip(widths).skip(first).map(|(cell, width)| format!("{cell:width$}"));
        cells.collect::<Vec<_>>().join("  ") + "\n"
    };
    rows.iter().map(line).collect()
}
