//! An animated mesh file, read in place.

use core::fmt;

use super::error::NOT_ANIMATED;
use super::layout::{ClipRecord, JointRecord, Piece, TAG, Table, Tables};
use super::matrices::Matrices;
use super::{AnimationError, Joint, Nodes, Pose, channel, check, palette, posing};
use crate::cull::RangeCube;
use crate::math::{Mat4x3, Transform};
use crate::mesh::MeshData;

/// A checked mesh file that has a skeleton. It borrows its words.
///
/// Get one from [`include_animated!`](crate::include_animated) or [`parse`](Self::parse). It
/// knows the names and the poses; [`load`](Self::load) it to draw it.
#[derive(Clone, Copy)]
#[doc(alias = "skeleton", alias = "armature")]
pub struct AnimatedData<'a> {
    pub(super) mesh: MeshData<'a>,
    pub(super) tables: Tables<'a>,
}

impl<'a> AnimatedData<'a> {
    /// Checks a mesh file and its animation: no file that passes can hang the console.
    pub const fn parse(words: &'a [u32]) -> Result<Self, AnimationError> {
        match MeshData::parse(words) {
            Ok(mesh) => Self::new(mesh),
            Err(error) => Err(AnimationError::Mesh(error)),
        }
    }

    /// Checks the animation of a mesh.
    pub const fn new(mesh: MeshData<'a>) -> Result<Self, AnimationError> {
        match check::tables(mesh.section(TAG)) {
            Ok(tables) => match check::contents(&mesh, &tables) {
                Ok(()) => Ok(Self { mesh, tables }),
                Err(error) => Err(error),
            },
            Err(error) => Err(error),
        }
    }

    /// The converter has just checked the contents, which would take the compiler minutes.
    #[doc(hidden)]
    pub const fn __from_build_script(mesh: MeshData<'a>) -> Self {
        match check::tables(mesh.section(TAG)) {
            Ok(tables) => Self { mesh, tables },
            Err(AnimationError::NotAnimated) => panic!("{}", NOT_ANIMATED),
            Err(AnimationError::Version { .. }) => panic!(
                "nds-gx and nds-gx-assets have different animation formats: use the same version of both"
            ),
            Err(_) => panic!("the mesh file is damaged: run `cargo clean`"),
        }
    }

    /// The same file as a plain mesh, which draws in the rest pose.
    #[inline]
    pub const fn mesh(&self) -> &MeshData<'a> {
        &self.mesh
    }

    /// A box round the model in `pose`, in the model's own space. No joint is worked out for it.
    ///
    /// A pose of one clip gets that clip's box. One that is blended or turned gets the box of
    /// everywhere that the skeleton can reach.
    #[doc(alias = "bounds", alias = "AABB")]
    pub fn range_cube(&self, pose: &Pose) -> RangeCube {
        let to_model = self.mesh.list_transform(&Transform::IDENTITY);
        self.list_cube(pose).transformed(&to_model)
    }

    /// That box in the world, with room for every rounding on the way. This is the one to cull
    /// with.
    #[inline]
    pub fn range_cube_at(&self, pose: &Pose, transform: &Transform) -> RangeCube {
        self.list_cube(pose)
            .transformed(&self.mesh.list_transform(transform))
            .grown(self.tables.header().margin)
    }

    /// Where a joint is in the world, for a character at `transform` in `pose`.
    ///
    /// It has the axes of the artist's joint. A mesh that is drawn at it sits as it would as that
    /// joint's child in Blender, like a sword in a hand.
    #[doc(alias = "attach", alias = "socket")]
    pub fn joint_transform(&self, joint: Joint, pose: &Pose, transform: &Transform) -> Transform {
        let Some(words) = self.tables.joints().get(joint.index()) else {
            return *transform;
        };
        let record = JointRecord::from_words(words);
        let mut placed = Mat4x3::new(channel::rotation_matrix(record.orientation), record.pivot);
        Matrices::with_room(joint.index() + 1, &mut |matrices| {
            posing::extend(&self.tables, pose, joint.index() + 1, matrices);
            placed = placed.then(matrices.get(joint.index() + 1));
        });
        let mut scale = transform.scale;
        if record.own_axes.is_some() || palette::is_stretched(&placed) {
            let (unscaled, stretch) = palette::split_scale(&placed);
            (placed, scale) = (unscaled, scale * stretch);
        }
        let to_world = self.mesh.list_transform(transform);
        let position = placed.translation() * to_world.scale;
        Transform::at(to_world.unscaled().transform_point(position))
            .with_rotation(placed.linear() * transform.rotation)
            .with_scale(scale)
    }

    /// The polygons and the vertices that are sent for `pose` at a level of detail, whichever way
    /// they face. Level 0 is the full mesh, and one that the file lacks has none.
    pub fn counts(&self, level: usize, pose: &Pose) -> (u32, u32) {
        let Some(mesh) = self.mesh.level(level) else {
            return (0, 0);
        };
        if pose.hidden() == Nodes::NONE {
            return (mesh.polygon_count(), mesh.vertex_count());
        }
        let clusters = mesh.parts().flat_map(|part| part.clusters());
        let shown = clusters
            .zip(self.pieces(level))
            .filter(|(_, piece)| !pose.hidden().has(piece.node));
        shown.fold((0, 0), |(polygons, vertices): (u32, u32), (cluster, _)| {
            (
                polygons.saturating_add(cluster.polygon_count()),
                vertices.saturating_add(cluster.vertex_count()),
            )
        })
    }

    /// A box round the vertices in `pose`, in the space of the mesh's lists.
    #[inline]
    pub(crate) fn list_cube(&self, pose: &Pose) -> RangeCube {
        match pose.plain_clip().map(|clip| self.tables.clips().get(clip)) {
            Some(Some(words)) => ClipRecord::from_words(words).cube,
            Some(None) => self.mesh.list_cube(),
            None => self.tables.header().reach,
        }
    }

    /// One for each cluster of a level, and then those of later levels.
    #[inline]
    pub(super) fn pieces(&self, level: usize) -> impl Iterator<Item = Piece> + use<'a> {
        let first = self.tables.words(Table::Levels).get(level);
        let pieces =
            first.and_then(|&first| self.tables.words(Table::Pieces).get(first as usize..));
        pieces
            .unwrap_or_default()
            .iter()
            .copied()
            .map(Piece::from_word)
    }
}

impl fmt::Debug for AnimatedData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnimatedData")
            .field("mesh", &self.mesh)
            .field("joints", &self.tables.joints().len())
            .field("clips", &self.tables.clips().len())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for AnimatedData<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "AnimatedData {{ mesh: {}, joints: {}, clips: {}, .. }}",
            self.mesh,
            self.tables.joints().len(),
            self.tables.clips().len()
        );
    }
}
