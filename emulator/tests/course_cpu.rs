//! The CPU against `CPU.cmp` of nand2tetris.org, which is not ours to ship and lies beside the checkout.

use std::collections::HashMap;
use std::path::Path;
use std::process::ExitCode;

use hack_assembler::{Board, Image};
use hack_emulator::{Cpu, Engine, Machine, Stop, Watchpoint};
use libtest_mimic::{Arguments, Trial};

const TABLE: &str = "../../shared/course/CPU.cmp";

type Row<'a> = HashMap<&'a str, &'a str>;

fn main() -> ExitCode {
    let trial = match std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(TABLE)) {
        Ok(table) => Trial::test("the_cpu_matches_every_row", move || {
            [Engine::Step, Engine::Decoded, Engine::Fast]
                .into_iter()
                .for_each(|engine| check(&table, engine));
            Ok(())
        }),
        Err(error) => {
            Trial::test("the_cpu_matches_every_row (needs ../shared/course/CPU.cmp)", || Err(error.into()))
                .with_ignored_flag(true)
        }
    };
    libtest_mimic::run(&Arguments::from_args(), vec![trial]).exit_code()
}

fn check(table: &str, engine: Engine) {
    let mut lines = table.lines().filter(|line| !line.is_empty()).map(|line| line.split('|').map(str::trim));
    let names = lines.next().unwrap();
    let rows: Vec<Row> = lines.map(|cells| names.clone().zip(cells).collect()).collect();
    assert!(rows.len() > 90 && rows.len().is_multiple_of(2));

    let mut machine = Machine::new(&Image::new(Board::Classic, vec![0; 0x8000]));
    machine.set_engine(engine);
    for cycle in rows.chunks(2) {
        check_cycle(&mut machine, &cycle[0], &cycle[1]);
    }
}

/// The rows show the chip's pins before and after the clock's fall. D has its new value in both.
fn check_cycle(machine: &mut Machine, tick: &Row, tock: &Row) {
    let number = |row: &Row, name: &str| row[name].parse::<i32>().unwrap() as u16;
    let pins = |cpu: Cpu| (cpu.a & 0x7FFF, cpu.pc);
    let (before, time) = (machine.cpu(), tock["time"]);
    assert_eq!(pins(before), (number(tick, "addre"), number(tick, "pc")), "before time {time}");

    machine.write_rom(before.pc, u16::from_str_radix(tick["instruction"], 2).unwrap()).unwrap();
    let has_m = machine.write(before.a, number(tick, "inM")).is_ok();
    machine.set_watchpoints(&[Watchpoint { address: before.a, read: false, write: has_m }]);
    let stop = machine.run(machine.cycles() + 1);
    assert!(!matches!(stop, Stop::Fault(_)), "{stop:?} at time {time}");
    if tick["reset"] == "1" {
        machine.set_cpu(Cpu { pc: 0, ..machine.cpu() });
    }

    assert_eq!(matches!(stop, Stop::Watchpoint { .. }), tick["writeM"] == "1", "writeM at time {time}");
    if !tick["outM"].contains('*') {
        assert_eq!(machine.read(before.a), Some(number(tick, "outM")), "outM at time {time}");
    }
    let after = machine.cpu();
    assert_eq!(pins(after), (number(tock, "addre"), number(tock, "pc")), "at time {time}");
    assert_eq!([after.d; 2], [tick, tock].map(|row| number(row, "DRegiste")), "D at time {time}");

    // After the fall the instruction is still on the pins, and the ALU shows it on the new registers.
    assert_eq!(tock["writeM"], tick["writeM"]);
    if !tock["outM"].contains('*') {
        let into_d = machine.fetch(before.pc) & !0b111_111 | 0b010_000;
        let mut probe = Machine::new(&Image::new(Board::Classic, vec![into_d, 0]));
        probe.set_cpu(Cpu { pc: 0, ..after });
        if probe.read(after.a).is_some() {
            probe.write(after.a, number(tock, "inM")).unwrap();
        }
        assert_eq!(
            (probe.run(1), probe.cpu().d),
            (Stop::Limit, number(tock, "outM")),
            "outM after time {time}"
        );
    }
}
