//! The compiler and linker for the DS, and the Cargo command that uses them.

mod compiler;
pub mod install;
mod linker;
mod target;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::Result;
use compiler::Compiler;

use crate::process;

pub const TARGET: &str = "armv5te-none-eabi";

/// The Cargo profile of ROMs, and its settings where the workspace does not define it.
pub const PROFILE: &str = "rom";
const PROFILE_SETTINGS: [&str; 4] = [
    "inherits='release'",
    "lto=true",
    "codegen-units=1",
    "panic='abort'",
];

const LINK_SCRIPT: &str = "-Tlink.x";

pub struct Toolchain {
    compiler: Compiler,
    linker: PathBuf,
}

impl Toolchain {
    /// Finds the tools, and installs those that are missing.
    pub fn get() -> Result<Self> {
        let compiler = Compiler::get()?;
        let linker = linker::get(&compiler)?;
        Ok(Self { compiler, linker })
    }

    pub fn rustc(&self) -> &Path {
        &self.compiler.rustc
    }

    pub fn linker(&self) -> &Path {
        &self.linker
    }

    /// `cargo SUBCOMMAND` for the DS and with the ROM profile, to be run in `folder`.
    pub fn cargo(&self, subcommand: &str, folder: &Path) -> Result<Command> {
        let cargo = self.compiler.sibling("cargo");
        if process::find(&["cargo"]).as_ref() != Some(&cargo) {
            fetch_git_dependencies(folder)?;
        }
        // Cargo would look for Clippy on the PATH, and might find another compiler's.
        let mut command = Command::new(match subcommand {
            "clippy" => self.compiler.sibling("cargo-clippy"),
            _ => cargo.clone(),
        });
        command
            .current_dir(folder)
            .args([subcommand, "--profile", PROFILE, "--target"])
            .arg(target::file(self.rustc())?)
            .args(["-Zbuild-std=core,alloc", "-Zjson-target-spec"])
            .env("CARGO", cargo)
            .env("RUSTC", self.rustc())
            .env("RUSTDOC", self.compiler.sibling("rustdoc"))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_TARGET_ARMV5TE_NONE_EABI_LINKER", &self.linker);
        if process::variable("DEFMT_LOG").is_none() {
            command.env("DEFMT_LOG", "info");
        }
        if !mentioned_above(folder, "Cargo.toml", "[profile.rom]") {
            for setting in PROFILE_SETTINGS {
                command.args(["--config", &format!("profile.{PROFILE}.{setting}")]);
            }
        }
        pass_link_script(&mut command, folder);
        Ok(command)
    }
}

/// Debian 12's Cargo does not match its libgit2, and cannot clone. It can use another's clone.
fn fetch_git_dependencies(folder: &Path) -> Result<()> {
    if mentioned_above(folder, "Cargo.toml", "git =")
        || mentioned_above(folder, "Cargo.lock", "git+")
    {
        process::run(Command::new("cargo").arg("fetch").current_dir(folder))?;
    }
    Ok(())
}

/// Sees to it that the linker gets the script exactly once, whatever flags the user has set.
fn pass_link_script(command: &mut Command, folder: &Path) {
    let flag = format!("-Clink-arg={LINK_SCRIPT}");
    // Either variable makes Cargo ignore the flags in its configuration.
    for (name, separator) in [("CARGO_ENCODED_RUSTFLAGS", "\x1f"), ("RUSTFLAGS", " ")] {
        match env::var(name) {
            Ok(flags) if flags.contains(LINK_SCRIPT) => {}
            Ok(flags) if flags.is_empty() => drop(command.env(name, &flag)),
            Ok(flags) => drop(command.env(name, [flags, flag.clone()].join(separator))),
            Err(_) => continue,
        }
        return;
    }
    if !mentioned_above(folder, ".cargo/config.toml", LINK_SCRIPT) {
        command.args(["--config", &format!("target.{TARGET}.rustflags=['{flag}']")]);
    }
}

/// Whether `file`, in `folder` or in one above it, has `text` outside a comment.
fn mentioned_above(folder: &Path, file: &str, text: &str) -> bool {
    let mentions = |line: &str| {
        line.split('#')
            .next()
            .is_some_and(|code| code.contains(text))
    };
    folder
        .ancestors()
        .filter_map(|folder| fs::read_to_string(folder.join(file)).ok())
        .any(|contents| contents.lines().any(mentions))
}
