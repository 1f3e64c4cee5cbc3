use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::emulator::RealStdout;
use crate::project::{Features, Project};
use crate::{files, runner};

/// Ten minutes on the console.
const MAX_FRAMES: u32 = 36_000;

/// Runs a benchmark ROM in melonDS, and prints the ticks of each `bench NAME TICKS` line
#[derive(clap::Args)]
pub struct Args {
    /// The binary or example that measures
    #[arg(default_value = "bench")]
    name: String,
    /// Also write the results as one object of names and ticks
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: Args) -> Result<()> {
    let project = Project::current()?;
    let program = project.program(Some(&args.name))?;
    let rom = project.rom_path(program);
    project.build(program, &args.features, &rom)?;

    let options = runner::Options {
        until_exit: true,
        frames: Some(MAX_FRAMES),
        hang_frames: Some(MAX_FRAMES / 10),
        ..Default::default()
    };
    let mut log = Vec::new();
    let quiet = RealStdout::take()?;
    let outcome = runner::run_headless(&rom, None, &options, &mut log);
    drop(quiet);

    let log = String::from_utf8_lossy(&log);
    for line in log.lines().filter(|line| !line.starts_with("bench ")) {
        eprintln!("{line}");
    }
    let results = parse(&log)?;
    print!("{}", table(&results));
    outcome?;
    ensure!(
        !results.is_empty(),
        "the program printed no `bench NAME TICKS` line"
    );
    args.json.map_or(Ok(()), |path| {
        files::write(&path, json(&results).as_bytes())
    })
}

fn parse(log: &str) -> Result<Vec<(&str, f64)>> {
    let mut results = Vec::new();
    for line in log.lines().filter_map(|line| line.strip_prefix("bench ")) {
        let (name, ticks) = line
            .split_once(' ')
            .and_then(|(name, ticks)| Some((name, ticks.parse::<f64>().ok()?)))
            .filter(|(_, ticks)| ticks.is_finite())
            .with_context(|| format!("`bench {line}` is not `bench NAME TICKS`"))?;
        let is_new = results.iter().all(|&(other, _)| other != name);
        ensure!(is_new, "two benchmarks are called `{name}`");
        results.push((name, ticks));
    }
    Ok(results)
}

fn table(results: &[(&str, f64)]) -> String {
    let width = results
        .iter()
        .map(|(name, _)| name.len())
        .fold(9, usize::max);
    let mut table = format!("{:width$} {:>12}\n", "benchmark", "ticks");
    for (name, ticks) in results {
        writeln!(table, "{name:width$} {ticks:12.2}").expect("a string takes any text");
    }
    table
}

fn json(results: &[(&str, f64)]) -> String {
    let members = results.iter().map(|&(name, ticks)| (name, ticks));
    format!("{:#}\n", members.collect::<serde_json::Value>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_become_a_flat_object() {
        let results = parse("INFO start\nbench sin 12.50\nbench divide 40.00\n").unwrap();
        assert_eq!(
            json(&results),
            "{\n  \"divide\": 40.0,\n  \"sin\": 12.5\n}\n"
        );
    }

    #[test]
    fn no_result_is_lost_silently() {
        assert!(parse("bench sin 1\nbench sin 2\n").is_err());
        assert!(parse("bench sin fast\n").is_err());
        assert!(parse("bench sin NaN\n").is_err());
    }
}
