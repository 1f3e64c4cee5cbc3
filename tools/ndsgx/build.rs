//! Embeds the source of the nds-gx that the tool is built with, so that the installed tool can
//! build its own ROMs with no checkout.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = env::var("DEP_NDS_GX_ROOT").expect("nds-gx's build script says where it is");
    println!("cargo::rustc-env=NDS_GX_ROOT={root}");

    let mut entries = String::new();
    for name in ["Cargo.toml", "Cargo.lock", "build.rs", "link.x", "src"] {
        let path = Path::new(&root).join(name);
        println!("cargo::rerun-if-changed={}", path.display());
        list(&path, name, &mut entries)?;
    }
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out_dir.join("library.rs"), format!("&[{entries}]"))
}

/// Appends a `(name, contents)` expression for the file, or for each file below the folder.
fn list(path: &Path, name: &str, entries: &mut String) -> io::Result<()> {
    if path.is_file() {
        *entries += &format!("({name:?}, include_bytes!({path:?})),\n");
    } else if path.is_dir() {
        let mut children = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
        children.sort_by_key(fs::DirEntry::file_name);
        for child in children {
            let name = format!("{name}/{}", child.file_name().display());
            list(&child.path(), &name, entries)?;
        }
    }
    Ok(())
}
