//! Running a program from the command line: its options, its input, and what it leaves behind.

use std::path::Path;
use std::vec::Vec;
use std::{env, eprintln, println, process};

use super::options::{Options, USAGE};
use super::shown::Shown;
use crate::input::{Keys, Touch};
use crate::reference::FileError;
use crate::reference::files::write_all;

#[derive(Debug)]
pub(super) struct Runner {
    options: Options,
}

impl Runner {
    /// Ends the process if the command line asks for help, or is wrong.
    pub fn from_command_line() -> Self {
        if env::args_os().any(|argument| argument == "--help" || argument == "-h") {
            println!("{USAGE}");
            process::exit(0);
        }
        let options = Options::parse(env::args_os().skip(1)).unwrap_or_else(|message| {
            eprintln!("error: {message}\n\n{USAGE}");
            process::exit(2)
        });
        Self { options }
    }

    /// Whether the engine should keep every command, for [`Shown::commands`].
    pub fn wants_commands(&self) -> bool {
        self.options.data.is_some()
    }

    /// Answers a call of `System::input`, made after `frames` frames were displayed.
    pub fn input(&mut self, frames: u32) -> (Keys, Option<Touch>) {
        let script = &self.options.input;
        (script.keys(frames), script.touch(frames))
    }

    /// Called once for each displayed frame. After the last one, it ends the process.
    pub fn frame_shown(&mut self, shown: &Shown<'_>) {
        if shown.frames == self.options.frames {
            let saved = self.save(shown);
            let saved = saved.inspect_err(|error| eprintln!("error: {error}"));
            process::exit(saved.is_err().into());
        }
    }

    fn save(&self, shown: &Shown<'_>) -> Result<(), FileError> {
        for finding in shown.reference.findings() {
            eprintln!("warning: {finding}");
        }
        if let Some(folder) = &self.options.scene {
            shown.reference.save_scene(folder)?;
            eprintln!("Wrote {}", folder.display());
        }
        if let Some(path) = &self.options.data {
            let bytes = shown.commands.iter().flat_map(|word| word.to_le_bytes());
            write(path, bytes.collect())?;
        }
        write(&self.options.screenshot, shown.screens().to_png())
    }
}

fn write(path: &Path, bytes: Vec<u8>) -> Result<(), FileError> {
    write_all(&[(path.into(), bytes)])?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}
