//! Runs for polygons that move, which cost the engine's time more than they cost bytes.
//!
//! The engine takes in a polygon's vertices while it sets up the polygon before, but BEGIN_VTXS
//! waits for that to end. So a short strip is slower than its polygons are apart.

use nds_gx::animation::write::FIRST_BLEND;

use super::Polygon;
use super::order::{self, Costs};
use super::strips::{self, Run, Shape, Strategy};
use super::vertices::Vertex;

/// The fewest polygons in a strip.
const SHORTEST_STRIP: usize = 4;

/// A mesh of fewer polygons is posed whole before any is sent.
const WORTH_STAGES: usize = 128;

/// Stages end after at least these shares of the polygons. While the engine works on one, the CPU
/// works out the joints of the next.
const STAGE_SHARES: [f64; 3] = [0.1, 0.4, 0.7];

/// Each wait outweighs whatever a vertex can share with the one before.
const COSTS: Costs = Costs {
    begin: 60,
    matrix: 90,
    leave: 30,
};

/// Long strips, and the other polygons apart.
pub(super) fn runs(vertices: &[Vertex], polygons: &[Polygon]) -> Vec<Run> {
    let changes = |run: &Run| {
        let pairs = run.vertices.windows(2);
        pairs
            .filter(|pair| vertices[pair[0]].matrix != vertices[pair[1]].matrix)
            .count()
    };
    let fewest_changes = |run: &Run| {
        let orders = run.orders().into_iter();
        orders
            .map(|vertices| {
                changes(&Run {
                    vertices,
                    shape: run.shape,
                })
            })
            .min()
            .unwrap_or(0)
    };
    let mut runs = Vec::new();
    for strip in strips::build(polygons, Strategy::LongestFirst, usize::MAX) {
        let apart: Vec<_> = strip.polygons().map(alone).collect();
        if apart.len() >= SHORTEST_STRIP
            && changes(&strip) <= apart.iter().map(fewest_changes).sum()
        {
            runs.push(strip);
        } else {
            runs.extend(apart);
        }
    }
    runs
}

fn alone(polygon: Polygon) -> Run {
    Run {
        shape: if polygon.len() == 4 {
            Shape::Quad
        } else {
            Shape::Triangle
        },
        vertices: polygon.corners().collect(),
    }
}

/// The highest matrix of each stage but the last. A blend may need any joint, so it comes last.
pub(super) fn stages(vertices: &[Vertex], runs: &[Run]) -> Vec<usize> {
    let needs = runs
        .iter()
        .flat_map(|run| run.polygons().map(|_| highest_matrix(vertices, run)));
    let mut needs: Vec<_> = needs.collect();
    needs.sort_unstable();
    let shares = STAGE_SHARES.iter().filter(|_| needs.len() >= WORTH_STAGES);
    let ends = shares.map(|share| needs[(needs.len() as f64 * share) as usize]);
    ends.filter(|&matrix| matrix < FIRST_BLEND.into()).collect()
}

/// Orders runs so that each stage's come before the next one's.
pub(super) fn arrange(vertices: &[Vertex], mut runs: Vec<Run>, stages: &[usize]) -> Vec<Run> {
    let mut arranged = Vec::new();
    for &last in stages.iter().chain([&usize::MAX]) {
        let own = runs.extract_if(.., |run| highest_matrix(vertices, run) <= last);
        order::extend(vertices, own.collect(), &COSTS, &mut arranged);
    }
    arranged
}

fn highest_matrix(vertices: &[Vertex], run: &Run) -> usize {
    let matrices = run.vertices.iter().map(|&index| vertices[index].matrix);
    matrices.max().unwrap_or(0)
}
