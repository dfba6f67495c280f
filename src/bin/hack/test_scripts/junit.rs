//! Results as JUnit XML: a suite for each folder of programs, and a case for each script.

use super::trial::{self, Trial, Verdict};

pub fn write(trials: &[Trial]) -> String {
    let suites: String = trials.chunk_by(|left, right| left.folder == right.folder).map(suite).collect();
    let counts = counts(trials);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n{suites}</testsuites>\n")
}

fn suite(trials: &[Trial]) -> String {
    let name = trials[0].folder.map_or("hack test".into(), |folder| escape(&folder.to_string_lossy()));
    let cases: String = trials.iter().map(|trial| case(&name, trial)).collect();
    format!("  <testsuite name=\"{name}\" {}>\n{cases}  </testsuite>\n", counts(trials))
}

fn case(escaped_suite: &str, trial: &Trial) -> String {
    let (name, reason) = (escape(&trial.script.to_string_lossy()), escape(&trial.reason()));
    let mut contents = match &trial.result {
        Err(failure) => {
            format!("      <failure message=\"{reason}\">{}</failure>\n", escape(&failure.to_string()))
        }
        Ok(_) if trial.verdict() == Verdict::Skip => format!("      <skipped message=\"{reason}\"/>\n"),
        Ok(_) => String::new(),
    };
    let notes = escape(&trial.render_notes(false));
    if !notes.is_empty() {
        contents += &format!("      <system-out>{notes}</system-out>\n");
    }
    let end = if contents.is_empty() { "/>".to_owned() } else { format!(">\n{contents}    </testcase>") };
    format!("    <testcase classname=\"{escaped_suite}\" name=\"{name}\"{end}\n")
}

fn counts(trials: &[Trial]) -> String {
    let [_, failed, skipped] = trial::tally(trials);
    format!(r#"tests="{}" failures="{failed}" errors="0" skipped="{skipped}""#, trials.len())
}

/// Text that stays text, in an element or between double quotes.
fn escape(text: &str) -> String {
    // XML has no way to write these, not even an escape.
    let is_illegal =
        |character| matches!(character, '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
    let text = text.replace(is_illegal, "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_and_control_characters_stay_text() {
        assert_eq!(super::escape("\"/><a>&lt;\x1B\n"), "&quot;/&gt;&lt;a&gt;&amp;lt;\u{FFFD}\n");
    }
}
