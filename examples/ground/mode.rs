//! What each mode sets up and draws.

use core::ops::RangeInclusive;

use nds_gx::ground::{
    CachedGround, DepthCue, Detail, FirstPerson, Ground, GroundError, GroundStats,
};
use nds_gx::gx::{DepthMode, Fog};
use nds_gx::prelude::*;

use crate::art::{self, Art};
use crate::flight::Flight;
use crate::{exhibits, scenery};

const HAZE: Rgb15 = Rgb15::new(24, 28, 31);
const SUNLIGHT: Rgb15 = Rgb15::new(31, 30, 27);

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Hills,
    OneQuad,
    Footprint,
    Finite,
    Endless,
    SplitByDepth,
    TextureByDepth,
    PaletteFog,
    VertexFog,
    HardwareFog(DepthMode),
}

/// In the order that START steps through them, each with a title and two lines about it.
pub const MODES: [(Mode, &str, &str); 11] = [
    (
        Mode::Hills,
        "HILLS",
        "Heights, light, fog, and far\ncells merged to fit a budget.",
    ),
    (
        Mode::OneQuad,
        "ONE QUAD",
        "Split at its midpoints, except\nwhere it is off screen.",
    ),
    (
        Mode::Footprint,
        "FOOTPRINT",
        "The cells that a camera sees.\nIts border is orange.",
    ),
    (Mode::Finite, "FINITE MAP", "64 by 64 cells, with edges."),
    (
        Mode::Endless,
        "ENDLESS MAP",
        "SELECT leaps a million cells,\nand the picture stays.",
    ),
    (
        Mode::SplitByDepth,
        "SPLIT BY DEPTH",
        "Near cells split, far ones\nmerge, and seams join them.",
    ),
    (
        Mode::TextureByDepth,
        "TEXTURE BY DEPTH",
        "Smaller tiles far away, on\nthe right half only.",
    ),
    (
        Mode::PaletteFog,
        "PALETTE FOG",
        "Each quad takes one of 16\ncopies of the palette.",
    ),
    (
        Mode::VertexFog,
        "VERTEX FOG",
        "Each vertex darkens with depth.",
    ),
    (
        Mode::HardwareFog(DepthMode::Z),
        "HARDWARE FOG, Z",
        "The fog table, for a Z buffer.",
    ),
    (
        Mode::HardwareFog(DepthMode::W),
        "HARDWARE FOG, W",
        "The fog table, for a W buffer.",
    ),
];

impl Mode {
    pub fn index(self) -> usize {
        MODES.iter().position(|entry| entry.0 == self).unwrap()
    }

    pub fn next(self) -> Self {
        MODES[(self.index() + 1) % MODES.len()].0
    }

    /// The view ranges that polygon RAM has room for.
    pub fn ranges(self) -> RangeInclusive<Fixed> {
        match self {
            Self::Footprint => fx!(6)..=fx!(22),
            Self::TextureByDepth => fx!(6)..=fx!(34),
            Self::SplitByDepth => fx!(6)..=fx!(34),
            Self::OneQuad | Self::Finite => fx!(6)..=fx!(100),
            _ => fx!(6)..=fx!(64),
        }
    }

    pub fn altitude(self) -> i32 {
        match self {
            Self::Finite => 20,
            Self::OneQuad => 10,
            Self::SplitByDepth => 5,
            Self::Hills | Self::Footprint => 4,
            _ => 3,
        }
    }
}

/// A mode's ground and settings, for one view range.
pub struct Stage<'v> {
    mode: Mode,
    pub range: Fixed,
    pub ground: Ground<'v>,
    pub settings: RenderSettings,
    /// The sky's colours at the horizon and overhead.
    sky: [Rgb15; 2],
}

impl<'v> Stage<'v> {
    pub fn new(mode: Mode, art: &Art<'v>, camera: &FirstPerson) -> Self {
        let (start, end) = (camera.far() / 4, camera.far());
        let sky = match mode {
            Mode::PaletteFog => [art::MIST, rgb!(12, 11, 22)],
            Mode::VertexFog => [Rgb15::BLACK, rgb!(3, 4, 14)],
            _ => [HAZE, rgb!(7, 15, 29)],
        };
        let depth_mode = match mode {
            Mode::HardwareFog(depth_mode) => depth_mode,
            _ => DepthMode::W,
        };
        let fog = Fog::linear(HAZE, start, end, camera.projection(), depth_mode).unwrap();
        let settings = RenderSettings::DEFAULT
            .with_clear_color(sky[0])
            .with_depth_mode(depth_mode)
            .with_fog(fog)
            // Without it, the rasteriser leaves pinholes along the crests of hills.
            .with_anti_aliasing(mode == Mode::Hills);
        Self {
            mode,
            range: end,
            ground: ground_for(mode, art, start, end).unwrap(),
            settings,
            sky,
        }
    }

    pub fn draw(
        &self,
        frame: &mut Frame<impl Sink>,
        art: &Art,
        flight: &Flight,
        hills: &mut CachedGround,
    ) -> GroundStats {
        let (ground, camera) = (&self.ground, &flight.camera);
        if self.mode == Mode::Footprint {
            return exhibits::footprint(frame, ground, camera);
        }
        scenery::sky(frame, camera, self.sky);
        frame.set_light(LightId::L0, normal!(-5, -4, -1), SUNLIGHT);
        match self.mode {
            Mode::OneQuad => exhibits::one_quad(frame, art, flight),
            Mode::SplitByDepth => exhibits::with_wireframe(frame, ground, camera),
            Mode::TextureByDepth => exhibits::beside_full_size(frame, ground, art, camera),
            Mode::Hills => {
                let sent = hills.draw(frame, &camera.view());
                scenery::trees(frame, ground.map(), camera);
                sent
            }
            _ => ground.draw(frame, &camera.view()),
        }
    }
}

fn ground_for<'v>(
    mode: Mode,
    art: &Art<'v>,
    start: Fixed,
    end: Fixed,
) -> Result<Ground<'v>, GroundError> {
    let map = match mode {
        Mode::Hills => art.hills,
        Mode::OneQuad | Mode::Finite => art.finite,
        _ => art.endless,
    };
    let [large, medium, small] = art.atlases();
    let ground = Ground::new(map)
        .with_atlas(large)?
        .with_atlas_beyond(fx!(7), medium)?
        .with_atlas_beyond(fx!(15), small)?
        .with_overview(art.overview_atlas())?;
    let far_merged = Detail::UNIFORM
        .with_merges(&[fx!(18), fx!(32)])?
        .with_budget(1400);
    let foggy = PolygonAttr::OPAQUE.with_fog(true);
    Ok(match mode {
        Mode::Hills => ground
            .with_detail(far_merged.with_budget(1750))?
            .with_attr(foggy.with_lights(Lights::L0))
            .with_material(Material::matte(rgb!(27, 27, 25)).with_ambient(rgb!(11, 12, 15))),
        Mode::Footprint => {
            ground.with_detail(Detail::UNIFORM.with_merges(&[fx!(1), fx!(2), fx!(3)])?)?
        }
        Mode::SplitByDepth => {
            let detail = Detail::UNIFORM
                .with_merges(&[fx!(12), fx!(19)])?
                .with_budget(700);
            ground.with_detail(detail.with_splits(&[fx!(8), fx!(6)])?)?
        }
        Mode::TextureByDepth => ground.with_detail(Detail::UNIFORM.with_budget(700))?,
        Mode::PaletteFog => ground
            .with_detail(far_merged)?
            .with_palette_fog(art::mist(start, end)),
        Mode::VertexFog => ground
            .with_detail(far_merged)?
            .with_vertex_fog(DepthCue::new(Rgb15::BLACK, start / 4, end / 2)?),
        Mode::HardwareFog(_) => ground.with_detail(far_merged)?.with_attr(foggy),
        Mode::OneQuad | Mode::Finite | Mode::Endless => ground.with_detail(far_merged)?,
    })
}
