//! Running a ROM: in melonDS's window, or headless and watched.

mod input;
mod log;
mod options;
mod session;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use input::Player;
use log::DefmtLog;
pub use options::Options;
use session::Session;

use crate::emulator::{self, RealStdout};
use crate::picture::Picture;
use crate::rom::{self, Rom};
use crate::{files, mailbox, process};

/// How often a long run shows that it is getting on.
const PROGRESS_FRAMES: u32 = 10_000;

/// Runs a ROM for a user. `elf` has the table for its logs; by default it lies beside the ROM.
pub fn run(rom: &Path, elf: Option<&Path>, options: &Options) -> Result<()> {
    if !options.wants_headless() {
        if let Some(melonds) = emulator::desktop_melonds() {
            eprintln!("Opening {} in {}", rom.display(), melonds.display());
            return process::run(Command::new(melonds).arg(std::path::absolute(rom)?));
        }
        eprintln!("melonDS is not installed or has no display, so this runs without a window");
    }
    run_headless(rom, elf, options, &mut RealStdout::take()?)
}

/// Runs a ROM in a libretro core, and prints its logs to `out`. The caller holds a [`RealStdout`].
pub fn run_headless(
    path: &Path,
    elf: Option<&Path>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<()> {
    let mut rom = files::read(path)?;
    let arm9 =
        rom::arm9_binary(&rom).with_context(|| format!("{} is no DS ROM", path.display()))?;
    let table = log::table(matching_elf(path, elf, arm9)?.as_deref())?;
    if let Some(last) = options.last_capture() {
        let frames = options.frame_limit();
        ensure!(
            last < frames,
            "cannot capture frame {last} of {frames}: frames count from 0"
        );
    }

    let screenshot = options
        .screenshot
        .clone()
        .unwrap_or_else(|| default_screenshot(path));
    for output in [&options.data, &options.ram]
        .into_iter()
        .flatten()
        .chain([&screenshot])
    {
        files::check_distinct(path, output)?;
    }

    // melonDS reads past the end of a ROM that ends with a short banner.
    rom.resize(rom.len() + rom::MAX_BANNER_BYTES, 0);
    let scratch = tempfile::tempdir()?;
    let mut emulator = options
        .emulator
        .unwrap_or_default()
        .start(&rom, scratch.path())?;
    ensure!(
        options.ram.is_none() || emulator.ram().is_some(),
        "this emulator does not show its RAM; use melonDS"
    );
    let mut session = Session::new(emulator, DefmtLog::new(table.as_ref()), out, options)?;
    ensure!(
        session.is_watched || !options.needs_mailbox(),
        "an exit, data or engine errors can be seen only in melonDS, and only with nds-gx's start-up"
    );

    let outcome = play(&mut session, options, &screenshot);
    // The picture of a failure is the most useful one.
    let saved = save_results(&mut session, options, &screenshot);
    outcome.and(saved)?;
    session.confirm_alive()
}

fn play(session: &mut Session, options: &Options, screenshot: &Path) -> Result<()> {
    let mut player = Player::new(options);
    for frame in 0..options.frame_limit() {
        session.step(player.controls(frame))?;
        if options.capture.iter().any(|range| range.contains(&frame)) {
            session
                .emulator
                .picture()
                .write(&numbered(screenshot, frame))?;
        }
        if frame > 0 && frame % PROGRESS_FRAMES == 0 {
            eprintln!("Frame {frame}");
        }
        let sent = session.data.len();
        if session.has_exited || options.until_data.is_some_and(|wanted| sent >= wanted) {
            return Ok(());
        }
    }
    let frames = session.frames;
    ensure!(
        !options.waits_for_program(),
        "the program has not finished after {frames} frames"
    );
    Ok(())
}

fn save_results(session: &mut Session, options: &Options, screenshot: &Path) -> Result<()> {
    if let Some(path) = &options.data {
        files::write(path, &session.data)?;
    }
    if let (Some(path), Some(ram)) = (&options.ram, session.emulator.ram()) {
        files::write(path, ram)?;
    }
    session.emulator.picture().write(screenshot)?;
    eprintln!(
        "Ran {} frames; the picture is {}",
        session.frames,
        screenshot.display()
    );
    Ok(())
}

/// Beside the ROM. A picture there that is no screenshot, such as the game's icon, is spared.
fn default_screenshot(rom: &Path) -> PathBuf {
    let plain = rom.with_extension("png");
    if plain.exists() && Picture::read(&plain, (256, 384)).is_err() {
        return rom.with_extension("screenshot.png");
    }
    plain
}

fn numbered(screenshot: &Path, frame: u32) -> PathBuf {
    screenshot.with_file_name(format!("{}-{frame:05}.png", files::stem(screenshot)))
}

/// The ELF file that the ROM was packed from. Another build's would garble the logs.
fn matching_elf(rom: &Path, given: Option<&Path>, arm9: &[u8]) -> Result<Option<Vec<u8>>> {
    let matches = |elf: &Vec<u8>| {
        Rom::from_elf(elf).is_ok_and(|built| {
            // Packing a payload changes the mailbox, and adds to the end.
            let code = built.arm9().get(mailbox::BYTES..).unwrap_or_default();
            arm9.get(mailbox::BYTES..)
                .unwrap_or_default()
                .starts_with(code)
        })
    };
    let Some(given) = given else {
        return Ok(files::read(&rom.with_extension("elf")).ok().filter(matches));
    };
    let elf = files::read(given)?;
    ensure!(
        matches(&elf),
        "{} was not packed from {}",
        rom.display(),
        given.display()
    );
    Ok(Some(elf))
}
