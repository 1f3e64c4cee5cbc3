use nds_gx::gx::TextureFormat::{self, Compressed, Direct, Palette4, Palette16};
use nds_gx::gx::{Rgb15, Wrap};
use nds_gx::texture::{DataError, TextureData, pack_colors, pack_indices};

use crate::{noise, texture};

/// A file of version 1, which every later release must read.
const FILE: [u32; 9] = [0x5854_5847, 1, 0x2803_0000, 1, 10, 11, 12, 13, 0x7FFF_001F];

#[test]
fn a_file_is_used_in_place() {
    let file = FILE;
    let data = TextureData::parse(&file).unwrap();
    let expected = TextureData::new(Palette4, 8, 8, &FILE[4..8], &FILE[8..]);
    assert_eq!(data, expected.with_transparent_zero(true));
    assert!(std::ptr::eq(data.texels(), &file[4..8]));
    assert!(data.file_words().eq(FILE));
    assert_eq!(nds_gx::include_texture!(file = "version-1.ndstex"), data);
}

#[test]
fn a_compressed_file_round_trips() {
    let noise = noise();
    let data = texture(Compressed, 32, 8, &noise).with_wrap(Wrap::Clamp, Wrap::Mirror);
    let file: Vec<_> = data.file_words().collect();
    assert_eq!(TextureData::parse(&file), Ok(data));
    assert_eq!(
        (data.texels(), data.descriptors()),
        (&noise[..16], &noise[16..24])
    );
}

#[test]
fn a_wrong_file_is_refused() {
    let with = |index: usize, word| {
        let mut file = FILE;
        file[index] = word;
        TextureData::parse(&file).unwrap_err()
    };
    assert_eq!(with(0, 0x474E_5089), DataError::NotATexture);
    assert_eq!(with(1, 2), DataError::Version);
    assert_eq!(with(2, 0x0810_0000), DataError::FileLength);
    assert_eq!(with(3, u32::MAX), DataError::FileLength);
    assert_eq!(
        TextureData::parse(&[FILE[0], 1, 0, 0]),
        Err(DataError::Format)
    );
    assert_eq!(TextureData::parse(&[]), Err(DataError::NotATexture));
    for length in 1..FILE.len() {
        assert_eq!(
            TextureData::parse(&FILE[..length]),
            Err(DataError::FileLength)
        );
    }
    assert_eq!(
        TextureData::parse(&[&FILE[..], &[0]].concat()),
        Err(DataError::FileLength)
    );
}

#[test]
fn wrong_raw_data_is_refused() {
    let noise = noise();
    let error = |format, width, height, texels: usize, palette: usize| {
        TextureData::try_new(format, width, height, &noise[..texels], &noise[..palette])
            .unwrap_err()
    };
    assert_eq!(error(Direct, 12, 8, 48, 0), DataError::Size);
    assert_eq!(error(Palette4, 8, 2048, 1024, 0), DataError::Size);
    assert_eq!(error(TextureFormat::None, 8, 8, 0, 0), DataError::Format);
    assert_eq!(error(Compressed, 8, 8, 4, 2), DataError::TexelLength);
    assert_eq!(
        error(Compressed, 1024, 1024, 98_304, 2),
        DataError::TooLarge
    );
    assert_eq!(error(Palette4, 8, 8, 4, 24_577), DataError::PaletteLength);
}

#[test]
fn packing_puts_the_first_value_lowest() {
    assert_eq!(
        pack_indices(Palette16, &[1, 2, 3, 4, 5, 6, 7, 15]),
        [0xF765_4321]
    );
    assert_eq!(
        pack_indices(Palette4, [[1, 0, 2, 3]; 4].as_flattened()),
        [0xE1E1_E1E1]
    );
    assert_eq!(
        pack_colors(&[Rgb15::RED, Rgb15::BLUE, Rgb15::BLACK]),
        [0xFC00_801F, 0x8000]
    );
}

#[test]
#[should_panic(expected = "too large for the format")]
fn an_index_never_spills_into_its_neighbor() {
    pack_indices::<1>(Palette16, &[16; 8]);
}
