//! Tells convex quads from concave and crossed ones.

use super::Problem;

/// A corner counts as bent backwards only if its triangle is at least this share of the largest
/// corner's. Less is what rounding does to a straight corner, and draws as the artist meant.
const TOLERANCE: f64 = 1.0 / 64.0;

type Vector = [f64; 3];

/// Judges a quad in space. On the screen, any quad that is not quite flat looks crossed from
/// some angle.
pub(super) fn check(corners: &[[i32; 3]; 4]) -> Option<Problem> {
    let side = |from: usize| -> Vector {
        let (a, b) = (corners[from % 4], corners[(from + 1) % 4]);
        [0, 1, 2].map(|i| f64::from(b[i]) - f64::from(a[i]))
    };
    let normals = [0, 1, 2, 3].map(|corner| cross(side(corner), side(corner + 1)));
    let largest = normals
        .into_iter()
        .max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)))?;
    let limit = -dot(largest, largest) * TOLERANCE;
    match normals
        .iter()
        .filter(|normal| dot(**normal, largest) < limit)
        .count()
    {
        0 => None,
        1 => Some(Problem::ConcaveQuad),
        _ => Some(Problem::CrossedQuad),
    }
}

fn cross([ax, ay, az]: Vector, [bx, by, bz]: Vector) -> Vector {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
