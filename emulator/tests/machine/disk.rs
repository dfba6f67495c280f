//! The disk, driven one word at a time.

use std::fs;

use hack_emulator::{Cpu, Machine};
use tempfile::{TempDir, tempdir};

use crate::{HALT, flat};

const NAME: u16 = 0x7EB;
const CONTROL: u16 = 0x7EC;

const OPEN_INPUT: i16 = 1;
const OPEN_OUTPUT: i16 = 2;
const OPEN_BUILT_IN: i16 = 3;
const DELETE: i16 = 4;
const CLOSE_ALL: i16 = 5;

const END: i16 = -1;
const MISSING: i16 = -2;
const REFUSED: i16 = -3;
const FAILED: i16 = -4;
const TOO_MANY_OPEN: i16 = -5;
const NO_FOLDER: i16 = -6;

/// A machine whose CPU makes the accesses that a test asks for.
struct Driver(Machine);

impl Driver {
    fn new() -> Self {
        Driver(flat(&format!("D=M M=D {HALT}")))
    }

    fn with_folder() -> (Self, TempDir) {
        let (mut driver, folder) = (Driver::new(), tempdir().unwrap());
        driver.0.mount_disk(folder.path()).unwrap();
        (driver, folder)
    }

    fn execute(&mut self, cpu: Cpu) -> i16 {
        self.0.set_cpu(cpu);
        self.0.run(self.0.cycles() + 2);
        self.0.cpu().d as i16
    }

    fn peek(&mut self, address: u16) -> i16 {
        self.execute(Cpu { a: address, d: 0, pc: 0x800 })
    }

    /// Returns the status afterwards.
    fn poke(&mut self, address: u16, value: i16) -> i16 {
        self.execute(Cpu { a: address, d: value as u16, pc: 0x801 });
        self.peek(CONTROL)
    }

    fn command(&mut self, command: i16, name: impl AsRef<[u8]>) -> i16 {
        for &byte in name.as_ref() {
            self.poke(NAME, byte.into());
        }
        self.poke(CONTROL, command)
    }

    fn open(&mut self, command: i16, name: &str) -> u16 {
        let file = self.command(command, name);
        assert!((0x7F0..=0x7FE).contains(&file), "{name} gave {file}");
        file as u16
    }

    fn read_all(&mut self, file: u16) -> Vec<u8> {
        let bytes = std::iter::repeat_with(|| self.peek(file)).take_while(|&byte| byte != END);
        bytes.map(|byte| u8::try_from(byte).unwrap()).collect()
    }
}

#[test]
fn one_file_is_copied_to_another() {
    let (mut disk, folder) = Driver::with_folder();
    let contents: Vec<u8> = (0..5000).map(|n| (n % 257) as u8).collect();
    fs::write(folder.path().join("é.bin"), &contents).unwrap();
    let (input, output) = (disk.open(OPEN_INPUT, "é.bin"), disk.open(OPEN_OUTPUT, "copy"));
    for byte in disk.read_all(input) {
        assert_eq!(disk.poke(output, byte.into()), 0);
    }
    assert_eq!((disk.peek(input), disk.poke(input, END), disk.poke(output, END)), (END, 0, 0));
    assert_eq!(fs::read(folder.path().join("copy")).unwrap(), contents);
    assert_eq!((disk.command(DELETE, "copy"), disk.command(DELETE, "copy")), (0, MISSING));
}

#[test]
fn what_is_written_reaches_the_host_without_a_close() {
    let (mut disk, folder) = Driver::with_folder();
    let on_disk = || fs::read_to_string(folder.path().join("log")).unwrap();
    let output = disk.open(OPEN_OUTPUT, "log");
    disk.poke(output, 65);
    let input = disk.open(OPEN_INPUT, "log");
    assert_eq!(disk.read_all(input), b"A");

    disk.poke(output, 66);
    disk.0.set_cpu(Cpu { pc: 0x802, ..Cpu::default() });
    disk.0.run(u64::MAX);
    assert_eq!(on_disk(), "AB");

    disk.poke(output, 67);
    drop(disk);
    assert_eq!(on_disk(), "ABC");
}

#[test]
fn nothing_outside_the_folder_can_be_reached() {
    let outer = tempdir().unwrap();
    let (inner, secret) = (outer.path().join("disk"), outer.path().join("secret"));
    fs::create_dir_all(inner.join("sub")).unwrap();
    fs::write(&secret, "kept").unwrap();
    let mut names = vec!["../secret", "sub/../../secret", "../new", secret.to_str().unwrap()];
    let mut disk = Driver::new();
    disk.0.mount_disk(&inner).unwrap();
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(outer.path(), inner.join("up")).unwrap();
        std::os::unix::fs::symlink("../secret", inner.join("link")).unwrap();
        names.push("up/secret");
        assert_eq!([OPEN_INPUT, OPEN_OUTPUT].map(|command| disk.command(command, "link")), [REFUSED; 2]);
    }
    for name in names {
        assert_eq!(
            [OPEN_INPUT, OPEN_OUTPUT, DELETE].map(|command| disk.command(command, name)),
            [REFUSED; 3]
        );
    }
    assert_eq!(fs::read_to_string(secret).unwrap(), "kept");
    assert!(!outer.path().join("new").exists());
}

#[test]
fn the_status_tells_failures_apart() {
    let (mut disk, folder) = Driver::with_folder();
    fs::create_dir(folder.path().join("sub")).unwrap();
    assert_eq!(disk.command(OPEN_INPUT, "absent"), MISSING);
    assert_eq!(disk.command(OPEN_OUTPUT, "absent/file"), MISSING);
    for name in [&b"sub"[..], b"a\0b", b"\xFF", &[b'a'; 2000]] {
        assert_eq!(disk.command(OPEN_OUTPUT, name), REFUSED);
    }
    assert_eq!(disk.command(99, "file"), REFUSED);
    assert_eq!(Driver::new().command(OPEN_INPUT, "file"), NO_FOLDER);

    let (output, input) = (disk.open(OPEN_OUTPUT, "file"), disk.open(OPEN_INPUT, "file"));
    assert_eq!(
        [disk.peek(output), disk.poke(input, 65), disk.peek(0x7FE), disk.poke(0x7FE, 65)],
        [FAILED; 4]
    );
}

#[test]
fn fifteen_files_can_be_open() {
    let (mut disk, _folder) = Driver::with_folder();
    for file in 0x7F0..=0x7FE {
        assert_eq!(disk.open(OPEN_OUTPUT, &file.to_string()), file);
    }
    assert_eq!(disk.command(OPEN_OUTPUT, "more"), TOO_MANY_OPEN);
    disk.poke(0x7F5, END);
    assert_eq!(disk.open(OPEN_OUTPUT, "more"), 0x7F5);
    assert_eq!((disk.command(CLOSE_ALL, ""), disk.open(OPEN_INPUT, "more")), (0, 0x7F0));
}

#[test]
fn a_built_in_file_needs_no_folder_and_gives_way_to_one() {
    let (mut with, folder) = Driver::with_folder();
    let mut without = Driver::new();
    fs::write(folder.path().join("lib"), "own").unwrap();
    with.0.add_built_in_file("lib", *b"built in");
    without.0.add_built_in_file("lib", *b"built in");
    let read = |disk: &mut Driver, command| {
        let file = disk.open(command, "lib");
        disk.read_all(file)
    };
    assert_eq!(read(&mut without, OPEN_INPUT), b"built in");
    assert_eq!(read(&mut with, OPEN_INPUT), b"own");
    assert_eq!(read(&mut with, OPEN_BUILT_IN), b"built in");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failed_write() {
    let mut disk = Driver::new();
    disk.0.mount_disk("/dev".as_ref()).unwrap();
    let file = disk.open(OPEN_OUTPUT, "full");
    assert_eq!(disk.poke(file, 65), 0);
    assert!(disk.0.flush_disk().unwrap_err().to_string().starts_with("full: "));
    assert!((0..100_000).any(|_| disk.poke(file, 65) == FAILED));
    assert_eq!(disk.poke(file, END), FAILED);
}
