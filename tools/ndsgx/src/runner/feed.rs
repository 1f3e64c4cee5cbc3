//! Input that goes straight to the program, so that a frame is one call of `System::input`.
//!
//! Keys reach a program late by a time that depends on when it reads them, which would spoil a
//! recording. So it reads from a ring in its RAM instead, and waits if the ring runs out.

use anyhow::{Result, ensure};
use nds_gx::input::{Keys, Touch};
use nds_gx::system::__runner::Recorder;
use nds_gx::system::Recording;

use super::options::Options;
use crate::emulator::Controls;

/// Where the block is in main RAM: the count of reads, their limit, and the ring.
const BLOCK: usize = 0x3F_C100;
const READS: usize = 0;
const LIMIT: usize = 1;
const RING: usize = 2;
const RING_WORDS: u32 = 256;

/// The frame that a program draws is on the screen this much later.
const FRAMES_TO_SHOW: u32 = 3;

pub struct Feed {
    replay: Option<Recording>,
    recorder: Option<Recorder>,
    /// Whether the program stands still at the end of the replay, instead of playing on.
    stops_at_end: bool,
    reads: u32,
    frames_unread: u32,
    /// Frames between the first read and the last in which there was none.
    late_frames: u32,
    /// The program's frame that was the first to be late.
    first_late: Option<u32>,
}

impl Feed {
    /// `None` if nothing is recorded or replayed.
    pub fn new(options: &Options, has_window: bool) -> Result<Option<Self>> {
        let feed = Self {
            replay: options.replay.as_ref().map(Recording::load).transpose()?,
            recorder: options.record.as_deref().map(Recorder::new),
            stops_at_end: options.replay.is_some() && !has_window && !options.has_an_end(),
            reads: 0,
            frames_unread: 0,
            late_frames: 0,
            first_late: None,
        };
        Ok(Some(feed).filter(|feed| feed.replay.is_some() || feed.recorder.is_some()))
    }

    /// Before a frame: gives the program all that it may read in it.
    pub fn supply(&self, ram: &mut [u8], live: Controls) {
        let block = &mut ram[BLOCK..].as_chunks_mut().0[..RING + RING_WORDS as usize];
        let mut limit = self.reads.saturating_add(RING_WORDS);
        if self.stops_at_end {
            limit = limit.min(self.replayed_frames());
        }
        block[READS] = self.reads.to_le_bytes();
        block[LIMIT] = limit.to_le_bytes();
        for read in self.reads..limit {
            let (keys, touch) = self.input(read, live);
            let stylus = touch.map_or(0, |Touch { x, y }| u32::from_le_bytes([0, 1 << 4, x, y]));
            let word = u32::from(keys.to_bits()) | stylus;
            block[RING + (read % RING_WORDS) as usize] = word.to_le_bytes();
        }
    }

    /// After a frame: records what the program has read.
    pub fn collect(&mut self, ram: &[u8], live: Controls) -> Result<()> {
        let reads = u32::from_le_bytes(ram[BLOCK..].as_chunks().0[READS]);
        ensure!(
            reads.wrapping_sub(self.reads) <= RING_WORDS,
            "the program has overwritten its input buffer"
        );
        for read in self.reads..reads {
            let (keys, touch) = self.input(read, live);
            if let Some(recorder) = &mut self.recorder {
                recorder.push(keys, touch)?;
            }
        }
        if reads == self.reads {
            self.frames_unread += 1;
        } else {
            if self.reads > 0 && self.frames_unread > 0 {
                self.late_frames += self.frames_unread;
                self.first_late.get_or_insert(self.reads - 1);
            }
            (self.reads, self.frames_unread) = (reads, 0);
        }
        if let Some(replay) = self.replay.as_ref().filter(|_| self.stops_at_end) {
            ensure!(
                self.frames_unread < Recording::MAX_FRAMES_UNREAD,
                replay.describe_stall(reads)
            );
        }
        Ok(())
    }

    /// Whether the program has played all of the replay, and the screens show its last frame.
    pub fn has_ended(&self) -> bool {
        self.stops_at_end
            && self.reads == self.replayed_frames()
            && self.frames_unread >= FRAMES_TO_SHOW
    }

    pub fn finish(&mut self) -> Result<()> {
        ensure!(
            self.reads > 0 || self.has_ended(),
            "the program never read its input in a way that can be recorded or replayed: \
             it must call `System::input`, of an nds-gx as new as this ndsgx"
        );
        if self.replay.is_some() {
            let played = self.reads.min(self.replayed_frames());
            let first = self
                .first_late
                .map(|frame| format!(", the first at frame {frame}"));
            let (late, first) = (self.late_frames, first.unwrap_or_default());
            eprintln!("Replayed {played} frames; {late} were late{first}");
        }
        Ok(self.recorder.as_mut().map_or(Ok(()), Recorder::finish)?)
    }

    fn replayed_frames(&self) -> u32 {
        self.replay.as_ref().map_or(0, Recording::frames)
    }

    fn input(&self, read: u32, live: Controls) -> (Keys, Option<Touch>) {
        match &self.replay {
            Some(replay) if read < replay.frames() => replay.get(read),
            _ => (live.keys, live.touch),
        }
    }
}
