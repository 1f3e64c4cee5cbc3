//! Commands as text.

use std::io::{self, Write};

use nds_gx::gx::{Command, DisplayList, Opcode};
use nds_gx::reference::Finding;

/// One line a command, with each finding under the command that it blames.
pub fn disassemble(
    out: &mut impl Write,
    list: DisplayList<'_>,
    findings: &[Finding],
) -> io::Result<()> {
    let (mut frame, mut index) = (0, 0);
    let mut findings = findings.iter().peekable();
    writeln!(out, "frame command    word  name            parameters")?;
    for raw in list.raw_commands() {
        let Some(command) = raw.decode() else {
            writeln!(
                out,
                "{frame:>5}       - {:>7}  unknown id {:#04x}, ignored",
                raw.word(),
                raw.id()
            )?;
            continue;
        };
        let line = format!(
            "{frame:>5} {index:>7} {:>7}  {:<15} {}",
            raw.word(),
            command.opcode(),
            parameters(&command, raw.params())
        );
        writeln!(out, "{}", line.trim_end())?;
        while let Some(finding) =
            findings.next_if(|f| (f.location.frame, f.location.command) == (frame, index))
        {
            writeln!(out, "{:>22} {}", "^", finding.problem)?;
        }
        (frame, index) = if command.opcode() == Opcode::SwapBuffers {
            (frame + 1, 0)
        } else {
            (frame, index + 1)
        };
    }
    writeln!(out)
}

/// The values, after the raw word if there is only one.
pub fn parameters(command: &Command, words: &[u32]) -> String {
    let matrix = |columns: usize| {
        let row = |row: &[u32]| {
            row.iter()
                .map(|&word| nds_gx::math::Fixed::from_bits(word as i32).to_string())
                .collect::<Vec<_>>()
                .join(" ")
        };
        format!(
            "[{}]",
            words
                .chunks(columns)
                .map(row)
                .collect::<Vec<_>>()
                .join("; ")
        )
    };
    let debug = format!("{command:?}");
    let values = debug
        .split_once('(')
        .and_then(|(_, rest)| rest.strip_suffix(')'))
        .unwrap_or_default();
    match (command, words) {
        (Command::Load4x4(_) | Command::Multiply4x4(_), _) => matrix(4),
        (
            Command::Load4x3(_)
            | Command::Multiply4x3(_)
            | Command::Multiply3x3(_)
            | Command::Scale(_)
            | Command::Translate(_),
            _,
        ) => matrix(3),
        (_, [word]) => format!("{word:08X}  {values}"),
        _ => values.to_owned(),
    }
}
