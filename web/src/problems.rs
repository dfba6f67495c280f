//! Errors, warnings and a script's verdict, in the form that the editor marks them in.

use hack_assembler::{Diagnostic, Excerpt};
use hack_emulator::script::{Failure, Outcome};
use serde_json::{Value, json};

use crate::disk::Disk;

pub fn problems(diagnostics: &[Diagnostic], disk: &Disk) -> Value {
    let problem = |diagnostic: &Diagnostic| {
        json!({
            "isError": diagnostic.is_error(),
            "message": diagnostic.message(),
            "hint": diagnostic.hint(),
            "text": diagnostic.to_string(),
            "places": diagnostic.excerpts().iter().filter_map(|each| place(each, disk)).collect::<Value>(),
        })
    };
    diagnostics.iter().map(problem).collect()
}

/// A place in one of the user's files. Its columns count as JavaScript does, in UTF-16.
fn place(excerpt: &Excerpt, disk: &Disk) -> Option<Value> {
    let column = |byte| excerpt.line[..byte].encode_utf16().count();
    Some(json!({
        "file": disk.find(&excerpt.file)?,
        "line": excerpt.number,
        "from": column(excerpt.marked.start),
        "to": column(excerpt.marked.end),
        "label": excerpt.label,
    }))
}

pub fn verdict(verdict: &Result<Outcome, Failure>) -> Value {
    let failure = match verdict {
        Ok(Outcome::Matched(rows)) => return json!({ "hasPassed": true, "matches": rows }),
        Ok(_) => return json!({ "hasPassed": true, "matches": null }),
        Err(failure) => failure,
    };
    // A row is its heading, and then its cells between bars.
    let cells = |row: &str| row.trim_end().trim_end_matches('|').split('|').map(str::trim).collect::<Value>();
    let wrong = failure.diagnostics().first().and_then(|diagnostic| diagnostic.excerpts().first());
    json!({
        "hasPassed": false,
        "message": failure.message(),
        "rows": failure.rows().unwrap_or_default().lines().map(cells).collect::<Value>(),
        "wrongColumn": wrong.map(|cell| cell.line[..cell.marked.start].matches('|').count()),
        "wrongWord": failure.wrong_word(),
    })
}
