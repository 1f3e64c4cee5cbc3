//! The binary form of BMFont, version 3: numbered blocks of little-endian fields.

use super::description::{Cell, Description, GLYPH_AND_OUTLINE};

const CUT_SHORT: &str = "the binary BMFont is cut short or damaged";
/// The `unicode` flag. Writers count its bit from either end of the byte.
const UNICODE: u8 = 0x42;

/// Reads what follows the file's first three bytes.
pub(super) fn parse(bytes: &[u8]) -> Result<Description, String> {
    let (&version, mut rest) = bytes.split_first().ok_or(CUT_SHORT)?;
    if version != 3 {
        return Err(format!(
            "it is a binary BMFont of version {version}; export it as version 3, or as text"
        ));
    }
    let mut description = Description::default();
    while !rest.is_empty() {
        let (&[kind, length @ ..], after) = rest.split_first_chunk::<5>().ok_or(CUT_SHORT)?;
        let (block, after) = after
            .split_at_checked(u32::from_le_bytes(length) as usize)
            .ok_or(CUT_SHORT)?;
        read_block(&mut description, kind, block).ok_or(CUT_SHORT)?;
        rest = after;
    }
    Ok(description)
}

fn read_block(description: &mut Description, kind: u8, block: &[u8]) -> Option<()> {
    match kind {
        1 => {
            let &[_, _, flags, charset] = block.first_chunk()?;
            let is_foreign = flags & UNICODE == 0 && charset != 0;
            description.foreign_charset = is_foreign.then(|| charset.to_string());
        }
        2 => {
            let common = block.first_chunk::<15>()?;
            description.line = Some([short(common, 0), short(common, 2)]);
            description.has_encoded_outline = i32::from(common[11]) == GLYPH_AND_OUTLINE;
        }
        3 => {
            let names = block.strip_suffix(&[0])?.split(|&byte| byte == 0);
            description.pages = (0..)
                .zip(names.map(|name| String::from_utf8_lossy(name).into()))
                .collect();
        }
        4 => description
            .cells
            .extend(records::<20>(block)?.iter().map(cell)),
        5 => {
            let kerning = |pair: &[u8; 10]| [long(pair, 0), long(pair, 4), short(pair, 8)];
            description
                .kernings
                .extend(records(block)?.iter().map(kerning));
        }
        _ => {}
    }
    Some(())
}

fn cell(record: &[u8; 20]) -> Cell {
    let pair = |at| [short(record, at), short(record, at + 2)];
    Cell {
        id: long(record, 0),
        corner: pair(4),
        size: pair(8),
        offset: pair(12),
        advance: short(record, 16),
        page: record[18].into(),
        channels: record[19].into(),
    }
}

fn records<const N: usize>(block: &[u8]) -> Option<&[[u8; N]]> {
    let (records, rest) = block.as_chunks();
    rest.is_empty().then_some(records)
}

fn short(bytes: &[u8], at: usize) -> i32 {
    i16::from_le_bytes([bytes[at], bytes[at + 1]]).into()
}

fn long(bytes: &[u8], at: usize) -> i32 {
    i32::from_le_bytes([0, 1, 2, 3].map(|index| bytes[at + index]))
}
