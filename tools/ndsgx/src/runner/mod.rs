//! Running a ROM: in the melonDS application, or watched in a libretro core, with a window or without.

mod feed;
mod log;
mod options;
mod play;
mod session;
mod trace;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use feed::Feed;
use log::DefmtLog;
use nds_gx::system::__runner::Window;
pub use options::Options;
use session::Session;

use crate::emulator::{self, RealStdout};
use crate::picture::Picture;
use crate::rom::{self, Rom};
use crate::{files, mailbox, process};

/// Runs a ROM for a user. `elf` has the table for its logs; by default it lies beside the ROM.
pub fn run(rom: &Path, elf: Option<&Path>, options: &Options) -> Result<()> {
    let open = || {
        // The core may have to be downloaded, and the window should not stand empty meanwhile.
        options.emulator.unwrap_or_default().get()?;
        Window::open(&files::stem(rom), options.zoom.unwrap_or(2).into())
            .map_err(|error| anyhow!(error))
    };
    let window = if options.window {
        Some(open()?)
    } else if options.wants_headless() {
        None
    } else if let Some(melonds) =
        emulator::desktop_melonds().filter(|_| !options.needs_own_window())
    {
        eprintln!("Opening {} in {}", rom.display(), melonds.display());
        return process::run(Command::new(melonds).arg(std::path::absolute(rom)?));
    } else if emulator::has_display() {
        let warn = |error: &_| eprintln!("warning: {error:#}, so this runs without a window");
        open().inspect_err(warn).ok()
    } else {
        eprintln!("There is no display, so this runs without a window");
        None
    };
    run_in_core(rom, elf, options, window, &mut RealStdout::take()?)
}

/// Runs a ROM in a libretro core, and prints its logs to `out`. The caller holds a [`RealStdout`].
pub fn run_headless(
    path: &Path,
    elf: Option<&Path>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<()> {
    run_in_core(path, elf, options, None, out)
}

fn run_in_core(
    path: &Path,
    elf: Option<&Path>,
    options: &Options,
    window: Option<Window>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut rom = files::read(path)?;
    let arm9 =
        rom::arm9_binary(&rom).with_context(|| format!("{} is no DS ROM", path.display()))?;
    let table = log::table(matching_elf(path, elf, arm9)?.as_deref())?;
    if let Some(last) = options.last_capture() {
        let frames = options.frame_limit(window.is_some());
        ensure!(
            last < frames,
            "cannot capture frame {last} of {frames}: frames count from 0"
        );
    }

    let screenshot = options
        .screenshot
        .clone()
        .unwrap_or_else(|| default_screenshot(path));
    for output in [&options.data, &options.ram, &options.record]
        .into_iter()
        .flatten()
        .chain([&screenshot])
    {
        files::check_distinct(path, output)?;
        if let Some(replay) = &options.replay {
            files::check_distinct(replay, output)?;
        }
    }
    let feed = Feed::new(options, window.is_some())?;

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
    session.feed = feed;
    session.has_window = window.is_some();
    ensure!(
        session.is_watched || !options.needs_mailbox(),
        "an exit, data, engine errors, recordings and scenes can be had only in melonDS, and only with nds-gx's start-up"
    );

    let outcome = play::play(&mut session, window, options, &screenshot);
    // The picture of a failure is the most useful one.
    let saved = save_results(&mut session, options, &screenshot);
    outcome.and(saved)?;
    session.confirm_alive()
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
    if let Some(feed) = &mut session.feed {
        feed.finish()?;
    }
    let scene = options.scene.as_ref();
    scene.map_or(Ok(()), |folder| session.trace.save(folder))
}

/// Beside the ROM. A picture there that is no screenshot, such as the game's icon, is spared.
fn default_screenshot(rom: &Path) -> PathBuf {
    let plain = rom.with_extension("png");
    if plain.exists() && Picture::read(&plain, (256, 384)).is_err() {
        return rom.with_extension("screenshot.png");
    }
    plain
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
