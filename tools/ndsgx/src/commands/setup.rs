use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::emulator::Core;
use crate::process;
use crate::toolchain::{Toolchain, install};

/// Gets the compiler source, linker and emulator now, not on first use, and says where they are
#[derive(clap::Args)]
pub struct Args {
    /// Also what nds-gx's own tests need: DeSmuME, a C compiler for ARM, and on Linux Xvfb and Chromium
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
        if cfg!(target_os = "linux") {
            println!("browser     {}", desktop()?.display());
        }
    }
    Ok(())
}

fn c_compiler() -> Result<PathBuf> {
    let (programs, packages) = (["arm-none-eabi-gcc", "make"], ["gcc-arm-none-eabi", "make"]);
    get("a C compiler for ARM", &programs, &packages)
}

/// What drives the window and the frame debugger's page.
fn desktop() -> Result<PathBuf> {
    let packages = ["chromium", "xvfb", "xdotool", "libxcursor1"];
    get(
        "a desktop for tests",
        &["chromium", "Xvfb", "xdotool"],
        &packages,
    )
}

/// The first of `programs`, once all of them are on the `PATH`.
fn get(what: &str, programs: &[&str], packages: &[&str]) -> Result<PathBuf> {
    let find = || {
        let has_all = programs
            .iter()
            .all(|program| process::find(&[program]).is_some());
        process::find(programs).filter(|_| has_all)
    };
    let names = programs.join(" and ");
    if find().is_none() {
        install::debian_packages(what, packages, &format!("Put {names} on the PATH."))?;
    }
    find().with_context(|| format!("{names} are not all on the PATH"))
}
