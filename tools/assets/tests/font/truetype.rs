use nds_gx::gx::TextureFormat;
use nds_gx::overlay::{FontData, FontError};
use nds_gx_assets::font::{Converted, Error, Options, convert};

use crate::drawn;
use crate::writer::{Kerning, font};

fn converted(bytes: &[u8], options: Options) -> Result<Converted, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tiny.ttf");
    std::fs::write(&path, bytes).unwrap();
    convert(path, &options)
}

fn tiny(options: Options) -> Converted {
    converted(&font(Kerning::GposPairs), options.with_size(8.0)).unwrap()
}

#[test]
fn glyphs_stand_on_the_baseline_and_are_kerned_from_either_table() {
    for kerning in [Kerning::KernTable, Kerning::GposPairs, Kerning::GposClasses] {
        let font = converted(&font(kerning), Options::new().with_size(8.0)).unwrap();
        #[rustfmt::skip]
        let expected = [
            "###......###",
            "###......###",
            "###.#..#.###",
            "###.#..#.###",
            "....#..#....",
            "............",
            "###.........",
        ];
        assert_eq!(drawn(&font, "AVVA\nA", [12, 7]), expected, "{kerning:?}");
    }
    let unkerned = tiny(Options::new().with_kerning(false));
    assert_eq!(drawn(&unkerned, "AV", [6, 3])[2], "###..#");
}

#[test]
fn edges_are_soft_unless_asked_to_be_hard() {
    let (soft, hard) = (
        tiny(Options::new()),
        tiny(Options::new().with_smooth(false)),
    );
    assert_eq!(drawn(&soft, "é", [3, 4])[3], "#+.");
    assert_eq!(drawn(&hard, "é", [3, 4])[3], "##.");
    assert_eq!(hard.data().texture().format(), TextureFormat::Palette4);
}

#[test]
fn a_character_that_was_left_out_is_a_box_and_one_that_the_font_lacks_a_warning() {
    let latin = tiny(Options::new());
    assert_eq!(
        drawn(&latin, "Ж", [5, 4]),
        [".###.", ".#.#.", ".#.#.", ".###."]
    );
    assert!(latin.warnings().is_empty());

    let chosen = tiny(Options::new().with_characters("Ж\n").with_characters("Aß"));
    assert_eq!(drawn(&chosen, "Ж Ж", [6, 1]), ["#...#."]);
    assert!(chosen.data().contains('A') && !chosen.data().contains('V'));
    assert!(
        chosen.warnings()[0].ends_with("lacks 1 of the characters, which will show as boxes: ß")
    );
}

#[test]
fn bad_files_and_options_are_refused_with_their_cause() {
    let good = font(Kerning::KernTable);
    for (bytes, options, cause) in [
        (&good[..40], Options::new(), "damaged"),
        (b"wOF2....", Options::new(), "web font"),
        (b"", Options::new(), "not a TrueType"),
        (
            &good,
            Options::new().with_size(f32::NAN),
            "outside 4 to 256",
        ),
        (
            &good,
            Options::new().with_characters("xyz"),
            "visible glyph",
        ),
    ] {
        let error = converted(bytes, options).unwrap_err().to_string();
        assert!(
            error.contains("tiny.ttf: ") && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_damaged_font_file_is_refused_or_draws_without_a_panic() {
    let font = tiny(Options::new());
    let words = font.words();
    assert_eq!(FontData::parse(&words[1..]), Err(FontError::NotAFont));
    assert_eq!(FontData::parse(&[words[0], 2]), Err(FontError::Version));
    assert!((0..words.len()).all(|length| FontData::parse(&words[..length]).is_err()));

    let mut gpu = nds_gx::reference::Reference::new();
    for index in 0..words.len() - font.texture().words().len() {
        for bit in 0..32 {
            let mut damaged = words.to_vec();
            damaged[index] ^= 1 << bit;
            if let Ok(data) = FontData::parse(&damaged) {
                let vram = nds_gx::texture::Vram::new();
                let font = data.load(&vram, &mut gpu).unwrap();
                nds_gx::gx::Gpu::draw(&mut gpu, |frame| {
                    frame.overlay(|overlay| overlay.text(&font, (9, 9), "AV é?"))
                });
            }
        }
    }
    assert_eq!(gpu.command_findings(), []);
}
