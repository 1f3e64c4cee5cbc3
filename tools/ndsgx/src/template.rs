//! The projects that `ndsgx new` writes, from the folder templates/.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// Each file's path in a project, and its contents. Cargo and git would act on some of the paths,
/// so a template calls those files something else.
macro_rules! template {
    ($folder:literal: $($path:literal),* $(,)?) => {
        &[
            (".cargo/config.toml", include_bytes!("../templates/common/cargo-config.toml")),
            (".gitignore", include_bytes!("../templates/common/gitignore")),
            ("Cargo.toml", include_bytes!(concat!("../templates/", $folder, "/manifest.toml"))),
            $(($path, include_bytes!(concat!("../templates/", $folder, "/", $path)))),*
        ]
    };
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Template {
    /// A small start: a model, a texture, a culled scene and a test of its picture
    #[default]
    Village,
    /// A whole third-person game, with levels and characters from Blender
    Adventure,
}

impl Template {
    /// The project's files, by their paths in it.
    pub fn files(
        self,
        name: &str,
        source: &Source,
    ) -> impl Iterator<Item = (&'static str, Vec<u8>)> {
        let [library, assets, patches] = source.dependencies();
        self.stored()
            .iter()
            .map(move |&(path, bytes)| match str::from_utf8(bytes) {
                Ok(text) => {
                    let text = text
                        .replace("{{name}}", name)
                        .replace("{{library}}", &library)
                        .replace("{{assets}}", &assets)
                        .replace("{{patches}}", &patches);
                    (path, text.into())
                }
                Err(_) => (path, bytes.to_vec()),
            })
    }

    fn stored(self) -> &'static [(&'static str, &'static [u8])] {
        match self {
            Self::Village => template!["village":
                "README.md",
                "assets/house.mtl",
                "assets/house.obj",
                "assets/house.png",
                "build.rs",
                "src/lib.rs",
                "src/main.rs",
                "tests/picture.rs",
                "tests/start.png",
            ],
            Self::Adventure => template!["adventure":
                "README.md",
                "assets/garden.glb",
                "assets/gem.glb",
                "assets/hero.glb",
                "assets/keep.glb",
                "assets/slime.glb",
                "build.rs",
                "src/art.rs",
                "src/hero.rs",
                "src/lib.rs",
                "src/main.rs",
                "src/world.rs",
                "tests/play.rs",
                "tests/win.ndsrec",
            ],
        }
    }
}

/// Where a project gets nds-gx and nds-gx-assets from.
pub enum Source {
    Git(String),
    Checkout(PathBuf),
    /// What `cargo package` makes, unpacked.
    Packages {
        library: PathBuf,
        assets: PathBuf,
    },
}

impl Source {
    pub fn git(url: &str) -> Result<Self> {
        if Path::new(url).is_dir() {
            let path = std::path::absolute(url)?
                .to_string_lossy()
                .replace('\\', "/");
            let path = path
                .replace('%', "%25")
                .replace('#', "%23")
                .replace('?', "%3F");
            return Ok(Self::Git(format!(
                "file:///{}",
                path.trim_start_matches('/')
            )));
        }
        ensure!(
            url.contains("://"),
            "`{url}` is neither a folder nor a URL that Cargo takes (https://, ssh:// or file://)"
        );
        Ok(Self::Git(url.to_owned()))
    }

    pub fn folder(path: &Path) -> Result<Self> {
        let library = std::path::absolute(path)?;
        ensure!(
            is_package(&library, "nds-gx"),
            "{} has no Cargo.toml of nds-gx",
            path.display()
        );
        // `..` would be wrong from inside the project once the current folder has gone.
        let library = if cfg!(windows) {
            library
        } else {
            fs::canonicalize(library)?
        };
        if is_package(&library.join("tools/assets"), "nds-gx-assets") {
            return Ok(Self::Checkout(library));
        }
        let versioned = concat!("nds-gx-assets-", env!("CARGO_PKG_VERSION"));
        let siblings = [versioned, "nds-gx-assets"].map(|name| library.with_file_name(name));
        let assets = siblings
            .into_iter()
            .find(|path| is_package(path, "nds-gx-assets"));
        let assets = assets.with_context(|| {
            format!(
                "the project needs nds-gx-assets too: unpack {versioned} beside {}",
                path.display()
            )
        })?;
        Ok(Self::Packages { library, assets })
    }

    /// For a manifest: where nds-gx is, where nds-gx-assets is, and any table of patches.
    fn dependencies(&self) -> [String; 3] {
        // A JSON string is a TOML string too.
        let at = |path: &Path| format!("path = {}", Value::from(path.to_string_lossy()));
        match self {
            Self::Git(url) => {
                let both = format!("git = {}", Value::from(url.as_str()));
                [both.clone(), both, String::new()]
            }
            Self::Checkout(root) => [at(root), at(&root.join("tools/assets")), String::new()],
            Self::Packages { library, assets } => {
                // A packaged nds-gx-assets asks the registry for nds-gx.
                let patch = format!("\n\n[patch.crates-io]\nnds-gx = {{ {} }}", at(library));
                [at(library), at(assets), patch]
            }
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Git(url) => url.fmt(f),
            Self::Checkout(library) | Self::Packages { library, .. } => library.display().fmt(f),
        }
    }
}

fn is_package(folder: &Path, name: &str) -> bool {
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    manifest
        .lines()
        .any(|line| line == format!("name = \"{name}\""))
}
