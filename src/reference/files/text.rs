//! Text files, however an editor has saved them.

use std::path::Path;
use std::string::String;
use std::vec::Vec;

use super::{FileError, disk};

/// A file's text, with a line feed at the end of each line and no byte order marks.
pub(crate) fn read_lines(path: &Path, limit: usize) -> Result<String, FileError> {
    let text = decode(&disk::read(path, limit)?);
    // Joining files leaves byte order marks in the middle too.
    Ok(text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{FEFF}', ""))
}

/// UTF-8, or the UTF-16 that Windows' tools write. What is not valid fails later, with its line.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let units: Vec<u16> = pairs
            .iter()
            .copied()
            .map(unit)
            .chain(odd.iter().map(|_| 0xFFFD))
            .collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}
