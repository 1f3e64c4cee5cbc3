//! The Cargo workspace in which the tool runs, and building its programs into ROMs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::rom::{Banner, Rom};
use crate::toolchain::Toolchain;
use crate::{files, process};

/// Which Cargo features a program is built with.
#[derive(clap::Args, Default)]
pub struct Features {
    /// Cargo features to turn on, separated by commas
    #[arg(long, short = 'F', value_name = "FEATURES")]
    features: Vec<String>,
    /// Turn the package's default features off
    #[arg(long)]
    no_default_features: bool,
}

pub struct Project {
    root: PathBuf,
    target_directory: PathBuf,
    programs: Vec<Program>,
}

/// An example or a binary that can be built for the DS.
pub struct Program {
    pub name: String,
    /// `bin` or `example`, as Cargo's option is called.
    kind: String,
    package: String,
    package_folder: PathBuf,
    /// The package's `[package.metadata.ndsgx]`.
    settings: Value,
}

impl Project {
    /// The workspace round the current folder.
    pub fn current() -> Result<Self> {
        Self::at(Path::new("."))
    }

    pub fn at(folder: &Path) -> Result<Self> {
        let mut cargo = Command::new("cargo");
        cargo.args(["metadata", "--no-deps", "--format-version", "1"]);
        let metadata = process::output(cargo.current_dir(folder))
            .context("this needs a Cargo project; `ndsgx new DIR` makes one")?;
        let metadata: Value = serde_json::from_str(&metadata)?;
        Ok(Self {
            root: text(&metadata["workspace_root"]).into(),
            target_directory: text(&metadata["target_directory"]).into(),
            programs: items(&metadata["packages"]).flat_map(programs).collect(),
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where ROMs and screenshots go.
    pub fn output_folder(&self) -> PathBuf {
        self.target_directory.join("nds")
    }

    /// The program of this name, or with no name the only one.
    pub fn program(&self, name: Option<&str>) -> Result<&Program> {
        let chosen = |program: &&Program| name.is_none_or(|name| program.name == name);
        let mut matches: Vec<_> = self.programs.iter().filter(chosen).collect();
        if name.is_none()
            && matches
                .iter()
                .all(|other| other.package == matches[0].package)
        {
            // As with `cargo run`, a package's examples do not hide its binary.
            matches.retain(|program| program.kind == "bin");
        }
        let mut names: Vec<_> = self.programs.iter().map(|p| p.name.as_str()).collect();
        names.sort_unstable();
        let names = names.join(", ");
        match (matches.as_slice(), name) {
            ([program], _) => Ok(program),
            _ if names.is_empty() => bail!("this project has no binaries or examples"),
            (_, None) => bail!("name the program, one of: {names}"),
            ([], Some(name)) => bail!("there is no program `{name}`; this project has: {names}"),
            (_, Some(name)) => bail!("several programs are called `{name}`; rename one"),
        }
    }

    /// Compiles a program, and returns its ELF file's contents.
    pub fn compile(&self, program: &Program, features: &Features) -> Result<Vec<u8>> {
        let mut cargo = Toolchain::get()?.cargo("build", &self.root)?;
        cargo.args(["--message-format", "json-render-diagnostics"]);
        cargo.args(["--package", &program.package]);
        cargo.args([&format!("--{}", program.kind), &program.name]);
        for list in &features.features {
            cargo.args(["--features", list]);
        }
        if features.no_default_features {
            cargo.arg("--no-default-features");
        }
        let messages = process::output(&mut cargo)?;
        let elf = messages
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("Cargo built no executable")?;
        files::read(&elf)
    }

    /// Compiles and packs a program. The ELF file goes beside the ROM, for logs and debuggers.
    pub fn build(&self, program: &Program, features: &Features, out: &Path) -> Result<()> {
        let elf = self.compile(program, features)?;
        let rom = Rom::from_elf(&elf)?;
        files::write(&out.with_extension("elf"), &elf)?;
        files::write(out, &rom.to_bytes(&program.banner()?))
    }

    pub fn rom_path(&self, program: &Program) -> PathBuf {
        self.output_folder().join(format!("{}.nds", program.name))
    }
}

impl Program {
    fn banner(&self) -> Result<Banner> {
        let setting = |key| match &self.settings[key] {
            Value::Null => Ok(None),
            Value::String(value) => Ok(Some(value.as_str())),
            _ => bail!("package.metadata.ndsgx.{key} must be a string"),
        };
        let icon = setting("icon")?.map(|icon| self.package_folder.join(icon));
        Banner::new(setting("title")?.unwrap_or(&self.name), icon.as_deref())
    }
}

fn programs(package: &Value) -> Vec<Program> {
    let settings = &package["metadata"]["ndsgx"];
    let manifest = Path::new(text(&package["manifest_path"]));
    items(&package["targets"])
        .filter(|_| settings["host-only"] != true)
        .filter(|target| target["crate_types"][0] == "bin")
        .filter(|target| matches!(text(&target["kind"][0]), "bin" | "example"))
        .map(|target| Program {
            name: text(&target["name"]).into(),
            kind: text(&target["kind"][0]).into(),
            package: text(&package["name"]).into(),
            package_folder: manifest.with_file_name(""),
            settings: settings.clone(),
        })
        .collect()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}
