use std::io::{self, BufWriter, ErrorKind, Write};

use anyhow::{Result, ensure};
use nds_gx::gx::{Command, DisplayList, Opcode};
use nds_gx::reference::Finding;

use crate::subject::{Source, Subject};

/// Disassembles a scene folder, a display list or a model, with its budget and what would go wrong on a console
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    subject: Source,
    /// Leave out the disassembly
    #[arg(long, short)]
    summary: bool,
    /// Fail if there are findings
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args) -> Result<()> {
    let subject = args.subject.load()?;
    let findings = subject.findings();
    match report(
        &mut BufWriter::new(io::stdout().lock()),
        &subject,
        &findings,
        args.summary,
    ) {
        // `head` has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        result => result?,
    }
    ensure!(
        !args.check || findings.is_empty(),
        "{} has findings",
        args.subject.input.display()
    );
    Ok(())
}

fn report(
    out: &mut impl Write,
    subject: &Subject,
    findings: &[Finding],
    summary: bool,
) -> io::Result<()> {
    if !summary {
        disassemble(out, subject.scene.commands(), findings)?;
    }
    writeln!(
        out,
        "Budget of the last frame\n{}\n",
        subject.gpu.last_frame().budget()
    )?;
    if findings.is_empty() {
        writeln!(out, "No findings")?;
    } else {
        writeln!(out, "Findings: {}", findings.len())?;
    }
    for finding in findings {
        writeln!(out, "{finding}")?;
    }
    out.flush()
}

/// One line a command, with each finding under the command that it blames.
fn disassemble(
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
fn parameters(command: &Command, words: &[u32]) -> String {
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
