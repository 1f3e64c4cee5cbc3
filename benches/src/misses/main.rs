//! Counts the cache lines that each benchmark would miss on a console.
//!
//! It runs a benchmark ROM's own ARM code, through a model of the ARM9's caches. The timers count
//! misses in place of ticks, so the program needs no change, and reports them as it reports time.
//! `docs/benchmarks.md` has the command and the figures.

mod bus;
mod cache;
mod cpu;
mod geometry;
mod io;
#[path = "../../../tools/ndsgx/src/mailbox.rs"]
#[allow(dead_code, reason = "ndsgx uses the rest")]
mod mailbox;
mod meter;
mod program;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;

use bus::Bus;
use cpu::Cpu;
use mailbox::{Field, Mailbox, Stream};
use meter::{Event, Meter};
use program::Program;

/// Runs a benchmark ROM through a model of the ARM9's caches, and prints what each benchmark counts
#[derive(Parser)]
#[command(name = "misses")]
struct Args {
    /// The ROM's ELF file: target/armv5te-none-eabi/rom/bench
    elf: PathBuf,
    /// Data for the program, as `ndsgx pack --payload` appends it
    #[arg(long, value_name = "FILE")]
    payload: Option<PathBuf>,
    /// What to count
    #[arg(long, value_enum, default_value = "data")]
    count: Event,
    /// Also list the functions in which this benchmark's count arose; may be repeated
    #[arg(long, value_name = "NAME")]
    explain: Vec<String>,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let path = args.elf.display();
    let file = std::fs::read(&args.elf).with_context(|| format!("cannot read {path}"))?;
    let program = Program::parse(&file).with_context(|| format!("cannot run {path}"))?;
    let mut bus = Bus::new(program.memory.clone(), Meter::new(args.count));
    let mut cpu = Cpu::new(mailbox::ADDRESS);
    mailbox_of(&mut bus)?.set(Field::Attached, 1);
    if let Some(path) = &args.payload {
        attach(&mut bus, path).with_context(|| format!("cannot attach {}", path.display()))?;
    }

    let (mut text, mut unexplained) = (Vec::new(), args.explain);
    loop {
        while !bus.mailbox_was_written {
            cpu.step(&mut bus)?;
        }
        bus.mailbox_was_written = false;
        let mut mailbox = mailbox_of(&mut bus)?;
        let (status, exit_code) = (mailbox.get(Field::Status), mailbox.get(Field::ExitCode));
        for (stream, bytes) in mailbox.drain()? {
            if matches!(stream, Stream::Text | Stream::Panic) {
                text.extend(bytes);
            }
        }
        while let Some(end) = text.iter().position(|&byte| byte == b'\n') {
            let line: Vec<u8> = text.drain(..=end).collect();
            let line = String::from_utf8_lossy(&line);
            let ["bench", name, count] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                eprint!("{line}");
                continue;
            };
            println!("{name:32} {count:>12}");
            let measured = bus.meter.take_measured();
            if let Some(place) = unexplained.iter().position(|wanted| wanted == name) {
                unexplained.swap_remove(place);
                print!("{}", measured.explain(&program));
            }
        }
        match (status, exit_code) {
            (0, _) => {}
            (1, 0) => break,
            (1, code) => bail!("the program exited with code {code}"),
            _ => bail!("the program panicked: {}", String::from_utf8_lossy(&text)),
        }
    }
    let names = unexplained.join(", ");
    ensure!(names.is_empty(), "no benchmark is called {names}");
    Ok(())
}

fn attach(bus: &mut Bus, path: &Path) -> Result<()> {
    let (payload, mut mailbox) = (std::fs::read(path)?, mailbox_of(bus)?);
    let start = (mailbox.get(Field::PayloadAddress)).wrapping_sub(mailbox::ADDRESS) as usize;
    mailbox.set(Field::PayloadBytes, payload.len().try_into()?);
    let room = bus.main.get_mut(start..start + payload.len());
    room.context("it does not fit main RAM")?
        .copy_from_slice(&payload);
    Ok(())
}

fn mailbox_of(bus: &mut Bus) -> Result<Mailbox<'_>> {
    Mailbox::find(&mut bus.main)?.context("the program does not use nds-gx's start-up")
}
