//! Resizing, and fitting into VRAM.

use nds_gx_assets::texture::{ErrorKind, Image, Options, TextureFormat, convert, convert_together};

use crate::{clouds, noise, paint};

const FIT: Options = Options::new().with_fit(true);

fn flat(width: u32, height: u32) -> Image {
    paint(width, height, |_, _| [255, 0, 0, 255])
}

#[test]
fn a_size_that_the_hardware_cannot_take_is_refused_or_fitted() {
    for (from, to) in [
        ((100, 60), (128, 64)),
        ((1, 3), (8, 8)),
        ((3000, 90), (1024, 64)),
        ((91, 8), (128, 8)),
    ] {
        let image = flat(from.0, from.1);
        let error = convert(&image, &Options::new()).unwrap_err();
        let (message, nearest) = (error.to_string(), format!("{}x{}", to.0, to.1));
        assert_eq!(error.kind(), ErrorKind::Size);
        assert!(
            message.contains("--fit") && message.contains(&nearest),
            "{message}"
        );

        let fitted = convert(&image, &FIT).unwrap();
        assert_eq!(*fitted.preview(), flat(to.0, to.1));
        assert!(fitted.note().unwrap().contains(&nearest));
        assert_eq!(
            convert(&image, &Options::new().with_size(to.0, to.1))
                .unwrap()
                .note(),
            None
        );
    }
}

#[test]
fn a_texture_that_will_not_fit_is_refused_or_halved() {
    let image = flat(1024, 1024);
    for (format, bytes) in [
        (TextureFormat::Direct, "2097152"),
        (TextureFormat::Compressed, "393216"),
    ] {
        let error = convert(&image, &Options::new().with_format(format)).unwrap_err();
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::DoesNotFit);
        assert!(
            message.contains(bytes) && message.contains("--fit"),
            "{message}"
        );
        assert_eq!(
            convert(&image, &FIT.with_format(format)).unwrap().width(),
            512
        );
    }
    let error = convert(&flat(8, 8), &FIT.with_max_bytes(15)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DoesNotFit);
}

#[test]
fn fitting_gives_up_size_or_colors_whichever_loses_less() {
    let budget = FIT.with_max_bytes(4096).with_min_psnr(38.0);
    let smooth = paint(64, 64, |x, y| [x * 4, y * 4, 255 - x * 2, 255]);
    assert_eq!(convert(&smooth, &budget).unwrap().width(), 32);
    let sharp = convert(&noise(64, 64), &budget).unwrap();
    assert_eq!(
        (sharp.width(), sharp.data().format()),
        (64, TextureFormat::Palette256)
    );
    assert!(convert(&noise(64, 64), &budget.with_fit(false)).is_err());
}

#[test]
fn shrinking_averages_light_and_ignores_hidden_colors() {
    let shrunk = |image| {
        convert(&image, &Options::new().with_size(8, 8))
            .unwrap()
            .preview()
            .clone()
    };
    let checks = shrunk(paint(16, 16, |x, y| {
        if (x ^ y) % 2 == 0 {
            [255; 4]
        } else {
            [0, 0, 0, 255]
        }
    }));
    assert_eq!(
        checks.pixels(),
        [[190, 190, 190, 255]; 64],
        "half the light is 188, not 128"
    );
    let holes = paint(16, 16, |x, y| {
        if x % 2 + y % 2 == 0 {
            [0, 255, 0, 0]
        } else {
            [255, 0, 0, 255]
        }
    });
    assert_eq!(shrunk(holes), flat(8, 8));
    let atlas = |side| {
        paint(side, side, |x, _| {
            if x < side / 2 {
                [255; 4]
            } else {
                [0, 0, 255, 255]
            }
        })
    };
    assert_eq!(shrunk(atlas(100)), atlas(8));
}

#[test]
fn several_textures_shrink_until_they_fit_together() {
    let (large, small) = (clouds(128, 128), clouds(32, 32));
    let options = FIT
        .with_format(TextureFormat::Direct)
        .with_max_bytes(36 << 10);
    let textures = convert_together(&[&large, &small, &large], &options).unwrap();
    let mut widths: Vec<_> = textures.iter().map(|texture| texture.width()).collect();
    assert_eq!(widths, [64, 32, 64]);
    assert_eq!(
        textures
            .iter()
            .filter(|texture| texture.note().is_some())
            .count(),
        2
    );
    let error = convert_together(&[&large, &large], &options.with_fit(false)).unwrap_err();
    assert!(
        error.to_string().contains("65536 bytes of 36864"),
        "{error}"
    );

    // Five would fit in 512 KiB, but the compressed format reaches only three slots.
    let options = FIT.with_format(TextureFormat::Compressed);
    let textures = convert_together(&[&flat(512, 512); 5], &options).unwrap();
    widths = textures.iter().map(|texture| texture.width()).collect();
    assert_eq!(widths, [512, 512, 512, 256, 256]);
}

#[test]
fn a_color_key_acts_before_resizing() {
    // The second is magenta as a 15-bit editor saves it.
    for key in [[255, 0, 255, 255], [248, 0, 248, 255]] {
        let sprite = paint(16, 16, |x, y| match (x, y) {
            (4..13, 4..12) => [0, 255, 0, 255],
            _ => key,
        });
        let options = Options::new()
            .with_transparent([255, 0, 255])
            .with_size(8, 8);
        let texture = convert(&sprite, &options).unwrap();
        let count = |color| {
            texture
                .preview()
                .pixels()
                .iter()
                .filter(|&&it| it == color)
                .count()
        };
        assert_eq!((count([0, 255, 0, 255]), count([0; 4])), (20, 44));
    }
}

#[test]
fn enlarging_pixel_art_makes_no_new_color_and_shrinking_is_not_called_lossless() {
    let cells = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];
    for (width, height, is_lossless) in [(48, 16, true), (6, 3, true), (48, 40, false)] {
        let atlas = paint(width, height, |x, _| cells[(3 * x / width) as usize]);
        let texture = convert(&atlas, &Options::new().with_fit(true)).unwrap();
        let mut pixels = texture.preview().pixels().iter();
        assert!(
            pixels.all(|pixel| cells.contains(&pixel.map(u32::from))),
            "{texture}"
        );
        assert_eq!(
            texture.to_string().contains("lossless"),
            is_lossless,
            "{texture}"
        );
    }
}
