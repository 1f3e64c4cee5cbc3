//! A scene folder's nds-gx-notes.txt: the labels and other notes of its last frame.

use core::fmt::Write;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use super::FileError;
use super::text::read_lines;
use crate::reference::Scene;
use crate::reference::marks::Mark;

const HEADER: &str = "nds-gx notes 1";

pub(super) fn to_text(marks: &[(u64, Mark)]) -> String {
    if marks.is_empty() {
        return String::new();
    }
    let mut text = String::from(HEADER);
    for (command, mark) in marks {
        let (kind, name) = match mark {
            Mark::Label(name) => ("label ", name.replace(['\r', '\n'], " ")),
            Mark::EndLabel => ("end", String::new()),
            Mark::Camera => ("camera", String::new()),
            Mark::ScopedCamera => ("scoped-camera", String::new()),
            Mark::IgnoredScope => ("ignored-scope", String::new()),
        };
        write!(text, "\n{command} {kind}{name}").expect("a string takes any text");
    }
    text + "\n"
}

pub(super) fn load(path: &Path) -> Result<Vec<(u64, Mark)>, FileError> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let text = read_lines(path, Scene::MAX_LIST_BYTES)?;
    let mut lines = (1..).zip(text.lines());
    match lines.next() {
        None | Some((_, HEADER)) => {}
        Some(_) => {
            let cause =
                format_args!("the first line is not `{HEADER}`: is it from a later version?");
            return Err(FileError::new(path, cause));
        }
    }
    let mut marks: Vec<(u64, Mark)> = Vec::new();
    for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
        let is_in_order =
            |(command, _): &(u64, Mark)| marks.last().is_none_or(|last| last.0 <= *command);
        let mark = parse(line).filter(is_in_order).ok_or_else(|| {
            let cause =
                format_args!("line {number} is not a command's number, in order, and a note");
            FileError::new(path, cause)
        })?;
        marks.push(mark);
    }
    Ok(marks)
}

fn parse(line: &str) -> Option<(u64, Mark)> {
    let (command, note) = line.split_once(' ')?;
    let mark = match note.split_once(' ').unwrap_or((note, "")) {
        ("label", name) => Mark::Label(name.into()),
        ("end", "") => Mark::EndLabel,
        ("camera", "") => Mark::Camera,
        ("scoped-camera", "") => Mark::ScopedCamera,
        ("ignored-scope", "") => Mark::IgnoredScope,
        _ => return None,
    };
    Some((command.parse().ok()?, mark))
}
