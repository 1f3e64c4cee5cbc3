//! The joints' matrices in one pose, as far as they have been worked out.

use heapless::{Vec, VecView};

use super::layout::MAX_JOINTS;
use super::list::List;
use crate::math::Mat4x3;

/// The matrices that move vertices from rest to a pose, by number: 0 for the model itself, or 1 +
/// a joint's index. A joint at rest shares its parent's.
pub(super) struct Matrices<'a> {
    /// The first is the identity.
    distinct: &'a mut VecView<Mat4x3>,
    /// For each number, the index of its matrix.
    places: List<u8, { MAX_JOINTS + 1 }>,
}

impl Matrices<'_> {
    /// Lends the model's own matrix, with room for those of `joints` joints. Small skeletons take
    /// little of the stack, which keeps it within DTCM.
    #[inline]
    pub fn with_room(joints: usize, work: &mut dyn FnMut(&mut Matrices)) {
        #[inline(never)]
        fn lend<const N: usize>(work: &mut dyn FnMut(&mut Matrices)) {
            let mut matrices = Matrices {
                distinct: &mut Vec::<_, N>::new(),
                places: List::new(),
            };
            matrices.push(Mat4x3::IDENTITY);
            work(&mut matrices);
        }
        match joints {
            ..32 => lend::<32>(work),
            32..96 => lend::<96>(work),
            _ => lend::<{ MAX_JOINTS + 1 }>(work),
        }
    }

    /// How many joints have been worked out.
    #[inline(always)]
    pub fn joints(&self) -> usize {
        self.places.len() - 1
    }

    /// Numbers that have the same place have the same matrix. The identity's is 0, and stands in
    /// for a joint that has not been worked out.
    #[inline(always)]
    pub fn place(&self, number: usize) -> u8 {
        self.places.get(number).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn at(&self, place: u8) -> &Mat4x3 {
        let matrix = self.distinct.get(usize::from(place));
        matrix.unwrap_or(&Mat4x3::IDENTITY)
    }

    #[inline(always)]
    pub fn get(&self, number: usize) -> &Mat4x3 {
        self.at(self.place(number))
    }

    /// Gives the next joint a matrix of its own.
    #[inline(always)]
    pub fn push(&mut self, matrix: Mat4x3) {
        let place = self.distinct.len() as u8;
        _ = self.distinct.push(matrix);
        self.share(place);
    }

    /// Gives the next joint the matrix at `place`.
    #[inline(always)]
    pub fn share(&mut self, place: u8) {
        _ = self.places.push(place);
    }
}
