//! Plays the two games, by looking at the screen and pressing keys.

use hack_emulator::{Machine, Stop, key};
use libtest_mimic::Trial;
use rsc::{Options, Source};

use crate::support::commands::project_path;
use crate::{cells, last_screen};

pub fn all() -> Vec<Trial> {
    crate::trials![
        a_scripted_snake_eats_turns_and_crashes,
        a_steered_snake_grows_and_bites_itself,
        blocks_fill_and_clear_rows,
        a_scripted_game_repeats_exactly,
    ]
}

type Square = (i32, i32);

struct Game(Machine);

impl Game {
    fn start(name: &str) -> Self {
        let path = project_path(format!("roms/{name}.scm"));
        let mut game =
            Game(Machine::new(&rsc::compile_rom(Source::File(&path), &Options::default()).unwrap()));
        game.run_until_it_wants_a_key();
        game.press(' ' as u16);
        game
    }

    fn press(&mut self, code: u16) {
        self.0.type_key(code);
        self.run_until_it_wants_a_key();
    }

    fn run_until_it_wants_a_key(&mut self) {
        assert_eq!(self.0.run(self.0.cycles() + 100_000_000), Stop::KeyWanted, "{}", self.0.screen().text());
    }

    fn shows(&self, text: &str) -> bool {
        self.0.screen().text().contains(text)
    }

    /// The squares, two characters wide, that look like `look`, counted from a column and a row.
    fn squares(&self, look: &str, (left, top): (usize, usize), (width, height): Square) -> Vec<Square> {
        let rows = self.0.screen().rows();
        let all = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        all.filter(|&(x, y)| cells(&rows[top + y as usize], left + 2 * x as usize, 2) == look).collect()
    }

    fn in_field(&self, look: &str) -> Vec<Square> {
        self.squares(look, (1, 1), (39, 22))
    }

    fn in_well(&self, look: &str) -> Vec<Square> {
        self.squares(look, (30, 2), (10, 20))
    }
}

fn a_scripted_snake_eats_turns_and_crashes() {
    let screen = last_screen(&["run", "snake"], " ..........w", 0);
    assert!(screen[24].starts_with("Score: ") && !screen[24].starts_with("Score: 0"), "{screen:#?}");
    assert!(screen[24].contains("Game over"));
    assert!(screen[1..5].iter().all(|row| cells(row, 39, 2) == "██"), "{screen:#?}");
}

fn a_steered_snake_grows_and_bites_itself() {
    let moves = [(key::RIGHT, (1, 0)), (key::DOWN, (0, 1)), (key::LEFT, (-1, 0)), (key::UP, (0, -1))];
    let mut game = Game::start("snake");
    let (mut head, mut heading) = ((9, 10), 0);
    let step = |(x, y): Square, way: usize| (x + moves[way].1.0, y + moves[way].1.1);
    while !game.shows("Score: 3 ") {
        let (food, free) = (game.in_field("()")[0], game.in_field("  "));
        let ways = (0..4).filter(|&way| step(head, way) == food || free.contains(&step(head, way)));
        let way = ways
            .min_by_key(|&way| (step(head, way).0 - food.0).abs() + (step(head, way).1 - food.1).abs())
            .unwrap();
        game.press(if way == heading { '.' as u16 } else { moves[way].0 });
        (head, heading) = (step(head, way), way);
        assert!(game.in_field("██").contains(&head) && !game.shows("Game over"));
    }
    assert_eq!(game.in_field("██").len(), 6);
    for turn in 1..=3 {
        if !game.shows("Game over") {
            game.press(moves[(heading + turn) % 4].0);
        }
    }
    assert!(game.shows("Game over"));
    game.press(key::ENTER);
    assert!(game.shows("Score: 0 ") && game.in_field("██").len() == 3);
}

/// How good it is to drop a piece with its left edge at `left`: low down, and over no gap.
fn merit(piece: &[Square], left: i32, landed: &[Square]) -> Option<i32> {
    let shift = left - piece.iter().map(|square| square.0).min()?;
    let at = |drop: i32| piece.iter().map(move |&(x, y)| (x + shift, y + drop));
    let is_free = |(x, y): Square| x < 10 && y < 20 && !landed.contains(&(x, y));
    let drop = (0..).take_while(|&drop| at(drop).all(is_free)).last()?;
    let gaps = at(drop + 1).filter(|&square| is_free(square) && !at(drop).any(|own| own == square)).count();
    Some(at(drop).map(|square| square.1).sum::<i32>() - 10 * gaps as i32)
}

fn blocks_fill_and_clear_rows() {
    let mut game = Game::start("blocks");
    for _ in 0..25 {
        let landed = game.in_well("▒▒");
        let mut best = (i32::MIN, 0, 0);
        for turns in 0..4 {
            let piece = game.in_well("██");
            assert_eq!(piece.len(), 4);
            best = (0..10)
                .filter_map(|left| Some((merit(&piece, left, &landed)?, turns, left)))
                .fold(best, Ord::max);
            game.press(key::UP);
        }
        let (_, turns, left) = best;
        (0..turns).for_each(|_| game.press(key::UP));
        let way = left - game.in_well("██").iter().map(|square| square.0).min().unwrap();
        (0..way.abs()).for_each(|_| game.press(if way < 0 { key::LEFT } else { key::RIGHT }));
        game.press(' ' as u16);
    }
    let rows: usize = cells(&game.0.screen().rows()[10], 62, 3).trim().parse().unwrap();
    assert!(rows > 0);
    assert_eq!(game.in_well("▒▒").len(), 25 * 4 - rows * 10);
}

fn a_scripted_game_repeats_exactly() {
    let play = |engine| {
        last_screen(&["run", "blocks", "--engine", engine], &format!(" aaaa ddddd{}", " ".repeat(30)), 0)
    };
    let screen = play("fast");
    assert!(screen[23].contains("Game over"), "{screen:#?}");
    assert!((19..22).any(|row| cells(&screen[row], 30, 2) == "▒▒"), "{screen:#?}");
    assert!((19..22).any(|row| cells(&screen[row], 48, 2) == "▒▒"), "{screen:#?}");
    assert_eq!(play("decoded"), screen);
}
