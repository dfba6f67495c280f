//! The engines that are faster than the plain one.
//!
//! They all keep one promise: to run some number of instructions, within a budget, that need nothing
//! but RAM, and to stop before any other. So they never meet a device, a fault, a halt, a watched word
//! or the end of the program, and they never run the instruction at a breakpoint.

mod decoded;
#[cfg(target_arch = "x86_64")]
mod native;
mod traps;

pub(crate) use traps::Traps;

use crate::Cpu;
use crate::memory::Memory;
use decoded::Decoded;

/// A way to run instructions. All give the same results at the same cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The plain reference: fetch, decode and execute.
    Step,
    /// Decodes each instruction once. It needs nothing of the host.
    Decoded,
    /// The fastest that the host allows: translation to x86-64, or else [`Engine::Decoded`].
    #[default]
    Fast,
}

pub(crate) enum Accelerator {
    None,
    Decoded(Decoded),
    #[cfg(target_arch = "x86_64")]
    Native(native::Native),
}

impl Accelerator {
    pub fn new(engine: Engine) -> Self {
        match engine {
            Engine::Step => Accelerator::None,
            #[cfg(target_arch = "x86_64")]
            Engine::Fast => Accelerator::Native(native::Native::default()),
            _ => Accelerator::Decoded(Decoded::default()),
        }
    }

    /// Must be called when the ROM or the traps change.
    pub fn forget_code(&mut self) {
        match self {
            Accelerator::None => {}
            Accelerator::Decoded(decoded) => decoded.forget_code(),
            #[cfg(target_arch = "x86_64")]
            Accelerator::Native(native) => native.forget_code(),
        }
    }

    /// Runs at most `budget` instructions, and returns how many.
    pub fn run(&mut self, cpu: &mut Cpu, memory: &mut Memory, traps: &Traps, budget: u64) -> u64 {
        match self {
            Accelerator::None => 0,
            Accelerator::Decoded(decoded) => decoded.run(cpu, memory, traps, budget),
            #[cfg(target_arch = "x86_64")]
            Accelerator::Native(native) => {
                let count = native.run(cpu, memory, traps, budget);
                if native.is_refused {
                    *self = Accelerator::Decoded(Decoded::default());
                }
                count
            }
        }
    }
}
