//! The first 48 bytes of a program that uses nds-gx's start-up, through which it and the host talk.

use anyhow::{Context, Result, ensure};

/// The address of the mailbox, which is the start of main RAM.
pub const ADDRESS: u32 = 0x0200_0000;
pub const BYTES: usize = 48;

const MAGIC: u32 = u32::from_le_bytes(*b"NGXM");
const VERSION: u32 = 1;
const RING_BYTES: u32 = 8192;

/// The mailbox's words, by their offsets.
#[derive(Clone, Copy)]
pub enum Field {
    Magic = 4,
    Version = 8,
    PayloadAddress = 12,
    PayloadBytes = 16,
    Attached = 20,
    Status = 24,
    ExitCode = 28,
    Heartbeat = 32,
    RingAddress = 36,
    RingWritten = 40,
    RingRead = 44,
}

/// What a record's bytes are a part of.
#[derive(Clone, Copy)]
pub enum Stream {
    Defmt,
    Text,
    Data,
    Panic,
    TraceCommands,
    TraceEvents,
}

const STREAMS: [Stream; 6] = [
    Stream::Defmt,
    Stream::Text,
    Stream::Data,
    Stream::Panic,
    Stream::TraceCommands,
    Stream::TraceEvents,
];

/// Main RAM, or an ARM9 binary, that starts with a mailbox.
pub struct Mailbox<'a> {
    memory: &'a mut [u8],
}

impl<'a> Mailbox<'a> {
    /// `None` for a program with another start-up.
    pub fn find(memory: &'a mut [u8]) -> Result<Option<Self>> {
        let mailbox = Self { memory };
        if mailbox.memory.len() < BYTES || mailbox.get(Field::Magic) != MAGIC {
            return Ok(None);
        }
        let version = mailbox.get(Field::Version);
        ensure!(
            version == VERSION,
            "the program's mailbox has version {version}, and this ndsgx knows {VERSION}: \
             use the ndsgx that came with its nds-gx"
        );
        Ok(Some(mailbox))
    }

    pub fn get(&self, field: Field) -> u32 {
        u32::from_le_bytes(std::array::from_fn(|i| self.memory[field as usize + i]))
    }

    pub fn set(&mut self, field: Field, value: u32) {
        self.memory[field as usize..][..4].copy_from_slice(&value.to_le_bytes());
    }

    /// Empties the ring of records, each a kind, a length and that many bytes.
    pub fn drain(&mut self) -> Result<Vec<(Stream, Vec<u8>)>> {
        const DAMAGED: &str = "the program has overwritten its mailbox or log buffer";
        let (read, written) = (self.get(Field::RingRead), self.get(Field::RingWritten));
        let start = self.get(Field::RingAddress).wrapping_sub(ADDRESS) as usize;
        let ring = self.memory.get(start..).unwrap_or_default();
        let waiting = written.wrapping_sub(read);
        ensure!(
            waiting <= RING_BYTES && ring.len() >= RING_BYTES as usize,
            DAMAGED
        );

        let mut bytes = (0..waiting).map(|i| ring[(read.wrapping_add(i) % RING_BYTES) as usize]);
        let mut records = Vec::new();
        while let (Some(kind), Some(length)) = (bytes.next(), bytes.next()) {
            let stream = STREAMS.get(usize::from(kind)).context(DAMAGED)?;
            records.push((*stream, bytes.by_ref().take(length.into()).collect()));
        }
        self.set(Field::RingRead, written);
        Ok(records)
    }
}
