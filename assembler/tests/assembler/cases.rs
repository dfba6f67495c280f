//! Each file in tests/cases ends with lines that start with `//>`: its messages, and then its words.
//! With `HACK_BLESS=1` the test writes those lines, to be read in the diff.

use std::path::Path;
use std::{env, fs};

use hack_assembler::{Assembly, Instruction, assemble_with, read_text};

const MARK: &str = "//>";

fn transcript(folder: &Path, name: &str, source: &str) -> String {
    let lines: Vec<String> = match assemble_with(name, source, |path| read_text(&folder.join(path))) {
        Err(error) => vec![error.to_string()],
        Ok(Assembly { image, warnings, .. }) => {
            let words = (image.board.rom_start()..).zip(&image.words).map(|(address, &word)| {
                let meaning =
                    if image.is_data(address) { format!("#{word}") } else { Instruction(word).to_string() };
                format!("{address:4} {word:016b} {meaning}")
            });
            warnings.iter().map(ToString::to_string).chain(words).collect()
        }
    };
    lines.join("\n").lines().map(|line| format!("{MARK} {line}").trim_end().to_owned() + "\n").collect()
}

#[test]
fn every_case_gives_what_it_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.is_file()).collect();
    assert!(!paths.is_empty());
    let mut failures = String::new();
    for path in paths {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = read_text(&path).unwrap();
        let (source, expected) = text.split_at(text.find(MARK).unwrap_or(text.len()));
        let actual = transcript(&folder, name, source);
        if env::var_os("HACK_BLESS").is_some() {
            fs::write(&path, format!("{source}{actual}")).unwrap();
        } else if expected.is_empty() || actual != expected {
            failures += &format!("{name} should give\n{expected}but gives\n{actual}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}
