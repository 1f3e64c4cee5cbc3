//! Orders runs, and turns each, so that as few commands as possible have to be sent.

use std::collections::VecDeque;

use super::encode;
use super::strips::{Run, Shape};
use super::vertices::Vertex;

/// How many waiting runs are considered for each place. It keeps the time linear.
const WINDOW: usize = 128;

/// What the engine's waits count as, in bytes of commands.
pub(super) struct Costs {
    /// For a change between lone triangles and lone quads.
    pub begin: usize,
    pub matrix: usize,
    /// For a run that ends under another matrix, which should wait until its first is done with.
    pub leave: usize,
}

impl Costs {
    const STILL: Self = Self {
        begin: encode::BEGIN_BYTES,
        matrix: 0,
        leave: 0,
    };

    fn of_vertex(&self, before: Option<&Vertex>, vertex: &Vertex) -> usize {
        let changes = before.is_some_and(|before| before.matrix != vertex.matrix);
        encode::vertex_bytes(before, vertex) + self.matrix * usize::from(changes)
    }
}

/// A run in one of its orders.
struct Choice {
    run: Run,
    first: Vertex,
    /// The bytes after its first vertex, beyond those of the run's cheapest order.
    extra_bytes: usize,
}

pub(super) fn arrange(vertices: &[Vertex], runs: Vec<Run>) -> Vec<Run> {
    let mut arranged = Vec::with_capacity(runs.len());
    extend(vertices, runs, &Costs::STILL, &mut arranged);
    arranged
}

/// Puts `runs` after those that are arranged already.
pub(super) fn extend(
    vertices: &[Vertex],
    mut runs: Vec<Run>,
    costs: &Costs,
    arranged: &mut Vec<Run>,
) {
    // Runs that can share state come within one window of each other.
    runs.sort_by_key(|run| {
        let first = &vertices[run.vertices[0]];
        (
            first.matrix,
            first.color,
            first.normal,
            run.shape,
            first.texel,
        )
    });
    let mut waiting: VecDeque<Vec<Choice>> = runs
        .iter()
        .map(|run| choices(vertices, run, costs))
        .collect();
    loop {
        let before = arranged
            .last()
            .and_then(|run| Some((run.shape, &vertices[*run.vertices.last()?])));
        let Some((index, choice)) = cheapest(&waiting, before, costs) else {
            return;
        };
        arranged.extend(
            waiting
                .remove(index)
                .map(|mut choices| choices.swap_remove(choice).run),
        );
    }
}

fn cheapest(
    waiting: &VecDeque<Vec<Choice>>,
    before: Option<(Shape, &Vertex)>,
    costs: &Costs,
) -> Option<(usize, usize)> {
    let bytes = |choice: &Choice| {
        // A strip needs its BEGIN wherever it goes, so that is no reason to put it off.
        let shape = choice.run.shape;
        let changes_shape = !shape.is_strip() && before.map(|(shape, _)| shape) != Some(shape);
        costs.begin * usize::from(changes_shape)
            + costs.of_vertex(before.map(|(_, vertex)| vertex), &choice.first)
            + choice.extra_bytes
    };
    let window = waiting.iter().take(WINDOW).enumerate();
    let options = window.flat_map(|(index, choices)| {
        choices
            .iter()
            .enumerate()
            .map(move |(number, choice)| (index, number, choice))
    });
    options
        .min_by_key(|(_, _, choice)| bytes(choice))
        .map(|(index, number, _)| (index, number))
}

fn choices(vertices: &[Vertex], run: &Run, costs: &Costs) -> Vec<Choice> {
    let bytes = |order: &[usize]| -> usize {
        order
            .windows(2)
            .map(|pair| costs.of_vertex(Some(&vertices[pair[0]]), &vertices[pair[1]]))
            .sum()
    };
    let orders = run.orders();
    let least = orders.iter().map(|order| bytes(order)).min().unwrap_or(0);
    let leaves =
        |order: &[usize]| vertices[order[0]].matrix != vertices[order[order.len() - 1]].matrix;
    let choice = |order: Vec<usize>| Choice {
        first: vertices[order[0]],
        extra_bytes: bytes(&order) - least + usize::from(leaves(&order)) * costs.leave,
        run: Run {
            shape: run.shape,
            vertices: order,
        },
    };
    orders.into_iter().map(choice).collect()
}
