//! The statements of an MTL file that name an image.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use nds_gx::gx::Wrap;

use super::text::{self, Statement, split_word};
use crate::mesh::error::{Error, Place};
use crate::mesh::scene::MaskChannel;

/// A `map_Kd` or `map_d` statement. Its file is looked for only if the material is used.
pub(super) struct Map {
    pub library: PathBuf,
    pub line: usize,
    pub name: String,
    pub wrap: Wrap,
    pub transform: UvTransform,
    pub channel: MaskChannel,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct UvTransform {
    scale: [f64; 2],
    offset: [f64; 2],
}

impl UvTransform {
    pub const IDENTITY: Self = Self {
        scale: [1.0; 2],
        offset: [0.0; 2],
    };

    /// Also turns OBJ's upward v into the downward one of images.
    pub fn apply(&self, uv: [f64; 2]) -> [f64; 2] {
        let [u, v] = [0, 1].map(|axis| uv[axis] * self.scale[axis] + self.offset[axis]);
        [u, 1.0 - v]
    }
}

impl Map {
    pub fn parse(library: &Path, statement: &Statement) -> Result<Self, Error> {
        let (mut wrap, mut transform) = (Wrap::Repeat, UvTransform::IDENTITY);
        let mut channel = MaskChannel::Auto;
        let mut name = statement.name();
        loop {
            let (option, rest) = split_word(name);
            name = match &*option.to_ascii_lowercase() {
                "-s" => take_numbers(statement, rest, &mut transform.scale)?,
                "-o" => take_numbers(statement, rest, &mut transform.offset)?,
                "-t" | "-mm" | "-bm" | "-boost" | "-texres" => {
                    take_numbers(statement, rest, &mut [])?
                }
                "-blendu" | "-blendv" | "-cc" | "-colorspace" | "-type" => split_word(rest).1,
                "-imfchan" => {
                    let (letter, rest) = split_word(rest);
                    let index = ["r", "g", "b", "m"].iter().position(|&it| it == letter);
                    channel = index.map_or(MaskChannel::Brightness, MaskChannel::Index);
                    rest
                }
                "-clamp" => {
                    let (switch, rest) = split_word(rest);
                    wrap = if switch.eq_ignore_ascii_case("on") {
                        Wrap::Clamp
                    } else {
                        Wrap::Repeat
                    };
                    rest
                }
                _ => break,
            };
        }
        Ok(Self {
            library: library.to_owned(),
            name: name.to_owned(),
            wrap,
            transform,
            line: statement.line,
            channel,
        })
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(&self.library, Place::Line(self.line), cause)
    }
}

/// Moves the up to three numbers of an option into `numbers`, and returns what follows them.
fn take_numbers<'a>(
    statement: &Statement,
    mut text: &'a str,
    numbers: &mut [f64],
) -> Result<&'a str, Error> {
    for index in 0..3 {
        let (word, rest) = split_word(text);
        if word.parse::<f64>().is_err() && !text::has_decimal_comma(word) {
            break;
        }
        let number = statement.number(word)?;
        if let Some(slot) = numbers.get_mut(index) {
            *slot = number;
        }
        text = rest;
    }
    Ok(text)
}
