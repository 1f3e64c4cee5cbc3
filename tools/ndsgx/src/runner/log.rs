//! Turns what the program sends into lines: its text, and its defmt frames.

use std::io::Write;

use anyhow::{Context, Result};
use defmt_decoder::{DecodeError, StreamDecoder, Table};

/// The table of format strings in an ELF file, if the program logs with defmt.
pub fn table(elf: Option<&[u8]>) -> Result<Option<Table>> {
    let table = elf.map(Table::parse).transpose();
    Ok(table.context("cannot read the defmt table")?.flatten())
}

pub struct DefmtLog<'a> {
    decoder: Option<Box<dyn StreamDecoder + Send + Sync + 'a>>,
    has_warned: bool,
}

impl<'a> DefmtLog<'a> {
    pub fn new(table: Option<&'a Table>) -> Self {
        Self {
            decoder: table.map(Table::new_stream_decoder),
            has_warned: false,
        }
    }

    /// Prints the frames that these bytes complete.
    pub fn print(&mut self, bytes: &[u8], out: &mut dyn Write) -> Result<()> {
        let Some(decoder) = &mut self.decoder else {
            if !bytes.is_empty() {
                self.warn(
                    "the program logs with defmt; to read that, give its ELF file with --elf",
                );
            }
            return Ok(());
        };
        decoder.received(bytes);
        let mut is_malformed = false;
        // Every frame takes a byte, which bounds the loop for an encoding that cannot skip one.
        for _ in bytes {
            match decoder.decode() {
                Ok(frame) => writeln!(out, "{}", frame.display(false))?,
                Err(DecodeError::UnexpectedEof) => break,
                Err(DecodeError::Malformed) => is_malformed = true,
            }
        }
        if is_malformed {
            self.warn("skipped a malformed defmt frame");
        }
        Ok(())
    }

    fn warn(&mut self, message: &str) {
        if !std::mem::replace(&mut self.has_warned, true) {
            eprintln!("warning: {message}");
        }
    }
}
