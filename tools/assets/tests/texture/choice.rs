//! The automatic choice of a format.

use nds_gx_assets::texture::TextureFormat::{self, *};
use nds_gx_assets::texture::{ErrorKind, Image, Options, convert};

use crate::common::{Rng, shared};
use crate::{clouds, noise, paint};

fn chosen(image: &Image, options: Options) -> TextureFormat {
    convert(image, &options).unwrap().data().format()
}

/// Scattered pixels of `count` very different colours.
fn confetti(count: u32) -> Image {
    let mut rng = Rng::new(5);
    paint(64, 64, |_, _| {
        let color = rng.u32() % count;
        [color % 6 * 51, color / 6 % 6 * 51, color / 36 * 51, 255]
    })
}

#[test]
fn the_smallest_format_that_keeps_the_picture_wins() {
    let cases = [
        (confetti(4), Palette4),
        (confetti(16), Palette16),
        (confetti(200), Palette256),
        (noise(64, 64), Direct),
    ];
    for (image, format) in cases {
        assert_eq!(chosen(&image, Options::new()), format);
        assert_eq!(chosen(&image, Options::new().with_dither(true)), format);
    }
}

#[test]
fn the_threshold_trades_size_for_quality() {
    let image = clouds(128, 128);
    let at = |psnr| chosen(&image, Options::new().with_min_psnr(psnr));
    assert_eq!([at(30.0), at(f64::INFINITY)], [Compressed, Direct]);
}

#[test]
fn a_rare_color_is_not_lost() {
    let mut few_colors = confetti(4);
    few_colors.pixels_mut()[99] = [0, 16, 0, 255];
    assert!(convert(&few_colors, &Options::new()).unwrap().is_lossless());

    let mut rng = Rng::new(2);
    let mut many_grays = paint(128, 128, |_, _| [rng.u32() % 200; 4]);
    many_grays.pixels_mut()[99] = [255, 0, 0, 255];
    let texture = convert(&many_grays, &Options::new().with_opaque(true)).unwrap();
    assert!(texture.preview().pixels()[99][0] > 190 && texture.preview().pixels()[99][1] < 65);
}

#[test]
fn alpha_decides_among_the_formats() {
    let cut_out = paint(16, 16, |x, y| [0, 255, 0, (x ^ y) % 2 * 255]);
    let glow = paint(32, 8, |x, _| [255, 255, 0, x * 8]);
    let tinted_glass = paint(32, 8, |x, y| [x / 4 * 32, y / 2 * 64, 0, 148]);
    assert_eq!(chosen(&cut_out, Options::new()), Palette4);
    assert_eq!(chosen(&glow, Options::new()), A5I3);
    assert_eq!(chosen(&tinted_glass, Options::new()), A3I5);
    assert_eq!(chosen(&glow, Options::new().with_opaque(true)), Palette4);
}

#[test]
fn real_images_get_the_formats_that_they_were_made_for() {
    let Some(models) = shared("models") else {
        return;
    };
    for (path, format) in [
        ("nitro-engine/a3pal32.png", A3I5),
        ("nitro-engine/a5pal8.png", A5I3),
        ("kenney/Textures/colormap.png", Compressed),
    ] {
        assert_eq!(
            chosen(&Image::open(models.join(path)).unwrap(), Options::new()),
            format,
            "{path}"
        );
    }
}

#[test]
fn senseless_options_are_refused() {
    let options = Options::new();
    for options in [
        options.with_format(None),
        options.with_size(100, 8),
        options.with_max_colors(3),
        options.with_min_psnr(f64::NAN),
    ] {
        assert_eq!(
            convert(&confetti(2), &options).unwrap_err().kind(),
            ErrorKind::Options
        );
    }
}
