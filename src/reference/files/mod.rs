//! The reference's files: pictures and scene folders, and the assertions that use them.

mod assert;
mod disk;
mod error;
mod folder;
mod notes;
mod picture;
mod registers;
mod text;

pub(crate) use disk::write_all;
pub use error::FileError;
pub(crate) use picture::encode_png;
pub(crate) use text::read_lines;
