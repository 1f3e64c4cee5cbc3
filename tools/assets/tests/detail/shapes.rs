//! Models that are computed, as OBJ text.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use nds_gx_assets::mesh::{self, Converted, Error, Model, Options};

#[derive(Default)]
pub struct Obj {
    pub text: String,
    vertices: usize,
}

impl Obj {
    /// Starts an object.
    pub fn named(mut self, name: &str) -> Self {
        writeln!(self.text, "o {name}").unwrap();
        self
    }

    /// Adds a grid of quads. `point` takes two shares from 0 to 1, and gives x, y, z, u and v.
    pub fn grid(
        mut self,
        [columns, rows]: [usize; 2],
        point: impl Fn(f64, f64) -> [f64; 5],
    ) -> Self {
        for (row, column) in
            (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)))
        {
            let [x, y, z, u, v] = point(column as f64 / columns as f64, row as f64 / rows as f64);
            writeln!(self.text, "v {x:.6} {y:.6} {z:.6}\nvt {u} {v}").unwrap();
        }
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let first = self.vertices + 1 + row * (columns + 1) + column;
            let [a, b, c, d] = [first, first + columns + 1, first + columns + 2, first + 1];
            writeln!(
                self.text,
                "f {a}/{a} {b}/{b} {c}/{c}\nf {a}/{a} {c}/{c} {d}/{d}"
            )
            .unwrap();
        }
        self.vertices += (columns + 1) * (rows + 1);
        self
    }

    /// A ball of radius 1. Its halves lie in the first and the last quarter of a texture.
    pub fn ball(self, sides: usize) -> Self {
        [0.0, 1.0].into_iter().fold(self, |obj, half| {
            obj.grid([sides, sides / 4], |around, down| {
                let (radius, y) = (PI * (down + half) / 2.0).sin_cos();
                let (x, z) = (TAU * around).sin_cos();
                [x * radius, y, z * radius, 0.75 * half + 0.25 * down, around]
            })
        })
    }

    /// A sheet from −1 to 1 along x and z.
    pub fn terrain(self, cells: usize, height: impl Fn(f64, f64) -> f64) -> Self {
        self.grid([cells; 2], |u, v| {
            [2.0 * u - 1.0, height(u, v), 2.0 * v - 1.0, u, v]
        })
    }

    pub fn convert(&self, options: &Options) -> Result<Converted, Error> {
        mesh::convert(
            &Model::from_bytes("shape.obj", &self.text, options)?,
            options,
        )
    }

    pub fn with_levels(&self) -> Converted {
        self.convert(&Options::new().with_detail_levels(true))
            .unwrap()
    }
}

/// Heights that repeat from tile to tile, and are straight along no edge.
pub fn hills(u: f64, v: f64) -> f64 {
    0.3 + 0.1 * (TAU * u).sin() + 0.1 * (TAU * v).cos() + 0.05 * (2.0 * TAU * (u + v)).sin()
}
