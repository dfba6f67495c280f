//! The RIBN inside a host's source: which format its `replace` annotations ask for, and their text.

use rsc_front::annotation::{Call, Features, HostFile, elements, join, text_of};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::Constant;
use rsc_graph::ribn::{Alphabet, Compression, Encoding, Format};

/// The format that the host's first live call of an `encode` function asks for.
pub fn format(host_file: &HostFile, features: &Features, encoding: Encoding, input: &[u8]) -> Result<Format> {
    let mut asked = None;
    host_file.dry_run(features, &mut |call| {
        Some(alphabet(call, encoding)?.map(|alphabet| {
            asked.get_or_insert(alphabet);
            String::new()
        }))
    })?;
    let alphabet = asked.ok_or_else(|| {
        Diagnostic::new("the host file has no place for the program")
            .help("it needs an annotation such as `@@(replace \"RIBN\" (encode 92))@@`")
    })?;

    let is_bytes = alphabet == Alphabet::bytes();
    let compression = match (features.is_on("compression/lzss/2b"), features.is_on("compression/lzss/tag")) {
        (false, false) => Compression::None,
        (true, false) if is_bytes => Compression::TwoByte,
        (false, true) if !is_bytes => Compression::Tag,
        (true, false) => {
            return Err(Diagnostic::new("`compression/lzss/2b` needs the optimal encoding, as bytes"));
        }
        (false, true) => return Err(Diagnostic::new("`compression/lzss/tag` needs a RIBN in base 92")),
        (true, true) => {
            return Err(Diagnostic::new("choose one of `compression/lzss/2b` and `compression/lzss/tag`"));
        }
    };
    let format = Format { encoding, compression, alphabet };
    if compression == Compression::TwoByte && input.iter().any(|&byte| usize::from(byte) >= format.base()) {
        return Err(Diagnostic::new(format!(
            "with `compression/lzss/2b`, the input's bytes must be below {}",
            format.base()
        )));
    }
    Ok(format)
}

/// The value of a call of one of the `encode` functions.
pub fn answer(call: &Call, codes: &[u8], format: &Format) -> Option<std::result::Result<String, String>> {
    let characters = codes.iter().map(|&code| format.alphabet.character(code));
    Some(alphabet(call, format.encoding)?.and_then(|alphabet| {
        if alphabet.len() != format.alphabet.len() {
            return Err("this asks for another base than an earlier annotation".into());
        }
        Ok(match call.arguments.iter().filter_map(text_of).collect::<Vec<_>>().as_slice() {
            [_, prefix, separator, suffix] => {
                let numbers = characters.map(|character| u32::from(character).to_string());
                format!("{prefix}{}{suffix}", join(numbers, separator))
            }
            _ => characters.collect(),
        })
    }))
}

/// `None` if the call is not one of an `encode` function.
fn alphabet(call: &Call, encoding: Encoding) -> Option<std::result::Result<Alphabet, String>> {
    let texts: Option<Vec<String>> = call.arguments.iter().map(text_of).collect();
    let texts: Vec<&str> = texts.iter().flatten().map(String::as_str).collect();
    let is_optimal = encoding == Encoding::Optimal;
    Some(match (call.function, texts.as_slice()) {
        ("encode" | "encode-as-string", ["92" | "auto"]) => Ok(Alphabet::base_92()),
        ("encode" | "encode-as-string", _) => Err(format!("expected `({} 92)`", call.function)),
        ("encode-as-bytes", ["256" | "auto", _, _, _]) if is_optimal => Ok(Alphabet::bytes()),
        ("encode-as-bytes", ["92" | "auto", _, _, _]) => Ok(Alphabet::base_92()),
        ("encode-as-bytes", ["256", _, _, _]) => Err("base 256 needs the optimal encoding".into()),
        ("encode-as-bytes", _) => {
            Err("expected `(encode-as-bytes BASE PREFIX SEPARATOR SUFFIX)`, with BASE 92, 256 or \"auto\""
                .into())
        }
        ("encode-writable-ascii", _) => {
            let excluded: String = call.arguments.iter().map(characters_in).collect();
            Alphabet::writable_ascii(&excluded, call.pattern)
                .ok_or_else(|| "`encode-writable-ascii` takes three different printable characters".into())
        }
        _ => return None,
    })
}

/// A string, a character, a character's code, or a list of those.
fn characters_in(datum: &Constant) -> String {
    match (datum, elements(datum)) {
        (_, Some(items)) => items.iter().map(characters_in).collect(),
        (Constant::Fixnum(code), _) => char::from_u32(*code as u32).into_iter().collect(),
        _ => text_of(datum).unwrap_or_default(),
    }
}
