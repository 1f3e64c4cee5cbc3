//! Images to DS textures, from PNG, JPEG, BMP, TGA, PCX and GIF files.
//!
//! ```
//! use nds_gx_assets::texture::{Image, Options, convert};
//!
//! let red_and_blue = (0..64).map(|i| if i % 2 == 0 { [255, 0, 0, 255] } else { [0, 0, 255, 255] });
//! let image = Image::from_pixels(8, 8, red_and_blue.collect())?;
//! let texture = convert(&image, &Options::new())?;
//! assert_eq!(texture.to_string(), "8x8 palette4, 16 bytes + 4 of palette, lossless");
//! # Ok::<(), nds_gx_assets::texture::Error>(())
//! ```

mod build;
mod choose;
mod cluster;
mod color;
mod compress;
mod converted;
mod decode;
mod dither;
mod encode;
mod encoded;
mod error;
mod fit;
mod image;
mod options;
mod quality;
mod quantize;
mod resize;
mod source;

pub use nds_gx::gx::TextureFormat;

pub use self::build::{build, build_as, build_image};
pub use self::converted::Converted;
pub use self::error::{Error, ErrorKind};
pub use self::fit::{convert, convert_together};
pub use self::image::Image;
pub use self::options::Options;
pub(crate) use self::{
    fit::convert_sources, resize::enlarge, source::Source, source::limit_memory,
};

/// The extension of texture files.
pub const EXTENSION: &str = "ndstex";

/// The seven formats, smallest first, by the names that reports and `ndsgx` use.
pub const FORMATS: [(&str, TextureFormat); 7] = [
    ("palette4", TextureFormat::Palette4),
    ("4x4", TextureFormat::Compressed),
    ("palette16", TextureFormat::Palette16),
    ("palette256", TextureFormat::Palette256),
    ("a5i3", TextureFormat::A5I3),
    ("a3i5", TextureFormat::A3I5),
    ("direct", TextureFormat::Direct),
];

fn format_name(format: TextureFormat) -> &'static str {
    let named = FORMATS.iter().find(|&&(_, other)| other == format);
    named.map_or("none", |&(name, _)| name)
}
