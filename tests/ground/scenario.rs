//! Seeded maps and cameras, the awkward ones among them.

use nds_gx::ground::{Detail, FirstPerson, Map, WorldPoint};
use nds_gx::math::{Angle, Fixed, Vec3};

use crate::common::Rng;

/// How many cases a test runs: `quick`, times `GROUND_ROUNDS` for a longer run.
pub fn cases(quick: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("GROUND_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    0..quick * factor
}

pub fn vector([x, y, z]: [f64; 3]) -> Vec3 {
    Vec3::new(Fixed::new(x), Fixed::new(y), Fixed::new(z))
}

pub fn floats(vector: Vec3) -> [f64; 3] {
    vector.to_array().map(Fixed::to_f64)
}

pub fn place(point: WorldPoint) -> [f64; 3] {
    point.to_bits().map(|bits| bits as f64 / 2f64.powi(32))
}

pub fn degrees(rng: &mut Rng, low: f64, high: f64) -> Angle {
    Angle::from_bits((rng.float(low, high) / 360.0 * 65536.0) as i32 as u16)
}

/// The data of a map.
pub struct Land {
    pub size: [u16; 2],
    pub cell: f64,
    pub endless: bool,
    pub tiles: Vec<u8>,
    pub heights: Option<(Vec<i16>, Fixed)>,
}

impl Land {
    pub fn random(rng: &mut Rng, hilly: bool, endless: bool) -> Self {
        let size = [rng.pick(&[8, 16, 40]), rng.pick(&[8, 24, 32])];
        let cell = Fixed::new(rng.pick(&[0.25, 0.7, 1.0, 1.0, 3.0, 16.0])).to_f64();
        let count = |extra: usize| (usize::from(size[0]) + extra) * (usize::from(size[1]) + extra);
        let heights = hilly.then(|| {
            // With the greater range there are no spare bits for split cells' heights.
            let range = rng.pick(&[12, 200, if cell >= 3.0 { 9000 } else { 900 }]);
            let step =
                Fixed::new(rng.float(0.3, 1.0) * cell / f64::from(range)).max(Fixed::EPSILON);
            let values = (0..count(usize::from(!endless))).map(|_| rng.range(-range / 3..=range));
            (values.map(|value| value as i16).collect(), step)
        });
        Self {
            size,
            cell,
            endless,
            tiles: (0..count(0)).map(|_| rng.below(16) as u8).collect(),
            heights,
        }
    }

    /// Gives the map another size, repeating its data if need be.
    pub fn reshape(&mut self, size: [u16; 2]) {
        let count = |extra: usize| (usize::from(size[0]) + extra) * (usize::from(size[1]) + extra);
        self.size = size;
        self.tiles = self.tiles.iter().copied().cycle().take(count(0)).collect();
        if let Some((values, _)) = &mut self.heights {
            *values = values
                .iter()
                .copied()
                .cycle()
                .take(count(usize::from(!self.endless)))
                .collect();
        }
    }

    pub fn map(&self) -> Map<'_> {
        let make = if self.endless {
            Map::endless
        } else {
            Map::finite
        };
        let flat = make(self.size, Fixed::new(self.cell), &self.tiles).unwrap();
        self.heights.as_ref().map_or(flat, |(values, step)| {
            flat.with_heights(values, *step).unwrap()
        })
    }

    /// The cell under a point, and how far across it the point is.
    fn locate(&self, x: f64, z: f64) -> Option<([usize; 2], [f64; 2])> {
        let along = [x / self.cell, z / self.cell];
        let on_map = (0..2).all(|i| (0.0..f64::from(self.size[i])).contains(&along[i]));
        let cell = [0, 1].map(|i| along[i].floor().rem_euclid(self.size[i].into()) as usize);
        (self.endless || on_map).then(|| (cell, along.map(|along| along - along.floor())))
    }

    pub fn tile(&self, x: f64, z: f64) -> Option<u8> {
        let ([column, row], _) = self.locate(x, z)?;
        Some(self.tiles[row * usize::from(self.size[0]) + column])
    }

    pub fn height(&self, x: f64, z: f64) -> Option<f64> {
        let ([column, row], [s, t]) = self.locate(x, z)?;
        let Some((values, step)) = &self.heights else {
            return Some(0.0);
        };
        let [across, down] = self
            .size
            .map(|side| usize::from(side) + usize::from(!self.endless));
        let at = |i, j| f64::from(values[(row + j) % down * across + (column + i) % across]);
        let side = if s >= t { at(1, 0) } else { at(0, 1) };
        let value = at(0, 0) * (1.0 - s.max(t)) + side * (s - t).abs() + at(1, 1) * s.min(t);
        Some(value * step.to_f64())
    }

    /// A camera over the map that sees `cells` far. Each seed in turn has another kind of pose.
    pub fn camera(&self, rng: &mut Rng, seed: u64, cells: f64) -> FirstPerson {
        let fov = degrees(rng, 30.0, 75.0);
        let near = Fixed::new(rng.float(0.15, 0.6) * self.cell);
        let mut camera = FirstPerson::new(fov, near, Fixed::new(cells * self.cell));
        let (level, anyhow) = (Angle::ZERO, degrees(rng, 0.0, 360.0));
        let above = rng.float(1.2, 5.0);
        let (height, pitch, roll) = match seed % 8 {
            0 => (above, degrees(rng, -25.0, 5.0), level),
            1 => (above, degrees(rng, -50.0, 15.0), anyhow),
            2 => (above * cells / 6.0, -Angle::QUARTER_TURN, level),
            3 => (above, degrees(rng, 10.0, 90.0), anyhow),
            4 => (-above, degrees(rng, -20.0, 90.0), anyhow),
            5 => (
                rng.pick(&[0.0, 0.001, 0.05]),
                degrees(rng, -10.0, 10.0),
                anyhow,
            ),
            6 => (above, level, level),
            _ => (rng.float(-cells, cells), degrees(rng, 0.0, 360.0), anyhow),
        };
        let [x, z] = self.size.map(|side| rng.float(-3.0, f64::from(side) + 3.0));
        // Now and then, square to the grid and on one of its lines.
        let (x, z, heading) = match rng.one_in(4) {
            true => (
                x.round(),
                z.round(),
                Angle::from_degrees(90 * rng.range(0..=3)),
            ),
            false => (x, z, degrees(rng, 0.0, 360.0)),
        };
        camera.position = vector([x, height, z].map(|along| along * self.cell)).into();
        camera.set_angles(heading, pitch, roll);
        camera
    }

    /// Up to two splits and three merges, at depths that may be far too close together.
    pub fn detail(&self, rng: &mut Rng) -> Detail {
        let (splits, merges) = (rng.below(3), rng.below(4));
        let mut depth = 0.0;
        let mut depths: Vec<Fixed> = (0..splits + merges)
            .map(|level| {
                depth += rng.float(0.01, if level < splits { 1.5 } else { 6.0 });
                Fixed::new(depth * self.cell)
            })
            .collect();
        depths[..splits].reverse();
        let detail = Detail::UNIFORM.with_splits(&depths[..splits]).unwrap();
        detail.with_merges(&depths[splits..]).unwrap()
    }
}
