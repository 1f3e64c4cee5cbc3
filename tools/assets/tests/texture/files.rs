//! Image files as people save them.

use nds_gx_assets::texture::{ErrorKind, Image};
use png::{BitDepth, ColorType};

use crate::paint;

/// What the files in `images/` show.
fn ramp() -> Image {
    paint(16, 16, |x, y| [x * 16, y * 16, 255 - x * 8 - y * 4, 255])
}

/// A 4x2 PNG. `extra` adds a palette or transparency.
fn png(
    color: ColorType,
    depth: BitDepth,
    data: &[u8],
    extra: impl Fn(&mut png::Encoder<&mut Vec<u8>>),
) -> Image {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 4, 2);
    encoder.set_color(color);
    encoder.set_depth(depth);
    extra(&mut encoder);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(data)
        .unwrap();
    Image::decode(&bytes).unwrap()
}

fn worst_difference(a: &Image, b: &Image) -> u8 {
    assert_eq!((a.width(), a.height()), (b.width(), b.height()));
    let channels = a
        .pixels()
        .as_flattened()
        .iter()
        .zip(b.pixels().as_flattened());
    channels.map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn every_kind_of_png_gives_the_same_pixels() {
    let grays = [0, 85, 170, 255, 255, 170, 85, 0];
    let two_bits = [0b00_01_10_11, 0b11_10_01_00];
    let opaque = paint(4, 2, |x, y| {
        let gray = grays[(4 * y + x) as usize].into();
        [gray, gray, gray, 255]
    });
    let rgba = opaque.pixels().as_flattened();
    let rgb: Vec<_> = grays.iter().flat_map(|&gray| [gray; 3]).collect();
    let gray_alpha: Vec<_> = grays.iter().flat_map(|&gray| [gray, 255]).collect();
    for (color, data) in [
        (ColorType::Grayscale, &grays[..]),
        (ColorType::GrayscaleAlpha, &gray_alpha),
        (ColorType::Rgb, &rgb),
        (ColorType::Rgba, rgba),
    ] {
        let wide: Vec<_> = data.iter().flat_map(|&value| [value; 2]).collect();
        assert_eq!(
            png(color, BitDepth::Eight, data, |_| {}),
            opaque,
            "{color:?}"
        );
        assert_eq!(
            png(color, BitDepth::Sixteen, &wide, |_| {}),
            opaque,
            "16-bit {color:?}"
        );
    }
    assert_eq!(
        png(ColorType::Grayscale, BitDepth::Two, &two_bits, |_| {}),
        opaque
    );
    let indexed = png(ColorType::Indexed, BitDepth::Two, &two_bits, |png| {
        png.set_palette(rgb[..12].to_vec())
    });
    assert_eq!(indexed, opaque);
}

#[test]
fn a_transparency_chunk_becomes_alpha() {
    let alphas = |image: Image| {
        image
            .pixels()
            .iter()
            .map(|pixel| pixel[3])
            .collect::<Vec<_>>()
    };
    let data = [0, 1, 2, 0, 2, 2, 1, 0];
    let indexed = png(ColorType::Indexed, BitDepth::Eight, &data, |png| {
        png.set_palette(vec![9; 9]);
        png.set_trns(vec![0, 100]);
    });
    assert_eq!(alphas(indexed), [0, 100, 255, 0, 255, 255, 100, 0]);
    let keyed = png(ColorType::Grayscale, BitDepth::Eight, &data, |png| {
        png.set_trns(vec![0, 2])
    });
    assert_eq!(alphas(keyed), [255, 255, 0, 255, 0, 0, 255, 255]);
}

#[test]
fn an_interlaced_png_gives_the_same_pixels() {
    let bytes = include_bytes!("images/interlaced.png");
    assert_eq!(bytes[28], 1, "the header's interlace flag");
    assert_eq!(Image::decode(bytes).unwrap(), ramp());
}

#[test]
fn every_kind_of_jpeg_gives_the_picture() {
    let gray = paint(16, 16, |x, _| [x * 16, x * 16, x * 16, 255]);
    for (name, expected, tolerance) in [
        ("baseline", ramp(), 4),
        ("progressive", ramp(), 4),
        ("cmyk", ramp(), 4),
        ("subsampled", ramp(), 16),
        ("gray", gray, 2),
    ] {
        let image = Image::open(format!("tests/texture/images/{name}.jpg")).unwrap();
        let difference = worst_difference(&image, &expected);
        assert!(difference <= tolerance, "{name}: {difference}");
    }
}

#[test]
fn every_kind_of_bmp_tga_pcx_and_gif_gives_the_picture() {
    // Unlike in every corner, so that a flip shows.
    let expected = paint(7, 6, |x, y| {
        [
            255 * u32::from(y < 2),
            255 * u32::from(x < 3),
            255 * u32::from(y >= 2),
            255,
        ]
    });
    let mut count = 0;
    for file in std::fs::read_dir("tests/texture/images").unwrap() {
        let path = file.unwrap().path();
        if path
            .file_name()
            .unwrap()
            .to_string_lossy()
            .starts_with("corners")
        {
            let bytes = std::fs::read(&path).unwrap();
            let image = Image::decode(&bytes).unwrap_or_else(|error| panic!("{path:?}: {error}"));
            assert_eq!(image.pixels(), expected.pixels(), "{path:?}");
            assert!(
                Image::decode(&bytes[..bytes.len() / 2]).is_err(),
                "{path:?}"
            );
            count += 1;
        }
    }
    assert_eq!(count, 11);
}

#[test]
fn a_tga_file_has_alpha_only_if_some_pixel_shows() {
    let tga = |depth: u8, alpha_bits: u8, pixels: &[u8]| {
        let header = [
            0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, depth, alpha_bits,
        ];
        let image = Image::decode(&[&header, pixels].concat()).unwrap();
        [0, 1].map(|x| image.pixels()[x])
    };
    let opaque = [[3, 2, 1, 255], [6, 5, 4, 255]];
    assert_eq!(tga(32, 8, &[1, 2, 3, 0, 4, 5, 6, 0]), opaque);
    assert_eq!(tga(24, 8, &[1, 2, 3, 4, 5, 6]), opaque);
    assert_eq!(
        tga(32, 8, &[1, 2, 3, 0, 4, 5, 6, 9]),
        [[3, 2, 1, 0], [6, 5, 4, 9]]
    );
}

#[test]
fn a_file_cut_short_is_an_error() {
    let jpeg = include_bytes!("images/baseline.jpg").to_vec();
    // The checksums and end marks in the last bytes hold no pixels.
    for (bytes, trailer) in [(ramp().to_png(), 24), (jpeg, 2)] {
        for length in 0..bytes.len() - trailer {
            let error = Image::decode(&bytes[..length]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Image, "{length}: {error}");
        }
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    for (bytes, expected) in [
        (&b""[..], "empty"),
        (b"8BPS\0\x01", "a Photoshop file; save it as PNG"),
        (b"BM\x36\0\0\0", "the BMP file is damaged or cut short"),
        (
            b"version https://git-lfs.github.com/spec/v1",
            "git lfs pull",
        ),
        (b"v 0 0 0", "not a PNG or JPEG"),
    ] {
        let message = Image::decode(bytes).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let error = Image::open("missing.png").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert!(
        error.to_string().starts_with("missing.png: cannot read"),
        "{error}"
    );
}

#[test]
fn size_limits_are_checked_before_the_pixels_are_read() {
    let mut png = Vec::new();
    drop(
        png::Encoder::new(&mut png, 60_000, 8)
            .write_header()
            .unwrap(),
    );
    let mut jpeg = include_bytes!("images/baseline.jpg").to_vec();
    let frame = jpeg
        .windows(2)
        .position(|marker| marker == [0xFF, 0xC0])
        .unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&[0, 8, 0xEA, 0x60]);
    for bytes in [png, jpeg] {
        let message = Image::decode(&bytes).unwrap_err().to_string();
        assert!(
            message.contains("60000x8") && message.contains("8192"),
            "{message}"
        );
    }

    let long = tempfile::NamedTempFile::new().unwrap();
    long.as_file().set_len(Image::MAX_FILE_BYTES + 1).unwrap();
    let message = Image::open(long.path()).unwrap_err().to_string();
    assert!(message.contains("256 MiB"), "{message}");
}

#[test]
fn a_damaged_file_gives_an_error_or_a_picture_and_never_a_panic() {
    let mut rng = crate::common::Rng::new(11);
    let mut errors = 0;
    for file in std::fs::read_dir("tests/texture/images").unwrap() {
        let intact = std::fs::read(file.unwrap().path()).unwrap();
        for _ in 0..200 {
            let mut bytes = intact.clone();
            bytes[rng.below(intact.len())] ^= 1 << rng.below(8);
            errors += u32::from(Image::decode(&bytes).is_err());
        }
    }
    assert!(errors > 200, "only {errors} were noticed");
}
