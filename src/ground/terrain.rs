//! A map, and how it is drawn.

use heapless::Vec;

use super::lattice::{CELL_SHIFT, Lattice};
use super::levels::{Levels, OUTLINE_BITS};
use super::mesher::{self, Border};
use super::outline::Outline;
use super::shadow::Shadow;
use super::{
    Atlas, AxisPlane, DepthCue, Detail, Footprint, GroundError, Map, PaletteFog, WorldView,
};
use crate::cull::ViewVolume;
use crate::gx::{Faces, Frame, Material, PolygonAttr, Rgb15, Sink};
use crate::math::Fixed;

/// The full-size atlas, and the smaller ones.
pub(super) const MAX_ATLASES: usize = 4;

/// A [`Map`], and how it is drawn.
///
/// A frame's cost depends on what is in view, and not on the size of the map or on where in the
/// world the camera is.
///
/// Draw hills with [anti-aliasing](crate::gx::RenderSettings::anti_aliasing) or edge marking on.
/// With neither, the rasteriser leaves a pinhole now and then where a slope is seen edge-on.
///
/// ```
/// use nds_gx::ground::{Atlas, FirstPerson, Ground, GroundError, Map};
/// use nds_gx::prelude::*;
///
/// fn fly(gpu: &mut impl Gpu, tiles: &Texture) -> Result<(), GroundError> {
///     let map = Map::endless([2, 2], fx!(1), &[0, 1, 1, 0])?;
///     let ground = Ground::new(map).with_atlas(Atlas::new(tiles, 16)?)?;
///     let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.5), fx!(30));
///     camera.position += vec3!(0, 2, 0);
///     loop {
///         camera.advance(vec3!(0, 0, -0.1));
///         gpu.draw(|frame| ground.draw(frame, &camera.view()));
///     }
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias = "Terrain")]
pub struct Ground<'a> {
    pub(super) map: Map<'a>,
    /// Each with the depth from which it is used.
    pub(super) atlases: Vec<(Fixed, Atlas<'a>), MAX_ATLASES>,
    pub(super) overview: Option<Atlas<'a>>,
    pub(super) detail: Detail,
    pub(super) attr: PolygonAttr,
    pub(super) material: Material,
    pub(super) vertex_fog: Option<DepthCue>,
    pub(super) palette_fog: Option<PaletteFog>,
}

/// What drawing the ground took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct GroundStats {
    /// The quads that were sent: cells, parts of cells and merged cells.
    pub quads: u32,
    /// The polygons that they were sent as.
    pub polygons: u32,
    /// The quads on the footprint's border, which were tested one by one.
    pub tested: u32,
    /// The quads whose lists a [`CachedGround`](super::CachedGround) had to work out.
    pub built: u32,
    /// Whether the budget made the ground coarser than its [`Detail`] asks.
    pub reduced: bool,
}

impl<'a> Ground<'a> {
    /// `map`, white, unlit, untextured and two-sided, with one quad for each cell.
    pub const fn new(map: Map<'a>) -> Self {
        Self {
            map,
            atlases: Vec::from_array([(Fixed::MIN, Atlas::BLANK)]),
            overview: None,
            detail: Detail::UNIFORM,
            attr: PolygonAttr::OPAQUE.with_faces(Faces::Both),
            material: Material::matte(Rgb15::WHITE),
            vertex_fog: None,
            palette_fog: None,
        }
    }

    /// The map.
    #[inline]
    pub const fn map(&self) -> &Map<'a> {
        &self.map
    }

    /// This ground with its tiles taken from `atlas`.
    ///
    /// # Errors
    ///
    /// If the map uses a tile that `atlas` does not have.
    pub fn with_atlas(mut self, atlas: Atlas<'a>) -> Result<Self, GroundError> {
        self.atlases[0].1 = self.having_every_tile(atlas)?;
        Ok(self)
    }

    /// This ground with the same tiles taken from a smaller `atlas` from `depth` on. The
    /// hardware has no mipmaps, so full-size tiles sparkle in the distance.
    ///
    /// # Errors
    ///
    /// If the map uses a tile that `atlas` does not have, if `depth` is not past that of the last
    /// such atlas, or if there are already three.
    pub fn with_atlas_beyond(
        mut self,
        depth: Fixed,
        atlas: Atlas<'a>,
    ) -> Result<Self, GroundError> {
        if depth <= Fixed::ZERO || self.atlases.iter().any(|(nearer, _)| depth <= *nearer) {
            return Err(GroundError::DepthOrder);
        }
        let entry = (depth, self.having_every_tile(atlas)?);
        let limit = MAX_ATLASES - 1;
        self.atlases
            .push(entry)
            .map_err(|_| GroundError::TooManyLevels { limit })?;
        Ok(self)
    }

    /// This ground with merged cells textured from `overview`, a picture of the whole map in which
    /// each cell is one small tile. Without it, they show their first cell's tile, stretched.
    ///
    /// # Errors
    ///
    /// If `overview` has fewer tiles across or down than the map has cells.
    pub fn with_overview(mut self, overview: Atlas<'a>) -> Result<Self, GroundError> {
        let ([across, down], [columns, rows]) = (overview.size(), self.map.size);
        if across < columns.into() || down < rows.into() {
            return Err(GroundError::OverviewSize);
        }
        self.overview = Some(overview);
        Ok(self)
    }

    /// This ground with cells split and merged by depth.
    ///
    /// # Errors
    ///
    /// Unless the map's sides are multiples of the largest block of merged cells.
    pub fn with_detail(mut self, detail: Detail) -> Result<Self, GroundError> {
        let block = 1 << (detail.coarsest - CELL_SHIFT);
        if self
            .map
            .size
            .iter()
            .any(|&side| u32::from(side) % block != 0)
        {
            return Err(GroundError::MergeSize { block });
        }
        self.detail = detail;
        Ok(self)
    }

    /// This ground with other attributes: lights, hardware fog, wireframe, or its top side only.
    pub const fn with_attr(mut self, attr: PolygonAttr) -> Self {
        self.attr = attr;
        self
    }

    /// This ground with another material. Unlit ground takes its diffuse colour.
    pub const fn with_material(mut self, material: Material) -> Self {
        self.material = material;
        self
    }

    /// This ground with each vertex's colour faded by depth, lit or not.
    ///
    /// That colour multiplies the texture, so textured ground can vanish only into black.
    pub const fn with_vertex_fog(mut self, cue: DepthCue) -> Self {
        self.vertex_fog = Some(cue);
        self
    }

    /// This ground with each quad's palette chosen by depth. The palette of each atlas, and of
    /// the overview, must be the copies that [`PaletteFog::blend`] makes.
    pub const fn with_palette_fog(mut self, fog: PaletteFog) -> Self {
        self.palette_fog = Some(fog);
        self
    }

    fn having_every_tile(&self, atlas: Atlas<'a>) -> Result<Atlas<'a>, GroundError> {
        let (tile, available) = (self.map.highest_tile, atlas.size().iter().product());
        if u32::from(tile) < available {
            Ok(atlas)
        } else {
            Err(GroundError::MissingTile { tile, available })
        }
    }

    /// Sets the camera to `view`'s, and draws what it sees, up to 1,950 cells away.
    ///
    /// This changes the texture, the colour and, if the ground is lit, the material. For hills,
    /// [`CachedGround`](super::CachedGround) is much faster.
    pub fn draw(&self, frame: &mut Frame<impl Sink>, view: &WorldView) -> GroundStats {
        self.draw_area(frame, view, None)
    }

    /// Draws every cell up to `cells` away along x and z, in view or not. Within that range, and
    /// without a budget, the picture is that of [`draw`](Self::draw): this is here to check it.
    pub fn draw_unculled(
        &self,
        frame: &mut Frame<impl Sink>,
        view: &WorldView,
        cells: u16,
    ) -> GroundStats {
        self.draw_area(frame, view, Some(cells))
    }

    fn draw_area(
        &self,
        frame: &mut Frame<impl Sink>,
        view: &WorldView,
        unculled: Option<u16>,
    ) -> GroundStats {
        frame.set_camera(&view.camera);
        let Some(lattice) = Lattice::new(&self.map, view, self.detail.coarsest) else {
            return GroundStats::default();
        };
        let (footprint, border) = match unculled {
            None => seen(&lattice),
            Some(cells) => {
                // The anchor is up to one block short of the eye.
                let block = 1 << (self.detail.coarsest - CELL_SHIFT);
                let all = mapped(&lattice, i32::from(cells) + block);
                (Footprint::from_outline(all), None)
            }
        };
        if footprint.is_empty() {
            return GroundStats::default();
        }
        let (levels, reduced) = Levels::new(&self.detail, &lattice, &footprint);
        let stats = frame.with_transform(&lattice.transform, |frame| {
            mesher::send(
                frame.unchecked(),
                self,
                &lattice,
                &levels,
                &footprint,
                border.as_ref(),
            )
        });
        GroundStats { reduced, ..stats }
    }
}

/// The part of the map within `cells` of the anchor.
fn mapped(lattice: &Lattice<'_>, cells: i32) -> Outline {
    let ranges = [lattice.window.columns.range(), lattice.window.rows.range()];
    if ranges.iter().any(|range| range.is_empty()) {
        return Outline::default();
    }
    let scaled = |cell: i32| cell << (CELL_SHIFT + OUTLINE_BITS);
    Outline::rectangle(
        ranges
            .each_ref()
            .map(|range| scaled(range.start.max(-cells))),
        ranges.each_ref().map(|range| scaled(range.end.min(cells))),
    )
}

/// The outline of what the camera sees of the map, and the view that it was cut by.
#[inline]
pub(super) fn in_view(lattice: &Lattice<'_>) -> (Outline, Shadow) {
    let shadow = Shadow::new(&lattice.clip, AxisPlane::Xz, lattice.slab, OUTLINE_BITS);
    let mut outline = mapped(lattice, i32::MAX);
    shadow.cut_to_any_height(&mut outline);
    (outline, shadow)
}

/// The footprint and, if there are heights, what is needed to test its border. On flat ground a
/// quad that touches the footprint is in view, and a test would have nothing left to find.
fn seen(lattice: &Lattice<'_>) -> (Footprint, Option<Border>) {
    let (outline, shadow) = in_view(lattice);
    let border = (lattice.slab[0] != lattice.slab[1]).then(|| {
        let mut interior = outline.clone();
        shadow.cut_to_every_height(&mut interior);
        Border {
            volume: ViewVolume::from_clip_matrix(&lattice.clip),
            interior: Footprint::from_outline(interior),
        }
    });
    (Footprint::from_outline(outline), border)
}

#[cfg(feature = "defmt")]
impl defmt::Format for Ground<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Ground({} cells, {}, {})",
            self.map.size,
            self.detail,
            self.attr
        );
    }
}
