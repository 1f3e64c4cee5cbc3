//! Solids to build models from, recorded into display lists. Lengths are in 32nds of a unit.

use core::ops::Range;

use nds_gx::gx::{
    CoarsePosition, Commands, DisplayList, Opcode, Primitive, Recorder, TextureBinding,
};
use nds_gx::prelude::*;

use super::color::{Color, SKYLIGHT, WALL_LIGHT};
use super::textures::Textures;

pub const SOLID: PolygonAttr = PolygonAttr::OPAQUE.with_fog(true);

/// Seen from outside, each wall's left corner: the walls face +x, +z, −x and −z.
const CORNERS: [[i32; 2]; 4] = [[1, 1], [-1, 1], [-1, -1], [1, -1]];

/// One level of detail of a model, with the most that it stores from any side, clipping aside.
#[derive(Clone, Copy)]
pub struct Level {
    pub list: BalancedList<'static>,
    pub polygons: u16,
    pub vertices: u16,
}

/// The memory that display lists are kept in.
pub struct Shelf(pub &'static mut [u32]);

impl Shelf {
    /// Records a list that is to be called with `attr` as the polygon attributes, if that is given.
    pub fn record(
        &mut self,
        attr: Option<PolygonAttr>,
        draw: impl FnOnce(&mut Frame<Thrifty>),
    ) -> BalancedList<'static> {
        let mut sink = Thrifty {
            recorder: Recorder::new(self.0),
            state: [None, attr.map(PolygonAttr::to_bits), None, None],
            primitive: 0,
            open: None,
        };
        draw(&mut Frame::new(&mut sink));
        sink.end_run();
        let length = sink.recorder.word_count();
        let words = self.0.split_off_mut(..length).expect("the shelf has room");
        DisplayList::new(words)
            .expect("it was just recorded")
            .expect_balanced()
    }
}

/// A recorder that leaves out the commands which would set what is already set, and joins runs of
/// separate polygons.
pub struct Thrifty<'w> {
    recorder: Recorder<&'w mut [u32]>,
    state: [Option<u32>; 4],
    /// The primitive that was last asked for, and that of the run which the list is in.
    primitive: u32,
    open: Option<u32>,
}

impl Thrifty<'_> {
    fn end_run(&mut self) {
        if self.open.take().is_some() {
            self.recorder.end();
        }
    }
}

impl Sink for Thrifty<'_> {
    #[inline(never)]
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        const FIRST_STRIP: u32 = Primitive::TriangleStrip as u32;
        let setting = match opcode {
            // A list starts and ends in the mode that its `Frame` asks for.
            Opcode::MatrixMode => return,
            Opcode::Begin => return self.primitive = params[0],
            Opcode::End if self.primitive >= FIRST_STRIP => return self.end_run(),
            Opcode::End => return,
            Opcode::Color => &mut self.state[0],
            Opcode::PolygonAttr => &mut self.state[1],
            Opcode::TextureParams => &mut self.state[2],
            Opcode::PaletteBase => &mut self.state[3],
            _ => {
                if opcode.is_vertex() && self.open.replace(self.primitive) != Some(self.primitive) {
                    self.recorder.write(Opcode::Begin, &[self.primitive]);
                }
                return self.recorder.write(opcode, params);
            }
        };
        if setting.replace(params[0]) != Some(params[0]) {
            if opcode != Opcode::Color {
                self.end_run();
            }
            self.recorder.write(opcode, params);
        }
    }
}

/// Draws one level of a model, and counts its cost.
pub struct Shapes<'a, 'f, 'w> {
    frame: &'a mut Frame<'f, Thrifty<'w>>,
    textures: &'a Textures,
    /// 0 is the nearest.
    pub level: usize,
    cost: (u16, u16),
}

impl Shapes<'_, '_, '_> {
    pub fn record(
        shelf: &mut Shelf,
        textures: &Textures,
        level: usize,
        draw: &dyn Fn(&mut Shapes),
    ) -> Level {
        let mut cost = (0, 0);
        let list = shelf.record(Some(SOLID), |frame| {
            let mut shapes = Shapes {
                frame,
                textures,
                level,
                cost,
            };
            draw(&mut shapes);
            cost = shapes.cost;
        });
        Level {
            list,
            polygons: cost.0,
            vertices: cost.1,
        }
    }

    /// A block of the ground, four units square.
    pub fn ground(&mut self, tile: usize) {
        self.frame.set_texture(self.textures.tile(tile, self.level));
        self.frame.set_color(Rgb15::WHITE);
        let corners = [[0, 0], [0, 128], [128, 128], [128, 0]];
        let corners = corners.map(|[x, z]| (self.texel(x, z), at([x, 0, z])));
        self.frame.quads(SOLID, |quads| quads.push(corners));
        self.count(1, 4);
    }

    /// Four walls with windows, which darken towards the street.
    pub fn walls(&mut self, [half_x, half_z]: [i32; 2], height: Range<i32>, facade: usize) {
        let shade = |y: i32| {
            Color(120, 112, 168)
                .mix(Color::WHITE, (40 + 4 * y).min(256))
                .rgb15()
        };
        let walls = [0, 1, 2, 3].map(|side| {
            let width = 2 * [half_z, half_x][side % 2];
            let corner = |right: usize, y: i32| {
                let [x, z] = CORNERS[(side + 4 - right) % 4];
                // A texel of wall goes before the first window.
                let texel = self.texel(width * right as i32 - 2, 254 - y);
                (shade(y), texel, at([x * half_x, y, z * half_z]))
            };
            let (low, high) = (height.start, height.end);
            let texture: TextureBinding = self.textures.wall(facade, side, self.level);
            let mut corners = [
                corner(0, low),
                corner(1, low),
                corner(1, high),
                corner(0, high),
            ];
            // Each wall starts with the colour that the one before ended with.
            corners.rotate_left(side % 2 * 2);
            (texture, corners)
        });
        self.frame.quads(SOLID, |quads| {
            for (texture, corners) in walls {
                quads.set_texture(texture);
                quads.push(corners);
            }
        });
        self.count(2, 4);
    }

    /// A level rectangle, a little brighter towards the sun.
    pub fn roof(&mut self, center: [i32; 3], [half_x, half_z]: [i32; 2], color: Color) {
        let corners = [3, 2, 1, 0].map(|corner| {
            let [x, z] = CORNERS[corner];
            let light = SKYLIGHT.mix(WALL_LIGHT[2], 48 + 32 * (z / 2 - x));
            (
                color.lit(light).rgb15(),
                at([center[0] + x * half_x, center[1], center[2] + z * half_z]),
            )
        });
        self.frame.clear_texture();
        self.frame.quads(SOLID, |quads| quads.push(corners));
        self.count(1, 4);
    }

    /// A plain box that stands on `base`.
    pub fn block(&mut self, base: [i32; 3], half: [i32; 2], height: i32, color: Color) {
        self.block_with_sides(
            base,
            half,
            height,
            color,
            WALL_LIGHT.map(|light| color.lit(light)),
        );
    }

    /// A box whose `sides` have their own colours, such as a car's lamps.
    pub fn block_with_sides(
        &mut self,
        base: [i32; 3],
        half: [i32; 2],
        height: i32,
        top: Color,
        sides: [Color; 4],
    ) {
        self.roof([base[0], base[1] + height, base[2]], half, top);
        self.frame.quads(SOLID, |quads| {
            for (side, color) in sides.into_iter().enumerate() {
                let corner = |right: usize, up: i32| {
                    let [x, z] = CORNERS[(side + 4 - right) % 4];
                    at([base[0] + x * half[0], base[1] + up, base[2] + z * half[1]])
                };
                quads.set(color.rgb15());
                quads.push([
                    corner(0, 0),
                    corner(1, 0),
                    corner(1, height),
                    corner(0, height),
                ]);
            }
        });
        self.count(2, 4);
    }

    /// A pyramid on `base`. With a negative `height`, it hangs from it.
    pub fn pyramid(&mut self, base: [i32; 3], half: [i32; 2], height: i32, color: Color) {
        self.frame.clear_texture();
        self.frame.triangles(SOLID, |triangles| {
            for (side, light) in WALL_LIGHT.into_iter().enumerate() {
                let foot = |right: usize| {
                    let [x, z] = CORNERS[(side + 4 - right) % 4];
                    (
                        color.lit(light).rgb15(),
                        at([base[0] + x * half[0], base[1], base[2] + z * half[1]]),
                    )
                };
                let tip_light = if height > 0 {
                    light.mix(Color::WHITE, 70)
                } else {
                    Color(56, 56, 96)
                };
                let tip = (
                    color.lit(tip_light).rgb15(),
                    at([base[0], base[1] + height, base[2]]),
                );
                let left = usize::from(height < 0);
                triangles.push([foot(left), foot(1 - left), tip]);
            }
        });
        self.count(if height > 0 { 4 } else { 2 }, 3);
    }

    /// A round hull along x, from pairs of an x and the radius there.
    pub fn hull(&mut self, outline: &[[i32; 2]], color: Color) {
        const SIDES: usize = 6;
        /// The y and z of each corner of a section, in 8ths, and its light.
        const SECTION: [([i32; 2], Color); SIDES] = [
            ([8, 0], Color(255, 224, 208)),
            ([4, 7], WALL_LIGHT[2]),
            ([-4, 7], WALL_LIGHT[1]),
            ([-8, 0], WALL_LIGHT[0]),
            ([-4, -7], WALL_LIGHT[3]),
            ([4, -7], SKYLIGHT),
        ];
        self.frame.clear_texture();
        for pair in outline.windows(2) {
            let rung = |corner: usize| {
                let ([y, z], light) = SECTION[corner % SIDES];
                [pair[1], pair[0]].map(|[x, radius]| {
                    (
                        color.lit(light).rgb15(),
                        at([x, y * radius / 8, z * radius / 8]),
                    )
                })
            };
            let ([a, b], [c, d]) = (rung(0), rung(1));
            self.frame.quad_strip(SOLID, [a, b, c, d], |strip| {
                (2..=SIDES).for_each(|corner| strip.push(rung(corner)))
            });
            self.count(SIDES as u16, 3);
        }
    }

    /// Thin lines, each from one point to another.
    pub fn wires(&mut self, wires: &[[[i32; 3]; 2]], color: Color) {
        self.frame.clear_texture();
        self.frame.set_color(color.rgb15());
        self.frame.lines(SOLID, |lines| {
            wires.iter().for_each(|ends| lines.push(ends.map(at)))
        });
        self.count(wires.len() as u16, 3);
    }

    fn texel(&self, across: i32, down: i32) -> TexCoord {
        let [s, t] = [across, down].map(|length| Fixed::from_int(length) / (2 << self.level));
        TexCoord::saturating_from_fixed(s, t)
    }

    fn count(&mut self, polygons: u16, corners: u16) {
        self.cost = (self.cost.0 + polygons, self.cost.1 + polygons * corners);
    }
}

fn at(point: [i32; 3]) -> CoarsePosition {
    let point = Vec3::from_bits(point.map(|length| length << 7));
    CoarsePosition::checked_from_vec3(point).expect("models stay within 8 units of their origin")
}
