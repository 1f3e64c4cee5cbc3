use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use nds_gx::reference::Finding;

use crate::disassembly::disassemble;
use crate::subject::{Source, Subject};
use crate::{debugger, files};

/// Disassembles a scene folder, a display list, a model or a view of a level, with its budget and what would go wrong on a console
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    subject: Source,
    /// Leave out the disassembly
    #[arg(long, short)]
    summary: bool,
    /// Write a page that takes the last frame apart in a browser, instead of the disassembly
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Fail if there are findings
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args) -> Result<()> {
    let subject = args.subject.load()?;
    let findings = subject.findings();
    if let Some(path) = &args.html {
        args.subject.check_spared(&subject, path)?;
        let input = &args.subject.input;
        let title = input
            .file_name()
            .unwrap_or(input.as_os_str())
            .to_string_lossy();
        files::write(
            path,
            debugger::page(&title, &subject.gpu, &findings)?.as_bytes(),
        )?;
        eprintln!("Wrote {}", path.display());
    }
    match report(
        &mut BufWriter::new(io::stdout().lock()),
        &subject,
        &findings,
        args.summary || args.html.is_some(),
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
        match &subject.scene {
            Some(scene) => disassemble(out, scene.commands(), findings)?,
            None => writeln!(out, "The frame has too many commands to list\n")?,
        }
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
