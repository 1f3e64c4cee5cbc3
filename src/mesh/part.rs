//! The pieces of a mesh: parts by material, and clusters by place and facing.

use super::MeshData;
use super::layout::{NODE_WORDS, NodeRecord, PartRecord, Span};
use crate::cull::{NormalCone, RangeCube};
use crate::gx::{BalancedList, Material, PolygonAttr, PolygonId, Wrap};

/// The polygons of a mesh that share a material.
///
/// Its lists hold only vertices and their attributes. They are sent under
/// [`MeshData::list_transform`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Part<'a> {
    data: MeshData<'a>,
    record: PartRecord,
}

impl<'a> Part<'a> {
    #[inline]
    pub(super) const fn new(data: MeshData<'a>, record: PartRecord) -> Self {
        Self { data, record }
    }

    /// The attributes that the part has in a mesh drawn with `base`.
    ///
    /// An unlit part turns the lights off, and a double-sided one adds its back to
    /// [`Faces::Front`](crate::gx::Faces::Front). A translucent one multiplies the alpha, and takes one of the IDs after
    /// `base`'s, so that it blends with the others.
    #[inline]
    pub fn attr(&self, base: PolygonAttr) -> PolygonAttr {
        let own = self.record.attr;
        let id = PolygonId::from_field(u32::from(base.id().get() + own.id().get()));
        base.altered_by(own).with_id(id)
    }

    /// The material. Where the part is lit and has vertex colours, its lists replace the diffuse
    /// and ambient colours.
    #[inline]
    pub const fn material(&self) -> Material {
        self.record.material
    }

    /// The index of its texture among the mesh's.
    #[inline]
    pub const fn texture(&self) -> Option<usize> {
        self.record.texture
    }

    /// How its texture continues past its edges, across and down.
    #[inline]
    pub const fn wrap(&self) -> [Wrap; 2] {
        self.record.params.wrap()
    }

    /// The clusters, in the order of their commands.
    #[inline]
    pub fn clusters(&self) -> impl DoubleEndedIterator<Item = Cluster<'a>> + Clone + use<'a> {
        let data = self.data;
        let nodes = self.records().iter().map(NodeRecord::from_words);
        nodes
            .filter(NodeRecord::is_cluster)
            .map(move |record| Cluster { data, record })
    }

    /// [`clusters`](Self::clusters), for constant functions. `cursor` starts at 0.
    pub(crate) const fn next_cluster(&self, cursor: &mut usize) -> Option<Cluster<'a>> {
        while *cursor < self.records().len() {
            let record = NodeRecord::from_words(&self.records()[*cursor]);
            *cursor += 1;
            if record.is_cluster() {
                return Some(Cluster {
                    data: self.data,
                    record,
                });
            }
        }
        None
    }

    /// The commands of all its clusters.
    #[inline]
    pub fn list(&self) -> BalancedList<'a> {
        let commands = |record| NodeRecord::from_words(record).commands;
        let start = self
            .records()
            .first()
            .map_or(0, |record| commands(record).start);
        let end = self
            .records()
            .last()
            .map_or(0, |record| commands(record).end);
        self.data.list(Span { start, end })
    }

    #[inline]
    pub(super) const fn records(&self) -> &'a [[u32; NODE_WORDS]] {
        match self.record.nodes.of(self.data.nodes) {
            Some(records) => records,
            None => &[],
        }
    }
}

/// Polygons that lie together and face alike: the unit of culling within a mesh.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cluster<'a> {
    data: MeshData<'a>,
    record: NodeRecord,
}

impl<'a> Cluster<'a> {
    /// The box round the vertices of its [`list`](Self::list).
    #[inline]
    pub const fn range_cube(&self) -> RangeCube {
        self.record.cube.unpack()
    }

    /// The directions that the polygons of its [`list`](Self::list) face. It is
    /// [`NormalCone::ANY`] in a double-sided part, and in a mesh too small for the test to pay.
    #[inline]
    pub const fn normal_cone(&self) -> NormalCone {
        self.record.cone()
    }

    /// Its commands, which need nothing from the cluster before.
    #[inline]
    pub const fn list(&self) -> BalancedList<'a> {
        self.data.list(self.record.commands)
    }

    /// Its polygons, whichever way they face.
    #[inline]
    pub const fn polygon_count(&self) -> u32 {
        self.record.polygons
    }

    /// The vertices in its [`list`](Self::list).
    #[inline]
    pub const fn vertex_count(&self) -> u32 {
        self.record.vertices
    }
}
