//! The linker: that of an installed DS toolchain, else Rust's own, else GNU's.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{Compiler, install};
use crate::process;

const GNU_LD: &str = "arm-none-eabi-ld";

pub fn get(compiler: &Compiler) -> Result<PathBuf> {
    if let Some(linker) = of_ds_toolchain()? {
        return Ok(linker);
    }
    let find = || {
        // A distribution's compiler has no linker, but one from rustup may be installed as well.
        let rust_lld = compiler.rust_lld();
        let rust_lld = rust_lld.or_else(|| Compiler::all().find_map(|other| other.rust_lld()));
        rust_lld.or_else(|| process::find(&[GNU_LD]))
    };
    if let Some(linker) = find() {
        return Ok(linker);
    }
    install::debian_packages(
        "an ARM linker",
        &["binutils-arm-none-eabi"],
        "Install Rust with rustup, or put GNU's arm-none-eabi-ld on the PATH.",
    )?;
    find().context("arm-none-eabi-ld is not on the PATH")
}

fn of_ds_toolchain() -> Result<Option<PathBuf>> {
    let ld = process::executable(GNU_LD);
    let missing = |variable, linker: &Path| {
        let linker = linker.display();
        format!("{variable} is set, but {linker} does not exist. Correct the variable or unset it")
    };
    if let Some(devkitarm) = process::variable("DEVKITARM") {
        let linker = devkitarm.join("bin").join(ld);
        let found = linker.is_file().then(|| linker.clone());
        return found
            .with_context(|| missing("DEVKITARM", &linker))
            .map(Some);
    }
    if process::variable("BLOCKSDS").is_some() {
        // BlocksDS has no compiler of its own. Its makefiles look in the same places.
        let wonderful = process::variable("WONDERFUL_TOOLCHAIN");
        let wonderful = wonderful.unwrap_or_else(|| "/opt/wonderful".into());
        let folder = process::variable("ARM_NONE_EABI_PATH")
            .unwrap_or_else(|| wonderful.join("toolchain/gcc-arm-none-eabi/bin"));
        let linker = folder.join(ld);
        let found = linker.is_file().then(|| linker.clone());
        let found = found.or_else(|| process::find(&[GNU_LD]));
        return found
            .with_context(|| missing("BLOCKSDS", &linker))
            .map(Some);
    }
    Ok(None)
}
