//! The choice of a size, for one texture and for several that share VRAM.

use nds_gx::texture::{Uploads, Vram};

use super::converted::Resized;
use super::quality::Quality;
use super::resize::{average, repeats_pixels, resize};
use super::source::{Size, Source, halved};
use super::{Converted, Error, ErrorKind, Image, Options, choose, format_name};

/// Up to this many textures are each tried at their full size first.
const FEW: usize = 16;
const REMEDY: &str = "resize it with --fit or --size (`with_fit` or `with_size` in build.rs)";

/// Converts an image to a texture.
///
/// # Errors
///
/// An option is out of range; or the hardware cannot take the image's size or the texture does
/// not fit, and [`Options::with_fit`] is off.
pub fn convert(image: &Image, options: &Options) -> Result<Converted, Error> {
    options.check()?;
    let source = Source::new(image.clone(), options);
    check_size(&source, options)?;
    convert_from(&source, source.valid, options)
}

fn check_size(source: &Source, options: &Options) -> Result<(), Error> {
    let (wanted, valid) = (options.size.unwrap_or(source.original), source.valid);
    if valid == wanted || options.fit {
        return Ok(());
    }
    let message = format!(
        "the image is {}x{}, but a texture's sides are powers of two from 8 to 1024; \
         {REMEDY}: the nearest size is {}x{}",
        wanted.0, wanted.1, valid.0, valid.1
    );
    Err(Error::new(ErrorKind::Size, message))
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
    let source = |&image: &&Image| Source::new(image.clone(), options).reduced();
    convert_sources(&Vec::from_iter(images.iter().map(source)), options)
}

/// The same as [`convert_together`], for images that were not all in memory at once.
pub fn convert_sources(sources: &[Source], options: &Options) -> Result<Vec<Converted>, Error> {
    if !sources.is_empty() {
        options.check()?;
    }
    sources
        .iter()
        .try_for_each(|source| check_size(source, options))?;
    let do_not_fit = |shortage: String| {
        let remedy = if options.fit {
            "use fewer"
        } else {
            "allow fitting, or make them smaller"
        };
        let count = sources.len();
        let message = format!("{count} textures do not fit together: {shortage}; {remedy}");
        Error::new(ErrorKind::DoesNotFit, message)
    };
    let textures = sources
        .iter()
        .zip(first_sizes(sources, options).map_err(do_not_fit)?);
    let textures = textures.map(|(source, size)| convert_from(source, size, options));
    let mut textures = textures.collect::<Result<Vec<_>, _>>()?;
    while let Err(shortage) = load_all(&textures, options.max_bytes) {
        let largest = textures
            .iter()
            .enumerate()
            .filter_map(|(index, texture)| {
                Some((index, halved((texture.width(), texture.height()))?))
            })
            .max_by_key(|&(index, _)| textures[index].total_bytes());
        let largest = largest.filter(|_| options.fit);
        let (index, size) = largest.ok_or_else(|| do_not_fit(shortage))?;
        textures[index] = convert_from(&sources[index], size, options)?;
    }
    Ok(textures)
}

/// Of many textures, halves the largest until all could fit in the smallest format, which saves
/// converting each at sizes that stand no chance.
fn first_sizes(sources: &[Source], options: &Options) -> Result<Vec<Size>, String> {
    const TEXELS_PER_BYTE: u64 = 4;
    let texels = |&(width, height): &Size| u64::from(width * height);
    let mut sizes: Vec<Size> = sources.iter().map(|source| source.valid).collect();
    loop {
        let least = sizes.iter().map(texels).sum::<u64>() / TEXELS_PER_BYTE;
        if sizes.len() <= FEW || least <= options.max_bytes.into() {
            return Ok(sizes);
        }
        let largest = sizes.iter_mut().max_by_key(|size| texels(size));
        match largest.and_then(|size| Some((halved(*size)?, size))) {
            Some((half, size)) if options.fit => *size = half,
            _ => {
                return Err(format!(
                    "they take at least {least} bytes of {}",
                    options.max_bytes
                ));
            }
        }
    }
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
fn convert_from(source: &Source, mut size: Size, options: &Options) -> Result<Converted, Error> {
    loop {
        let prepared = resize(&source.image, size.0, size.1);
        let half = halved(size).filter(|_| options.fit);
        let psnr_of_half = || half.map_or(f64::INFINITY, |half| psnr_through(&prepared, half));
        if let Some(mut texture) = choose::convert(&prepared, options, psnr_of_half) {
            texture.note = resizing_note(source, size, options);
            let from = source.original;
            texture.resized = (size != from).then(|| Resized {
                from,
                blended: size.0 < from.0
                    || size.1 < from.1
                    || !repeats_pixels(&source.image, size.0, size.1),
            });
            return Ok(texture);
        }
        size = half.ok_or_else(|| too_large(&prepared, options))?;
    }
}

/// What is left of an image after a trip to a smaller size: a rough format may lose less.
fn psnr_through(image: &Image, (width, height): Size) -> f64 {
    let smaller = average(image, width, height);
    Quality::measure(image, &average(&smaller, image.width(), image.height())).psnr
}

fn resizing_note(source: &Source, size: Size, options: &Options) -> Option<String> {
    let original = source.original;
    let wanted = options.size.unwrap_or(original);
    let reason = if size == wanted {
        return None;
    } else if size == source.valid {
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
