//! The command line of every subcommand that runs a ROM.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use nds_gx::input::Keys;
use nds_gx::system::Script;

use crate::emulator::Core;

const DEFAULT_FRAMES: u32 = 300;
const DEFAULT_HANG_FRAMES: u32 = 300;

/// How to run a ROM. Any of these options asks for a headless run.
#[derive(clap::Args, Default)]
#[group(id = "run-options")]
#[command(next_help_heading = "Running without a window")]
pub struct Options {
    /// Use the libretro core even if melonDS is installed, as every option below does too
    #[arg(long)]
    pub headless: bool,
    /// Stop after this many frames [default: 300]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..1 << 31))]
    pub frames: Option<u32>,
    /// Run until the program exits; fail if --frames come first
    #[arg(long)]
    pub until_exit: bool,
    /// Keys and touches by frame: 10:a,20-80:up+r,90-95:touch@128x96
    #[arg(long, value_name = "SCRIPT")]
    pub input: Option<Script>,
    /// Press keys and touch the screen at random
    #[arg(long, value_name = "SEED", conflicts_with = "input")]
    pub random_input: Option<u64>,
    /// Keys that --random-input leaves alone: a+select
    #[arg(long, value_name = "KEYS", requires = "random_input", value_parser = keys)]
    pub except: Option<Keys>,
    /// Fail, instead of warning, on a polygon RAM overflow or a matrix stack error
    #[arg(long)]
    pub strict: bool,
    /// Where to save the last frame [default: beside the ROM]
    #[arg(long, value_name = "PNG")]
    pub screenshot: Option<PathBuf>,
    /// Also save these frames beside the screenshot, as NAME-FRAME.png: 10,20-29
    #[arg(long, value_name = "FRAMES", value_delimiter = ',', value_parser = frame_range)]
    pub capture: Vec<RangeInclusive<u32>>,
    /// Save the bytes that the program sends with rt::send
    #[arg(long, value_name = "FILE")]
    pub data: Option<PathBuf>,
    /// Stop once the program has sent this many bytes; fail if --frames come first
    #[arg(long, value_name = "BYTES")]
    pub until_data: Option<usize>,
    /// Save main RAM as it is after the last frame
    #[arg(long, value_name = "FILE")]
    pub ram: Option<PathBuf>,
    /// Frames without progress that count as a hang, 0 for never [default: 300]
    #[arg(long, value_name = "N")]
    pub hang_frames: Option<u32>,
    /// The core to run; DeSmuME gives pictures only [default: melonds]
    #[arg(long, value_name = "CORE")]
    pub emulator: Option<Core>,
}

impl Options {
    pub fn wants_headless(&self) -> bool {
        self.headless
            || self.needs_mailbox()
            || self.frames.is_some()
            || self.input.is_some()
            || self.random_input.is_some()
            || self.screenshot.is_some()
            || !self.capture.is_empty()
            || self.ram.is_some()
            || self.hang_frames.is_some()
            || self.emulator.is_some()
    }

    pub fn needs_mailbox(&self) -> bool {
        self.waits_for_program() || self.data.is_some() || self.strict
    }

    pub fn waits_for_program(&self) -> bool {
        self.until_exit || self.until_data.is_some()
    }

    pub fn hang_limit(&self) -> u32 {
        self.hang_frames.unwrap_or(DEFAULT_HANG_FRAMES)
    }

    pub fn last_capture(&self) -> Option<u32> {
        self.capture.iter().map(|range| *range.end()).max()
    }

    pub fn frame_limit(&self) -> u32 {
        let captured = self.last_capture().map_or(0, |last| last.saturating_add(1));
        let default = if self.waits_for_program() {
            u32::MAX
        } else {
            DEFAULT_FRAMES
        };
        self.frames.unwrap_or(default.max(captured))
    }
}

fn keys(text: &str) -> Result<Keys, &'static str> {
    let keys = format!("0:{text}")
        .parse()
        .map(|script: Script| script.keys(0));
    keys.ok()
        .filter(|keys| !keys.is_empty())
        .ok_or("expected keys joined by +, such as a+select")
}

fn frame_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected FRAME or FIRST-LAST, such as 10 or 20-29"),
    }
}
