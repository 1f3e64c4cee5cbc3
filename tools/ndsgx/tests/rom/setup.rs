//! First use on machines that lack one thing or another. Every installer here is a stand-in.

use std::fs;
use std::process::Command;

use crate::harness::{fail, ndsgx, succeed};
use crate::stand_ins::StandIns;

const ADD_SOURCE: &str = r#"core="$here/lib/rustlib/src/rust/library/core"
mkdir -p "$core" && touch "$core/Cargo.toml""#;

/// A machine with a compiler and a linker, but not the source of `core`.
fn machine(version: &str) -> StandIns {
    let rustc = format!(r#"[ "$1" = --version ] && echo "rustc {version} (0)" || echo "$here""#);
    StandIns::new()
        .with("rustc", &rustc)
        .with("arm-none-eabi-ld", "")
}

fn ready_machine() -> StandIns {
    let machine = machine("1.95.0").with("add-source", ADD_SOURCE);
    succeed(&mut Command::new(machine.path().join("add-source")));
    machine
}

fn setup(machine: &StandIns) -> Command {
    let mut command = ndsgx();
    command.arg("setup").env_clear().env("PATH", machine.path());
    command.env("NDSGX_CACHE", machine.path().join("cache"));
    command.env("NDSGX_MELONDS_CORE", "core.so");
    command
}

#[test]
fn rustup_adds_the_source_once() {
    let machine = machine("1.95.0").with("rustup", ADD_SOURCE);
    succeed(&mut setup(&machine));
    succeed(&mut setup(&machine));
    assert_eq!(
        machine
            .calls()
            .matches("rustup component add rust-src\n")
            .count(),
        1
    );
}

#[test]
fn debians_packages_follow_when_rustup_fails() {
    let machine = machine("1.96.0")
        .with("rustup", "exit 1")
        .with("id", "echo 0");
    let machine = machine.with(
        "apt-get",
        &format!("[ \"$2\" = update ] && exit\n{ADD_SOURCE}"),
    );
    succeed(&mut setup(&machine));
    let calls = machine.calls();
    let order = [
        "rustup component",
        "apt-get -qq update",
        "rustc-web cargo-web rust-web-src",
    ];
    assert!(
        order.map(|call| calls.find(call).unwrap()).is_sorted(),
        "{calls}"
    );
}

#[test]
fn where_it_may_not_install_it_prints_the_command() {
    let user = machine("1.95.0")
        .with("apt-get", "")
        .with("id", "echo 1000");
    let message = fail(&mut setup(&user));
    assert!(
        message.contains("sudo apt-get install --no-install-recommends rustc-web"),
        "{message}"
    );
    assert!(!user.calls().contains("apt-get"));

    let forbidden = machine("1.95.0").with("rustup", ADD_SOURCE);
    let message = fail(setup(&forbidden).env("NDSGX_NO_INSTALL", "1"));
    assert!(
        message.ends_with("\n    rustup component add rust-src\n"),
        "{message}"
    );
    assert!(!forbidden.calls().contains("rustup"));

    let elsewhere = fail(&mut setup(&machine("1.95.0")));
    assert!(
        elsewhere.contains("with rustup") && !elsewhere.contains("apt"),
        "{elsewhere}"
    );
}

#[test]
fn an_old_compiler_is_not_taken() {
    let machine = machine("1.63.0").with("rustup", ADD_SOURCE);
    assert!(fail(&mut setup(&machine)).contains("1.95 or later"));
}

#[test]
fn a_ds_toolchains_linker_comes_first() {
    let wonderful = "wf/toolchain/gcc-arm-none-eabi/bin/arm-none-eabi-ld";
    let machine = ready_machine()
        .with("dka/bin/arm-none-eabi-ld", "")
        .with(wonderful, "");
    let at = |path| machine.path().join(path);

    let report = succeed(setup(&machine).env("DEVKITARM", at("dka")));
    assert!(report.contains("dka/bin/arm-none-eabi-ld"), "{report}");
    let report = succeed(
        setup(&machine)
            .env("BLOCKSDS", at("core"))
            .env("WONDERFUL_TOOLCHAIN", at("wf")),
    );
    assert!(report.contains(wonderful), "{report}");
    assert!(fail(setup(&machine).env("DEVKITARM", at("absent"))).contains("DEVKITARM is set, but"));
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_core_with_another_checksum_is_discarded() {
    let python = r#"case "$*" in
    *download*) touch stable_retro.whl ;;
    *zipfile*) mkdir -p stable_retro/cores && echo other >stable_retro/cores/melonds_libretro.so ;;
    esac"#;
    let machine = ready_machine().with("python3", python);
    let message = fail(setup(&machine).env_remove("NDSGX_MELONDS_CORE"));
    assert!(
        message.contains("SHA-256") && message.contains("discarded"),
        "{message}"
    );
    assert!(!fs::exists(machine.path().join("cache/melonds_libretro.so")).unwrap());
}
