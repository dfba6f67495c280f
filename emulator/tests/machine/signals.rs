//! What a picture of the CPU is told about the next instruction.

use hack_emulator::debug::Signals;

use crate::classic;

#[test]
fn signals_foretell_each_instruction() {
    let mut machine = classic("@7 D=A @3 M=D+1 AM=M-D @9 D;JGT 0 0 D=-1;JEQ 0");
    let mut used = Vec::new();
    for cycle in 1..=8 {
        let (signals, address) = (Signals::of(&machine), machine.cpu().a);
        machine.run(cycle);
        assert_eq!(signals.after, machine.cpu());
        assert_eq!(machine.read(address), if signals.writes_m { Some(signals.out) } else { signals.m });
        let Signals { uses_d, uses_a, uses_m, jumps, .. } = signals;
        let wires = [(uses_d, 'D'), (uses_a, 'A'), (uses_m, 'M'), (jumps, 'J')];
        used.push(wires.iter().filter(|wire| wire.0).map(|wire| wire.1).collect::<String>());
    }
    assert_eq!(used, ["", "A", "", "D", "DM", "", "DJ", ""]);
}
