//! The compilation target: rustc's own `armv5te-none-eabi`, without its frame pointer.
//!
//! The built-in target keeps one in every function, leaves included, and no option turns that off.
//! It costs a register, and three instructions a call. The format of target files changes between
//! releases, so ours is derived from what the compiler in use prints.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::{Map, Value};

use super::TARGET;
use crate::{files, process};

pub fn file(rustc: &Path) -> Result<PathBuf> {
    let mut print = Command::new(rustc);
    print.env("RUSTC_BOOTSTRAP", "1").arg("-Zunstable-options");
    print.args(["--print", "target-spec-json", "--target", TARGET]);
    let mut target: Map<String, Value> = serde_json::from_str(&process::output(&mut print)?)
        .context("cannot read rustc's description of the target")?;
    target.remove("frame-pointer");

    let text = format!("{:#}\n", Value::Object(target));
    let folder = format!("target-{}", files::short_hash(text.as_bytes()));
    // Cargo names the target after the file, so `[target.armv5te-none-eabi]` applies to it.
    let path = files::cache_folder()?
        .join(folder)
        .join(TARGET)
        .with_extension("json");
    files::update(&path, text.as_bytes())?;
    Ok(path)
}
