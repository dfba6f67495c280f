//! Prints the tables of figures that the manual quotes: `cargo bench --bench tables`.

mod emulator;

fn main() -> anyhow::Result<()> {
    emulator::print_table()
}
