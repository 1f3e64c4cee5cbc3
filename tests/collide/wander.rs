//! A body that walks at random, and is watched. nds-gx-assets' tests use this file too.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use nds_gx::collide::{Body, Collider};
use nds_gx::math::{Fixed, Vec3};

use crate::common::Rng;

type Point = [f64; 3];

/// How often the body must show that it can leave where it is.
const FRAMES_BETWEEN_TRIALS: usize = 100;

pub struct Wander<'a, C: ?Sized> {
    pub world: &'a C,
    /// Whether a line crosses a surface, by some means other than the library's.
    pub crosses: &'a dyn Fn(Point, Point) -> bool,
    pub radius: f64,
    pub height: f64,
    /// The box that it starts in, and starts again in when it has fallen off the world.
    pub starts: [Point; 2],
}

/// What a walk has been through.
#[derive(Debug, Default)]
pub struct Tally {
    pub dashes: usize,
    pub jumps: usize,
    pub at_walls: usize,
    pub on_ground: usize,
    pub falls_off: usize,
}

impl<C: Collider + ?Sized> Wander<'_, C> {
    /// Panics if the body passes through anything, sinks into anything, or is stuck.
    pub fn run(&self, seed: u64, frames: usize) -> Tally {
        let (mut rng, mut tally) = (Rng::new(seed), Tally::default());
        let (mut body, mut pace, mut hovering) = (self.start(&mut rng), Vec3::ZERO, 0);
        for frame in 0..frames {
            if rng.one_in(20) {
                pace = level(
                    rng.float(0.0, 360.0),
                    self.radius * rng.pick(&[0.0, 0.03, 0.25, 0.25, 0.5, 1.5]),
                );
            }
            let is_dash = rng.one_in(25);
            let motion = if is_dash {
                level(rng.float(0.0, 360.0), 20.0 * self.radius)
            } else {
                pace
            };
            tally.jumps += usize::from(
                rng.one_in(60) && body.jump(Fixed::new(self.height * rng.float(0.1, 1.0))),
            );
            if rng.one_in(300) {
                body.set_vertical_speed(Fixed::new(-20.0 * self.radius));
            }
            let before = body;
            body.walk(self.world, motion);

            let blame = |what: &str| {
                panic!(
                    "seed {seed}, frame {frame}: {what}\nmotion {motion:?}\nfrom {before:?}\nto {body:?}"
                )
            };
            if !self.has_way(
                self.middle(&before),
                self.middle(&body),
                motion.length().to_f64(),
            ) {
                blame("it passed through a surface");
            }
            if self
                .world
                .overlap(body.capsule())
                .is_some_and(|contact| contact.distance > Fixed::EPSILON * 4)
            {
                blame("it sank into a surface");
            }
            let is_still = !body.on_ground() && body.position().y == before.position().y;
            hovering = if is_still { hovering + 1 } else { 0 };
            if hovering > 10 || frame % FRAMES_BETWEEN_TRIALS == 0 && !self.can_leave(&body) {
                blame("it is stuck");
            }

            tally.dashes += usize::from(is_dash);
            tally.at_walls += usize::from(body.wall().is_some());
            tally.on_ground += usize::from(body.on_ground());
            let has_fallen = body.position().y.to_f64() < self.starts[0][1] - 10.0 * self.height;
            tally.falls_off += usize::from(has_fallen);
            if has_fallen || rng.one_in(2000) {
                body = self.start(&mut rng);
            }
        }
        tally
    }

    fn start(&self, rng: &mut Rng) -> Body {
        let [low, high] = self.starts;
        let feet = [0, 1, 2].map(|axis| Fixed::new(rng.float(low[axis], high[axis])));
        let mut body = Body::new(
            feet.into(),
            Fixed::new(self.radius),
            Fixed::new(self.height),
        );
        body.walk(self.world, Vec3::ZERO);
        body
    }

    fn middle(&self, body: &Body) -> Point {
        let [x, y, z] = body.position().to_array().map(Fixed::to_f64);
        [x, y + self.height / 2.0, z]
    }

    /// Whether walking and jumping in some direction takes it its own width away.
    pub fn can_leave(&self, start: &Body) -> bool {
        let leaves = |degrees: i32, jump: f64| {
            let mut body = *start;
            (0..120).any(|_| {
                body.jump(Fixed::new(jump));
                body.walk(self.world, level(degrees.into(), self.radius / 4.0));
                (body.position() - start.position())
                    .with_y(Fixed::ZERO)
                    .length()
                    .to_f64()
                    > 2.0 * self.radius
            })
        };
        [0.0, self.height]
            .into_iter()
            .any(|jump| (0..24).any(|turn| leaves(turn * 105, jump)))
    }

    /// Whether a way that crosses nothing leads from one point to the other, and is no longer, seen
    /// from above, than `distance` allows. A body that slides round a corner takes such a way.
    pub fn has_way(&self, from: Point, to: Point, distance: f64) -> bool {
        if !(self.crosses)(from, to) {
            return true;
        }
        let across = |a: Point, b: Point| (a[0] - b[0]).hypot(a[2] - b[2]);
        let step = [self.radius / 2.0, self.height / 4.0, self.radius / 2.0];
        let point =
            |cell: [i32; 3]| [0, 1, 2].map(|axis| from[axis] + f64::from(cell[axis]) * step[axis]);
        // The lattice makes a way up to 9% longer. A body may also go up and down on its way.
        let longest = 1.09 * distance + self.radius + (from[1] - to[1]).abs().min(distance);
        let heights =
            from[1].min(to[1]) - self.height / 2.0..from[1].max(to[1]) + self.height / 2.0;
        let key = |length: f64| Reverse((length / self.radius * 1e4) as u64);
        let (mut waiting, mut seen) = (BinaryHeap::from([(key(0.0), 0, [0; 3])]), HashSet::new());
        while let Some((_, gone, cell)) = waiting.pop() {
            if !seen.insert(cell) {
                continue;
            }
            let (here, gone) = (point(cell), f64::from_bits(gone));
            if !(self.crosses)(here, to) {
                return true;
            }
            for offset in (0..27).map(|n| [n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1]) {
                let next = [0, 1, 2].map(|axis| cell[axis] + offset[axis]);
                let (there, gone) = (point(next), gone + across(here, point(next)));
                let total = gone + across(there, to);
                if total <= longest
                    && heights.contains(&there[1])
                    && !seen.contains(&next)
                    && !(self.crosses)(here, there)
                {
                    waiting.push((key(total), gone.to_bits(), next));
                }
            }
        }
        false
    }
}

fn level(degrees: f64, length: f64) -> Vec3 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [cos * length, 0.0, sin * length].map(Fixed::new).into()
}
