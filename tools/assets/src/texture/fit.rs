//! The choice of a size, for one texture and for several that share VRAM.

use nds_gx::gx::TextureSize;
use nds_gx::texture::{Uploads, Vram};

use super::quality::Quality;
use super::resize::resize;
use super::{Converted, Error, ErrorKind, Image, Options, choose, format_name};

type Size = (u32, u32);

const MIN_SIDE: u32 = TextureSize::S8.texels();
const MAX_SIDE: u32 = TextureSize::S1024.texels();
const REMEDY: &str = "resize it with --fit or --size (`with_fit` or `with_size` in build.rs)";

/// Converts an image to a texture.
///
/// # Errors
///
/// An option is out of range; or the hardware cannot take the image's size or the texture does
/// not fit, and [`Options::with_fit`] is off.
pub fn convert(image: &Image, options: &Options) -> Result<Converted, Error> {
    options.check()?;
    let wanted = options.size.unwrap_or((image.width(), image.height()));
    let valid = (nearest_side(wanted.0), nearest_side(wanted.1));
    if valid != wanted && !options.fit {
        let message = format!(
            "the image is {}x{}, but a texture's sides are powers of two from 8 to 1024; \
             {REMEDY}: the nearest size is {}x{}",
            wanted.0, wanted.1, valid.0, valid.1
        );
        return Err(Error::new(ErrorKind::Size, message));
    }
    convert_from(image, valid, options)
}

/// Converts images that have to be in VRAM at the same time, such as a model's.
///
/// [`Options::with_max_bytes`] limits their sum. With [`Options::with_fit`], the largest is halved
/// until they all load, in this order, into an empty [`Vram`].
///
/// # Errors
///
/// As [`convert`], or they do not fit together.
pub fn convert_together(images: &[&Image], options: &Options) -> Result<Vec<Converted>, Error> {
    let textures = images.iter().map(|image| convert(image, options));
    let mut textures = textures.collect::<Result<Vec<_>, _>>()?;
    while let Err(shortage) = load_all(&textures, options.max_bytes) {
        let largest = textures
            .iter()
            .enumerate()
            .filter_map(|(index, texture)| {
                Some((index, halved((texture.width(), texture.height()))?))
            })
            .max_by_key(|&(index, _)| textures[index].total_bytes());
        let Some((index, size)) = largest.filter(|_| options.fit) else {
            let remedy = if options.fit {
                "use fewer"
            } else {
                "allow fitting, or make them smaller"
            };
            let message = format!(
                "{} textures do not fit together: {shortage}; {remedy}",
                images.len()
            );
            return Err(Error::new(ErrorKind::DoesNotFit, message));
        };
        textures[index] = convert_from(images[index], size, options)?;
    }
    Ok(textures)
}

/// Tries the device's own allocator, which knows the slots.
fn load_all(textures: &[Converted], max_bytes: u32) -> Result<(), String> {
    const BLOCKS: usize = 2048;
    let total: u64 = textures
        .iter()
        .map(|texture| u64::from(texture.data().texture_bytes()))
        .sum();
    if total > max_bytes.into() {
        return Err(format!("they take {total} bytes of {max_bytes}"));
    }
    let vram = Vram::<BLOCKS>::with_capacity();
    let loaded = textures
        .iter()
        .map(|texture| Uploads::new(&vram).push(texture.data()));
    let loaded = loaded.collect::<Result<Vec<_>, _>>();
    loaded.map(drop).map_err(|error| error.to_string())
}

/// Converts at `size` or, if fitting is on, at the first half of it that fits.
fn convert_from(image: &Image, mut size: Size, options: &Options) -> Result<Converted, Error> {
    loop {
        let prepared = prepare(image, size, options);
        let half = halved(size).filter(|_| options.fit);
        let psnr_of_half = || half.map_or(f64::INFINITY, |half| psnr_through(&prepared, half));
        if let Some(mut texture) = choose::convert(&prepared, options, psnr_of_half) {
            texture.note = resizing_note(image, size, options);
            return Ok(texture);
        }
        size = half.ok_or_else(|| too_large(&prepared, options))?;
    }
}

/// What is left of an image after a trip to a smaller size: a rough format may lose less.
fn psnr_through(image: &Image, (width, height): Size) -> f64 {
    let smaller = resize(image.clone(), width, height);
    Quality::measure(image, &resize(smaller, image.width(), image.height())).psnr
}

fn prepare(image: &Image, (width, height): Size, options: &Options) -> Image {
    let mut image = image.clone();
    if options.opaque {
        image
            .pixels_mut()
            .iter_mut()
            .for_each(|pixel| pixel[3] = u8::MAX);
    }
    image.snap_15_bit_art();
    resize(image, width, height)
}

fn resizing_note(image: &Image, size: Size, options: &Options) -> Option<String> {
    let original = (image.width(), image.height());
    let wanted = options.size.unwrap_or(original);
    let reason = if size == wanted {
        return None;
    } else if size == (nearest_side(wanted.0), nearest_side(wanted.1)) {
        "a texture's sides are powers of two from 8 to 1024".into()
    } else {
        let kib = f64::from(options.max_bytes) / 1024.0;
        format!("larger does not fit in {kib} KiB of texture memory")
    };
    let ((from_width, from_height), (width, height)) = (original, size);
    Some(format!(
        "resized from {from_width}x{from_height} to {width}x{height}: {reason}"
    ))
}

fn too_large(image: &Image, options: &Options) -> Error {
    let size = format!("{}x{}", image.width(), image.height());
    let cause = match options.format {
        Some(format) => format!(
            "{size} {} takes {} bytes, over the limit of {}",
            format_name(format),
            choose::bytes(image, format),
            choose::limit(format, options)
        ),
        None => format!(
            "at {size}, no format keeps the picture within {} bytes",
            options.max_bytes
        ),
    };
    let message = if options.fit {
        format!("{cause}, and no texture is smaller; raise the limit")
    } else {
        format!("{cause}; {REMEDY}, or name a smaller format")
    };
    Error::new(ErrorKind::DoesNotFit, message)
}

/// The valid side that is nearest by ratio.
fn nearest_side(side: u32) -> u32 {
    let above = side.next_power_of_two();
    let nearest = if 2 * side * side >= above * above {
        above
    } else {
        above / 2
    };
    nearest.clamp(MIN_SIDE, MAX_SIDE)
}

fn halved((width, height): Size) -> Option<Size> {
    let half = ((width / 2).max(MIN_SIDE), (height / 2).max(MIN_SIDE));
    (half != (width, height)).then_some(half)
}
