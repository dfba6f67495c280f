//! The Python host's output.

use crate::packers::minify::{Language, minify};
use rsc_front::error::Result;
use rsc_front::options::Options;

pub const SOURCE: &str = include_str!("../py/rvm.py");

pub fn package(source: &str, options: &Options, _: &dyn crate::Tools) -> Result<Vec<u8>> {
    let script = if options.minify {
        self_extracting(&minify(source, SOURCE, Language::Python))
    } else {
        source.to_owned()
    };
    let interpreter = if options.executable { "#!/usr/bin/env python3\n" } else { "" };
    Ok(format!("{interpreter}{script}").into_bytes())
}

/// A script that inflates another and runs it.
fn self_extracting(script: &str) -> String {
    const BEST: u8 = 10;
    let deflated = miniz_oxide::deflate::compress_to_vec_zlib(script.as_bytes(), BEST);
    format!("import base64,zlib;exec(zlib.decompress(base64.b85decode('{}')))\n", base_85(&deflated))
}

/// Five characters for four bytes, in the alphabet of RFC 1924. zlib ignores the padding at the end.
fn base_85(bytes: &[u8]) -> String {
    let digits: Vec<char> =
        ('0'..='9').chain('A'..='Z').chain('a'..='z').chain("!#$%&()*+-;<=>?@^_`{|}~".chars()).collect();
    let mut text = String::new();
    for group in bytes.chunks(4) {
        let value = (0..4).fold(0, |value, index| value << 8 | u32::from(*group.get(index).unwrap_or(&0)));
        text.extend((0..5).rev().map(|place| digits[(value / 85_u32.pow(place) % 85) as usize]));
    }
    text
}
