//! Shell scripts that stand in for other programs, and record how they are called.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

pub struct StandIns(TempDir);

impl StandIns {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Adds a program. In `body`, `$here` is the folder, and the system's programs can be used.
    pub fn with(self, name: &str, body: &str) -> Self {
        let (here, file) = (self.path().display(), self.path().join(name));
        let log = r#"echo "${0##*/} $*" >>"$here/calls""#;
        let script = format!("#!/bin/sh\nhere='{here}' PATH=/usr/bin:/bin\n{log}\n{body}\n");
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        // Written by another process: a file that a forking test still holds open cannot be run.
        let mut write = Command::new("sh");
        write
            .args(["-c", "printf %s \"$1\" >\"$0\""])
            .arg(&file)
            .arg(script);
        assert!(write.status().unwrap().success());
        fs::set_permissions(file, fs::Permissions::from_mode(0o755)).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Every call so far, one a line.
    pub fn calls(&self) -> String {
        fs::read_to_string(self.path().join("calls")).unwrap_or_default()
    }
}
