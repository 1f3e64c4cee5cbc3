//! Takes faces away, always by the step that spoils the least for each face that it saves.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::canvas::Canvas;
use super::collapse::{Collapse, Edit};
use super::hold::Hold;
use super::pairs::{self, Paired};
use super::surface::Surface;
use super::views::Subject;

/// The canvas has this many pixels for each face that is left, within [`PIXELS`].
const PIXELS_PER_FACE: f64 = 250.0;
const PIXELS: [f64; 2] = [20_000.0, 500_000.0];

/// How much the area that faces sweep counts beside the pictures. It orders the changes that fall
/// between pixels, or that no view shows.
const SWEEP_WEIGHT: f64 = 0.02;

/// A face must cover this many pixels before they can show that removing it opens no hole.
const LEAST_EVIDENCE: usize = 40;

/// A polygon takes about this many faces, so a quad may cost as much as removing them would.
const QUAD_WORTH: f64 = 1.5;

pub(super) struct Reducer<'a> {
    subject: &'a Subject<'a>,
    surface: Surface,
    effort: f64,
    canvas: Canvas<'a>,
    /// How many canvases there have been, and the faces at which the next is due.
    rounds: u64,
    next_round: usize,
    offers: BinaryHeap<Offer>,
    /// The steps taken, and the number of the last that changed a face at each vertex.
    steps: usize,
    changed: Vec<usize>,
    /// What recent steps have cost for each face.
    going_rate: f64,
}

struct Offer {
    /// For each face saved.
    cost: f64,
    step: Step,
    /// How many steps had been taken when it was priced.
    date: usize,
}

enum Step {
    Collapse(Collapse),
    /// A whole piece, or one face that has another close behind it.
    Remove(Vec<usize>),
}

impl<'a> Reducer<'a> {
    pub fn new(subject: &'a Subject, surface: Surface, effort: f64) -> Self {
        let mut reducer = Self {
            subject,
            effort,
            canvas: Self::canvas(subject, &surface, effort, 0),
            rounds: 0,
            next_round: 0,
            offers: BinaryHeap::new(),
            steps: 0,
            changed: vec![0; surface.vertices.len()],
            going_rate: 0.0,
            surface,
        };
        reducer.offer_everything();
        reducer
    }

    /// Like [`keep`](Self::keep), for a share of the faces that is less than all.
    pub fn keep_share(&mut self, share: f64) -> bool {
        self.keep((self.surface.face_count() as f64 * share) as usize)
    }

    /// Goes on until at most `faces` are left, or no step is. Returns whether it took any.
    pub fn keep(&mut self, faces: usize) -> bool {
        let before = self.steps;
        let mut is_stuck = false;
        while self.surface.face_count() > faces {
            if self.surface.face_count() <= self.next_round || is_stuck {
                self.start_round();
            }
            let was_stuck = std::mem::replace(&mut is_stuck, !self.take_step());
            if was_stuck && is_stuck {
                break;
            }
        }
        self.steps > before
    }

    /// The faces that are left, joined into quads where that costs less than going on would.
    pub fn paired(&mut self) -> Paired {
        pairs::join(
            &self.surface,
            &mut self.canvas,
            self.going_rate * QUAD_WORTH,
        )
    }

    fn canvas(subject: &'a Subject, surface: &Surface, effort: f64, seed: u64) -> Canvas<'a> {
        let pixels = (surface.face_count() as f64 * PIXELS_PER_FACE).clamp(PIXELS[0], PIXELS[1]);
        let mut canvas = Canvas::new(subject, pixels * effort, seed);
        surface
            .faces()
            .for_each(|(index, face)| canvas.insert(index, face));
        canvas
    }

    /// Fewer faces need fewer pixels, and new views keep the mesh from fitting the old ones.
    fn start_round(&mut self) {
        self.rounds += 1;
        self.canvas = Self::canvas(self.subject, &self.surface, self.effort, self.rounds);
        self.offer_everything();
    }

    fn offer_everything(&mut self) {
        self.next_round = self.surface.face_count() / 2;
        self.offers.clear();
        for vertex in 0..self.surface.vertices.len() {
            for other in self.surface.neighbours(vertex) {
                if other > vertex {
                    self.offer_edge([vertex, other]);
                }
            }
        }
        let mut groups = self.surface.pieces();
        if !self.subject.rig.is_animated() {
            groups.extend(self.surface.faces().map(|(index, _)| vec![index]));
        }
        for faces in groups {
            let offer = self.price(Step::Remove(faces));
            self.offers.extend(offer);
        }
    }

    fn offer_edge(&mut self, edge: [usize; 2]) {
        let choices = Collapse::choices(&self.surface, edge);
        let best = choices
            .filter_map(|collapse| self.price(Step::Collapse(collapse)))
            .max();
        self.offers.extend(best);
    }

    fn edit(&self, step: &Step) -> Option<Edit> {
        let edit = match step {
            Step::Collapse(collapse) => collapse.edit(&self.surface)?,
            Step::Remove(indices) => {
                let mut edit = Edit::default();
                for &index in indices {
                    let Some(face) = self.surface.face(index) else {
                        continue;
                    };
                    if face
                        .vertices()
                        .iter()
                        .any(|&vertex| self.surface.vertices[vertex].hold != Hold::FREE)
                    {
                        return None;
                    }
                    edit.removed.push(index);
                    edit.sweep += face.area_normal().length() / 2.0;
                }
                edit
            }
        };
        (1..self.surface.face_count())
            .contains(&(edit.removed.len() - edit.added.len()))
            .then_some(edit)
    }

    fn price(&mut self, step: Step) -> Option<Offer> {
        let edit = self.edit(&step)?;
        let change = self
            .canvas
            .change(&edit.removed, edit.added.iter().map(|(_, face)| face));
        if let Step::Remove(faces) = &step
            && let [face] = faces[..]
            && (change.opens_hole || self.canvas.coverage(face) < LEAST_EVIDENCE)
        {
            return None;
        }
        let saved = edit.removed.len() - edit.added.len();
        let cost = (change.area + SWEEP_WEIGHT * edit.sweep) / saved as f64;
        Some(Offer {
            cost,
            step,
            date: self.steps,
        })
    }

    /// Takes the cheapest step, pricing again those that earlier steps may have changed.
    fn take_step(&mut self) -> bool {
        while let Some(Offer { cost, step, date }) = self.offers.pop() {
            match step {
                Step::Collapse(Collapse { from, to, .. })
                    if self.changed[from].max(self.changed[to]) > date =>
                {
                    self.offer_edge([from, to]);
                }
                step if date < self.steps => {
                    let offer = self.price(step);
                    self.offers.extend(offer);
                }
                step => {
                    self.apply(&step);
                    let memory = (self.surface.face_count() as f64 / 20.0).max(2.0);
                    self.going_rate += (cost.max(0.0) - self.going_rate) / memory;
                    return true;
                }
            }
        }
        false
    }

    fn apply(&mut self, step: &Step) {
        let Edit { removed, added, .. } = self.edit(step).unwrap_or_default();
        self.steps += 1;
        for index in removed {
            for vertex in self
                .surface
                .face(index)
                .into_iter()
                .flat_map(|face| face.vertices())
            {
                self.changed[vertex] = self.steps;
            }
            self.surface.remove(index);
            self.canvas.remove(index);
        }
        for (index, face) in added {
            self.canvas.insert(index, &face);
            self.surface.insert(index, face);
        }
        if let &Step::Collapse(Collapse { from, to, .. }) = step {
            let vertices = &mut self.surface.vertices;
            vertices[to].hold = vertices[to].hold.and(vertices[from].hold);
            for other in self.surface.neighbours(to) {
                self.offer_edge([to, other]);
            }
        }
    }
}

/// The cheapest offer is the greatest, as the heap takes that first.
impl Ord for Offer {
    fn cmp(&self, other: &Self) -> Ordering {
        other.cost.total_cmp(&self.cost)
    }
}

impl PartialOrd for Offer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Offer {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Offer {}
