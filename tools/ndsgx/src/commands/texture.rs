use std::path::{Path, PathBuf, absolute};

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use nds_gx_assets::texture::{self, Converted, FORMATS, Image, Options, TextureFormat};

use crate::files;
use crate::model::{parse_color, parse_size};

/// Converts a PNG, JPEG, BMP, TGA, PCX or GIF image to a texture, and writes a preview of it
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "IMAGE")]
    input: PathBuf,
    /// The texture file to write [default: the image's name, with .ndstex]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Where to write the picture as the console shows it [default: the output's name, with .preview.png]
    #[arg(long, value_name = "PNG")]
    preview: Option<PathBuf>,
    /// Also write the bare data for libnds, as NAME_tex.bin, NAME_idx.bin and NAME_pal.bin
    #[arg(long)]
    raw: bool,
    /// The format [default: the smallest that keeps the picture]
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    format: Option<TextureFormat>,
    /// Resize to this first; each side is a power of two from 8 to 1024
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<(u32, u32)>,
    /// Resize if the hardware cannot take the size, or the texture does not fit
    #[arg(long)]
    fit: bool,
    /// Trade banding for noise
    #[arg(long)]
    dither: bool,
    /// Ignore the image's alpha
    #[arg(long)]
    opaque: bool,
    /// Make this colour transparent, such as FF00FF
    #[arg(long, value_name = "RRGGBB", value_parser = parse_color)]
    transparent: Option<[u8; 3]>,
    /// What a lossy format must reach to be chosen; inf allows none
    #[arg(long, value_name = "DB", default_value_t = Options::DEFAULT_MIN_PSNR, conflicts_with = "format")]
    min_psnr: f64,
    /// Limit the palette; the 4x4 format gains from a generous limit
    #[arg(long, value_name = "N")]
    max_colors: Option<usize>,
    /// Limit the texture memory taken
    #[arg(long, value_name = "N")]
    max_bytes: Option<u32>,
}

pub fn run(args: Args) -> Result<()> {
    let image = Image::open(&args.input)?;
    let texture =
        texture::convert(&image, &args.options()).map_err(|error| error.in_file(&args.input))?;
    let outputs = args.outputs(&texture);
    for (index, (path, _)) in outputs.iter().enumerate() {
        files::check_distinct(&args.input, path)?;
        let repeated = outputs[..index]
            .iter()
            .any(|(other, _)| absolute(other).ok() == absolute(path).ok());
        ensure!(!repeated, "two outputs would go to {}", path.display());
    }
    if let Some(note) = texture.note() {
        eprintln!("note: {}: {note}", args.input.display());
    }
    for (path, bytes) in &outputs {
        files::write(path, bytes)?;
        eprintln!("Wrote {}", path.display());
    }
    println!("{texture}");
    if args.raw && texture.data().params().transparent_zero() {
        println!("Load it with GL_TEXTURE_COLOR0_TRANSPARENT.");
    }
    Ok(())
}

impl Args {
    fn options(&self) -> Options {
        let mut options = Options::new()
            .with_fit(self.fit)
            .with_dither(self.dither)
            .with_opaque(self.opaque)
            .with_min_psnr(self.min_psnr);
        if let Some(format) = self.format {
            options = options.with_format(format);
        }
        if let Some((width, height)) = self.size {
            options = options.with_size(width, height);
        }
        if let Some(color) = self.transparent {
            options = options.with_transparent(color);
        }
        if let Some(colors) = self.max_colors {
            options = options.with_max_colors(colors);
        }
        if let Some(bytes) = self.max_bytes {
            options = options.with_max_bytes(bytes);
        }
        options
    }

    fn outputs(&self, texture: &Converted) -> Vec<(PathBuf, Vec<u8>)> {
        let out = self
            .out
            .clone()
            .unwrap_or_else(|| self.input.with_extension(texture::EXTENSION));
        let preview = self
            .preview
            .clone()
            .unwrap_or_else(|| beside(&out, ".preview.png"));
        let mut outputs = vec![
            (out.clone(), texture.to_bytes()),
            (preview, texture.preview().to_png()),
        ];
        let data = texture.data();
        let parts = [
            ("_tex.bin", data.texels()),
            ("_idx.bin", data.descriptors()),
            ("_pal.bin", data.palette()),
        ];
        for (suffix, words) in parts {
            if self.raw && !words.is_empty() {
                let bytes = words.iter().flat_map(|word| word.to_le_bytes());
                outputs.push((beside(&out, suffix), bytes.collect()));
            }
        }
        outputs
    }
}

/// `path` with `suffix` in place of its extension.
fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.with_extension("").into_os_string();
    name.push(suffix);
    name.into()
}

fn format_parser() -> impl TypedValueParser<Value = TextureFormat> {
    PossibleValuesParser::new(FORMATS.map(|(name, _)| name)).try_map(|given| {
        let named = FORMATS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&given));
        named.map(|&(_, format)| format).ok_or("no such format")
    })
}
