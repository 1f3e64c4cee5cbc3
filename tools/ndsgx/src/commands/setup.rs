use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::emulator::Core;
use crate::process;
use crate::toolchain::{Toolchain, install};

/// Gets the compiler source, linker and emulator now, not on first use, and says where they are
#[derive(clap::Args)]
pub struct Args {
    /// Also what nds-gx's own tests need: DeSmuME, and a C compiler for ARM
    #[arg(long)]
    pub all: bool,
}

pub fn run(args: Args) -> Result<()> {
    let toolchain = Toolchain::get()?;
    println!("compiler    {}", toolchain.rustc().display());
    println!("linker      {}", toolchain.linker().display());
    println!("melonDS     {}", Core::Melonds.get()?.display());
    if args.all {
        println!("DeSmuME     {}", Core::Desmume.get()?.display());
        println!("C compiler  {}", c_compiler()?.display());
    }
    Ok(())
}

fn c_compiler() -> Result<PathBuf> {
    let find = || process::find(&["make"]).and(process::find(&["arm-none-eabi-gcc"]));
    if find().is_none() {
        install::debian_packages(
            "a C compiler for ARM",
            &["gcc-arm-none-eabi", "make"],
            "Put arm-none-eabi-gcc and make on the PATH.",
        )?;
    }
    find().context("arm-none-eabi-gcc or make is not on the PATH")
}
