//! The sunset: a dome round the camera with hills, the sun and clouds, and the haze before it.

use nds_gx::gx::{Depth, DepthMode, Fog, FogDensity, FogShift, TextureBinding};
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use super::color::{Color, HAZE};
use super::shapes::Shelf;
use super::textures::Textures;
use super::tour::{FAR, FIELD_OF_VIEW};

pub const SETTINGS: RenderSettings = RenderSettings::DEFAULT
    .with_clear_color(ZENITH.rgb15())
    .with_depth_mode(DepthMode::W)
    .with_anti_aliasing(true)
    .with_fog(fog());

const ZENITH: Color = Color(48, 64, 136);
const SEA: Color = Color(56, 88, 144);
/// Each ring of the dome: its angle above the horizon in degrees, and its colour.
const RINGS: [(i32, Color); 7] = [
    (-89, SEA),
    (-35, SEA),
    (-14, HAZE),
    (2, HAZE),
    (8, Color(208, 136, 160)),
    (17, Color(104, 96, 168)),
    (50, ZENITH),
];
/// The sky is drawn this much larger, which puts all of it behind the city.
const SCALE: Vec3 = vec3!(16, 16, 16);

/// In W mode, depths count in eighths of a unit. The table has an entry for each of the last 32
/// units, and is clear at first so that the foreground keeps its colours.
const fn fog() -> Fog {
    let start = Depth::new(8 * (FAR.floor() as u16 - 33));
    let mut fog = Fog::new(HAZE.rgb15(), start, FogShift::new(7));
    let mut entry = 0;
    while entry < 32 {
        fog.densities[entry] = FogDensity::new((127 * entry * (entry + 6) / (31 * 37)) as u8);
        entry += 1;
    }
    fog
}

pub struct Sky {
    list: BalancedList<'static>,
    projection: Mat4,
}

impl Sky {
    #[inline(never)]
    pub fn record(textures: &Textures) -> Self {
        static WORDS: ConstStaticCell<[u32; 1600]> = ConstStaticCell::new([0; _]);
        let list = Shelf(WORDS.take()).record(None, |frame| {
            frame.clear_texture();
            for pair in RINGS.windows(2) {
                let edge = |(degrees, color): (i32, Color)| (Angle::from_degrees(degrees), color);
                band(frame, 12, fx!(7.9), |_| [edge(pair[0]), edge(pair[1])]);
            }
            band(frame, 60, fx!(6), hills);

            let sun = Card {
                texture: textures.sun(),
                texels: [64, 64],
                distance: fx!(7),
                id: 1,
            };
            sun.draw(frame, [181, 7], [15, 15], [Color(255, 240, 184); 2]);
            for (id, [bearing, elevation, width]) in (2..).zip(CLOUDS) {
                let cloud = Card {
                    texture: textures.cloud(),
                    texels: [128, 32],
                    distance: fx!(6.5),
                    id,
                };
                cloud.draw(
                    frame,
                    [bearing, elevation],
                    [width, 4],
                    [Color(255, 200, 152), Color(240, 160, 184)],
                );
            }
        });
        let projection = Camera::perspective(FIELD_OF_VIEW, fx!(8), fx!(200)).projection;
        Self { list, projection }
    }

    pub fn draw(&self, frame: &mut Frame<impl Sink>, camera: &Camera) {
        frame.set_camera(&Camera::new(self.projection, camera.view.linear().into()));
        frame.with_scale(SCALE, |frame| frame.call(self.list));
    }
}

/// The bearing, elevation and half width of each cloud, in degrees.
const CLOUDS: [[i32; 3]; 8] = [
    [5, 11, 20],
    [55, 8, 16],
    [100, 12, 22],
    [160, 10, 19],
    [203, 12, 17],
    [232, 7, 15],
    [275, 11, 21],
    [322, 8, 17],
];

/// The foot and the ridge of the hills at a bearing.
fn hills(bearing: Angle) -> [(Angle, Color); 2] {
    let wave = |times: u16| {
        Angle::from_bits(bearing.to_bits().wrapping_mul(times))
            .sin()
            .to_bits()
    };
    let height = 480 + (3 * wave(5) + 2 * wave(13) + wave(23)) / 72;
    let ridge = HAZE.mix(Color(160, 112, 160), 130);
    [
        (Angle::from_degrees(-4), HAZE),
        (Angle::from_bits(height as u16), ridge),
    ]
}

/// A strip right round the camera. `edges` gives its lower and upper edge at a bearing.
fn band(
    frame: &mut Frame<impl Sink>,
    segments: u32,
    distance: Fixed,
    edges: impl Fn(Angle) -> [(Angle, Color); 2],
) {
    let rung = |segment: u32| {
        let bearing = Angle::from_bits((segment * 0x1_0000 / segments) as u16);
        let [lower, upper] = edges(bearing);
        [upper, lower].map(|(elevation, color)| {
            let point = direction(bearing, elevation) * distance;
            (color.rgb15(), Position::saturating_from_vec3(point))
        })
    };
    let ([a, b], [c, d]) = (rung(0), rung(1));
    frame.quad_strip(PolygonAttr::OPAQUE, [a, b, c, d], |strip| {
        (2..=segments).for_each(|segment| strip.push(rung(segment)));
    });
}

/// A translucent picture that stands upright, facing the camera.
struct Card {
    texture: TextureBinding,
    texels: [i16; 2],
    distance: Fixed,
    id: u8,
}

impl Card {
    /// `place` and `half_size` are in degrees, and `colors` are for the bottom and the top.
    fn draw(
        &self,
        frame: &mut Frame<impl Sink>,
        place: [i32; 2],
        half_size: [i32; 2],
        colors: [Color; 2],
    ) {
        let [bearing, elevation] = place.map(Angle::from_degrees);
        let [width, height] = half_size.map(|degrees| Angle::from_degrees(degrees).sin());
        let right = direction(bearing + Angle::QUARTER_TURN, Angle::ZERO) * width;
        let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[across, up]: [i16; 2]| {
            let offset =
                right * i32::from(2 * across - 1) + Vec3::Y * height * i32::from(2 * up - 1);
            let point = (direction(bearing, elevation) + offset) * self.distance;
            let [s, t] = [across * self.texels[0], (1 - up) * self.texels[1]].map(Fixed::from);
            let texel = TexCoord::saturating_from_fixed(s, t);
            (
                colors[up as usize].rgb15(),
                texel,
                Position::saturating_from_vec3(point),
            )
        });
        frame.set_texture(self.texture);
        let attr = PolygonAttr::OPAQUE.with_id(PolygonId::new(self.id));
        frame.quads(attr, |quads| quads.push(corners));
    }
}

fn direction(bearing: Angle, elevation: Angle) -> Vec3 {
    let ((sin, cos), (rise, run)) = (bearing.sin_cos(), elevation.sin_cos());
    Vec3::new(cos * run, rise, sin * run)
}
