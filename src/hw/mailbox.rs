//! The channel to `ndsgx run`, which reads and writes the start of main RAM between frames.
//!
//! Output travels through a ring as records: a kind, a length, and up to 255 bytes. The runner
//! joins the records of each kind into a stream. On a console no runner is attached, and output
//! is dropped.

use core::slice;

use volatile_register::{RO, RW};

use super::mask::without_interrupts;
use super::registers::{DISP3DCNT, GXSTAT};

const RING_BYTES: usize = 8192;

pub(crate) static mut RING: [u8; RING_BYTES] = [0; RING_BYTES];

/// The first bytes of the program, as rt/start.s lays them out.
#[repr(C)]
struct Mailbox {
    _branch_magic_version: [u32; 3],
    payload_address: RO<u32>,
    /// Set by the packer.
    payload_bytes: RO<u32>,
    /// Set by the runner: bit 0, and a bit for each [`Request`].
    attached: RO<u32>,
    status: RW<u32>,
    /// The exit code. Until then, the engine's two error flags, each in its register's bit.
    report: RW<u32>,
    heartbeat: RW<u32>,
    _ring_address: u32,
    /// Bytes ever written, and ever read by the runner. Both wrap.
    ring_written: RW<u32>,
    ring_read: RO<u32>,
}

fn mailbox() -> &'static Mailbox {
    // SAFETY: link.x asserts that the mailbox is at this address, and all fields are volatile.
    unsafe { &*(0x0200_0000 as *const Mailbox) }
}

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Log = 0,
    Text = 1,
    Data = 2,
    Panic = 3,
    #[cfg(feature = "trace")]
    Commands = 4,
    #[cfg(feature = "trace")]
    Events = 5,
}

/// What a runner can ask of the program.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    /// To take its input from the runner.
    Replay = 2,
    /// To trace settings and uploads too, and keep the commands apart from its data.
    #[cfg(feature = "trace")]
    Events = 4,
}

#[inline(always)]
pub(crate) fn is_requested(request: Request) -> bool {
    mailbox().attached.read() & request as u32 != 0
}

#[derive(Clone, Copy)]
pub(crate) enum Status {
    Exited = 1,
    Panicked = 2,
}

#[inline(always)]
pub(crate) fn is_attached() -> bool {
    mailbox().attached.read() != 0
}

#[inline(never)]
pub(crate) fn write(stream: Stream, bytes: &[u8]) {
    if is_attached() {
        for record in bytes.chunks(u8::MAX.into()) {
            without_interrupts(|| write_record(stream, record));
        }
    }
}

fn write_record(stream: Stream, bytes: &[u8]) {
    let mailbox = mailbox();
    let mut end = mailbox.ring_written.read() as usize;
    let limit = RING_BYTES - 2 - bytes.len();
    while end.wrapping_sub(mailbox.ring_read.read() as usize) > limit {}

    let mut push = |byte| {
        // SAFETY: interrupts are off, and the runner has read this part of the ring.
        unsafe { (&raw mut RING[end % RING_BYTES]).write_volatile(byte) };
        end = end.wrapping_add(1);
    };
    push(stream as u8);
    push(bytes.len() as u8);
    bytes.iter().copied().for_each(push);
    // SAFETY: the count now covers one more whole record.
    unsafe { mailbox.ring_written.write(end as u32) };
}

/// Tells the runner how the program ended, and sleeps for ever with both screens as they are.
#[inline(never)]
pub(crate) fn stop(status: Status, code: u8) -> ! {
    // SAFETY: only the runner reads these fields.
    unsafe {
        mailbox().report.write(code.into());
        mailbox().status.write(status as u32);
    }
    super::sleep::for_ever()
}

/// Ends the program. `ndsgx run` exits with `code`; a console keeps showing the last frame.
pub fn exit(code: u8) -> ! {
    stop(Status::Exited, code)
}

/// Tells `ndsgx run` that the program is not hung.
///
/// Waiting for a frame does this. Call it from work that lasts for seconds without a frame.
#[inline(never)]
pub fn heartbeat() {
    let ram_overflow = u32::from(DISP3DCNT.read()) & 1 << 13;
    let stack_error = GXSTAT.read() & 1 << 15;
    // SAFETY: only the runner reads these fields.
    unsafe {
        mailbox().heartbeat.modify(|beats| beats.wrapping_add(1));
        mailbox()
            .report
            .modify(|seen| seen | ram_overflow | stack_error);
    }
}

/// Sends words to the test that is running this program: `ndsgx run --data FILE` saves them.
pub fn send(words: &[u32]) {
    write_words(Stream::Data, words);
}

pub(super) fn write_words(stream: Stream, words: &[u32]) {
    // SAFETY: any word is four valid bytes.
    let bytes = unsafe { slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words)) };
    write(stream, bytes);
}

/// The data that the packer appended to the program, in whole words; empty if there is none.
pub fn payload() -> &'static [u32] {
    let address = mailbox().payload_address.read() as *const u32;
    let words = mailbox().payload_bytes.read().div_ceil(4);
    // SAFETY: the payload is loaded with the program, aligned, past all its statics.
    unsafe { slice::from_raw_parts(address, words as usize) }
}
