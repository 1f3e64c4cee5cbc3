//! A mesh file, read in place.

use core::fmt;

use super::layout::*;
use super::{MeshError, Part, check};
use crate::cull::RangeCube;
use crate::gx::BalancedList;
use crate::math::{Fixed, Transform, Vec3};
use crate::texture::TextureData;

/// A checked mesh file. It borrows its words, which DMA reads in place.
///
/// Get one from [`include_mesh!`](crate::include_mesh) or [`parse`](Self::parse), and
/// [`load`](Self::load) it to draw it.
#[derive(Clone, Copy)]
pub struct MeshData<'a> {
    pub(super) words: &'a [u32],
    pub(super) header: &'a [u32; HEADER_WORDS],
    pub(super) textures: &'a [[u32; TEXTURE_WORDS]],
    pub(super) parts: &'a [[u32; PART_WORDS]],
    pub(super) nodes: &'a [[u32; NODE_WORDS]],
}

impl<'a> MeshData<'a> {
    /// Checks a mesh file, down to each command: no file that passes can hang the console.
    ///
    /// [`include_words!`](crate::include_words) gives the words of a file in the source tree.
    pub const fn parse(words: &'a [u32]) -> Result<Self, MeshError> {
        match check::structure(words) {
            Ok(data) => check::commands(data),
            Err(error) => Err(error),
        }
    }

    /// The converter has just checked the commands, which would take the compiler minutes.
    #[doc(hidden)]
    pub const fn __from_build_script(words: &'a [u32]) -> Self {
        match check::structure(words) {
            Ok(data) => data,
            Err(MeshError::Version { .. }) => panic!(
                "nds-gx and nds-gx-assets have different mesh formats: use the same version of both"
            ),
            Err(_) => panic!("the mesh file is damaged: run `cargo clean`"),
        }
    }

    /// The box round the mesh, in the model's own space.
    pub const fn range_cube(&self) -> RangeCube {
        let Header {
            offset,
            scale,
            cube,
            ..
        } = Header::from_words(self.header);
        let (low, high) = (cube.unpack().min(), cube.unpack().max());
        let scale = Vec3::splat(scale);
        // The products are rounded to the nearest step, so one more covers them.
        RangeCube::new(product(low, scale), product(high, scale))
            .translated(offset)
            .grown(Fixed::EPSILON)
    }

    /// The box round the mesh as [`Mesh::draw`](super::Mesh::draw) places it, in the world, with
    /// room for every rounding on the way. This is the one to cull with.
    #[inline]
    pub const fn range_cube_at(&self, transform: &Transform) -> RangeCube {
        self.list_cube()
            .transformed(&self.list_transform(transform))
    }

    /// The transform that the mesh's lists are sent under, to place it by `transform`.
    ///
    /// The lists hold the model scaled to fill the hardware's range. Undoing that is folded into
    /// the object's own position and scale, so it costs no command and leaves normals alone.
    #[inline]
    pub const fn list_transform(&self, transform: &Transform) -> Transform {
        let Header { offset, scale, .. } = Header::from_words(self.header);
        let position = transform
            .unscaled()
            .transform_point(product(offset, transform.scale));
        Transform::at(position)
            .with_rotation(transform.rotation)
            .with_scale(product(Vec3::splat(scale), transform.scale))
    }

    /// The parts, one for each material, with the opaque ones first.
    #[inline]
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Part<'a>> + Clone + use<'a> {
        let data = *self;
        self.parts
            .iter()
            .map(move |record| Part::new(data, PartRecord::from_words(record)))
    }

    /// The polygons in the mesh, whichever way they face.
    pub fn polygon_count(&self) -> u32 {
        self.nodes
            .iter()
            .map(|record| NodeRecord::from_words(record).polygons)
            .fold(0, u32::saturating_add)
    }

    /// The vertices in the mesh's lists.
    pub fn vertex_count(&self) -> u32 {
        self.nodes
            .iter()
            .map(|record| NodeRecord::from_words(record).vertices)
            .fold(0, u32::saturating_add)
    }

    /// The width and height that each of the mesh's textures must have.
    pub fn texture_sizes(&self) -> impl ExactSizeIterator<Item = [u32; 2]> + Clone + use<'a> {
        self.textures
            .iter()
            .map(|record| TextureRecord::from_words(record).size)
    }

    /// The picture of one of the mesh's textures, if the file includes it.
    pub fn texture(&self, index: usize) -> Option<TextureData<'a>> {
        let record = TextureRecord::from_words(self.textures.get(index)?);
        TextureData::parse(self.words_in(record.file)).ok()
    }

    /// The box round the vertices in the lists.
    #[inline]
    pub(super) const fn list_cube(&self) -> RangeCube {
        Header::from_words(self.header).cube.unpack()
    }

    /// The commands of one cluster, or of several that follow each other.
    #[inline]
    pub(super) const fn list(&self, span: Span) -> BalancedList<'a> {
        BalancedList::trusted(self.words_in(span), 0)
    }

    #[inline]
    pub(super) const fn words_in(&self, span: Span) -> &'a [u32] {
        match span.of(self.words) {
            Some(words) => words,
            None => &[],
        }
    }
}

/// Component by component, rounded to the nearest: a mesh's scale has few bits to lose.
#[inline]
const fn product(a: Vec3, b: Vec3) -> Vec3 {
    const fn rounded(a: Fixed, b: Fixed) -> Fixed {
        const HALF: i64 = 1 << (Fixed::FRACTION_BITS - 1);
        Fixed::narrow((a.wide() * b.wide() + HALF) >> Fixed::FRACTION_BITS)
    }
    Vec3::new(rounded(a.x, b.x), rounded(a.y, b.y), rounded(a.z, b.z))
}

impl fmt::Debug for MeshData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MeshData")
            .field("polygons", &self.polygon_count())
            .field("parts", &self.parts.len())
            .field("textures", &self.textures.len())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for MeshData<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (polygons, parts, textures) =
            (self.polygon_count(), self.parts.len(), self.textures.len());
        defmt::write!(
            f,
            "MeshData {{ polygons: {}, parts: {}, textures: {}, .. }}",
            polygons,
            parts,
            textures
        );
    }
}
