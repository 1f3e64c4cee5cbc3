//! Image files.
//!
//! PNG and JPEG go straight to their crates, which build much faster than `image` does.

mod jpeg;
#[cfg(feature = "more-images")]
mod more;
mod png;
mod samples;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Error, ErrorKind, Image};

/// The starts of files that get mistaken for images that can be read.
const OTHER_FILES: [(&[u8], &str); 7] = [
    (b"RIFF", "a WebP or other RIFF file"),
    (b"II*\0", "a TIFF file"),
    (b"MM\0*", "a TIFF file"),
    (b"8BPS", "a Photoshop file"),
    (b"DDS ", "a DDS file"),
    (b"\xABKTX", "a KTX file"),
    (b"gimp xcf", "a GIMP file"),
];

impl Image {
    /// Reads a PNG, JPEG, BMP, TGA, PCX or GIF file, whatever its name. The last four need the
    /// feature `more-images`, which is on by default.
    ///
    /// # Errors
    ///
    /// The file is unreadable, of another kind, damaged, or past a size limit.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let image = read(path).and_then(|bytes| Self::decode(&bytes));
        image.map_err(|error| error.in_file(path))
    }

    /// Decodes the bytes of an image file.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |message: String| Err(Error::new(ErrorKind::Image, message));
        match format_of(bytes) {
            Some("PNG") => png::decode(bytes),
            Some("JPEG") => jpeg::decode(bytes),
            #[cfg(feature = "more-images")]
            Some("BMP") => more::bmp(bytes),
            #[cfg(feature = "more-images")]
            Some("GIF") => more::gif(bytes),
            #[cfg(feature = "more-images")]
            Some("PCX") => more::pcx(bytes),
            #[cfg(feature = "more-images")]
            Some("TGA") => more::tga(bytes),
            Some(format) => refuse(format!(
                "to read a {format} file, add \"more-images\" to the features of nds-gx-assets in \
                 Cargo.toml, or save it as PNG"
            )),
            None => refuse(describe_other(bytes)),
        }
    }
}

/// The bytes of a file, unless it is too long.
fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::new(ErrorKind::Io, format!("cannot read it: {error}"));
    let check_length = |length: u64| {
        if length <= Image::MAX_FILE_BYTES {
            return Ok(());
        }
        let limit = Image::MAX_FILE_BYTES >> 20;
        let message = format!("the file is over the limit of {limit} MiB");
        Err(Error::new(ErrorKind::Image, message))
    };
    let file = File::open(path).map_err(unreadable)?;
    check_length(file.metadata().map_err(unreadable)?.len())?;
    // A pipe has no length to go by.
    let mut limited = file.take(Image::MAX_FILE_BYTES + 1);
    let mut bytes = Vec::new();
    limited.read_to_end(&mut bytes).map_err(unreadable)?;
    check_length(bytes.len() as u64)?;
    Ok(bytes)
}

/// Goes by content: files are often named after the wrong format.
fn format_of(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [0x89, b'P', b'N', b'G', ..] => "PNG",
        [0xFF, 0xD8, ..] => "JPEG",
        [b'B', b'M', ..] => "BMP",
        [b'G', b'I', b'F', b'8', ..] => "GIF",
        // TGA has no magic. These are a palette flag and the kinds of image; byte 16 is the depth.
        [_, 0, 2 | 3 | 10 | 11, ..] | [_, 1, 1..=3 | 9..=11, ..]
            if matches!(bytes.get(16), Some(8 | 15 | 16 | 24 | 32)) =>
        {
            "TGA"
        }
        // The maker, the version, the compression and the depth.
        [0x0A, 0 | 2..=5, 0 | 1, 1 | 2 | 4 | 8, ..] => "PCX",
        _ => return None,
    })
}

fn describe_other(bytes: &[u8]) -> String {
    if bytes.is_empty() {
        return "the file is empty".into();
    }
    if bytes.starts_with(b"version https://git-lfs") {
        return "this is a Git LFS pointer, not the image; run `git lfs pull`".into();
    }
    match OTHER_FILES
        .iter()
        .find(|(start, _)| bytes.starts_with(start))
    {
        Some((_, name)) => format!("this is {name}; save it as PNG or JPEG"),
        None => "this is not a PNG or JPEG file, nor BMP, TGA, PCX or GIF; save it as one".into(),
    }
}
