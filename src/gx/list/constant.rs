//! Lists that the compiler builds. Only the macros are public API.

use super::DisplayList;
use super::packer::Packer;
use crate::gx::Command;

/// A [`DisplayList`] built at compile time, from a constant array or slice of [`Command`]s.
///
/// ```
/// use nds_gx::gx::{BalancedList, Command, Primitive};
/// use nds_gx::{display_list, position};
///
/// const TRIANGLE: BalancedList = display_list!([
///     Command::Begin(Primitive::Triangles),
///     Command::Vertex(position!(0, 1, 0)),
///     Command::Vertex(position!(-1, -1, 0)),
///     Command::Vertex(position!(1, -1, 0)),
/// ])
/// .expect_balanced();
///
/// assert_eq!(TRIANGLE.list().word_count(), 9);
/// ```
///
/// An unfinished polygon does not compile:
///
/// ```compile_fail,E0080
/// # use nds_gx::gx::{BalancedList, Command, Primitive};
/// # use nds_gx::{display_list, position};
/// const TRIANGLE: BalancedList = display_list!([
///     Command::Begin(Primitive::Triangles),
///     Command::Vertex(position!(0, 1, 0)),
/// ])
/// .expect_balanced();
/// ```
#[macro_export]
macro_rules! display_list {
    ($commands:expr) => {{
        const __COMMANDS: &[$crate::gx::Command] = &$commands;
        const __WORDS: &[u32; $crate::gx::__constant::pack_into(&mut [], __COMMANDS)] =
            &$crate::gx::__constant::pack(__COMMANDS);
        const { $crate::gx::__constant::list(__WORDS) }
    }};
}

/// A file's content as a `&'static [u32]`, and so aligned for DMA.
///
/// A file that is not a whole number of words does not compile.
#[macro_export]
macro_rules! include_words {
    ($path:expr) => {{
        const __BYTES: &[u8] = include_bytes!($path);
        const __WORDS: &[u32] = &$crate::gx::__constant::words::<{ __BYTES.len() / 4 }>(__BYTES);
        __WORDS
    }};
}

/// Packs what fits, and returns the length of the whole list.
pub const fn pack_into(words: &mut [u32], mut commands: &[Command]) -> usize {
    let mut packer = Packer::new();
    let mut buffer = [0; 32];
    while let [command, rest @ ..] = commands {
        packer.push(words, command.opcode(), command.encode(&mut buffer));
        commands = rest;
    }
    packer.len()
}

/// The list of `commands`, which takes `N` words.
pub const fn pack<const N: usize>(commands: &[Command]) -> [u32; N] {
    let mut words = [0; N];
    assert!(pack_into(&mut words, commands) == N);
    words
}

/// What [`pack`] made, as a list.
pub const fn list(words: &[u32]) -> DisplayList<'_> {
    match DisplayList::new(words) {
        Ok(list) => list,
        Err(_) => panic!("not a display list"),
    }
}

/// Little-endian bytes as words.
#[allow(unsafe_code)]
pub const fn words<const N: usize>(bytes: &[u8]) -> [u32; N] {
    assert!(
        bytes.len() == 4 * N,
        "the file is not a whole number of 32-bit words"
    );
    const { assert!(cfg!(target_endian = "little")) };
    // SAFETY: the sizes are equal, and any bits are a `u32`. A loop would pass the compiler's
    // limit for constants on a large texture.
    unsafe { bytes.as_ptr().cast::<[u32; N]>().read_unaligned() }
}
