//! Turns the target and the features into the `cfg` names that the source uses, and hands
//! link.x to the program that depends on this crate.

use std::{env, fs, path::PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    // For ndsgx, which embeds this crate's source.
    println!(
        "cargo::metadata=root={}",
        env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it")
    );

    let nds = is_nds(&env::var("TARGET").expect("Cargo sets TARGET"));
    let host = has_feature("HOST") && !nds;
    let rt = has_feature("RT") && nds;
    set_cfg("nds", nds);
    set_cfg(
        "thumb",
        env::var("TARGET").is_ok_and(|target| target.starts_with("thumb")),
    );
    set_cfg("rt", rt);
    set_cfg("host", host);
    set_cfg("window", host && has_feature("WINDOW"));
    set_cfg("reference", host || has_feature("REFERENCE"));
    if rt {
        publish_link_script();
    }
}

/// Cargo passes a search path on to dependents, so their `-Tlink.x` finds the copy.
fn publish_link_script() {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::copy("link.x", out_dir.join("link.x")).expect("link.x can be copied to OUT_DIR");
    println!("cargo::rustc-link-search={}", out_dir.display());
    println!("cargo::rerun-if-changed=link.x");
}

/// The built-in bare ARMv5TE targets, and the target files that DS toolchains bring.
fn is_nds(target: &str) -> bool {
    let is_v5te = target.starts_with("armv5te-") || target.starts_with("thumbv5te-");
    is_v5te && !target.contains("linux")
}

fn has_feature(name: &str) -> bool {
    env::var_os(format!("CARGO_FEATURE_{name}")).is_some()
}

fn set_cfg(name: &str, enabled: bool) {
    println!("cargo::rustc-check-cfg=cfg({name})");
    if enabled {
        println!("cargo::rustc-cfg={name}");
    }
}
