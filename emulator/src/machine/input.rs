//! What a host does to a machine between runs. All of it is journalled, and so can be replayed.

use super::Machine;
use crate::devices::Stroke;
use crate::{Cpu, NoSuchAddress, key};

#[derive(Clone, Copy)]
pub(super) enum Input {
    Key(Stroke),
    Release,
    Word { address: u16, value: u16 },
    RomWord { address: u16, word: u16 },
    Registers(Cpu),
}

impl Machine {
    /// Queues a tap of a key. On the flat board [`key::INTERRUPT`] also raises the break flag: when the
    /// program takes it, or when the program has taken the keys before it and then long ignored it.
    pub fn type_key(&mut self, code: u16) {
        self.queue_key(code, false);
    }

    /// Queues a key that stays down until [`release_key`](Self::release_key), or until the next key.
    pub fn press_key(&mut self, code: u16) {
        self.queue_key(code, true);
    }

    /// Lets go of the key that was pressed last. The program still sees it, if it has not yet.
    pub fn release_key(&mut self) {
        self.give(Input::Release);
    }

    /// Ctrl-C from a person: raises the break flag now, and queues the key. Nothing on the classic board.
    pub fn interrupt(&mut self) {
        if let Some(devices) = &self.board().design().devices {
            self.give(Input::Word { address: devices.break_flag, value: u16::MAX });
            self.give(Input::Key(Stroke { code: key::INTERRUPT, held: false, breaks: false }));
        }
    }

    /// Changes the word that M is at an address, be it in ROM. At the keyboard, it holds that key down.
    pub fn write(&mut self, address: u16, value: u16) -> Result<(), NoSuchAddress> {
        if self.board().design().shows_rom(address) {
            return self.write_rom(address, value);
        }
        if !self.state.memory.exists(address) {
            return Err(NoSuchAddress(address));
        }
        self.give(Input::Word { address, value });
        Ok(())
    }

    /// Zeroes all that M can be, except for the ROM.
    pub(crate) fn clear_ram(&mut self) {
        for address in 0..=u16::MAX {
            if self.state.memory.get(address) != 0 && !self.board().design().shows_rom(address) {
                self.give(Input::Word { address, value: 0 });
            }
        }
    }

    /// Changes a word of ROM. A word past the end of the program makes the program longer.
    pub fn write_rom(&mut self, address: u16, word: u16) -> Result<(), NoSuchAddress> {
        if !self.state.memory.is_rom(address) {
            return Err(NoSuchAddress(address));
        }
        self.give(Input::RomWord { address, word });
        Ok(())
    }

    /// Changes the registers.
    pub fn set_cpu(&mut self, cpu: Cpu) {
        self.give(Input::Registers(cpu));
    }

    fn queue_key(&mut self, code: u16, held: bool) {
        // 0 is the word for no key.
        if code != 0 {
            let breaks = code == key::INTERRUPT && self.board().design().devices.is_some();
            self.give(Input::Key(Stroke { code, held, breaks }));
        }
    }

    fn give(&mut self, input: Input) {
        self.journal.note_input(self.state.cycles, input);
        self.apply(input);
    }

    pub(super) fn apply(&mut self, input: Input) {
        self.idle.reset();
        let state = &mut self.state;
        match input {
            Input::Key(stroke) => {
                state.keyboard.push(stroke, state.cycles);
                self.asked_for_key = false;
            }
            Input::Release => state.keyboard.release(),
            Input::Word { address, value } => {
                if address == state.memory.keyboard() {
                    state.keyboard.force(value, state.cycles);
                }
                state.memory.set(address, value);
            }
            Input::RomWord { address, word } => {
                state.memory.set_rom(address, word);
                self.rom_changed();
            }
            Input::Registers(cpu) => {
                state.left_from = state.left_from.filter(|_| cpu.pc == state.cpu.pc);
                state.cpu = cpu;
            }
        }
    }
}
