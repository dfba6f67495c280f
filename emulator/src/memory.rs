//! The words of RAM and ROM, with no device behind them.

use std::sync::Arc;

use hack_assembler::{Board, Console, Design, Image};

/// One value for each 16-bit address, so that no address can be out of bounds.
pub(crate) type PerAddress<T> = Box<[T; 0x10000]>;

pub(crate) fn per_address<T: Clone>(value: T) -> PerAddress<T> {
    vec![value; 0x10000].into_boxed_slice().try_into().unwrap_or_else(|_| unreachable!())
}

/// The board has no word at this address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this board has no word at address {0}")]
pub struct NoSuchAddress(pub u16);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Memory {
    pub board: Board,
    /// What M reads. A device's word is what it last gave. The flat board has a copy of the ROM here.
    pub words: PerAddress<u16>,
    /// The program. Snapshots share it.
    pub rom: Arc<Vec<u16>>,
}

impl Memory {
    pub fn new(image: &Image) -> Self {
        let length = image.words.len().min(image.board.rom_capacity());
        Self::with_rom(image.board, Arc::new(image.words[..length].to_vec()))
    }

    pub fn with_rom(board: Board, rom: Arc<Vec<u16>>) -> Self {
        let mut words = per_address(0);
        if board.design().has_one_address_space {
            words[board.rom_start().into()..][..rom.len()].copy_from_slice(&rom);
        }
        Memory { board, words, rom }
    }

    pub fn design(&self) -> &'static Design {
        self.board.design()
    }

    pub fn console(&self) -> Option<Console> {
        Console::of(self.board, &self.rom)
    }

    pub fn get(&self, address: u16) -> u16 {
        self.words[usize::from(address)]
    }

    pub fn set(&mut self, address: u16, value: u16) {
        self.words[usize::from(address)] = value;
    }

    /// The word that the CPU fetches from an address.
    pub fn fetch(&self, address: u16) -> u16 {
        if self.design().has_one_address_space {
            self.get(address)
        } else {
            self.rom.get(usize::from(address)).copied().unwrap_or(0)
        }
    }

    /// Changes a word of ROM, making the program longer if need be.
    pub fn set_rom(&mut self, address: u16, word: u16) {
        let index = usize::from(address - self.board.rom_start());
        let rom = Arc::make_mut(&mut self.rom);
        rom.resize(rom.len().max(index + 1), 0);
        rom[index] = word;
        if self.design().has_one_address_space {
            self.set(address, word);
        }
    }

    /// Whether a jump goes to itself, or to an instruction just before it that only aims it there again.
    pub fn is_halt(&self, jump: u16, target: u16) -> bool {
        target == jump || target == jump.wrapping_sub(1) && target < 0x8000 && self.fetch(target) == target
    }

    /// Whether M can be at this address.
    pub fn exists(&self, address: u16) -> bool {
        address <= self.design().last_address
    }

    /// Whether the PC is in ROM at this address.
    pub fn is_rom(&self, address: u16) -> bool {
        self.design().rom.contains(&address)
    }

    /// The first address after the program.
    pub fn program_end(&self) -> u16 {
        self.board.rom_start() + self.rom.len() as u16
    }

    pub fn keyboard(&self) -> u16 {
        self.design().keyboard.address
    }
}
