//! Builds ROMs and runs them through the `ndsgx` binary, since a process can hold only one emulator.

#![allow(dead_code, reason = "each test uses a part")]

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Mutex, PoisonError};

use object::{Object, ObjectSymbol};
use tempfile::TempDir;

/// The root of the checkout.
pub fn root() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(2).unwrap()
}

/// What Cargo finds in examples/: NAME.rs and NAME/main.rs.
pub fn examples() -> Vec<String> {
    let paths = fs::read_dir(root().join("examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let is_example = |path: &PathBuf| {
        path.extension().is_some_and(|ending| ending == "rs") || path.join("main.rs").is_file()
    };
    let name = |path: PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    paths.filter(is_example).map(name).collect()
}

/// The tool, to be run in the checkout.
pub fn ndsgx() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ndsgx"));
    // A developer's display must not get the tests' windows.
    command
        .current_dir(root())
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY");
    command
}

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    outputs_of_success(command).0
}

/// Runs a command that must succeed, and returns its standard error.
#[track_caller]
pub fn messages(command: &mut Command) -> String {
    outputs_of_success(command).1
}

#[track_caller]
fn outputs_of_success(command: &mut Command) -> (String, String) {
    let (succeeded, stdout, stderr) = texts(command.output().unwrap());
    assert!(succeeded, "{command:?} failed:\n{stdout}{stderr}");
    (stdout, stderr)
}

/// Runs a command that must end with an error message, not a panic, and returns that.
#[track_caller]
pub fn fail(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let code = output.status.code();
    let (_, stdout, stderr) = texts(output);
    assert!(
        matches!(code, Some(1 | 2)),
        "{command:?} gave {code:?}:\n{stdout}{stderr}"
    );
    stderr
}

fn texts(output: Output) -> (bool, String, String) {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (
        output.status.success(),
        text(&output.stdout),
        text(&output.stderr),
    )
}

/// A ROM in a folder of its own.
pub struct Rom {
    folder: TempDir,
}

impl Rom {
    /// Builds an example or a binary of the workspace.
    #[track_caller]
    pub fn build(name: &str) -> Self {
        Self::build_with(name, &[])
    }

    /// Builds with more arguments, such as `["--features", "nds-gx/trace"]`.
    #[track_caller]
    pub fn build_with(name: &str, arguments: &[&str]) -> Self {
        Self::made_by(ndsgx().args(["build", name]).args(arguments))
    }

    /// Packs an ELF file or a scene folder.
    #[track_caller]
    pub fn pack(input: &Path) -> Self {
        Self::made_by(ndsgx().arg("pack").arg(input))
    }

    /// The ROM that a command writes when it is given `--out`.
    #[track_caller]
    pub fn made_by(command: &mut Command) -> Self {
        // Builds with different features leave their ELF file in the same place.
        static BUILDING: Mutex<()> = Mutex::new(());
        let is_build = command.get_args().next() == Some("build".as_ref());
        let _turn = is_build.then(|| BUILDING.lock().unwrap_or_else(PoisonError::into_inner));
        let rom = Self {
            folder: TempDir::new().unwrap(),
        };
        succeed(command.arg("--out").arg(rom.path()));
        rom
    }

    /// The same program with data for `rt::payload`.
    #[track_caller]
    pub fn with_payload(&self, payload: &[u8]) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, payload).unwrap();
        let rom = Self::made_by(
            ndsgx()
                .arg("pack")
                .arg(self.elf())
                .arg("--payload")
                .arg(file.path()),
        );
        fs::copy(self.elf(), rom.elf()).unwrap();
        rom
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join("test.nds")
    }

    pub fn elf(&self) -> PathBuf {
        self.path().with_extension("elf")
    }

    /// The size of the ARM9 binary, from the header.
    pub fn arm9_bytes(&self) -> u32 {
        words(&fs::read(self.path()).unwrap()[0x2C..0x30])[0]
    }

    /// The address of a `#[unsafe(no_mangle)]` item.
    pub fn symbol(&self, name: &str) -> u32 {
        let elf = fs::read(self.elf()).unwrap();
        let elf = object::File::parse(&*elf).unwrap();
        let symbol = elf.symbol_by_name(name);
        symbol
            .unwrap_or_else(|| panic!("no symbol {name}"))
            .address() as u32
    }

    /// Runs with the options of `ndsgx run`, such as `"--frames 60 --input 5-9:a --capture 20-29"`.
    /// A panic, a hang or a failing exit on the device fails the test.
    #[track_caller]
    pub fn run(&self, options: &str) -> Run {
        let run = self.try_run(options);
        assert!(
            run.succeeded,
            "the ROM failed:\n{}{}",
            run.log, run.messages
        );
        run
    }

    /// Like [`run`](Self::run), for programs that are meant to fail.
    pub fn try_run(&self, options: &str) -> Run {
        Run::of(&self.path(), options)
    }
}

/// What a run left behind.
pub struct Run {
    pub succeeded: bool,
    /// The program's text and defmt lines.
    pub log: String,
    /// The tool's own messages, a panic's among them.
    pub messages: String,
    folder: TempDir,
}

impl Run {
    /// Runs any ROM file.
    pub fn of(rom: &Path, options: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let mut command = ndsgx();
        command.arg("run").arg(rom).args(options.split_whitespace());
        let mut save = |option: &str, file: &str| {
            command.args([OsStr::new(option), folder.path().join(file).as_ref()]);
        };
        save("--screenshot", "frame.png");
        if !options.contains("desmume") {
            save("--ram", "ram.bin");
            if has_mailbox(rom) {
                save("--data", "data.bin");
            }
        }
        let (succeeded, log, messages) = texts(command.output().unwrap());
        Self {
            succeeded,
            log,
            messages,
            folder,
        }
    }

    /// The last frame.
    pub fn screenshot(&self) -> Screens {
        Screens::read(&self.folder.path().join("frame.png"))
    }

    /// A frame that `--capture` named.
    pub fn frame(&self, number: u32) -> Screens {
        Screens::read(&self.folder.path().join(format!("frame-{number:05}.png")))
    }

    /// What the program sent with `rt::send`.
    pub fn data(&self) -> Vec<u8> {
        fs::read(self.folder.path().join("data.bin")).unwrap()
    }

    /// Main RAM after the last frame, from `address` to its end.
    pub fn ram_from(&self, address: u32) -> Vec<u8> {
        let mut ram = fs::read(self.folder.path().join("ram.bin")).unwrap();
        ram.split_off(address as usize - 0x0200_0000)
    }
}

fn has_mailbox(rom: &Path) -> bool {
    fs::read(rom).is_ok_and(|rom| rom.get(0x8004..0x8008) == Some(b"NGXM"))
}

/// Little-endian bytes as words.
pub fn words(bytes: &[u8]) -> Vec<u32> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect()
}

/// One frame: 256×192 RGB pixels of each screen, row by row.
#[derive(PartialEq)]
pub struct Screens {
    pub top: Vec<[u8; 3]>,
    pub bottom: Vec<[u8; 3]>,
}

impl Screens {
    pub fn read(path: &Path) -> Self {
        let file = BufReader::new(File::open(path).unwrap());
        let mut bytes = vec![0; 256 * 384 * 4];
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        assert_eq!(reader.info().size(), (256, 384));
        reader.next_frame(&mut bytes).unwrap();
        let pixels = bytes.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]);
        let mut top: Vec<_> = pixels.collect();
        let bottom = top.split_off(256 * 192);
        Self { top, bottom }
    }
}

/// How many different colours a screen shows.
pub fn colors(screen: &[[u8; 3]]) -> usize {
    screen
        .iter()
        .collect::<std::collections::HashSet<_>>()
        .len()
}
