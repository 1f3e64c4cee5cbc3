//! Builds, packs, runs and inspects Nintendo DS programs written with nds-gx.

mod animation;
mod commands;
mod debugger;
mod disassembly;
mod emulator;
mod files;
mod level;
mod mailbox;
mod model;
mod picture;
mod process;
mod project;
mod rom;
mod runner;
mod subject;
mod template;
mod toolchain;

use std::process::ExitCode;

use clap::Parser;

/// Builds, packs, runs and inspects Nintendo DS programs written with nds-gx.
#[derive(Parser)]
#[command(name = "ndsgx", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
