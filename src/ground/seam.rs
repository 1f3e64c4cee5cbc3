//! The triangles of a quad that has a vertex halfway along one or two of its sides.

/// In half sides across and down from the quad's low corner.
type Point = [u8; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct SeamShape {
    /// The low corner, the high one, the other two, and then the midpoints.
    points: [Point; 6],
    triangles: [[u8; 3]; 4],
    midpoints: usize,
}

impl SeamShape {
    /// For each axis, `sides` is -1 or 1 for a midpoint on the low or the high side, or 0.
    #[inline]
    pub fn new([along_x, along_z]: [i32; 2]) -> &'static Self {
        static SHAPES: [[SeamShape; 3]; 3] = [
            SeamShape::each_z(-1),
            SeamShape::each_z(0),
            SeamShape::each_z(1),
        ];
        &SHAPES[(along_x + 1) as usize][(along_z + 1) as usize]
    }

    const fn each_z(x: i32) -> [Self; 3] {
        [Self::build(x, -1), Self::build(x, 0), Self::build(x, 1)]
    }

    const fn build(x: i32, z: i32) -> Self {
        let mut shape = Self {
            points: [[0, 0], [2, 2], [0, 2], [2, 0], [0, 0], [0, 0]],
            triangles: [[0; 3]; 4],
            midpoints: 0,
        };
        // Each half keeps the diagonal, so that a split cell keeps its shape.
        let used = shape.add_half(0, [0, 2, 1], [x < 0, z > 0]);
        shape.add_half(used, [1, 3, 0], [x > 0, z < 0]);
        shape
    }

    /// Adds an anticlockwise triangle from index `first` on, with either of its first two edges
    /// split. Returns the index after it.
    const fn add_half(
        &mut self,
        first: usize,
        [from, corner, to]: [u8; 3],
        split: [bool; 2],
    ) -> usize {
        let triangles: &[[u8; 3]] = match split {
            [false, false] => &[[from, corner, to]],
            [true, false] => {
                let before = self.add_midpoint(from, corner);
                &[[from, before, to], [before, corner, to]]
            }
            [false, true] => {
                let after = self.add_midpoint(corner, to);
                &[[from, corner, after], [from, after, to]]
            }
            [true, true] => {
                let (before, after) = (
                    self.add_midpoint(from, corner),
                    self.add_midpoint(corner, to),
                );
                &[
                    [from, before, to],
                    [before, corner, after],
                    [before, after, to],
                ]
            }
        };
        let free = self.triangles.split_at_mut(first).1;
        free.split_at_mut(triangles.len())
            .0
            .copy_from_slice(triangles);
        first + triangles.len()
    }

    const fn add_midpoint(&mut self, from: u8, to: u8) -> u8 {
        let (from, to) = (self.points[from as usize], self.points[to as usize]);
        self.points[4 + self.midpoints] = [from[0].midpoint(to[0]), from[1].midpoint(to[1])];
        self.midpoints += 1;
        3 + self.midpoints as u8
    }

    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points[..4 + self.midpoints]
    }

    /// Indices of [`points`](Self::points).
    #[inline]
    pub fn triangles(&self) -> &[[u8; 3]] {
        &self.triangles[..2 + self.midpoints]
    }
}
