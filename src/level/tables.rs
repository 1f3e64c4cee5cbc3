//! The tables that drawing reads, and where a piece stands.

use core::cell::Cell;

use super::Level;
use super::layout::{self, Cluster, Detail, FACING_SHIFT, Mesh, Orientation, Section, Step};
use super::load::HISTORY;
use super::sight::Piece;
use crate::math::{Fixed, Vec3};

/// They are found once for each frame.
pub(super) struct Tables<'l> {
    pub level: &'l Level<'l>,
    objects: &'l [layout::Object],
    orientations: &'l [Orientation],
    pub meshes: &'l [Mesh],
    steps: &'l [Step],
    pub details: &'l [Detail],
    pub clusters: &'l [Cluster],
    pub commands: &'l [u32],
}

/// A piece, where it is now.
#[derive(Clone, Copy)]
pub(super) struct Placed<'l> {
    pub mesh: &'l Mesh,
    pub position: &'l [i32; 3],
    pub orientation: &'l Orientation,
    pub slot: u16,
}

impl<'l> Tables<'l> {
    pub fn new(level: &'l Level<'l>) -> Self {
        let data = level.data();
        Self {
            level,
            objects: data.table(Section::Objects),
            orientations: data.table(Section::Orientations),
            meshes: data.table(Section::Meshes),
            steps: data.table(Section::Steps),
            details: data.table(Section::Details),
            clusters: data.table(Section::Clusters),
            commands: data.table(Section::Commands),
        }
    }

    #[inline(always)]
    pub fn place(&self, piece: &Piece) -> Option<Placed<'l>> {
        let object = self.objects.get(piece.object.index())?;
        let is_moving = object.flags & layout::Object::MOVING != 0;
        let (position, orientation) = match is_moving.then(|| self.level.moved_to(piece.object)) {
            Some(Some(moved)) => (&moved.position, &moved.orientation),
            _ => (
                &object.position,
                self.orientations.get(usize::from(object.orientation))?,
            ),
        };
        Some(Placed {
            mesh: self.meshes.get(usize::from(piece.mesh))?,
            position,
            orientation,
            slot: piece.slot,
        })
    }

    /// The steps up from a mesh's coarsest level, as seen from a class of direction.
    #[inline(always)]
    pub fn steps_of(&self, mesh: &Mesh, direction: u8) -> &'l [Step] {
        let count = usize::from(mesh.details) - 1;
        let first = mesh.first_step as usize + usize::from(direction) * count;
        self.steps.get(first..first + count).unwrap_or_default()
    }

    /// How a piece was last drawn: its level from 1 in the high half, and its class of direction.
    #[inline(always)]
    pub fn memory(&self, piece: &Piece) -> &'l Cell<u8> {
        &self.level.history[usize::from(piece.slot) % HISTORY]
    }
}

impl Placed<'_> {
    /// Where `eye` is, from the centre of the mesh, in list units shifted by [`FACING_SHIFT`].
    /// Nothing if the piece is mirrored or flattened.
    #[inline(always)]
    pub fn locate(&self, eye: &Vec3) -> Option<[i32; 3]> {
        let (
            Orientation {
                rotation,
                scale,
                flags,
            },
            eye,
        ) = (self.orientation, eye.to_bits());
        let from_origin = |axis: usize| eye[axis].wrapping_sub(self.position[axis]);
        let mut eye = [from_origin(0), from_origin(1), from_origin(2)];
        if flags & (Orientation::TILTED | Orientation::SCALED) != 0 {
            eye = undo(eye, rotation, scale)?;
        } else if flags & Orientation::ROTATED != 0 {
            let [x, y, z] = eye;
            let along = |a: i32, b: i32| {
                ((i64::from(a) * i64::from(x) + i64::from(b) * i64::from(z)) >> 12) as i32
            };
            eye = [
                along(rotation[0], rotation[2]),
                y,
                along(rotation[6], rotation[8]),
            ];
        }
        let Mesh {
            pivot,
            bounds,
            shift,
            ..
        } = self.mesh;
        let along = |axis: usize| {
            let in_list = eye[axis]
                .wrapping_sub(pivot[axis])
                .wrapping_shr((*shift).into());
            in_list.wrapping_sub(bounds.centre[axis].into()) >> FACING_SHIFT
        };
        Some([along(0), along(1), along(2)])
    }
}

#[inline(never)]
fn undo(point: [i32; 3], rotation: &[i32; 9], scale: &[i32; 3]) -> Option<[i32; 3]> {
    let mut undone = [0; 3];
    for ((part, &axis), &scale) in undone.iter_mut().zip(rotation.as_chunks().0).zip(scale) {
        *part = (Vec3::from_bits(axis).wide_dot(Vec3::from_bits(point)) >> 12) as i32;
        if scale != Fixed::ONE.to_bits() {
            let scale = Some(Fixed::from_bits(scale)).filter(|&scale| scale > Fixed::ZERO)?;
            *part = Fixed::from_bits(*part).checked_div(scale)?.to_bits();
        }
    }
    Some(undone)
}
