//! The island's map and textures. tests/ground/art.rs paints them.

use nds_gx::ground::{Atlas, DepthCue, Map, PaletteFog};
use nds_gx::include_words;
use nds_gx::prelude::*;

pub const SIDE: usize = 64;
pub const TILES: &[u8; SIDE * SIDE] = include_bytes!("art/map.bin");
/// The dark meadow, on which trees grow.
pub const WOOD: u8 = 61;

static HEIGHTS: [i16; SIDE * SIDE] = {
    let (pairs, _) = include_bytes!("art/heights.bin").as_chunks();
    let mut heights = [0; _];
    let mut index = 0;
    while index < heights.len() {
        heights[index] = i16::from_le_bytes(pairs[index]);
        index += 1;
    }
    heights
};

pub const MIST: Rgb15 = Rgb15::new(30, 23, 20);
const PALETTE: &[u32] = include_words!("art/palette.bin");

/// The copies of the palette do not depend on the depths, so those can change at any time.
pub fn mist(start: Fixed, end: Fixed) -> PaletteFog {
    PaletteFog::new(DepthCue::new(MIST, start, end).unwrap(), 64, 16).unwrap()
}

/// The maps, and the textures, which share one palette.
pub struct Art<'v> {
    pub finite: Map<'static>,
    pub endless: Map<'static>,
    pub hills: Map<'static>,
    tiles: [Texture<'v>; 3],
    pub overview: Texture<'v>,
}

impl<'v> Art<'v> {
    pub fn load(vram: &'v Vram, gpu: &mut impl Gpu) -> Self {
        // The first copy is the palette as painted, which is what the other modes use.
        let mut buffer = [0; 16 * PALETTE.len()];
        let copies = mist(fx!(0), fx!(1)).blend(PALETTE, &mut buffer).unwrap();
        let palette = vram.load_palette(gpu, copies).unwrap();
        let mut load = |side, texels| {
            let data = TextureData::new(TextureFormat::Palette256, side, side, texels, PALETTE);
            vram.load_with_palette(gpu, data, &palette).unwrap()
        };
        let endless = Map::endless([SIDE as u16; 2], fx!(1), TILES).unwrap();
        Self {
            finite: Map::finite([SIDE as u16; 2], fx!(1), TILES).unwrap(),
            endless,
            hills: endless.with_heights(&HEIGHTS, fx!(1.0 / 32.0)).unwrap(),
            overview: load(256, include_words!("art/overview.bin")),
            tiles: [
                load(256, include_words!("art/tiles-32.bin")),
                load(128, include_words!("art/tiles-16.bin")),
                load(32, include_words!("art/tiles-4.bin")),
            ],
        }
    }

    /// The tiles at 32, 16 and 4 texels a side.
    pub fn atlases(&self) -> [Atlas<'v>; 3] {
        self.tiles
            .each_ref()
            .map(|tiles| Atlas::new(tiles, tiles.width() / 8).unwrap())
    }

    pub fn overview_atlas(&self) -> Atlas<'v> {
        Atlas::new(&self.overview, 4).unwrap()
    }
}
