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
    process::run(cargo.args(args.arguments))
}
