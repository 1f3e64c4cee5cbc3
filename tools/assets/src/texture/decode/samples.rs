//! What the decoders share.

use std::fmt::Display;

use crate::texture::color::Rgba;
use crate::texture::{Error, ErrorKind};

pub fn damaged(format: &str, cause: impl Display) -> Error {
    let message = format!("the {format} file is damaged or cut short: {cause}");
    Error::new(ErrorKind::Image, message)
}

pub fn to_rgba(samples: &[u8]) -> Rgba {
    match *samples {
        [gray] => [gray, gray, gray, 255],
        [gray, alpha] => [gray, gray, gray, alpha],
        [red, green, blue] => [red, green, blue, 255],
        [red, green, blue, alpha] => [red, green, blue, alpha],
        _ => unreachable!("a pixel has one to four samples"),
    }
}
