//! The command line of every subcommand that runs a ROM.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use nds_gx::input::Keys;
use nds_gx::system::__runner::{parse_frame_range, parse_keys};
use nds_gx::system::Script;

use crate::emulator::Core;

const DEFAULT_FRAMES: u32 = 300;
const DEFAULT_HANG_FRAMES: u32 = 300;

/// How to run a ROM. Without `--window`, all options but `--zoom` and `--record` ask for a headless run.
#[derive(clap::Args, Default)]
#[group(id = "run-options")]
#[command(next_help_heading = "Running")]
pub struct Options {
    /// Play in the tool's own window, even if melonDS is installed or options below are given
    #[arg(long, conflicts_with = "headless")]
    pub window: bool,
    /// The window's size at first [default: 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=8))]
    pub zoom: Option<u8>,
    /// Save what is played, for --replay and for tests
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Run without a window, as every option below does too
    #[arg(long)]
    pub headless: bool,
    /// Stop after this many frames [default: 300, without a window or a replay]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..1 << 31))]
    pub frames: Option<u32>,
    /// Run until the program exits; fail if --frames come first
    #[arg(long)]
    pub until_exit: bool,
    /// Keys and touches by frame: 10:a,20-80:up+r,90-95:touch@128x96
    #[arg(long, value_name = "SCRIPT")]
    pub input: Option<Script>,
    /// Play a recording, and without a window stop at its end
    #[arg(long, value_name = "FILE", conflicts_with_all = ["input", "random_input"])]
    pub replay: Option<PathBuf>,
    /// Press keys and touch the screen at random
    #[arg(long, value_name = "SEED", conflicts_with = "input")]
    pub random_input: Option<u64>,
    /// Keys that --random-input leaves alone: a+select
    #[arg(long, value_name = "KEYS", requires = "random_input", value_parser = parse_keys)]
    pub except: Option<Keys>,
    /// Fail, instead of warning, on a polygon RAM overflow or a matrix stack error
    #[arg(long)]
    pub strict: bool,
    /// Where to save the last frame [default: beside the ROM]
    #[arg(long, value_name = "PNG")]
    pub screenshot: Option<PathBuf>,
    /// Also save these frames beside the screenshot, as NAME-FRAME.png: 10,20-29
    #[arg(long, value_name = "FRAMES", value_delimiter = ',', value_parser = parse_frame_range)]
    pub capture: Vec<RangeInclusive<u32>>,
    /// Save the last frame as a scene folder, for `ndsgx inspect`; it needs --features nds-gx/trace
    #[arg(long, value_name = "DIR")]
    pub scene: Option<PathBuf>,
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
            || self.watches_program()
            || self.frames.is_some()
            || self.input.is_some()
            || self.random_input.is_some()
            || self.screenshot.is_some()
            || !self.capture.is_empty()
            || self.ram.is_some()
            || self.hang_frames.is_some()
            || self.emulator.is_some()
    }

    /// Whether the melonDS application cannot do what is asked.
    pub fn needs_own_window(&self) -> bool {
        self.record.is_some() || self.zoom.is_some()
    }

    pub fn needs_mailbox(&self) -> bool {
        self.watches_program() || self.record.is_some()
    }

    fn watches_program(&self) -> bool {
        let files = [&self.data, &self.replay, &self.scene];
        self.waits_for_program() || self.strict || files.iter().any(|file| file.is_some())
    }

    /// Whether anything but the end of a replay says when to stop.
    pub fn has_an_end(&self) -> bool {
        self.frames.is_some() || self.waits_for_program()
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

    pub fn frame_limit(&self, has_window: bool) -> u32 {
        let captured = self.last_capture().map_or(0, |last| last.saturating_add(1));
        let default = if self.waits_for_program() || has_window || self.replay.is_some() {
            u32::MAX
        } else {
            DEFAULT_FRAMES
        };
        self.frames.unwrap_or(default.max(captured))
    }
}
