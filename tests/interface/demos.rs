//! The programs that ship.

use std::collections::BTreeSet;
use std::fs;

use libtest_mimic::Trial;

use crate::support::commands::{hack, project_path};
use crate::{cells, last_screen};

pub fn all() -> Vec<Trial> {
    crate::trials![
        every_rom_is_listed,
        hello_greets,
        mandelbrot_is_symmetric_and_has_its_bulbs,
        the_plot_goes_through_its_points,
        life_moves_its_glider,
        the_threads_all_draw,
        the_typewriter_types_and_wraps,
        the_sketch_follows_the_arrows,
        the_endless_ones_last_a_billion_instructions,
    ]
}

fn every_rom_is_listed() {
    let list = hack(&["run"], "").success();
    let listed: BTreeSet<_> =
        list.lines().skip(2).map(|line| line.split_whitespace().next().unwrap().into()).collect();
    let files = fs::read_dir(project_path("roms")).unwrap().map(|entry| entry.unwrap().path());
    assert_eq!(listed, files.map(|path| path.file_stem().unwrap().to_owned()).collect());
}

fn hello_greets() {
    assert_eq!(cells(&last_screen(&["run", "hello"], "", 0)[12], 35, 12), "Hello, Hack!");
}

fn mandelbrot_is_symmetric_and_has_its_bulbs() {
    let screen = last_screen(&["run", "mandelbrot"], "", 0);
    assert!(screen.iter().eq(screen.iter().rev()));
    let is_inside = |x: f64, y: f64| {
        let (column, row) = (52.0 + x * 64.0 / 3.0, 12.0 + y * 64.0 / 6.0);
        cells(&screen[row.round() as usize], column.round() as usize, 1) == "█"
    };
    assert!(is_inside(0.0, 0.0) && is_inside(-1.0, 0.0) && is_inside(-0.12, 0.75));
    assert!(!is_inside(0.5, 0.0) && !is_inside(-0.75, 0.3) && !is_inside(-2.1, 0.0));
}

fn is_set(screen: &[String], x: usize, y: usize) -> bool {
    ["█", ["▀", "▄"][y % 2]].contains(&&*cells(&screen[y / 2], x, 1))
}

fn the_plot_goes_through_its_points() {
    let screen = last_screen(&["run", "plot"], "", 0);
    let height = |step: usize| {
        let x = step as f64 / 6.0;
        (24.0 - 22.0 * (-x / 5.0).exp() * (2.0 * x).cos()).round() as usize
    };
    for step in 0..=72 {
        let points: Vec<usize> = (0..50).filter(|&y| is_set(&screen, 4 + step, y)).collect();
        let near = [step.saturating_sub(1), step, step + 1].map(height);
        let span = *near.iter().min().unwrap()..=*near.iter().max().unwrap();
        assert!(points.contains(&height(step)) && points.iter().all(|y| span.contains(y)), "step {step}");
    }
    assert_eq!([1, 12, 23].map(|row| cells(&screen[row], 0, 5)), ["   1▀", "   0┼", "  -1┤"]);
}

/// The live cells in the glider's corner after each key, which is one generation.
fn life_after(generations: usize) -> BTreeSet<(usize, usize)> {
    let screen = last_screen(&["run", "life"], &(".".repeat(generations) + "q"), 0);
    assert!(screen[24].starts_with(&format!("Generation {generations} ")));
    let points = (0..20).flat_map(|x| (0..20).map(move |y| (x, y)));
    points.filter(|&(x, y)| is_set(&screen, x, y)).collect()
}

fn life_moves_its_glider() {
    let phases = [[(3, 2), (4, 3), (2, 4), (3, 4), (4, 4)], [(2, 3), (4, 3), (3, 4), (4, 4), (3, 5)]];
    for generations in [0, 1, 4, 21] {
        let moved = phases[generations % 4].map(|(x, y)| (x + generations / 4, y + generations / 4));
        assert_eq!(life_after(generations), moved.into(), "generation {generations}");
    }
}

/// The triangle's thread never waits, so the others draw only if it is pre-empted.
fn the_threads_all_draw() {
    let run = || last_screen(&["run", "threads", "--max-cycles", "5e7"], "", 3);
    let screen = run();
    let points = |from: usize| (from..from + 38).flat_map(|x| (2..22).map(move |y| (x, y)));
    let count = |from| points(from).filter(|&(x, y)| is_set(&screen, x, y)).count();
    assert!(count(1) > 50 && count(41) == 1, "{screen:#?}");
    assert!(!is_set(&screen, 45, 5), "the ball has not moved");
    assert_eq!(cells(&screen[13], 2, 25), "    2    3    5    7   11");
    assert!(cells(&screen[13], 41, 8).chars().all(|wall| "/\\".contains(wall)), "{screen:#?}");
    assert_eq!(run(), screen);
    assert_eq!(hack(&["run", "threads", "--max-cycles", "5e7"], "q").status, Some(0));
}

fn the_typewriter_types_and_wraps() {
    let typed = format!("Hello\n{}z\x1B", "xy".repeat(40));
    assert_eq!(last_screen(&["run", "typewriter"], &typed, 0)[..3], ["Hello", &"xy".repeat(40), "z"]);
}

fn the_sketch_follows_the_arrows() {
    let arguments = ["run", "sketch", "--dump", "19983..19986", "--dump", "20496"];
    let dump = hack(&arguments, "\x1B[A\x1B[C\x1B").success();
    assert_eq!(dump, "19983: 0\n19984: -1\n19985: -1\n19986: 0\n20496: -1\n");
}

fn the_endless_ones_last_a_billion_instructions() {
    // The snake takes ten steps after its turn to reach the wall, and Enter starts a game again.
    for (name, keys) in
        [("life", "r...................."), ("snake", " w..........\n"), ("blocks", "aw  d \n")]
    {
        let outcome = hack(&["run", name, "--max-cycles", "2e9"], keys.repeat(2000));
        assert_eq!((outcome.status, &*outcome.stdout), (Some(3), ""), "{name}");
    }
}
