//! Which texture, palette and part of the texture each quad takes.

use super::atlas::Grid;
use super::lattice::CELL_SHIFT;
use super::window::Window;
use super::{Atlas, Ground, PaletteFog};
use crate::gx::{Commands, Sink, TexCoord};
use crate::math::Fixed;

/// A square of the texture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    corner: u32,
    /// A sixteenth of a texel short, so that the next tile never shows along the edge.
    side: u32,
}

impl Patch {
    /// The point this many half sides across and down.
    #[inline(always)]
    pub fn at(&self, across: u32, down: u32) -> TexCoord {
        let along = |halves| {
            if halves == 2 {
                self.side
            } else {
                halves * self.side.div_ceil(2)
            }
        };
        TexCoord::from_bits(self.corner + along(across) + (along(down) << 16))
    }
}

/// The part of the map under one run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strip<'a> {
    tiles: &'a [u8],
    /// The map's number for the row.
    map_row: u32,
    row: i32,
}

impl<'a> Strip<'a> {
    pub fn new(window: &Window<'a>, shift: u32, row: i32) -> Self {
        let map_row = window.rows.index(row << shift >> CELL_SHIFT);
        Self {
            tiles: window.tile_row(map_row),
            map_row: map_row as u32,
            row,
        }
    }
}

/// The texture state, which is sent only when it changes.
#[derive(Debug)]
pub(super) struct Skin<'a> {
    atlases: &'a [(Fixed, Atlas<'a>)],
    overview: Option<&'a Atlas<'a>>,
    fog: Option<&'a PaletteFog>,
    /// Whether the quads are merged ones, and the overview is there for them.
    from_overview: bool,
    grid: Grid,
    /// Which of `atlases` is bound. The overview counts as the first: no quad can take both.
    pub atlas_number: usize,
    /// `grid` serves the `span` depths from `nearest`.
    nearest: i32,
    span: u32,
    copy: u32,
}

impl<'a> Skin<'a> {
    pub fn new(ground: &'a Ground<'_>) -> Self {
        Self {
            atlases: &ground.atlases,
            overview: ground.overview.as_ref(),
            fog: ground.palette_fog.as_ref(),
            from_overview: false,
            grid: Grid::BLANK,
            atlas_number: 0,
            nearest: 0,
            span: 0,
            copy: 0,
        }
    }

    #[inline]
    pub fn start_run(&mut self, shift: u32) {
        let from_overview = shift > CELL_SHIFT && self.overview.is_some();
        if from_overview != self.from_overview {
            (self.from_overview, self.span) = (from_overview, 0);
        }
    }

    /// Binds what a quad at `depth` takes.
    #[inline(always)]
    pub fn bind(&mut self, sink: &mut impl Sink, depth: i32) {
        if depth.wrapping_sub(self.nearest) as u32 >= self.span {
            self.change_atlas(sink, depth);
        }
        if let Some(fog) = self.fog {
            let copy = fog.copy_at(Fixed::from_bits(depth));
            if copy != self.copy {
                self.copy = copy;
                sink.palette_base(fog.base_of(self.grid.texture, copy));
            }
        }
    }

    #[inline(always)]
    pub fn serves_any_depth(&self) -> bool {
        self.span == u32::MAX && self.fog.is_none()
    }

    /// Whether what is bound serves every depth between these two.
    #[inline]
    pub fn serves(&self, depths: [i32; 2]) -> bool {
        depths.iter().all(|&depth| {
            (depth.wrapping_sub(self.nearest) as u32) < self.span
                && self
                    .fog
                    .is_none_or(|fog| fog.copy_at(Fixed::from_bits(depth)) == self.copy)
        })
    }

    #[inline(never)]
    fn change_atlas(&mut self, sink: &mut impl Sink, depth: i32) {
        let (mut nearest, mut farthest) = (i32::MIN, i32::MAX);
        let mut atlas = &self.atlases[0].1;
        self.atlas_number = 0;
        if let Some(overview) = self.overview.filter(|_| self.from_overview) {
            atlas = overview;
        } else {
            for (number, (from, smaller)) in self.atlases.iter().enumerate() {
                if depth < from.to_bits() {
                    farthest = from.to_bits();
                    break;
                }
                (nearest, atlas, self.atlas_number) = (from.to_bits(), smaller, number);
            }
        }
        (self.nearest, self.span, self.copy) = (nearest, farthest.abs_diff(nearest), 0);
        self.grid = atlas.grid;
        atlas.binding().send(sink);
    }

    /// The part of the bound texture that a quad shows.
    #[inline(always)]
    pub fn patch(&self, window: &Window<'_>, strip: &Strip<'_>, shift: u32, quad: i32) -> Patch {
        let column = window.columns.index(quad << shift >> CELL_SHIFT);
        let mut side_shift = self.grid.tile_shift;
        let corner = if shift > CELL_SHIFT && self.from_overview {
            side_shift += shift - CELL_SHIFT;
            self.grid.corner_at(column as u32, strip.map_row)
        } else if shift >= CELL_SHIFT {
            self.grid.corner_of(strip.tiles[column])
        } else {
            let splits = CELL_SHIFT - shift;
            let part = |place: i32| place as u32 & ((1 << splits) - 1);
            side_shift -= splits;
            self.grid.corner_of(strip.tiles[column])
                + ((part(quad) | part(strip.row) << 16) << side_shift)
        };
        Patch {
            corner,
            side: (1 << side_shift) - 1,
        }
    }
}
