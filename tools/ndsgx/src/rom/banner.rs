//! The title and icon that a console's menu shows.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{crc16, put};
use crate::picture::Picture;

/// The size of a DSi's banner. Loaders read this much, whatever the version says.
pub const MAX_BANNER_BYTES: usize = 0x23C0;

const ICON_SIZE: usize = 32;
const MAX_TITLE_UNITS: usize = 127;
const LANGUAGES: usize = 6;

/// 15-bit colours, row by row; `None` is transparent.
type Icon = Vec<Option<u16>>;

pub struct Banner {
    pub title: String,
    bytes: Vec<u8>,
}

impl Banner {
    /// `title` has up to three lines. `icon` is a 32×32 PNG file with up to 15 colours.
    pub fn new(title: &str, icon: Option<&Path>) -> Result<Self> {
        let units: Vec<u8> = title.encode_utf16().flat_map(u16::to_le_bytes).collect();
        ensure!(
            units.len() <= 2 * MAX_TITLE_UNITS && title.lines().count() <= 3,
            "a title has at most {MAX_TITLE_UNITS} characters and three lines"
        );
        let mut bytes = vec![0; 0x840];
        match icon {
            Some(path) => read_icon(path)
                .and_then(|icon| put_icon(&mut bytes, &icon))
                .with_context(|| format!("{} cannot be the icon", path.display()))?,
            None => put_icon(&mut bytes, &cube())?,
        }
        for language in 0..LANGUAGES {
            put(&mut bytes, 0x240 + 0x100 * language, &units);
        }
        put(&mut bytes, 0, &1u16.to_le_bytes());
        let crc = crc16(&bytes[0x20..]);
        put(&mut bytes, 2, &crc.to_le_bytes());
        bytes.resize(MAX_BANNER_BYTES, 0);
        let title = title.to_owned();
        Ok(Self { title, bytes })
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}

/// Stores the icon as 8×8 tiles of 4-bit indices, and its palette. Index 0 is transparent.
fn put_icon(banner: &mut [u8], icon: &Icon) -> Result<()> {
    let mut palette: Vec<u16> = icon.iter().flatten().copied().collect();
    palette.sort_unstable();
    palette.dedup();
    let colors = palette.len();
    ensure!(colors <= 15, "it has {colors} colours; reduce them to 15");

    for (at, pixel) in icon.iter().enumerate() {
        let index = palette.iter().position(|&color| Some(color) == *pixel);
        let (x, y) = (at % ICON_SIZE, at / ICON_SIZE);
        let nibble = (y / 8 * 4 + x / 8) * 64 + y % 8 * 8 + x % 8;
        banner[0x20 + nibble / 2] |= index.map_or(0, |index| index as u8 + 1) << (nibble % 2 * 4);
    }
    for (index, color) in palette.iter().enumerate() {
        put(banner, 0x222 + 2 * index, &color.to_le_bytes());
    }
    Ok(())
}

fn read_icon(path: &Path) -> Result<Icon> {
    let picture = Picture::read(path, (ICON_SIZE, ICON_SIZE))?;
    let color = |&[r, g, b, a]: &[u8; 4]| {
        let [r, g, b] = [r, g, b].map(|channel| u16::from(channel >> 3));
        (a >= 128).then_some(r | g << 5 | b << 10)
    };
    Ok(picture.pixels.iter().map(color).collect())
}

/// The default icon: a cube seen along its diagonal.
fn cube() -> Icon {
    const TOP: u16 = 0x339F;
    const LEFT: u16 = 0x15BC;
    const RIGHT: u16 = 0x10D1;
    let pixel = |at: usize| {
        // Half pixels from the centre.
        let [x, y] = [at % ICON_SIZE, at / ICON_SIZE].map(|n| 2 * n as i32 - 31);
        let is_inside = x.abs() < 28 && 2 * y.abs() + x.abs() < 60;
        let side = if x < 0 { LEFT } else { RIGHT };
        is_inside.then_some(if 2 * y + x.abs() < 0 { TOP } else { side })
    };
    (0..ICON_SIZE * ICON_SIZE).map(pixel).collect()
}
