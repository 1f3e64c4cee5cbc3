//! Each format, decoded by the reference.

use nds_gx::gx::{Alpha, Clear};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::texture::{Converted, FORMATS, Image, Options, convert};

use crate::common::{Rng, shared};
use crate::{clouds, noise, paint};

/// The texture's file, loaded by the allocator and drawn texel for pixel, a screen at a time.
fn drawn(texture: &Converted) -> Image {
    let mut gpu = Reference::new();
    gpu.configure(&RenderSettings::DEFAULT.with_clear(Clear {
        alpha: Alpha::ZERO,
        ..Clear::new(Rgb15::BLACK)
    }));
    let vram = Vram::new();
    // Addresses other than 0 show more mistakes.
    let other = convert(
        &noise(8, 8),
        &Options::new().with_format(texture.data().format()),
    )
    .unwrap();
    let _other = vram.load(&mut gpu, other.data()).unwrap();
    let loaded = vram.load(&mut gpu, texture.data()).unwrap();
    let mut screens = std::collections::BTreeMap::new();
    paint(texture.width(), texture.height(), |x, y| {
        let (left, top) = (x / 256 * 256, y / 192 * 192);
        let screen = screens.entry((left, top)).or_insert_with(|| {
            gpu.draw(|frame| cover_screen(frame, &loaded, left, top));
            gpu.render()
        });
        screen
            .pixel((x - left) as usize, (y - top) as usize)
            .to_rgba8()
            .map(u32::from)
    })
}

fn cover_screen(frame: &mut Frame<Reference>, texture: &Texture, left: u32, top: u32) {
    let corner = |(x, y): (u32, u32)| {
        let position = Position::from_bits([64 * x as i16, 64 * y as i16, 0]);
        (
            TexCoord::from_bits((left + x) << 4 | (top + y) << 20),
            position,
        )
    };
    frame.set_camera(&Camera::SCREEN);
    frame.set_color(Rgb15::WHITE);
    frame.set_texture(texture);
    frame.quads(PolygonAttr::OPAQUE, |quads| {
        quads.push([(0, 0), (0, 192), (256, 192), (256, 0)].map(corner))
    });
}

/// Over red, green and blue, computed here and not by the converter.
fn psnr(a: &Image, b: &Image) -> f64 {
    let channels = a
        .pixels()
        .iter()
        .zip(b.pixels())
        .flat_map(|(a, b)| a.iter().zip(b).take(3));
    let squares: f64 = channels
        .map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2))
        .sum();
    10.0 * (255.0 * 255.0 * 3.0 * a.pixels().len() as f64 / squares).log10()
}

fn to(format: TextureFormat) -> Options {
    Options::new().with_format(format)
}

#[test]
fn the_compressed_teapot_reaches_31_db() {
    let Some(path) = shared("models/nitro-engine/teapot.png") else {
        return;
    };
    let image = Image::open(path).unwrap();
    let texture = convert(&image, &to(TextureFormat::Compressed)).unwrap();
    let psnr = psnr(&image, &drawn(&texture));
    assert!(
        psnr >= 33.0,
        "{psnr} dB: 31 is required, and 33 was reached"
    );
    assert!((psnr - texture.psnr()).abs() < 0.01, "{texture}");
    assert!(texture.data().palette_bytes() <= 6 * 1024);
}

#[test]
fn the_preview_is_what_the_reference_draws() {
    let opaque = clouds(64, 32);
    let mut fading = opaque.clone();
    for (index, pixel) in fading.pixels_mut().iter_mut().enumerate() {
        pixel[3] = (index % 64 * 6 + index / 64).saturating_sub(60).min(255) as u8;
    }
    let invisible = paint(8, 8, |_, _| [9, 9, 9, 0]);
    for image in [opaque, fading, invisible, noise(8, 16)] {
        for (name, format) in FORMATS {
            for options in [
                to(format),
                to(format).with_dither(true),
                to(format).with_max_colors(4),
            ] {
                let texture = convert(&image, &options).unwrap();
                assert!(
                    drawn(&texture) == *texture.preview(),
                    "{name} of {image:?}, {options:?}"
                );
            }
        }
    }
}

/// Random 15-bit colours and the given five-bit alphas, as the screen shows them. With
/// `per_block`, each 4x4 block has colours of its own.
fn art(rng: &mut Rng, colors: usize, alphas: &[u32], per_block: bool) -> Image {
    let mut level = || match rng.u32() % 32 {
        0 => 0,
        level => (2 * level + 1) << 2 | level >> 3,
    };
    let palette: Vec<_> = (0..colors * 128)
        .map(|_| [level(), level(), level()])
        .collect();
    paint(64, 32, |x, y| {
        let block = if per_block { y / 4 * 16 + x / 4 } else { 0 };
        let [red, green, blue] = palette[block as usize * colors + rng.below(colors)];
        match rng.pick(alphas) {
            0 => [0; 4],
            alpha => [red, green, blue, alpha << 3 | alpha >> 2],
        }
    })
}

#[test]
fn lossless_cases_round_trip_exactly() {
    use TextureFormat::*;
    let (opaque, holes, all) = (&[31][..], &[0, 31, 31][..], &Vec::from_iter(0..32)[..]);
    let cases = [
        (Palette4, 4, opaque),
        (Palette4, 3, holes),
        (Palette16, 16, opaque),
        (Palette16, 15, holes),
        (Palette256, 256, opaque),
        (Palette256, 255, holes),
        (Direct, 2000, holes),
        (A3I5, 32, &[0, 4, 9, 13, 18, 22, 27, 31]),
        (A5I3, 8, all),
        (Compressed, 4, opaque),
        (Compressed, 3, holes),
        (Compressed, 2, holes),
        (Compressed, 1, opaque),
    ];
    let mut rng = Rng::new(3);
    for (format, colors, alphas) in cases.repeat(3) {
        let image = art(&mut rng, colors, alphas, format == Compressed);
        for options in [to(format), to(format).with_dither(true)] {
            let texture = convert(&image, &options).unwrap();
            assert!(
                drawn(&texture) == image,
                "{format:?} with {colors} colours: {texture}"
            );
            assert!(texture.is_lossless() && texture.psnr().is_infinite());
        }
    }
}

#[test]
fn fifteen_bit_art_keeps_its_levels_however_it_was_widened() {
    let widenings: [fn(u32) -> u32; 4] = [
        |l| l << 3,
        |l| l << 3 | l >> 2,
        |l| (l * 255 + 15) / 31,
        |l| l * 255 / 31,
    ];
    for widen in widenings {
        let image = paint(32, 8, |x, _| [widen(x), widen(31 - x), 0, 255]);
        let texture = convert(&image, &to(TextureFormat::Direct)).unwrap();
        let expected: Vec<_> = (0..32).map(|x| Rgb15::new(x, 31 - x, 0)).collect();
        assert_eq!(
            texture.data().texels()[..16],
            nds_gx::texture::pack_colors::<16>(&expected)
        );
    }
}

#[test]
fn a_larger_palette_gives_a_better_picture() {
    let image = clouds(128, 64);
    for (format, limits, best) in [
        (TextureFormat::Compressed, [4, 32, 256, 2048], 34.0),
        (TextureFormat::Palette256, [4, 16, 64, 256], 33.0),
    ] {
        let psnrs = limits.map(|colors| {
            let texture = convert(&image, &to(format).with_max_colors(colors)).unwrap();
            assert!(texture.data().palette_bytes() as usize <= 2 * colors);
            psnr(&image, &drawn(&texture))
        });
        assert!(
            psnrs.is_sorted_by(|a, b| a < b) && psnrs[3] > best,
            "{format:?}: {psnrs:?}"
        );
    }
}

#[test]
fn dithering_keeps_the_local_brightness() {
    let ramp = paint(64, 64, |x, _| [90 + x, 90 + x, 90 + x, 255]);
    let column_error = |options: Options| {
        let shown = drawn(&convert(&ramp, &options).unwrap());
        let column = |x: usize| {
            shown.pixels()[x..]
                .iter()
                .step_by(64)
                .map(|p| u32::from(p[0]))
                .sum::<u32>()
        };
        (8..56)
            .map(|x| column(x).abs_diff(64 * (90 + x as u32)))
            .sum::<u32>()
    };
    for format in [TextureFormat::Palette4, TextureFormat::Direct] {
        let (plain, dithered) = (
            column_error(to(format)),
            column_error(to(format).with_dither(true)),
        );
        assert!(
            3 * dithered < plain,
            "{format:?}: {dithered} against {plain}"
        );
    }
}
