//! The last frame taken apart, as a frame debugger shows it.

use alloc::vec::Vec;

use super::raster::{self, Buffers, Fragment};
use super::{Pixel, Polygon, Reference};
use crate::gx::TextureBinding;
use crate::math::Mat4;

impl Reference {
    /// Like [`render`](Self::render), with the depth and ID buffers too, and as if the frame had
    /// stored only its first `count` polygons.
    pub fn render_buffers(&self, count: usize) -> Buffers {
        let frame = self.last_frame();
        let polygons = &frame.polygons[..count.min(frame.polygons.len())];
        raster::buffers(frame, polygons, &self.vram, self.model())
    }

    /// Every pixel that a polygon of the last frame covers, whether it shows there or not.
    pub fn fragments(&self, polygon: &Polygon) -> Vec<Fragment> {
        raster::fragments(polygon, self.last_frame(), &self.vram, self.model())
    }

    /// A texture as the rasteriser reads it from memory now, row by row.
    pub fn texels(&self, texture: TextureBinding) -> Vec<Pixel> {
        raster::texels(texture, &self.vram)
    }

    /// The projection, position and texture matrices as they are now.
    pub fn matrices(&self) -> [Mat4; 3] {
        let matrices = &self.geometry.matrices;
        [
            matrices.projection.current,
            matrices.model.position,
            matrices.texture.current,
        ]
    }
}
