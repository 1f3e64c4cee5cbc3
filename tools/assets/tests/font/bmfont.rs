use nds_gx_assets::font::{Converted, Error, Options, convert};
use nds_gx_assets::texture::Image;

use crate::drawn;

const TEXT: &str = r#"info face="Tiny Sans" size=4 charset="" unicode=1 padding=0,0,0,0
common lineHeight=4 base=3 scaleW=6 scaleH=3 pages=1 packed=0 alphaChnl=0
page id=0 file="a & b.png"
chars count=2
char id=76 x=0 y=0 width=3 height=3 xoffset=0 yoffset=0 xadvance=4 page=0 chnl=15 letter="""
char id=8364 x=3 y=0 width=3 height=3 xoffset=-1 yoffset=1 xadvance=2 page=0 chnl=15
kernings count=1
kerning first=76 second=8364 amount=-1
"#;

const XML: &str = r#"<?xml version="1.0"?>
<font><!-- <char id="1"/> -->
  <common lineHeight="4" base="3"/>
  <pages><page id="0" file="C:\art\a &amp; b.png"/></pages>
  <chars count="2">
    <char letter=">" id="76" x="0" y="0" width="3" height="3"
          xoffset="0" yoffset="0" xadvance="3.8"/>
    <char id='128' x='3' y='0' width='3' height='3' xoffset='-1' yoffset='1' xadvance='2' />
  </chars>
  <kernings><kerning first="76" second="8364" amount="-1"/></kernings>
</font>"#;

const PAGE: [&str; 3] = ["#...r.", "#.....", "###..."];
const WHITE_AND_RED: [[u8; 4]; 3] = [[255; 4], [255, 0, 0, 255], [0; 4]];

fn binary() -> Vec<u8> {
    let shorts =
        |values: &[i16]| Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes()));
    let blocks = [
        [&shorts(&[4, 0x40, 100, 0, 0, 0, 0])[..], b"Tiny\0"].concat(),
        [shorts(&[4, 3, 6, 3, 1]), vec![0; 5]].concat(),
        b"a & b.png\0".into(),
        shorts(&[
            76, 0, 0, 0, 3, 3, 0, 0, 4, 0xF00, 8364, 0, 3, 0, 3, 3, -1, 1, 2, 0xF00,
        ]),
        shorts(&[76, 0, 8364, 0, -1]),
    ];
    let mut file = b"BMF\x03".to_vec();
    for (kind, block) in (1..).zip(blocks) {
        file.extend([&[kind][..], &(block.len() as u32).to_le_bytes(), &block].concat());
    }
    file
}

/// Converts a font whose page has `colors` for the `#`, `r` and `.` of [`PAGE`].
fn converted(
    description: impl AsRef<[u8]>,
    colors: [[u8; 4]; 3],
    options: Options,
) -> Result<Converted, Error> {
    let folder = tempfile::tempdir().unwrap();
    let pixels = PAGE
        .concat()
        .chars()
        .map(|letter| colors["#r.".find(letter).unwrap()])
        .collect();
    let page = Image::from_pixels(6, 3, pixels).unwrap();
    std::fs::write(folder.path().join("a & b.png"), page.to_png()).unwrap();
    std::fs::write(folder.path().join("tiny.fnt"), description).unwrap();
    convert(folder.path().join("tiny.fnt"), &options)
}

fn plain(description: impl AsRef<[u8]>) -> Result<Converted, Error> {
    converted(description, WHITE_AND_RED, Options::new())
}

#[test]
fn every_form_and_encoding_gives_the_same_font() {
    let font = plain(TEXT).unwrap();
    assert_eq!(
        drawn(&font, "L€€", [7, 3]),
        ["#......", "#..r.r.", "###...."]
    );
    let retyped = format!(
        "\u{FEFF}{}",
        TEXT.replace('\n', " \r\n\r\n").replace(" x=", "\tX = ")
    );
    let utf16 = retyped.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for form in [
        XML.into(),
        binary(),
        TEXT.replace('\n', "\r").into(),
        retyped.into(),
        utf16,
    ] {
        let other = plain(&form).unwrap();
        assert_eq!(
            other.words(),
            font.words(),
            "{}",
            String::from_utf8_lossy(&form)
        );
        assert!(other.warnings().is_empty());
    }
}

#[test]
fn pages_may_be_light_on_black_keyed_or_packed_in_channels() {
    let [white, red, black, magenta] = [
        [255; 4],
        [255, 0, 0, 255],
        [0, 0, 0, 255],
        [255, 0, 255, 255],
    ];
    let packed = TEXT
        .replacen("chnl=15", "chnl=1", 1)
        .replace("chnl=15", "chnl=2");
    let outlined = packed.replace("alphaChnl=0", "alphaChnl=2");
    for (description, colors, options, expected) in [
        (TEXT, [white, white, black], Options::new(), "#..#"),
        (
            TEXT,
            [white, red, magenta],
            Options::new().with_transparent([255, 0, 255]),
            "#..r",
        ),
        (
            &packed,
            [[0, 0, 255, 0], [0, 255, 0, 0], [255, 0, 0, 255]],
            Options::new(),
            "#..#",
        ),
        (
            &outlined,
            [[0, 0, 255, 0], [0, 192, 0, 0], [0; 4]],
            Options::new(),
            "#..+",
        ),
    ] {
        let font = converted(description, colors, options).unwrap();
        assert_eq!(drawn(&font, "L€", [4, 2])[1], expected);
    }
}

#[test]
fn the_fonts_own_picture_stands_for_missing_characters() {
    let font = plain(TEXT.replace("id=8364", "id=-1")).unwrap();
    assert_eq!(drawn(&font, "?\t?", [5, 2]), [".....", "r..r."]);
}

#[test]
fn a_bad_description_is_refused_with_its_cause() {
    for (from, to, cause) in [
        (" xadvance=4", "", "line 5: `char` has no `xadvance`"),
        ("x=3", "x=three", "line 6: `x` is `three`"),
        (
            "x=3",
            "x=4",
            "char 8364: 3x3 at (4, 0) leaves its page of 6x3",
        ),
        ("xadvance=2", "xadvance=-2", "'€': its advance is -2 pixels"),
        ("yoffset=1", "yoffset=2147483647", "'€': its offset"),
        (
            "amount=-1",
            "amount=5000",
            "the kerning of 'L' and '€' is 5000",
        ),
        ("lineHeight=4", "lineHeight=0", "the line height is 0"),
        ("common", "uncommon", "no `common`"),
        ("page id=0", "page id=1", "there is no page 0"),
        ("a & b", "absent", "absent.png: cannot read it"),
        ("id=76", "id=55296", "no Unicode character"),
        (
            "\"\" unicode=1",
            "\"RUSSIAN\" unicode=0",
            "export the font as Unicode",
        ),
        ("kernings", "distanceField", "distance field"),
    ] {
        let error = plain(TEXT.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let resized = converted(TEXT, WHITE_AND_RED, Options::new().with_size(8.0));
    assert!(
        resized
            .unwrap_err()
            .to_string()
            .contains("cannot be resized")
    );
}

#[test]
fn a_file_that_is_cut_short_does_not_pass_in_silence() {
    let first_char_only = &TEXT[..TEXT.find("char id=8364").unwrap()];
    assert!(plain(first_char_only).unwrap().warnings()[0].contains("1 of its 2 chars"));
    let binary = binary();
    let without_kernings = binary.len() - 15;
    for length in (0..binary.len()).filter(|&length| length != without_kernings) {
        assert!(plain(&binary[..length]).is_err(), "{length}");
    }
}
