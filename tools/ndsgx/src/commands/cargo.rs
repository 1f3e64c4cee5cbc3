use std::env;
use std::ffi::OsString;

use anyhow::Result;

use crate::process;
use crate::toolchain::Toolchain;

/// Runs a Cargo command for the DS: `ndsgx cargo clippy --examples`
#[derive(clap::Args)]
pub struct Args {
    /// build, check, clippy, doc, run or rustc
    subcommand: String,
    /// Passed on to Cargo
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn run(args: Args) -> Result<()> {
    let mut cargo = Toolchain::get()?.cargo(&args.subcommand, &env::current_dir()?)?;
    // A project's own setting may name another copy of the tool, or one that has to be compiled.
    // Cargo splits this one at spaces.
    if let Some(tool) = env::current_exe()?
        .to_str()
        .filter(|tool| !tool.contains(' '))
    {
        cargo.env(
            "CARGO_TARGET_ARMV5TE_NONE_EABI_RUNNER",
            format!("{tool} run"),
        );
    }
    process::run(cargo.args(args.arguments))
}
