//! Text as editors and exporters save it, down to the statements of OBJ and MTL.

use std::borrow::Cow;
use std::iter;
use std::path::Path;

use crate::mesh::error::{Error, Place};

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Without a mark, the first character is ASCII, so its zero bytes tell the encoding.
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_bytes(rest),
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => decode_utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => decode_utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_bytes(bytes),
    }
}

/// Decodes UTF-8, taking any other byte as Latin-1.
///
/// Names only have to match each other and the names of files, which are decoded the same way,
/// so the true code page need not be known.
pub(super) fn decode_bytes(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().copied().map(char::from))
        })
        .collect()
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    collect_text(char::decode_utf16(units).map(Result::ok))
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    collect_text(
        bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(unit)
            .map(char::from_u32),
    )
}

fn collect_text(characters: impl Iterator<Item = Option<char>>) -> Cow<'static, str> {
    characters
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .skip_while(|&character| character == BYTE_ORDER_MARK)
        .collect()
}

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// White space, and what joining files or an old editor leaves in them.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, BYTE_ORDER_MARK | '\u{200B}' | '\0' | '\u{1A}')
}

/// What stands between line ends of any system: one piece more than there are ends.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let (ended, last) = text.split_at(text.rfind('\n').map_or(0, |end| end + 1));
    let ended = ended.lines().map(|line| line.trim_end_matches('\r'));
    ended.chain([last]).flat_map(|line| line.split('\r'))
}

/// One statement of an OBJ or MTL file, with its continued lines joined.
pub(super) struct Statement<'a> {
    file: &'a Path,
    pub line: usize,
    text: Cow<'a, str>,
}

/// The statements of a file, without blank lines and comment lines.
pub(super) fn statements<'a>(file: &'a Path, text: &'a str) -> impl Iterator<Item = Statement<'a>> {
    let mut lines = (1..).zip(lines(text).map(|line| line.trim_matches(is_blank)));
    iter::from_fn(move || {
        let (line, first) = lines.find(|(_, text)| !text.is_empty() && !text.starts_with('#'))?;
        let mut text = Cow::from(first);
        // A backslash that ends a comment ends a Windows path, and continues nothing.
        let mut last = first;
        while last.ends_with('\\') && !last.contains('#') {
            last = lines.next().map_or("", |(_, text)| text);
            let joined = text.to_mut();
            joined.pop();
            joined.extend([" ", last]);
        }
        Some(Statement { file, line, text })
    })
}

impl Statement<'_> {
    pub fn keyword(&self) -> Cow<'_, str> {
        let keyword = split_word(&self.text).0;
        if keyword.bytes().any(|byte| byte.is_ascii_uppercase()) {
            keyword.to_ascii_lowercase().into()
        } else {
            keyword.into()
        }
    }

    /// The words between the keyword and any comment.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let rest = split_word(&self.text).1;
        // Microsoft's C library prints NaN as `1.#QNAN`, which must not pass for 1.
        let comment = rest.match_indices('#').find(|&(at, _)| {
            !(rest[..at].ends_with("1.") && rest[at + 1..].starts_with(['I', 'Q', 'S']))
        });
        let words = &rest[..comment.map_or(rest.len(), |(at, _)| at)];
        words.split(is_blank).filter(|word| !word.is_empty())
    }

    /// All after the keyword, for a name that may hold spaces and `#`, as `Material #25` does.
    /// Here a `#` starts a comment only if it stands alone.
    pub fn name(&self) -> &str {
        let rest = split_word(&self.text).1;
        let comment = rest.match_indices('#').find(|&(at, _)| {
            let after = rest[at..].trim_start_matches('#').chars().next();
            rest[..at].ends_with(is_blank) && after.is_none_or(is_blank)
        });
        rest[..comment.map_or(rest.len(), |(at, _)| at)].trim_matches(is_blank)
    }

    /// The statement's numbers: the first `N`, and how many there are, which is `least` or more.
    pub fn numbers<const N: usize>(&self, least: usize) -> Result<([f64; N], usize), Error> {
        let (mut numbers, mut count) = ([0.0; N], 0);
        for word in self.words() {
            let number = self.number(word)?;
            if let Some(slot) = numbers.get_mut(count) {
                *slot = number;
            }
            count += 1;
        }
        if count < least {
            let keyword = self.keyword();
            return Err(self.error(format!(
                "`{keyword}` has {count} of the {least} numbers it needs"
            )));
        }
        Ok((numbers, count))
    }

    pub fn number(&self, word: &str) -> Result<f64, Error> {
        number(word).map_err(|cause| self.error(cause))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(self.file, Place::Line(self.line), cause)
    }
}

/// A number that fits a 32-bit float, or why the word is none.
pub(super) fn number(word: &str) -> Result<f64, String> {
    let cause = match word.parse::<f64>() {
        Ok(number) if number.abs() <= f32::MAX.into() => return Ok(number),
        Ok(number) if number.is_finite() => "is too large a number",
        Ok(_) => "is not a finite number",
        Err(_) if has_decimal_comma(word) => {
            "has a decimal comma: export again with a decimal point"
        }
        Err(_) => "is not a number",
    };
    Err(format!("`{}` {cause}", excerpt(word)))
}

/// Whether the word is how some C library prints a NaN or an infinity.
pub(super) fn is_not_finite(word: &str) -> bool {
    let word = word.trim_start_matches(['+', '-']).to_ascii_lowercase();
    ["nan", "inf", "1.#"]
        .iter()
        .any(|start| word.starts_with(start))
}

pub(super) fn has_decimal_comma(word: &str) -> bool {
    word.contains(',') && !word.ends_with(',') && word.replace(',', ".").parse::<f64>().is_ok()
}

/// The first word, and what follows it.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(is_blank).unwrap_or((text, ""));
    (word, rest.trim_start_matches(is_blank))
}

/// A name without what would be a comment if any `#` started one.
pub(super) fn before_hash(name: &str) -> &str {
    name.split_once('#')
        .map_or(name, |(before, _)| before)
        .trim_end_matches(is_blank)
}

/// Enough of a word to recognise it by, and safe to print.
pub(super) fn excerpt(word: &str) -> String {
    const LONGEST: usize = 200;
    let printable = |character: char| {
        if character.is_control() {
            '?'
        } else {
            character
        }
    };
    word.chars().take(LONGEST).map(printable).collect()
}
