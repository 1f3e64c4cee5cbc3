//! A Rust compiler that has the source of `core`, which the DS target must build for itself.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use super::install;
use crate::process;

const WHAT: &str = "the source of Rust's core library";
const RUSTUP_COMMAND: &str = "rustup component add rust-src";
const DEBIAN_PACKAGES: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

pub struct Compiler {
    pub rustc: PathBuf,
    sysroot: PathBuf,
}

impl Compiler {
    /// The first suitable compiler on the `PATH`, after installing one if need be.
    pub fn get() -> Result<Self> {
        if let Some(compiler) = Self::find() {
            return Ok(compiler);
        }
        if !(try_rustup()? && Self::find().is_some()) {
            let elsewhere = format!(
                "Install Rust {} or later with rustup, then run:\n    {RUSTUP_COMMAND}",
                env!("CARGO_PKG_RUST_VERSION")
            );
            install::debian_packages(WHAT, &DEBIAN_PACKAGES, &elsewhere)?;
        }
        Self::find().with_context(|| {
            let version = env!("CARGO_PKG_RUST_VERSION");
            format!("no rustc on the PATH is version {version} or later and has {WHAT}")
        })
    }

    fn find() -> Option<Self> {
        Self::all().find(|compiler| compiler.has_core_source() && compiler.is_recent())
    }

    /// Every compiler on the `PATH`, suitable or not.
    pub fn all() -> impl Iterator<Item = Self> {
        process::find_all("rustc").into_iter().filter_map(|rustc| {
            let sysroot = process::probe(Command::new(&rustc).args(["--print", "sysroot"]))?.into();
            Some(Self { rustc, sysroot })
        })
    }

    /// A program that was installed with this compiler, such as its `cargo`.
    pub fn sibling(&self, name: &str) -> PathBuf {
        self.rustc.with_file_name(process::executable(name))
    }

    /// The linker that rustup's compilers bring.
    pub fn rust_lld(&self) -> Option<PathBuf> {
        let mut print = Command::new(&self.rustc);
        let libraries = process::probe(print.args(["--print", "target-libdir"]))?;
        let tools = Path::new(&libraries).with_file_name("bin");
        Some(tools.join(process::executable("rust-lld"))).filter(|lld| lld.is_file())
    }

    fn has_core_source(&self) -> bool {
        let manifest = "lib/rustlib/src/rust/library/core/Cargo.toml";
        self.sysroot.join(manifest).is_file()
    }

    fn is_recent(&self) -> bool {
        let banner = process::probe(Command::new(&self.rustc).arg("--version")).unwrap_or_default();
        let version = banner.split(' ').nth(1).unwrap_or_default();
        release(version) >= release(env!("CARGO_PKG_RUST_VERSION"))
    }
}

/// Whether rustup says that it has added the source.
fn try_rustup() -> Result<bool> {
    match process::variable("NDSGX_COMPILER") {
        Some(choice) if choice == Path::new("debian") => return Ok(false),
        Some(choice) => bail!("NDSGX_COMPILER is `{}`, not `debian`", choice.display()),
        None if process::find(&["rustup"]).is_none() => return Ok(false),
        None => install::check_allowed(WHAT, RUSTUP_COMMAND)?,
    }
    let mut rustup = Command::new("rustup");
    let added = install::run(WHAT, rustup.args(["component", "add", "rust-src"]));
    Ok(added
        .inspect_err(|error| eprintln!("warning: {error:#}"))
        .is_ok())
}

/// The major and minor numbers of a version such as `1.97.0-nightly`.
fn release(version: &str) -> Option<(u32, u32)> {
    let mut numbers = version.split('.').map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}
