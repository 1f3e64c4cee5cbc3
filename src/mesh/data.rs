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
    /// See [`SLOTS`].
    pub(crate) slots: u8,
}

impl<'a> MeshData<'a> {
    /// Checks a mesh file, down to each command. Its lists may hold nothing but whole polygons,
    /// so no file that passes can hang the console.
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
        let (cube, scale) = (self.list_cube(), Vec3::splat(self.list_scale()));
        // The products are rounded to the nearest step, so one more covers them.
        RangeCube::new(product(cube.min(), scale), product(cube.max(), scale))
            .translated(self.list_offset())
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
    pub fn parts(
        &self,
    ) -> impl ExactSizeIterator<Item = Part<'a>> + DoubleEndedIterator + Clone + use<'a> {
        let data = *self;
        self.parts
            .iter()
            .map(move |record| Part::new(data, PartRecord::from_words(record)))
    }

    /// [`parts`](Self::parts), for constant functions.
    pub(crate) const fn part(&self, index: usize) -> Option<Part<'a>> {
        if index < self.parts.len() {
            Some(Part::new(*self, PartRecord::from_words(&self.parts[index])))
        } else {
            None
        }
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

    /// How many levels of detail the file has. The full mesh counts, so there is at least one.
    #[doc(alias = "LOD")]
    pub const fn level_count(&self) -> usize {
        1 + self.levels().len()
    }

    /// The mesh at one of the file's levels of detail: 0 is the full mesh, and each level after
    /// it is coarser. All levels have the same textures and the same range cube.
    pub const fn level(&self, level: usize) -> Option<Self> {
        let (start, parts, nodes) = if level == 0 {
            let [textures, parts, nodes] = Header::from_words(self.header).counts;
            (
                HEADER_WORDS + textures as usize * TEXTURE_WORDS,
                parts,
                nodes,
            )
        } else if level < self.level_count() {
            let record = LevelRecord::from_words(&self.levels()[level - 1]);
            (record.start as usize, record.parts, record.nodes)
        } else {
            return None;
        };
        let Some(parts) = table(self.words, start, parts) else {
            return None;
        };
        match table(self.words, start + parts.len() * PART_WORDS, nodes) {
            Some(nodes) => Some(Self {
                parts,
                nodes,
                ..*self
            }),
            None => None,
        }
    }

    /// How far a level of detail seems to stray from the full mesh, in the model's units.
    pub const fn level_error(&self, level: usize) -> Option<Fixed> {
        if level == 0 {
            Some(Fixed::ZERO)
        } else if level < self.level_count() {
            Some(LevelRecord::from_words(&self.levels()[level - 1]).error)
        } else {
            None
        }
    }

    /// The words of the first section with this tag. Nothing inside them has been checked.
    pub(crate) const fn section(&self, tag: [u8; 4]) -> Option<&'a [u32]> {
        let Some(mut records) = self.section_table() else {
            return None;
        };
        while let [record, rest @ ..] = records {
            let record = SectionRecord::from_words(record);
            if u32::from_le_bytes(record.tag) == u32::from_le_bytes(tag) {
                return record.words.of(self.words);
            }
            records = rest;
        }
        None
    }

    /// Nothing if the table is longer than the file.
    pub(super) const fn section_table(&self) -> Option<&'a [[u32; SECTION_WORDS]]> {
        match (Header::from_words(self.header).version, self.words) {
            (VERSION, [before @ .., count]) => {
                let length = (*count as usize).saturating_mul(SECTION_WORDS);
                table(before, before.len().saturating_sub(length), *count)
            }
            _ => Some(&[]),
        }
    }

    pub(super) const fn levels(&self) -> &'a [[u32; LEVEL_WORDS]] {
        match self.section(LEVELS) {
            Some(words) => words.as_chunks().0,
            None => &[],
        }
    }

    /// Where the origin of the lists lies in the model.
    #[inline]
    pub(crate) const fn list_offset(&self) -> Vec3 {
        Header::from_words(self.header).offset
    }

    /// The length in the model of one unit of the lists.
    #[inline]
    pub(crate) const fn list_scale(&self) -> Fixed {
        Header::from_words(self.header).scale
    }

    /// The box round the vertices in the lists.
    #[inline]
    pub(crate) const fn list_cube(&self) -> RangeCube {
        Header::from_words(self.header).cube.unpack()
    }

    /// The word after the last cluster's commands.
    #[inline]
    pub(super) fn commands_end(&self) -> u32 {
        self.nodes
            .last()
            .map_or(0, |node| NodeRecord::from_words(node).commands.end)
    }

    /// The commands of one cluster, or of several that follow each other.
    #[inline]
    pub(super) const fn list(&self, span: Span) -> BalancedList<'a> {
        BalancedList::trusted(self.words_in(span), self.slots)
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
