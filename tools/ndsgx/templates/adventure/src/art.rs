//! What build.rs has converted.

use nds_gx::animation::{AnimatedData, AnimatedMesh};
use nds_gx::level::LevelData;
use nds_gx::overlay::{Font, FontData, Sky};
use nds_gx::prelude::*;

pub const HERO: AnimatedData = include_animated!("hero");
pub const SLIME: AnimatedData = include_animated!("slime");
pub const LEVELS: [LevelData; 2] = [include_level!("garden"), include_level!("keep")];

const NOON: Sky = Sky::gradient(rgb!(7, 15, 30), rgb!(24, 29, 31), rgb!(8, 18, 27));
const DUSK: Sky = Sky::gradient(rgb!(6, 5, 18), rgb!(31, 18, 12), rgb!(8, 12, 19));

/// Each level's sky, and the colour of its sun.
pub const WEATHER: [(Sky, Rgb15); 2] = [(NOON, rgb!(29, 28, 25)), (DUSK, rgb!(29, 22, 19))];

/// What both levels use. Its textures stay in VRAM for as long as it lives.
pub struct Art<'a> {
    pub hero: AnimatedMesh<'a>,
    pub slime: AnimatedMesh<'a>,
    pub gem: Mesh<'a>,
    pub font: Font<'a>,
}

impl<'a> Art<'a> {
    pub fn load(vram: &'a Vram, gpu: &mut impl Gpu) -> Self {
        Self {
            hero: HERO.load(vram, gpu).unwrap(),
            slime: SLIME.load(vram, gpu).unwrap(),
            gem: include_mesh!("gem").load(vram, gpu).unwrap(),
            font: FontData::BUILT_IN.load(vram, gpu).unwrap(),
        }
    }
}
