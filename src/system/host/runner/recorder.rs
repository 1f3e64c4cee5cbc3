//! A recording on its way to a file.

use std::eprintln;
use std::path::{Path, PathBuf};

use super::recording::Recording;
use crate::input::{Keys, Touch};
use crate::reference::FileError;

/// A program that is killed loses at most this many frames.
const FRAMES_BETWEEN_SAVES: u32 = 300;

/// Records frames. It saves them when it is dropped too, so that a panic can be played again.
#[derive(Debug)]
pub struct Recorder {
    recording: Recording,
    path: PathBuf,
    saved_frames: u32,
}

impl Recorder {
    /// Touches nothing until there is a frame to save.
    pub fn new(path: &Path) -> Self {
        Self {
            recording: Recording::new(),
            path: path.into(),
            saved_frames: 0,
        }
    }

    /// Adds a frame.
    pub fn push(&mut self, keys: Keys, touch: Option<Touch>) -> Result<(), FileError> {
        self.recording.push(keys, touch);
        let frames = self.recording.frames();
        // Saving the first frame shows a bad path before anything has been played. Long runs save
        // less often, since each save writes all of them.
        if frames == 1 || frames - self.saved_frames >= FRAMES_BETWEEN_SAVES.max(frames / 16) {
            self.saved_frames = frames;
            self.recording.save(&self.path)?;
        }
        Ok(())
    }

    /// Saves all frames, and says so.
    pub fn finish(&mut self) -> Result<(), FileError> {
        self.saved_frames = self.recording.frames();
        self.recording.save(&self.path)?;
        eprintln!(
            "Wrote {}: {} frames",
            self.path.display(),
            self.saved_frames
        );
        Ok(())
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        if self.saved_frames != self.recording.frames()
            && let Err(error) = self.finish()
        {
            eprintln!("error: {error}");
        }
    }
}
