//! Keeps an emulator's chatter out of the program's output.

use std::fs::File;
use std::io::{self, Write};
use std::ptr;

use anyhow::{Result, ensure};

const STDOUT: libc::c_int = 1;

/// While this lives, the process's standard output is discarded, and only this writes to the real one.
pub struct RealStdout {
    file: File,
    saved: libc::c_int,
}

impl RealStdout {
    pub fn take() -> Result<Self> {
        io::stdout().flush()?;
        #[cfg(unix)]
        let (owned, null) = (
            std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?,
            c"/dev/null",
        );
        #[cfg(windows)]
        let (owned, null) = (
            std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?,
            c"NUL",
        );
        // SAFETY: the path is a C string, and the only descriptor closed is the one opened here.
        let saved = unsafe {
            let (saved, null) = (libc::dup(STDOUT), libc::open(null.as_ptr(), libc::O_WRONLY));
            ensure!(saved >= 0 && null >= 0, io::Error::last_os_error());
            libc::dup2(null, STDOUT);
            libc::close(null);
            saved
        };
        let file = owned.into();
        Ok(Self { file, saved })
    }
}

impl Write for RealStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for RealStdout {
    fn drop(&mut self) {
        // SAFETY: flushing null flushes every C stream, and `saved` is ours to close.
        unsafe {
            libc::fflush(ptr::null_mut());
            libc::dup2(self.saved, STDOUT);
            libc::close(self.saved);
        }
    }
}
