//! An X server of a test's own, with a keyboard and a mouse.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{fs, thread};

use tempfile::TempDir;

use crate::harness::succeed;

/// Long enough for a busy machine. No test waits for it unless it fails.
const PATIENCE: Duration = Duration::from_secs(120);
const SCREEN: (usize, usize) = (1024, 1024);

pub struct Desktop {
    server: Child,
    display: String,
    folder: TempDir,
}

impl Desktop {
    pub fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-noreset",
                "-nocursor",
                "-screen",
                "0",
            ])
            .arg(format!("{}x{}x24", SCREEN.0, SCREEN.1))
            .arg("-fbdir")
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().unwrap())
            .read_line(&mut number)
            .unwrap();
        Self {
            server,
            display: format!(":{}", number.trim()),
            folder,
        }
    }

    /// Starts a program, and waits for its window. That is put at the top left, with the focus.
    pub fn open(&self, command: &mut Command, title: &str) -> Program {
        let command = command.env("DISPLAY", &self.display).stdout(Stdio::piped());
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        let (out, errors) = (
            process.stdout.take().unwrap(),
            process.stderr.take().unwrap(),
        );
        for stream in [
            Box::new(out) as Box<dyn std::io::Read + Send>,
            Box::new(errors),
        ] {
            let (sender, mut lines) = (sender.clone(), BufReader::new(stream).lines());
            thread::spawn(move || lines.try_for_each(|line| sender.send(line.ok()?).ok()));
        }
        let mut program = Program {
            process,
            lines,
            said: String::new(),
        };
        program.wait_for("Esc: quit");
        self.act(&format!(
            "search --sync --name ^{title} windowmove 0 0 windowfocus --sync"
        ));
        program
    }

    /// Runs commands of xdotool, which sends real events through the server.
    pub fn act(&self, commands: &str) -> String {
        succeed(
            Command::new("xdotool")
                .args(commands.split(' '))
                .env("DISPLAY", &self.display),
        )
    }

    /// The pixel at (`x`, `y`) of the screen, for any `x` and `y`.
    pub fn look(&self) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
        // The file is a header, then the pixels as blue, green, red and a spare byte.
        let file = fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let start = file.len() - 4 * SCREEN.0 * SCREEN.1;
        move |x, y| [2, 1, 0].map(|channel| file[start + 4 * (y * SCREEN.0 + x) + channel])
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // Not `kill`, which would leave its socket and its lock behind.
        let _ = Command::new("kill")
            .arg(self.server.id().to_string())
            .status();
        let _ = self.server.wait();
    }
}

/// A program with a window.
pub struct Program {
    process: Child,
    lines: Receiver<String>,
    said: String,
}

impl Program {
    /// Waits for the next line of its output or its messages that has `text`, and returns it.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> String {
        loop {
            let line = self.lines.recv_timeout(PATIENCE);
            let line = line.unwrap_or_else(|_| panic!("no `{text}` after:\n{}", self.said));
            self.said = format!("{}{line}\n", self.said);
            if line.contains(text) {
                return line;
            }
        }
    }

    /// Waits until it has written another file or folder.
    #[track_caller]
    pub fn wait_for_file(&mut self) -> std::path::PathBuf {
        Path::new(self.wait_for("Wrote ").trim_start_matches("Wrote ")).into()
    }

    /// Waits for its end, and returns whether it succeeded.
    pub fn end(mut self) -> bool {
        eventually("the program ends", || {
            self.process.try_wait().unwrap().is_some()
        });
        self.process.wait().unwrap().success()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "it never happens that {what}");
        thread::sleep(Duration::from_millis(50));
    }
}
