//! A program in an emulator, watched through its mailbox.

use std::io::Write;
use std::mem;

use anyhow::{Context, Result, bail, ensure};

use super::Options;
use super::log::DefmtLog;
use crate::emulator::{Controls, Frontend};
use crate::mailbox::{Field, Mailbox, Stream};

const RUNNING: u32 = 0;
const EXITED: u32 = 1;

/// The engine's error flags, by their bits in DISP3DCNT and GXSTAT. While the program runs, they
/// collect where its exit code will be.
const ENGINE_ERRORS: [(u32, &str); 2] = [
    (1 << 13, "polygon or vertex RAM has overflowed"),
    (1 << 15, "a matrix stack has overflowed or underflowed"),
];

pub struct Session<'a> {
    pub emulator: Frontend,
    /// Frames run so far.
    pub frames: u32,
    pub has_exited: bool,
    /// Whether the program has a mailbox, in an emulator that shows it.
    pub is_watched: bool,
    /// What the program has sent with `rt::send`.
    pub data: Vec<u8>,
    panic: Vec<u8>,
    log: DefmtLog<'a>,
    out: &'a mut dyn Write,
    options: &'a Options,
    engine_errors: u32,
    /// The heartbeat and the bytes sent, and for how many frames they have stood still.
    progress: (u32, u32),
    silent_frames: u32,
}

impl<'a> Session<'a> {
    pub fn new(
        mut emulator: Frontend,
        log: DefmtLog<'a>,
        out: &'a mut dyn Write,
        options: &'a Options,
    ) -> Result<Self> {
        let mut mailbox = emulator.ram().map(Mailbox::find).transpose()?.flatten();
        if let Some(mailbox) = &mut mailbox {
            mailbox.set(Field::Attached, 1);
        }
        Ok(Self {
            is_watched: mailbox.is_some(),
            emulator,
            frames: 0,
            has_exited: false,
            data: Vec::new(),
            panic: Vec::new(),
            log,
            out,
            options,
            engine_errors: 0,
            progress: (0, 0),
            silent_frames: 0,
        })
    }

    /// Runs a frame. Fails if the program panics, hangs or exits with an error.
    pub fn step(&mut self, controls: Controls) -> Result<()> {
        self.emulator.run_frame(controls);
        self.frames += 1;
        if self.is_watched && !self.has_exited {
            self.watch()
                .with_context(|| format!("in frame {}", self.frames - 1))?;
        }
        Ok(())
    }

    /// Runs on until the program shows that it is alive, so that a late hang does not pass.
    pub fn confirm_alive(&mut self) -> Result<()> {
        while self.silent_frames > 0 && self.options.hang_limit() > 0 && !self.has_exited {
            self.step(Controls::RELEASED)?;
        }
        Ok(())
    }

    fn watch(&mut self) -> Result<()> {
        let mailbox = self
            .emulator
            .ram()
            .map(Mailbox::find)
            .transpose()?
            .flatten();
        let mut mailbox = mailbox.context("the program has overwritten the start of main RAM")?;
        mailbox.set(Field::Attached, 1);
        for (stream, bytes) in mailbox.drain()? {
            match stream {
                Stream::Defmt => self.log.print(&bytes, self.out)?,
                Stream::Text => self.out.write_all(&bytes)?,
                Stream::Data => self.data.extend(bytes),
                Stream::Panic => self.panic.extend(bytes),
            }
        }

        let progress = (
            mailbox.get(Field::Heartbeat),
            mailbox.get(Field::RingWritten),
        );
        match (mailbox.get(Field::Status), mailbox.get(Field::ExitCode)) {
            (RUNNING, errors) => self.check_engine(errors)?,
            (EXITED, 0) => self.has_exited = true,
            (EXITED, code) => bail!("the program exited with code {code}"),
            _ => bail!("{}", String::from_utf8_lossy(&self.panic).trim_end()),
        }
        self.check_progress(progress)
    }

    fn check_engine(&mut self, errors: u32) -> Result<()> {
        let new = errors & !mem::replace(&mut self.engine_errors, errors);
        for (_, message) in ENGINE_ERRORS.into_iter().filter(|(bit, _)| new & bit != 0) {
            ensure!(!self.options.strict, message);
            eprintln!("warning: in frame {}: {message}", self.frames - 1);
        }
        Ok(())
    }

    fn check_progress(&mut self, progress: (u32, u32)) -> Result<()> {
        let is_silent = mem::replace(&mut self.progress, progress) == progress && !self.has_exited;
        self.silent_frames = if is_silent { self.silent_frames + 1 } else { 0 };
        if is_silent && self.silent_frames == self.options.hang_limit() {
            bail!(
                "the program hangs: since frame {} it has neither finished a frame nor logged. \
                 If it is only busy, raise --hang-frames",
                self.frames - self.silent_frames
            );
        }
        Ok(())
    }
}
