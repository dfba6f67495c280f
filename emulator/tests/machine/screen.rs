//! Both screens, as text and as pixels.

use std::collections::HashSet;

use hack_emulator::Machine;

use crate::{HALT, classic, flat};

fn showing(code: u8) -> Machine {
    let mut machine = flat(HALT);
    machine.write(1024, code.into()).unwrap();
    machine
}

/// The pixels of a glyph, row by row.
fn glyph(code: u8) -> Vec<Vec<u8>> {
    let picture = showing(code).screen().picture();
    picture.pixels.chunks(picture.width).take(14).map(|row| row[..9].to_vec()).collect()
}

#[test]
fn characters_are_two_to_a_word_with_the_low_byte_on_the_left() {
    let mut machine = flat(HALT);
    machine.write(1024, u16::from_le_bytes(*b"Hi")).unwrap();
    machine.write(0x7E7, u16::from_le_bytes([0x82, 0xDB])).unwrap();
    assert_eq!(machine.screen().text(), format!("Hi{}{}é█\n", "\n".repeat(24), " ".repeat(78)));
    let picture = machine.screen().picture();
    assert_eq!((picture.width, picture.height, picture.pixels.last()), (720, 350, Some(&1)));
}

#[test]
fn every_code_but_the_blanks_has_a_character_and_a_glyph_of_its_own() {
    let visible = || (0..=255).filter(|code| ![0, 32, 255].contains(code));
    assert_eq!(visible().map(|code| showing(code).screen().text()).collect::<HashSet<_>>().len(), 253);
    assert_eq!(visible().chain([0]).map(glyph).collect::<HashSet<_>>().len(), 254);
}

#[test]
fn blocks_and_lines_join_up() {
    let [full, lower, left, right, upper] = [0xDB, 0xDC, 0xDD, 0xDE, 0xDF].map(|code| glyph(code).concat());
    let union = |one: &[u8], other: &[u8]| one.iter().zip(other).map(|(a, b)| a + b).collect::<Vec<_>>();
    assert_eq!(full, [1; 9 * 14]);
    assert_eq!((union(&lower, &upper), union(&left, &right)), (full.clone(), full));
    assert_eq!(upper.iter().sum::<u8>(), 9 * 7);

    let (across, down, cross) = (glyph(0xC4), glyph(0xB3), glyph(0xC5));
    assert!(across.contains(&vec![1; 9]) && down.iter().all(|row| *row == down[0]));
    assert_eq!(
        cross.concat(),
        union(&across.concat(), &down.concat()).iter().map(|n| *n.min(&1)).collect::<Vec<_>>()
    );
}

#[test]
fn classic_pixels_have_the_lowest_bit_on_the_left() {
    let mut machine = classic(HALT);
    machine.write(0x4000, 0b1001).unwrap();
    machine.write(0x5FFF, 0x8000).unwrap();
    let picture = machine.screen().picture();
    let ink: Vec<_> = (0..picture.pixels.len()).filter(|&index| picture.pixels[index] == 1).collect();
    assert_eq!((picture.width, picture.height, ink), (512, 256, vec![0, 3, 512 * 256 - 1]));
    assert_eq!(machine.screen().text(), format!("⠁⠈{}{}⢀\n", "\n".repeat(63), " ".repeat(255)));
}
