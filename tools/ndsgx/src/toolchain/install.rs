//! Installing what is missing, aloud, or saying how to.

use std::io;
use std::process::{Command, Stdio};
use std::sync::Once;

use anyhow::{Context, Result, bail, ensure};

use crate::process;

/// Fails with the command to type if the user has forbidden installing.
pub fn check_allowed(what: &str, command: &str) -> Result<()> {
    ensure!(
        process::variable("NDSGX_NO_INSTALL").is_none(),
        "{what} is missing, and NDSGX_NO_INSTALL is set. To get it, run:\n    {command}"
    );
    Ok(())
}

/// Runs a command that installs `what`.
pub fn run(what: &str, command: &mut Command) -> Result<()> {
    let typed = process::display(command);
    eprintln!("Getting {what}: {typed}");
    process::run(command.stdin(Stdio::null()).stdout(io::stderr()))
}

/// Installs Debian packages. On a system without apt, fails with the advice in `elsewhere`.
pub fn debian_packages(what: &str, packages: &[&str], elsewhere: &str) -> Result<()> {
    if !has_apt() {
        bail!("{what} is missing. {elsewhere}");
    }
    let typed = format!(
        "sudo apt-get update && sudo apt-get install --no-install-recommends {}",
        packages.join(" ")
    );
    check_allowed(what, &typed)?;
    ensure!(
        is_root(),
        "{what} is missing, and only root may install it. Run:\n    {typed}"
    );
    refresh_package_lists();
    let mut install = apt_get();
    install.args([
        "install",
        "-y",
        "--no-install-recommends",
        "-oDpkg::Use-Pty=0",
    ]);
    run(what, install.args(packages)).with_context(|| format!("cannot install {what}. {elsewhere}"))
}

pub fn has_apt() -> bool {
    process::find(&["apt-get"]).is_some()
}

pub fn apt_get() -> Command {
    let mut command = Command::new("apt-get");
    command.arg("-qq").env("DEBIAN_FRONTEND", "noninteractive");
    command
}

/// A new machine has no package lists. One broken source need not stop the installation.
pub fn refresh_package_lists() {
    static REFRESHED: Once = Once::new();
    REFRESHED.call_once(|| {
        if is_root()
            && let Err(error) = run("the package lists", apt_get().arg("update"))
        {
            eprintln!("warning: {error:#}");
        }
    });
}

fn is_root() -> bool {
    process::probe(Command::new("id").arg("-u")).is_some_and(|user| user == "0")
}
