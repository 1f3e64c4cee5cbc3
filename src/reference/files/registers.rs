//! A scene folder's `registers.txt`.

use std::format;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use super::FileError;
use super::text::read_lines;
use crate::gx::RenderSettings;

/// Hundreds of times what a list of every register takes.
const MAX_BYTES: usize = 1 << 20;

pub(super) fn to_text(settings: &RenderSettings) -> String {
    let set = settings.registers().filter(|&(_, value)| value != 0);
    set.map(|(address, value)| format!("{address:08X} {value:08X}\n"))
        .collect()
}

pub(super) fn load(path: &Path) -> Result<RenderSettings, FileError> {
    let text = read_lines(path, MAX_BYTES)?;
    let mut writes = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        writes.extend(parse(line).map_err(|cause| FileError::on_line(path, number, cause))?);
    }
    RenderSettings::from_registers(writes).map_err(|error| FileError::new(path, error))
}

/// The write on a line, unless it is blank.
fn parse(line: &str) -> Result<Option<(u32, u32)>, String> {
    let mut fields = line.split_whitespace();
    let write = match [fields.next(), fields.next(), fields.next()] {
        [None, ..] => return Ok(None),
        [Some(address), Some(value), None] => (hexadecimal(address)?, hexadecimal(value)?),
        _ => {
            return Err(format!(
                "expected `address value` in hexadecimal, found {}",
                quote(line)
            ));
        }
    };
    RenderSettings::from_registers([write])
        .map(|_| Some(write))
        .map_err(|error| format!("{error}"))
}

fn hexadecimal(field: &str) -> Result<u32, String> {
    let digits = field
        .strip_prefix("0x")
        .or(field.strip_prefix("0X"))
        .unwrap_or(field);
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(format!("{} is not a hexadecimal number", quote(field)));
    }
    u32::from_str_radix(digits, 16).map_err(|_| format!("{} does not fit in 32 bits", quote(field)))
}

/// Short, and with anything invisible spelled out.
fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let start: String = text.trim().chars().take(LONGEST).collect();
    format!(
        "{start:?}{}",
        if start.len() < text.trim().len() {
            "..."
        } else {
            ""
        }
    )
}
