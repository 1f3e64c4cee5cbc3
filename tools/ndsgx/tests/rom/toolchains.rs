//! Beside existing toolchains: their linker, and a C program's start-up.

use std::fs;
use std::path::Path;
use std::process::Command;

use object::{Object, ObjectSymbol};
use tempfile::TempDir;

use crate::harness::{Rom, Run, colors, ndsgx, root, succeed, words};

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn gnu_ld_links_a_rom_that_draws_the_same() {
    // Another linker in Cargo's settings would have `core` built again. This links one program.
    let folder = TempDir::new().unwrap();
    let elf = folder.path().join("cube.elf");
    let mut rustc = ndsgx();
    rustc.args(
        "cargo rustc --package nds-gx --example cube -- -Clinker=arm-none-eabi-ld".split(' '),
    );
    succeed(rustc.arg(format!("--emit=link={}", elf.display())));
    // LLD signs its work.
    let is_llds = |elf: &Path| {
        fs::read(elf)
            .unwrap()
            .windows(11)
            .any(|text| text == b"Linker: LLD")
    };
    assert!(!is_llds(&elf));
    let gnu = Rom::pack(&elf);
    let [gnu, lld] = [gnu, Rom::build("cube")].map(|rom| rom.run("--frames 30").screenshot());
    assert!(colors(&gnu.top) > 16 && gnu == lld);
}

/// Builds the C example into `build`, and returns its symbols' names and addresses.
pub fn make(build: &Path, dtcm: &str) -> Vec<(String, u32)> {
    let mut make = Command::new("make");
    make.current_dir(root().join("examples/interop/c"));
    make.arg(concat!("NDSGX='", env!("CARGO_BIN_EXE_ndsgx"), "'"));
    succeed(
        make.arg(format!("BUILD={}", build.display()))
            .arg(format!("DTCM={dtcm}")),
    );
    let elf = fs::read(build.join("field.elf")).unwrap();
    let elf = object::File::parse(&*elf).unwrap();
    let symbols = elf.symbols();
    symbols
        .map(|symbol| (symbol.name().unwrap().to_owned(), symbol.address() as u32))
        .collect()
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_c_program_culls_and_draws_wherever_its_dtcm_is() {
    let [blocksds, elsewhere] = ["0x02FF4000", "0x0B000000"].map(|dtcm| {
        let build = TempDir::new().unwrap();
        let symbols = make(build.path(), dtcm);
        let (_, address) = symbols
            .iter()
            .find(|(name, _)| name == "last_frame")
            .unwrap();
        let play = |keys: &str| {
            let run = Run::of(
                &build.path().join("field.nds"),
                &format!("--frames 20 {keys}"),
            );
            assert!(run.succeeded, "{}", run.messages);
            let stats = words(&run.ram_from(*address)[..8]);
            (stats[0] >> 16, stats[1] & 0xFFFF, run.screenshot().top)
        };

        let (drawn, polygons, picture) = play("");
        assert!(
            (20..100).contains(&drawn) && polygons > drawn,
            "{drawn} drawn, {polygons} stored"
        );
        assert!(colors(&picture) >= 3);
        assert!(play("--input 0-20:a") == (256, polygons, picture.clone()));
        assert!(play("--input 0-20:left").2 != picture);
        picture
    });
    assert!(blocksds == elsewhere);
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn without_rt_the_library_defines_no_start_up_panic_handler_or_logger() {
    let exported = |features: &str| {
        let folder = TempDir::new().unwrap();
        let assembly = folder.path().join("library.s");
        let mut rustc = ndsgx();
        rustc
            .args("cargo rustc --package nds-gx --lib --no-default-features --features".split(' '));
        succeed(rustc.args([
            features,
            "--",
            "-Copt-level=0",
            &format!("--emit=asm={}", assembly.display()),
        ]));
        let assembly = fs::read_to_string(assembly).unwrap();
        let names = assembly
            .lines()
            .filter_map(|line| line.trim().strip_prefix(".globl"));
        let is_mangled = |name: &&str| name.starts_with("_R") || name.starts_with("_ZN");
        let names = names
            .map(str::trim)
            .filter(|name| !is_mangled(name) || name.ends_with("rust_begin_unwind"));
        let names =
            names.filter(|name| !name.starts_with(['"', '.']) && !name.starts_with("anon."));
        names.map(String::from).collect::<Vec<_>>()
    };
    let with_rt = exported("rt");
    for name in ["__nds_gx_start", "rust_begin_unwind", "_defmt_write"] {
        assert!(
            with_rt.iter().any(|other| other.ends_with(name)),
            "{with_rt:?}"
        );
    }
    // What is left is the assembly routines.
    let without = exported("defmt");
    assert!(
        without.iter().all(|name| name.starts_with("nds_gx_")),
        "{without:?}"
    );
}
