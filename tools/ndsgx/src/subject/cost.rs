//! What `ndsgx view --json` writes: the cost of drawing an asset in melonDS.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::emulator::RealStdout;
use crate::{files, runner};

/// Ten minutes on the console.
const MAX_FRAMES: u32 = 36_000;

/// Runs a ROM that prints `sample TICKS POLYGONS OVERFLOWS` for each frame that it measures, and
/// then exits. Prints the summary, and writes it to `json`.
pub fn measure(rom: &[u8], json: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let path = scratch.path().join("measure.nds");
    files::write(&path, rom)?;
    let options = runner::Options {
        until_exit: true,
        frames: Some(MAX_FRAMES),
        hang_frames: Some(MAX_FRAMES / 10),
        ..Default::default()
    };
    let mut log = Vec::new();
    let quiet = RealStdout::take()?;
    let outcome = runner::run_headless(&path, None, &options, &mut log);
    drop(quiet);
    let log = String::from_utf8_lossy(&log);
    for line in log.lines().filter(|line| !line.starts_with("sample ")) {
        eprintln!("{line}");
    }
    outcome?;
    let summary = format!("{:#}\n", summary(&log)?);
    files::write(json, summary.as_bytes())?;
    eprintln!("Wrote {}", json.display());
    print!("{summary}");
    Ok(())
}

fn summary(log: &str) -> Result<serde_json::Value> {
    let sample = |line: &str| {
        let numbers: Option<Vec<u32>> = line.split(' ').map(|word| word.parse().ok()).collect();
        let numbers = numbers.and_then(|numbers| <[u32; 3]>::try_from(numbers).ok());
        numbers.with_context(|| format!("`sample {line}` is not `sample TICKS POLYGONS OVERFLOWS`"))
    };
    let lines = log.lines().filter_map(|line| line.strip_prefix("sample "));
    let samples = lines.map(sample).collect::<Result<Vec<_>>>()?;
    ensure!(!samples.is_empty(), "the viewer measured nothing");
    let column = |index: usize| samples.iter().map(move |sample| u64::from(sample[index]));
    let count = samples.len() as u64;
    Ok(serde_json::json!({
        "ticks_mean": (column(0).sum::<u64>() + count / 2) / count,
        "ticks_worst": column(0).max(),
        "polygons_worst": column(1).max(),
        "overflows": column(2).sum::<u64>(),
        "samples": count,
    }))
}

#[cfg(test)]
mod tests {
    use super::summary;

    #[test]
    fn samples_become_means_and_worsts() {
        let json = summary("hello\nsample 100 7 0\nsample 301 5 1\n").unwrap();
        let keys = ["ticks_mean", "ticks_worst", "polygons_worst", "overflows"];
        assert_eq!(
            keys.map(|key| json[key].as_u64()),
            [201, 301, 7, 1].map(Some)
        );
        assert!(summary("sample 1 2\n").is_err() && summary("").is_err());
    }
}
