//! A new game outside the checkout, with the tool installed as a user would install it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::harness::{Screens, colors, fail, ndsgx, root, succeed};

const PACKAGES: [&str; 3] = ["nds-gx", "nds-gx-assets", "ndsgx"];

/// A folder with nothing of ours above it.
struct Machine(TempDir);

impl Machine {
    fn at(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    /// A command line without quoting, in which `~` is the machine's folder.
    fn command(&self, folder: &str, line: &str) -> Command {
        let home = self.0.path().to_str().unwrap();
        let mut words = line.split_whitespace().map(|word| word.replace('~', home));
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(self.at(folder));
        // One target folder and no optimisation, or the dependencies would take most of CI's time.
        command.env("CARGO_TARGET_DIR", target_folder());
        for profile in ["DEV", "DEV_BUILD_OVERRIDE", "ROM_BUILD_OVERRIDE"] {
            command.env(format!("CARGO_PROFILE_{profile}_OPT_LEVEL"), "0");
            command.env(format!("CARGO_PROFILE_{profile}_DEBUG"), "false");
        }
        command
    }

    #[track_caller]
    fn run(&self, folder: &str, line: &str) -> String {
        succeed(&mut self.command(folder, line))
    }

    /// Makes a game, then tests, builds and runs it.
    fn play(&self, name: &str, source: &str) {
        self.run("", &format!("~/bin/ndsgx new {name} {source}"));
        let tests = self.run(name, "cargo test");
        assert!(tests.contains("2 passed"), "{tests}");

        self.run(name, "~/bin/ndsgx build");
        assert!(target_folder().join(format!("nds/{name}.nds")).is_file());
        self.run(name, "~/bin/ndsgx run --frames 30 --screenshot ~/game.png");
        let screens = Screens::read(&self.at("game.png"));
        assert!(colors(&screens.top) > 16 && colors(&screens.bottom) > 1);
    }
}

fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside")
}

/// Copies the checkout as it is now, committed or not.
fn copy_sources(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let name = entry.unwrap().file_name();
        match from.join(&name) {
            _ if name == "target" || name == ".git" => {}
            folder if folder.is_dir() => copy_sources(&folder, &to.join(name)),
            file => drop(fs::copy(file, to.join(name)).unwrap()),
        }
    }
}

fn machine_with_repository() -> Machine {
    let machine = Machine(TempDir::new().unwrap());
    copy_sources(root(), &machine.at("repository"));
    machine.run("repository", "git init --quiet");
    machine.run("repository", "git add --all");
    machine.run("repository", "git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm copy");
    machine
}

/// One test for both, since each leaves its `ndsgx` in the shared target folder.
#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_installed_tool_makes_a_game_from_git_and_from_packages() {
    let machine = machine_with_repository();
    machine.run(
        "",
        "cargo install ndsgx --git file://~/repository --locked --debug --root ~",
    );
    machine.play("from-git", "--git file://~/repository");

    unpack_packages(&machine);
    fs::remove_dir_all(machine.at("repository")).unwrap();
    let [library, assets, tool] =
        PACKAGES.map(|name| format!("~/{name}-{}", env!("CARGO_PKG_VERSION")));
    // Until they are published, the packages find each other through patches.
    machine.run(
        "",
        &format!(
            "cargo install --path {tool} --debug --force --root ~ \
         --config patch.crates-io.nds-gx.path='{library}' \
         --config patch.crates-io.nds-gx-assets.path='{assets}'"
        ),
    );
    machine.play("from-packages", &format!("--path {library}"));
    machine.run("from-packages", "cargo run -- --frames 3 --scene ~/scene");

    // The tool needs nothing but itself for its own ROMs.
    for package in [library, assets, tool] {
        fs::remove_dir_all(machine.at(&package[2..])).unwrap();
    }
    machine.run("", "~/bin/ndsgx pack scene --out scene.nds");
    let report = machine.run("", "~/bin/ndsgx run scene.nds --frames 30");
    assert!(report.starts_with("polygons "), "{report}");
    let [played, game] = ["scene.png", "game.png"].map(|file| Screens::read(&machine.at(file)));
    assert!(played.top == game.top);
    assert!(
        fail(&mut machine.command("", "~/bin/ndsgx new third")).contains("--git URL or --path DIR")
    );
}

fn unpack_packages(machine: &Machine) {
    let options = PACKAGES.map(|name| format!("--package {name}")).join(" ");
    machine.run(
        "repository",
        &format!("cargo package --no-verify {options}"),
    );
    for name in PACKAGES {
        let package = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = target_folder().join(format!("package/{package}.crate"));
        // With the archive's old times, Cargo would take an earlier run's build for fresh.
        succeed(machine.command("", "tar -xmzf").arg(archive));
        for file in ["LICENSE-MIT", "LICENSE-APACHE", "README.md"] {
            assert!(
                machine.at(&package).join(file).is_file(),
                "{name} has no {file}"
            );
        }
        let manifest = fs::read_to_string(machine.at(&package).join("Cargo.toml")).unwrap();
        for key in [
            "description",
            "license",
            "rust-version",
            "keywords",
            "categories",
            "readme",
        ] {
            assert!(
                manifest.contains(&format!("\n{key} = ")),
                "{name} has no {key}"
            );
        }
    }
}

#[test]
fn new_refuses_what_it_would_overwrite_or_cargo_would_reject() {
    let folder = TempDir::new().unwrap();
    let new = |arguments: &[&str]| {
        let mut command = ndsgx();
        command.current_dir(&folder).arg("new").args(arguments);
        command
    };
    assert!(fail(&mut new(&["3d"])).contains("--name"));
    assert!(fail(&mut new(&["nds-gx"])).contains("--name"));
    assert!(fail(&mut new(&["game", "--path", "."])).contains("no Cargo.toml of nds-gx"));
    assert!(fail(&mut new(&["game", "--git", "nowhere"])).contains("neither a folder nor a URL"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);

    succeed(&mut new(&["My Game"]));
    let manifest = folder.path().join("My Game/Cargo.toml");
    assert!(
        fs::read_to_string(&manifest)
            .unwrap()
            .contains("name = \"my-game\"")
    );
    fs::write(&manifest, "mine").unwrap();
    assert!(fail(&mut new(&["My Game"])).contains("not an empty folder"));
    assert_eq!(fs::read_to_string(&manifest).unwrap(), "mine");
}
