//! Textures that move: a shift that the hardware adds to each texture coordinate.

use crate::gx::{
    Commands, Frame, MatrixMode, PolygonAttr, PopCount, Sink, TexCoord, TexCoordSource,
    TextureBinding,
};
use crate::math::{Camera, Fixed, Mat4, Texels, Transform};
use crate::mesh::{Mesh, Part, reset_state};

/// A texture that slides over its surface, like running water.
///
/// ```
/// use nds_gx::{animation::Scroll, fx, tex_coord};
///
/// const RIVER: Scroll = Scroll::new([64, 64], [fx!(0), fx!(0.25)]);
/// assert_eq!(RIVER.at(10), tex_coord!(0, 2.5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "UV animation")]
pub struct Scroll {
    size: [u32; 2],
    speed: [Fixed; 2],
}

impl Scroll {
    /// For a repeating or mirrored texture of `size`, whose coordinates grow by `speed` texels a
    /// frame, across and down.
    ///
    /// # Panics
    ///
    /// If a side is not a power of two up to 1,024. In a constant, that is a compile error.
    #[track_caller]
    pub const fn new(size: [u32; 2], speed: [Fixed; 2]) -> Self {
        let [width, height] = size;
        assert!(
            width.is_power_of_two() && height.is_power_of_two() && width <= 1024 && height <= 1024,
            "a texture's side is a power of two up to 1024"
        );
        Self { size, speed }
    }

    /// The shift after so many frames. It stays within one side of 0, however long the game runs.
    pub const fn at(&self, frame: u32) -> TexCoord {
        TexCoord::new(self.along(0, frame), self.along(1, frame))
    }

    const fn along(&self, axis: usize, frame: u32) -> Texels {
        let travelled = self.speed[axis].to_bits().wrapping_mul(frame as i32);
        // A mirrored texture repeats after two sides.
        let spare_bits = 31 - Fixed::FRACTION_BITS - self.size[axis].ilog2();
        let to_texels = Fixed::FRACTION_BITS - Texels::FRACTION_BITS;
        Texels::from_bits((travelled << spare_bits >> (spare_bits + to_texels)) as i16)
    }
}

/// A texture whose cells are shown in turn, like a flame or a blinking face.
///
/// The cells lie in rows from the top left, and the surface is mapped to the first.
///
/// ```
/// use nds_gx::{animation::FlipBook, tex_coord};
///
/// const FLAME: FlipBook = FlipBook::new([16, 32], 4, 6).with_frames_per_cell(5);
/// assert_eq!(FLAME.at(27), tex_coord!(16, 32));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "sprite sheet")]
pub struct FlipBook {
    cell_size: [u16; 2],
    columns: u16,
    cells: u16,
    frames_per_cell: u16,
}

impl FlipBook {
    /// A book of `cells` cells, `columns` to a row, that shows each for one frame.
    ///
    /// # Panics
    ///
    /// If there are no cells or columns, or they do not fit 1,024 by 1,024 texels.
    #[track_caller]
    pub const fn new(cell_size: [u16; 2], columns: u16, cells: u16) -> Self {
        assert!(columns > 0 && cells > 0, "a flip-book needs a cell");
        let width = cell_size[0] as u32 * columns as u32;
        let height = cell_size[1] as u32 * cells.div_ceil(columns) as u32;
        assert!(
            width <= 1024 && height <= 1024,
            "a flip-book's cells must fit 1024 by 1024 texels"
        );
        Self {
            cell_size,
            columns,
            cells,
            frames_per_cell: 1,
        }
    }

    /// The same book, showing each cell for longer.
    ///
    /// # Panics
    ///
    /// If `frames` is 0.
    #[must_use]
    #[track_caller]
    pub const fn with_frames_per_cell(mut self, frames: u16) -> Self {
        assert!(frames > 0, "a cell shows for at least one frame");
        self.frames_per_cell = frames;
        self
    }

    /// The shift after so many frames. The book loops.
    pub const fn at(&self, frame: u32) -> TexCoord {
        self.cell(frame / self.frames_per_cell as u32)
    }

    /// The shift that shows one cell. After the last comes the first.
    pub const fn cell(&self, index: u32) -> TexCoord {
        let (index, columns) = (index % self.cells as u32, self.columns as u32);
        let across = index % columns * self.cell_size[0] as u32;
        let down = index / columns * self.cell_size[1] as u32;
        TexCoord::new(
            Texels::from_bits((across << Texels::FRACTION_BITS) as i16),
            Texels::from_bits((down << Texels::FRACTION_BITS) as i16),
        )
    }
}

impl<S: Sink> Frame<'_, S> {
    /// Runs `draw` with `texture` set, and `shift` added to every texture coordinate.
    ///
    /// Afterwards the texture is set without the shift, and the texture matrix is as it was. The
    /// hardware can save only one of those, so this does not nest.
    pub fn with_shifted_texture<R>(
        &mut self,
        texture: impl Into<TextureBinding>,
        shift: TexCoord,
        draw: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let texture = texture.into();
        begin(self, texture, shift);
        let result = draw(self);
        end(self);
        self.set_texture(texture);
        result
    }
}

impl Mesh<'_> {
    /// Like [`draw_with`](Self::draw_with), with some textures scrolled or flipped.
    ///
    /// Each of `shifts` is the index of one of the mesh's textures, and what to add to the
    /// coordinates in it. The frame is left with no texture, and a white colour and material.
    pub fn draw_shifted(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        shifts: &[(usize, TexCoord)],
        transform: &Transform,
    ) {
        let mut is_shifted = false;
        self.draw_visible(
            frame,
            self.data(),
            attr,
            camera,
            transform,
            |frame, part| {
                if let Some((texture, shift)) = of_part(self, part, shifts) {
                    if core::mem::replace(&mut is_shifted, true) {
                        end(frame);
                    }
                    begin(frame, texture, shift);
                }
            },
        );
        if is_shifted {
            end(frame);
        }
        reset_state(frame, attr);
    }
}

/// A part's texture and its shift, if it has one.
#[inline]
pub(super) fn of_part(
    mesh: &Mesh,
    part: &Part,
    shifts: &[(usize, TexCoord)],
) -> Option<(TextureBinding, TexCoord)> {
    let (_, shift) = shifts
        .iter()
        .rfind(|(index, _)| part.texture() == Some(*index))?;
    Some((mesh.binding(part)?, *shift))
}

/// Saves the texture matrix, and sets a shifted texture.
#[inline(never)]
pub(super) fn begin(frame: &mut Frame<impl Sink>, texture: TextureBinding, shift: TexCoord) {
    // The hardware multiplies the last row by a sixteenth of a texel, not by 1.
    let [s, t] = shift
        .components()
        .map(|part| Fixed::from_int(part.to_bits().into()));
    let mut matrix = Mat4::IDENTITY;
    (matrix.rows[3].x, matrix.rows[3].y) = (s, t);
    let sink = frame.unchecked();
    sink.matrix_mode(MatrixMode::Texture);
    sink.push_matrix();
    sink.load_4x4(&matrix);
    sink.matrix_mode(MatrixMode::PositionAndDirection);
    let params = texture.params.with_source(TexCoordSource::TexCoord);
    frame.set_texture(TextureBinding::new(params, texture.palette));
}

pub(super) fn end(frame: &mut Frame<impl Sink>) {
    let sink = frame.unchecked();
    sink.matrix_mode(MatrixMode::Texture);
    sink.pop_matrix(PopCount::ONE);
    sink.matrix_mode(MatrixMode::PositionAndDirection);
}
