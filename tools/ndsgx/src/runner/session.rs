//! A program in an emulator, watched through its mailbox.

use std::io::Write;
use std::mem;

use anyhow::{Context, Result, bail, ensure};

use super::feed::Feed;
use super::log::DefmtLog;
use super::options::Options;
use super::trace::Trace;
use crate::emulator::{Controls, Frontend};
use crate::mailbox::{Field, Mailbox, Stream};

const RUNNING: u32 = 0;
const EXITED: u32 = 1;

/// The flags of [`Field::Attached`].
const ATTACHED: u32 = 1;
const FEEDS_INPUT: u32 = 2;
const WANTS_WHOLE_TRACE: u32 = 4;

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
    pub feed: Option<Feed>,
    pub has_window: bool,
    pub trace: Trace,
    has_exited: bool,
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
        let mailbox = emulator.ram().map(Mailbox::find).transpose()?.flatten();
        Ok(Self {
            is_watched: mailbox.is_some(),
            emulator,
            frames: 0,
            feed: None,
            has_window: false,
            trace: Trace::default(),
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
        let is_watched = self.is_watched && !self.has_exited;
        if is_watched {
            self.attach(controls)?;
        }
        self.emulator.run_frame(controls);
        self.frames += 1;
        if is_watched {
            // What led to a panic is recorded first.
            self.collect_input(controls)
                .and_then(|()| self.watch())
                .with_context(|| format!("in frame {}", self.frames - 1))?;
        }
        Ok(())
    }

    /// Whether the program has exited, or has come to the end of a replay.
    pub fn has_ended(&self) -> bool {
        self.has_exited || self.feed.as_ref().is_some_and(Feed::has_ended)
    }

    /// Runs on until the program shows that it is alive, so that a late hang does not pass.
    pub fn confirm_alive(&mut self) -> Result<()> {
        while self.silent_frames > 0 && self.minds_hangs() && !self.has_ended() {
            self.step(Controls::RELEASED)?;
        }
        Ok(())
    }

    /// Someone at a window can see for themselves.
    fn minds_hangs(&self) -> bool {
        self.options.hang_limit() > 0 && (!self.has_window || self.options.hang_frames.is_some())
    }

    fn attach(&mut self, controls: Controls) -> Result<()> {
        let mut flags = ATTACHED;
        if let (Some(feed), Some(ram)) = (&self.feed, self.emulator.ram()) {
            feed.supply(ram, controls);
            flags |= FEEDS_INPUT;
        }
        if self.has_window || self.options.scene.is_some() {
            flags |= WANTS_WHOLE_TRACE;
        }
        mailbox(&mut self.emulator)?.set(Field::Attached, flags);
        Ok(())
    }

    fn collect_input(&mut self, controls: Controls) -> Result<()> {
        match (&mut self.feed, self.emulator.ram()) {
            (Some(feed), Some(ram)) => feed.collect(ram, controls),
            _ => Ok(()),
        }
    }

    fn watch(&mut self) -> Result<()> {
        let mut mailbox = mailbox(&mut self.emulator)?;
        for (stream, bytes) in mailbox.drain()? {
            match stream {
                Stream::Defmt => self.log.print(&bytes, self.out)?,
                Stream::Text => self.out.write_all(&bytes)?,
                Stream::Data => self.data.extend(bytes),
                Stream::Panic => self.panic.extend(bytes),
                Stream::TraceEvents => self.trace.take_events(&bytes)?,
                Stream::TraceCommands => {
                    self.trace.take_commands(&bytes);
                    if self.options.data.is_some() || self.options.until_data.is_some() {
                        self.data.extend(bytes);
                    }
                }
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
            let hang = format!(
                "the program hangs: since frame {} it has neither finished a frame nor logged. \
                 If it is only busy, raise --hang-frames",
                self.frames - self.silent_frames
            );
            ensure!(!self.minds_hangs(), hang);
            eprintln!("warning: {hang}");
        }
        Ok(())
    }
}

fn mailbox(emulator: &mut Frontend) -> Result<Mailbox<'_>> {
    let mailbox = emulator.ram().map(Mailbox::find).transpose()?.flatten();
    mailbox.context("the program has overwritten the start of main RAM")
}
