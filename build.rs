//! Turns the target and the features into the four `cfg` names that the source uses.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    let nds = is_nds(&env::var("TARGET").expect("Cargo sets TARGET"));
    let host = has_feature("HOST") && !nds;
    set_cfg("nds", nds);
    set_cfg("rt", has_feature("RT") && nds);
    set_cfg("host", host);
    set_cfg("reference", host || has_feature("REFERENCE"));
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
