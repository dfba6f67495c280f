//! Prints the tables of figures that the manual quotes: `cargo bench --bench tables`.

mod emulator;
mod scheme;
#[path = "../../tests/support/mod.rs"]
mod support;

fn main() -> anyhow::Result<()> {
    scheme::print_table()?;
    emulator::print_table()
}
