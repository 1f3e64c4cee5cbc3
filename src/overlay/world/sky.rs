//! What is infinitely far away.

use crate::gx::bits::pair;
use crate::gx::{
    Commands, Faces, Frame, PolygonAttr, PolygonId, Position, Rgb15, Sink, TexCoord,
    load_projection,
};
use crate::math::{Angle, Camera, Fixed, Mat4, Mat4x3, Vec3, Vec4};
use crate::overlay::brush::Brush;
use crate::overlay::screen::reserve_for_sky;
use crate::overlay::{Paint, Sprite};

/// The dome's quads from pole to pole, and round the horizon.
const BANDS: usize = 8;
const SEGMENTS: usize = 16;

/// The w of a vertex that is straight ahead and one unit out: just under the hardware's limit.
const DISTANCE: Fixed = Fixed::new(4000.0);
/// How much less than w every z is. That puts the sky in the last step of Z depth.
const Z_GAP: Fixed = Fixed::new(1.0 / 16.0);

/// It has the background's usual ID, so that edge marking outlines the scene as it would without.
const ATTR: PolygonAttr = PolygonAttr::OPAQUE
    .with_faces(Faces::Both)
    .with_id(PolygonId::MAX);

/// The dome's vertices, in rings from the top. Each ring starts at +z and passes −x first.
static DOME: [[Position; SEGMENTS]; BANDS + 1] = {
    let mut dome = [[Position::ZERO; SEGMENTS]; BANDS + 1];
    let mut index = 0;
    while index < SEGMENTS * (BANDS + 1) {
        let (ring, segment) = (index / SEGMENTS, index % SEGMENTS);
        let (radius, y) = Angle::from_bits((ring * 0x8000 / BANDS) as u16).sin_cos();
        let (sin, cos) = Angle::from_bits((segment * 0x1_0000 / SEGMENTS) as u16).sin_cos();
        let (x, z) = (
            -sin.to_bits() * radius.to_bits(),
            cos.to_bits() * radius.to_bits(),
        );
        dome[ring][segment] =
            Position::from_bits([(x / 4096) as i16, y.to_bits() as i16, (z / 4096) as i16]);
        index += 1;
    }
    dome
};

/// Each face of the cube by its corners: top left, bottom left, bottom right and top right. A
/// corner's bits 0, 1 and 2 choose +x, +y and +z.
const FACES: [[usize; 4]; 6] = [
    [3, 1, 5, 7],
    [6, 4, 0, 2],
    [6, 2, 3, 7],
    [0, 4, 5, 1],
    [7, 5, 4, 6],
    [2, 0, 1, 3],
];

/// A sky for [`Frame::sky`]. It turns with the camera, but never comes nearer.
///
/// ```
/// use nds_gx::overlay::Sky;
/// use nds_gx::prelude::*;
///
/// const NOON: Sky = Sky::gradient(rgb!(6, 13, 28), rgb!(24, 28, 31), rgb!(10, 12, 9));
///
/// fn draw(frame: &mut Frame<impl Sink>, camera: &Camera) {
///     frame.set_camera(camera);
///     frame.sky(camera, &NOON);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sky(Shape);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Shape {
    /// A picture, and a colour for each ring.
    Dome(Sprite, [Rgb15; BANDS + 1]),
    Cube([Sprite; 6]),
}

impl Sky {
    /// A dome that shades from one colour overhead to another at the horizon, and a third below it.
    pub const fn gradient(zenith: Rgb15, horizon: Rgb15, ground: Rgb15) -> Self {
        let mut colors = [ground; BANDS + 1];
        (colors[0], colors[BANDS / 2]) = (zenith, horizon);
        // Most of the change is low in the sky, where a camera usually looks.
        colors[1] = horizon.lerp(zenith, Fixed::new(0.97));
        colors[2] = horizon.lerp(zenith, Fixed::new(0.9));
        colors[3] = horizon.lerp(zenith, Fixed::new(0.65));
        Self(Shape::Dome(Sprite::SOLID, colors))
    }

    /// A dome with one picture all round it (an equirectangular panorama). Its top row is straight
    /// up, its middle row the horizon, and its centre lies along −z.
    pub const fn panorama(picture: Sprite) -> Self {
        Self(Shape::Dome(
            picture,
            [picture.fill.paint().color(); BANDS + 1],
        ))
    }

    /// A cube with the pictures that a camera sees along +x, −x, +y, −y, +z and −z. The sides are
    /// upright, and the top and the bottom join the −z side as if unfolded from it.
    #[doc(alias("skybox", "cube_map"))]
    pub const fn cube(faces: [Sprite; 6]) -> Self {
        Self(Shape::Cube(faces))
    }
}

impl<S: Sink> Frame<'_, S> {
    /// Draws a sky behind everything else, in either depth mode and without fog. Only the quads in
    /// view are sent: about 25 of a dome's, with a field of view of 60°.
    ///
    /// `camera` is the one that the frame was last given. If its projection is parallel, the sky is
    /// seen in perspective all the same.
    ///
    /// # Panics
    ///
    /// If 31 scopes are open.
    #[track_caller]
    pub fn sky(&mut self, camera: &Camera, sky: &Sky) {
        let mode = self.unchecked().depth_mode();
        reserve_for_sky(&mut self.layers, mode);
        let distant = distant(camera);
        let enter = |sink: &mut S| {
            load_projection(sink, &distant.projection);
            sink.load_4x3(&distant.view);
        };
        self.scope(enter, |frame| {
            let (mut brush, clip) = (Brush::new(frame.unchecked()), distant.clip_matrix());
            let view = Outcodes::new(&clip);
            match &sky.0 {
                Shape::Dome(picture, colors) => draw_dome(&mut brush, &view, picture, colors),
                Shape::Cube(faces) => draw_cube(&mut brush, &view, faces),
            }
            brush.finish();
        });
        load_projection(self.unchecked(), &camera.projection);
    }
}

/// A camera that looks the same way, and puts a ball of radius 1 at the far end of both kinds of
/// depth.
fn distant(camera: &Camera) -> Camera {
    let mut lens = *camera;
    if lens.w_scale() <= Fixed::ZERO {
        lens = Camera::perspective(Angle::from_degrees(60), Fixed::ONE, Fixed::from_int(2));
    }
    let scale = DISTANCE.checked_div(lens.w_scale()).unwrap_or(DISTANCE);
    let [x, y, z, _] = lens.projection.rows.map(|row| Vec4 { z: row.w, ..row });
    let origin = Vec4::new(Fixed::ZERO, Fixed::ZERO, -Z_GAP, Fixed::ZERO);
    let [right, up, back] = camera.view.linear().rows.map(|row| row * scale);
    Camera::new(
        Mat4 {
            rows: [x, y, z, origin],
        },
        Mat4x3 {
            rows: [right, up, back, Vec3::ZERO],
        },
    )
}

/// Tells which sides of the view a direction is beyond. A quad whose corners are all beyond one
/// side is out of view.
struct Outcodes {
    /// The columns of the clip matrix for x, y and w, small enough for products in 32 bits.
    columns: [[i32; 3]; 3],
}

impl Outcodes {
    fn new(clip: &Mat4) -> Self {
        let [a, b, c, _] = clip.rows.map(Vec4::to_bits);
        let columns = [0, 1, 3].map(|axis| [a[axis], b[axis], c[axis]]);
        let all = columns
            .as_flattened()
            .iter()
            .fold(0, |all, element| all | element.unsigned_abs());
        let shift = 16u32.saturating_sub(all.leading_zeros());
        Self {
            columns: columns.map(|column| column.map(|element| element >> shift)),
        }
    }

    #[inline]
    fn of(&self, direction: Position) -> u8 {
        /// More than the shift above can take from two sums.
        const MARGIN: i32 = 8 << 12;
        let [dx, dy, dz] = direction.to_bits();
        let along = |[a, b, c]: [i32; 3]| a * i32::from(dx) + b * i32::from(dy) + c * i32::from(dz);
        let [x, y, w] = [
            along(self.columns[0]),
            along(self.columns[1]),
            along(self.columns[2]) + MARGIN,
        ];
        u8::from(x > w)
            | u8::from(-x > w) << 1
            | u8::from(y > w) << 2
            | u8::from(-y > w) << 3
            | u8::from(w < 0) << 4
    }
}

/// Returns whether the picture is to be drawn. A sky is opaque, but for its texture's own alpha.
fn dip(brush: &mut Brush<impl Sink>, picture: &Sprite) -> bool {
    let opaque = Paint::from(picture.fill.paint().color());
    brush.dip(&picture.fill.with_paint(opaque), ATTR);
    picture.size != 0
}

fn draw_dome(
    brush: &mut Brush<impl Sink>,
    view: &Outcodes,
    picture: &Sprite,
    colors: &[Rgb15; BANDS + 1],
) {
    if !dip(brush, picture) {
        return;
    }
    let [across, down] = picture.inset_edges();
    let part = |[start, end]: [i32; 2], index: usize, count: usize| {
        (start + (end - start) * index as i32 / count as i32) as i16
    };
    let mut outcodes = [[0; SEGMENTS]; BANDS + 1];
    for (code, &direction) in outcodes
        .as_flattened_mut()
        .iter_mut()
        .zip(DOME.as_flattened())
    {
        *code = view.of(direction);
    }
    let sink = brush.sink();
    for band in 0..BANDS {
        // The first three corners decide how a quad is filled, so only one of them may be a pole.
        let (outer, inner) = if band < BANDS / 2 {
            (band, band + 1)
        } else {
            (band + 1, band)
        };
        let beyond = |segment: usize| {
            outcodes[outer][segment % SEGMENTS] & outcodes[inner][segment % SEGMENTS]
        };
        for left in (0..SEGMENTS).filter(|&left| beyond(left) & beyond(left + 1) == 0) {
            for (ring, segment) in [
                (outer, left),
                (inner, left),
                (inner, left + 1),
                (outer, left + 1),
            ] {
                let texel = pair(part(across, segment, SEGMENTS), part(down, ring, BANDS));
                sink.color(colors[ring]);
                sink.tex_coord(TexCoord::from_bits(texel));
                sink.vertex(DOME[ring][segment % SEGMENTS]);
            }
        }
    }
}

fn draw_cube(brush: &mut Brush<impl Sink>, view: &Outcodes, faces: &[Sprite; 6]) {
    /// Its corners are one unit out.
    const HALF: i16 = 2364;
    let corner = |bits: usize| {
        Position::from_bits([1, 2, 4].map(|bit| if bits & bit == 0 { -HALF } else { HALF }))
    };
    let outcodes: [u8; 8] = core::array::from_fn(|bits| view.of(corner(bits)));
    for (picture, corners) in faces.iter().zip(FACES) {
        let beyond = corners
            .iter()
            .fold(u8::MAX, |beyond, &bits| beyond & outcodes[bits]);
        if beyond != 0 || !dip(brush, picture) {
            continue;
        }
        let [[left, right], [top, bottom]] = picture.inset_edges();
        for (bits, (s, t)) in
            corners
                .into_iter()
                .zip([(left, top), (left, bottom), (right, bottom), (right, top)])
        {
            brush
                .sink()
                .tex_coord(TexCoord::from_bits(pair(s as i16, t as i16)));
            brush.sink().vertex(corner(bits));
        }
    }
}
