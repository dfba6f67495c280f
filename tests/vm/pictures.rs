//! What the inspector gives for pictures: ribs as boxes, and a map of the heap.

use hack_emulator::{Machine, Stop};
use libtest_mimic::Trial;
use rvm_hack::{Inspector, Phase, RibUse};

use crate::program::Program;
use crate::support::tools::trial;

/// Leaves live vectors between dead ones, until the heap has been full.
const SOURCE: &str = "
(define kept (list 1 'two))
(do ((i 0 (+ i 1))) ((= i 300))
  (set-cdr! (cdr kept) (cons (make-vector 9) (cddr kept)))
  (set-car! kept (make-vector 30)))
(set-car! kept 1)
(write (cadr kept))";

pub fn trials() -> Vec<Trial> {
    vec![trial("pictures::the_map_follows_a_collection_and_boxes_show_a_list", collection)]
}

fn collection() {
    let image = hack_assembler::load(&Program::new(SOURCE, "").path(), None).unwrap().image;
    let (inspector, mut machine) = (Inspector::new(&image).unwrap(), Machine::new(&image));
    let map = |machine: &Machine| inspector.heap_map(machine.memory(), machine.cpu().pc);
    let count = |machine: &Machine, usage| map(machine).ribs.iter().filter(|&&rib| rib == usage).count();
    machine.set_breakpoints(&[image.symbol("collect.now").unwrap() as u16]);
    assert_eq!(machine.run(20_000_000), Stop::Breakpoint);
    let (live, garbage) = (count(&machine, RibUse::Live), count(&machine, RibUse::Garbage));
    assert!(live > 2_000 && garbage > 6_000, "{live} {garbage}");

    let mut phases = Vec::new();
    machine.run(machine.cycles() + 20);
    while let Some(phase) = map(&machine).phase {
        let (now_live, now_garbage) = (count(&machine, RibUse::Live), count(&machine, RibUse::Garbage));
        match phase {
            Phase::Mark => assert!(now_live <= live + 1 && now_garbage == 0),
            Phase::Move => assert!(now_live.abs_diff(live) <= 1 && now_garbage <= garbage + 1),
            _ => assert!(now_live.abs_diff(live) <= 2 && now_garbage.abs_diff(garbage) <= 2, "{phase:?}"),
        }
        phases.push(phase);
        machine.run(machine.cycles() + 9_998);
    }
    phases.dedup();
    assert_eq!(phases, [Phase::Mark, Phase::Plan, Phase::Update, Phase::Move]);
    assert!(count(&machine, RibUse::Garbage) < 200);

    machine.set_breakpoints(&[]);
    assert_eq!(machine.run(40_000_000), Stop::Halted);
    let fields = |rib| inspector.rib(machine.memory(), rib).unwrap().fields;
    let [car, cdr, tag] = fields(inspector.global(machine.memory(), "kept").unwrap());
    assert_eq!((&*car.text, car.rib, cdr.has_parts, &*tag.text), ("1", None, true, "pair"));
    assert_eq!(fields(cdr.rib.unwrap())[0].text, "two");
}
