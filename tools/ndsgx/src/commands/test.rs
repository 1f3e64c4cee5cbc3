use std::ffi::OsString;
use std::process::Command;

use anyhow::Result;

use super::setup;
use crate::process;
use crate::project::Project;

/// Sets everything up, then runs all tests, with the ignored ones that need an emulator
#[derive(clap::Args)]
pub struct Args {
    /// Passed on to `cargo test`, such as a filter
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn run(args: Args) -> Result<()> {
    // Up front, or tests that run side by side would each start to install.
    let all = Project::current()?.root().join("tools/ndsgx").is_dir();
    setup::run(setup::Args { all })?;

    let mut cargo = Command::new("cargo");
    cargo.args(["test", "--no-fail-fast"]).args(&args.arguments);
    if !args.arguments.iter().any(|argument| argument == "--") {
        cargo.arg("--");
    }
    process::run(cargo.arg("--include-ignored"))
}
