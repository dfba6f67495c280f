//! All that the page can ask of the module.

use std::path::Path;

use anyhow::Context;
use hack_assembler::{Board, Diagnostic, Format, Image, decode_text};
use hack_debugger::{commands, examine};
use hack_emulator::script;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::disk::Disk;
use crate::keys::Keys;
use crate::problems::{problems, verdict};
use crate::program::{Program, Recipe};
use crate::session::{Allowance, Session};
use crate::{ribs, sights};

/// Those that say "the bytes" come with some.
#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Request {
    /// Makes the bytes a file.
    Write {
        file: String,
    },
    Delete {
        file: String,
    },
    Read {
        file: String,
    },
    /// The names of the files that the machine has changed.
    Changes,
    /// The bytes as text, in whatever encoding they are.
    Decode,
    /// The errors and warnings of a file.
    Check {
        recipe: Recipe,
    },
    /// Puts a file's program into the machine. If that is there already, its breakpoints stay.
    Load {
        recipe: Recipe,
    },
    /// Puts a ROM into the machine. The bytes are its image, and then any state from `Save`.
    Boot {
        name: String,
        rom_length: usize,
    },
    /// Anything that needs a program in the machine.
    Machine {
        order: Order,
    },
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Order {
    Command {
        line: String,
    },
    /// The command that an empty line stands for after this one.
    Repetition {
        line: String,
    },
    GoOn {
        allowance: Allowance,
    },
    Seek {
        cycle: Option<u64>,
    },
    BreakAt {
        file: String,
        line: u32,
    },
    Keys {
        keys: Keys,
    },
    Address {
        text: String,
    },
    Save,
    /// The contents of a file with this name's ending that holds the ROM.
    Rom {
        file: String,
    },
    Transcript,
    Program,
    State,
    ScreenWords,
    ScreenPixels,
    ScreenText,
    Place,
    Listing {
        rows: usize,
    },
    Memory {
        first: u16,
        count: usize,
        format: String,
    },
    Cpu,
    Ribs {
        value: String,
    },
    HeapMap,
}

pub enum Reply {
    Json(Value),
    Bytes(Vec<u8>),
}

#[derive(Default)]
pub struct Workbench {
    disk: Disk,
    session: Option<Session>,
}

impl Workbench {
    pub fn obey(&mut self, request: Request, bytes: &[u8]) -> anyhow::Result<Reply> {
        let disk = &self.disk;
        Ok(Reply::Json(match request {
            Request::Write { file } => {
                disk.put(file, Some(bytes));
                Value::Null
            }
            Request::Delete { file } => {
                disk.put(file, None);
                Value::Null
            }
            Request::Read { file } => {
                return Ok(disk.read(Path::new(&file)).map_or(Reply::Json(Value::Null), Reply::Bytes));
            }
            Request::Changes => json!(disk.take_changes()),
            Request::Decode => decode_text(bytes).into(),
            Request::Check { recipe } => {
                problems(&recipe.read(disk).map_or_else(|errors| errors, |program| program.warnings), disk)
            }
            Request::Load { recipe } => self.load(recipe)?,
            Request::Boot { name, rom_length } => {
                let (rom, saved) = bytes.split_at_checked(rom_length).context("the ROM is cut short")?;
                let image = Image::decode(&name, rom, Format::Rom, Board::default())?;
                let program = Program { image, script: None, warnings: Vec::new() };
                self.session = Some(Session::new(name, None, program, disk.clone(), saved)?);
                Value::Null
            }
            Request::Machine { order } => {
                return carry_out(order, self.session.as_mut().context("the machine has no program")?);
            }
        }))
    }

    fn load(&mut self, recipe: Recipe) -> anyhow::Result<Value> {
        let disk = &self.disk;
        let is_same =
            |session: &&mut Session| session.host.recipe.as_ref().is_some_and(|old| old.file == recipe.file);
        let (is_loaded, diagnostics) = if let Some(session) = self.session.as_mut().filter(is_same) {
            session.host.recipe = Some(recipe.clone());
            (session.command("reload").is_ok(), session.host.diagnostics.clone())
        } else {
            match recipe.read(disk) {
                Ok(program) if program.image.words.is_empty() && program.script.is_none() => {
                    (false, vec![Diagnostic::error(format!("there is nothing to run in {}", recipe.file))])
                }
                Ok(program) => {
                    let session =
                        Session::new(recipe.file.clone(), Some(recipe.clone()), program, disk.clone(), &[])?;
                    (true, self.session.insert(session).host.diagnostics.clone())
                }
                Err(diagnostics) => (false, diagnostics),
            }
        };
        // The debugger refuses a script that loads two programs, but that can still be run to its verdict.
        let ran = (!is_loaded && recipe.ending() == "tst")
            .then(|| script::run_in(disk, recipe.path(), script::Options::default(), drop))
            .filter(|outcome| match outcome {
                Ok(outcome) => !matches!(outcome, script::Outcome::Foreign(_)),
                Err(failure) => failure.is_in_run(),
            });
        Ok(
            json!({ "isLoaded": is_loaded, "problems": problems(&diagnostics, disk), "verdict": ran.as_ref().map(verdict) }),
        )
    }
}

fn carry_out(order: Order, session: &mut Session) -> anyhow::Result<Reply> {
    let (debugger, machine) = (&session.debugger, session.debugger.machine());
    let (json, bytes) = (|value| Ok(Reply::Json(value)), |bytes| Ok(Reply::Bytes(bytes)));
    match order {
        Order::Command { line } => session.command(&line)?,
        Order::GoOn { allowance } => session.go_on(allowance)?,
        Order::Seek { cycle } => session.seek(cycle)?,
        Order::BreakAt { file, line } => session.break_at(&file, line)?,
        Order::Keys { keys } => session.take_keys(keys),

        Order::Repetition { line } => return json(commands::repetition(&line).into()),
        Order::Address { text } => return json(examine::address(debugger, &text)?.into()),
        Order::Save => return bytes(session.save()),
        Order::Rom { file } => {
            return bytes(
                session.host.image.encode(Format::of_path(Path::new(&file)).unwrap_or(Format::Rom)),
            );
        }
        Order::Transcript => return bytes(session.host.transcript.clone()),
        Order::Program => return json(sights::program(session)),
        Order::State => return json(sights::state(session)),
        Order::ScreenWords => {
            return bytes(machine.screen().words().iter().flat_map(|word| word.to_le_bytes()).collect());
        }
        Order::ScreenPixels => return bytes(machine.screen().picture().pixels),
        Order::ScreenText => return json(sights::screen_text(machine).into()),
        Order::Place => return json(sights::place(session)),
        Order::Listing { rows } => return json(sights::listing(debugger, rows)),
        Order::Memory { first, count, format } => {
            return json(sights::memory(debugger, first, count, &format)?);
        }
        Order::Cpu => return json(sights::cpu(debugger)),
        Order::Ribs { value } => return json(ribs::pictures(debugger, &value)?),
        Order::HeapMap => return json(ribs::heap_map(debugger)?),
    }
    json(session.progress())
}
