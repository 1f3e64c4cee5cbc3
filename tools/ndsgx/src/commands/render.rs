use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::subject::{Source, Subject};
use crate::{files, level, model};

/// Draws a scene folder, a display list, a model or a level with the software reference
///
/// A model, or a list that sets no projection, is framed and lit, and a level is lit alike. No DS toolchain or emulator is needed.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    subject: Source,
    /// The picture to write [default: the input's name, with .png (.render.png for a model or a level), in the current folder]
    #[arg(long, short, value_name = "PNG")]
    out: Option<PathBuf>,
    /// Also write the RAM counts, flags, clip matrix and test results, as in expected.json
    #[arg(long, value_name = "JSON")]
    json: Option<PathBuf>,
    /// Also write the stored polygons, as in polygons.txt
    #[arg(long, value_name = "TXT")]
    polygons: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let subject = args.subject.load()?;
    write(&args, &subject)?;
    let budget = subject.gpu.last_frame().budget();
    if budget.stored.polygons == 0 {
        eprintln!(
            "note: the picture has no polygons: of {} sent, {} face away and {} are out of view",
            budget.polygons_sent, budget.dropped_by_facing, budget.dropped_by_clipping
        );
    }
    let findings = subject.gpu.findings().len();
    if findings > 0 && !args.subject.full_detail {
        let noun = if findings == 1 { "finding" } else { "findings" };
        eprintln!(
            "note: {findings} {noun}; `ndsgx inspect --summary` says what would go wrong on a console"
        );
    }
    Ok(())
}

fn write(args: &Args, subject: &Subject) -> Result<()> {
    let gpu = &subject.gpu;
    let (input, frame) = (&args.subject.input, gpu.last_frame());
    // NAME.png is often a model's texture.
    let ending = if model::is_model(input) || level::is_level(input) {
        "render.png"
    } else {
        "png"
    };
    let picture = args
        .out
        .clone()
        .unwrap_or_else(|| format!("{}.{ending}", files::stem(input)).into());
    let mut outputs = vec![(&picture, gpu.render().to_png())];
    if let Some(path) = &args.json {
        outputs.push((path, frame.to_json().into_bytes()));
    }
    if let Some(path) = &args.polygons {
        let lines: String = frame
            .polygons()
            .iter()
            .map(|polygon| format!("{polygon}\n"))
            .collect();
        outputs.push((path, lines.into_bytes()));
    }

    for (index, (path, _)) in outputs.iter().enumerate() {
        args.subject.check_spared(subject, path)?;
        if outputs[..index].iter().any(|(earlier, _)| earlier == path) {
            bail!("two outputs are both named {}", path.display());
        }
    }
    for (path, bytes) in &outputs {
        files::write(path, bytes)?;
        eprintln!("Wrote {}", path.display());
    }
    Ok(())
}
