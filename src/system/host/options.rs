//! The command line of a program that runs on a PC. The names are those of `ndsgx run`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::string::{String, ToString};
use std::{env, format};

use super::Script;

pub(super) const USAGE: &str = "\
Draws this program's frames with the software reference, and saves the last one.

Options:
  --frames N        Stop after this many frames [default: 300]
  --input SCRIPT    Keys and touches by frame, such as 10:a,20-80:up+r,90:touch@128x96
  --screenshot PNG  Where to save both screens [default: beside the executable]
  --scene DIR       Also save the last frame as a scene folder
  --data FILE       Save every geometry command, as the feature `trace` does on the DS";

#[derive(Debug)]
pub(super) struct Options {
    pub frames: u32,
    pub input: Script,
    pub screenshot: PathBuf,
    pub scene: Option<PathBuf>,
    pub data: Option<PathBuf>,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let program = env::current_exe().unwrap_or_else(|_| "screenshot".into());
        let mut options = Self {
            frames: 300,
            input: Script::default(),
            screenshot: program.with_extension("png"),
            scene: None,
            data: None,
        };
        while let Some(argument) = arguments.next() {
            let joined = argument.to_str().and_then(|text| text.split_once('='));
            match joined {
                Some((name, value)) => options.set(name, Some(value.into()))?,
                None => options.set(&argument.to_string_lossy(), arguments.next())?,
            }
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: Option<OsString>) -> Result<(), String> {
        let value = value.ok_or_else(|| format!("{name} needs a value"));
        match name {
            "--frames" => {
                let text = value?.to_string_lossy().into_owned();
                let frames = text.parse().ok().filter(|&frames| frames > 0);
                self.frames =
                    frames.ok_or(format!("--frames needs a number from 1 up, not `{text}`"))?;
            }
            "--input" => {
                let script = value?.to_string_lossy().parse::<Script>();
                self.input = script.map_err(|error| error.to_string())?;
            }
            "--screenshot" => self.screenshot = value?.into(),
            "--scene" => self.scene = Some(value?.into()),
            "--data" => self.data = Some(value?.into()),
            _ => return Err(format!("there is no option `{name}`")),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Keys;

    fn parse(line: &str) -> Result<Options, String> {
        Options::parse(line.split(' ').map(OsString::from))
    }

    #[test]
    fn values_follow_a_space_or_an_equals_sign() {
        let options = parse("--frames=7 --input 3:b --screenshot a=b.png --scene=c=d").unwrap();
        assert_eq!((options.frames, options.input.keys(3)), (7, Keys::B));
        assert_eq!(options.screenshot, PathBuf::from("a=b.png"));
        assert_eq!(options.scene, Some("c=d".into()));
    }

    #[test]
    fn errors_name_the_cause() {
        for (line, cause) in [
            ("--frames", "--frames needs a value"),
            ("--frames 0", "not `0`"),
            ("--frames -1", "not `-1`"),
            ("--input 1:z", "`1:z`"),
            ("--fast", "no option `--fast`"),
        ] {
            assert!(parse(line).unwrap_err().contains(cause), "{line}");
        }
    }
}
