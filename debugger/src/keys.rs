//! `type`.

use anyhow::Context;
use hack_emulator::key;

use crate::Debugger;
use crate::commands::Call;

pub fn type_text(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    let quoted = call.arguments.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let mut rest = quoted.unwrap_or(call.arguments);
    let mut keys = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (codes, length) = match rest.as_bytes() {
            // This starts a Scheme character, such as `#\n`.
            [b'#', b'\\', ..] => (vec![b'#'.into(), b'\\'.into()], 2),
            [b'\\', b'n', ..] => (vec![key::ENTER], 2),
            [b'\\', b'b', ..] => (vec![key::BACKSPACE], 2),
            [b'\\', b'e', ..] => (vec![key::ESCAPE], 2),
            [b'\\', b'\\', ..] => (vec![b'\\'.into()], 2),
            [b'\\', b'{', ..] => {
                let code = rest[2..]
                    .split_once('}')
                    .and_then(|(digits, _)| Some((digits.parse().ok()?, digits.len())));
                let (code, digits) = code.context("a key's code is written \\{130}")?;
                (vec![code], digits + r"\{}".len())
            }
            _ => (call.host.character_keys(first), first.len_utf8()),
        };
        keys.extend(codes);
        rest = &rest[length..];
    }
    // A Scheme program reads whole lines, and nothing happens until Enter.
    if quoted.is_none()
        && debugger.target.scheme.is_some()
        && keys.last().is_some_and(|key| (32..127).contains(key))
    {
        keys.push(key::ENTER);
    }
    for code in keys {
        debugger.timeline.machine_mut().type_key(call.host.key_code(code));
    }
    Ok(String::new())
}
