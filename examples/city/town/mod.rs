//! The city itself. All of its art is computed at start-up.

mod color;
mod models;
mod paint;
mod plan;
mod shapes;
mod sky;
mod textures;
mod tour;
mod traffic;

use nds_gx::cull::{Hierarchy, Node, PolygonBudget, Visible};
use nds_gx::gx::CoarsePosition;
use nds_gx::prelude::*;
use static_cell::{ConstStaticCell, StaticCell};

pub use models::Kind;
use models::{Catalog, Model};
pub use plan::{HALF_WIDTH, RIVER};
use sky::Sky;
use textures::Textures;
pub use tour::Pose;
use traffic::Traffic;

pub const OBJECTS: usize = 4096;
pub const STATIC_OBJECTS: usize = 3584;

/// The rest of the RAM is for the sky, and for the vertices that clipping adds.
pub const BUDGET: PolygonBudget = PolygonBudget::new(1950, 5800);

/// A model, and where it stands.
#[derive(Clone, Copy)]
struct Object {
    model: &'static Model,
    position: Vec3,
}

impl Object {
    fn cube(&self) -> RangeCube {
        self.model.bounds.translated(self.position)
    }
}

pub struct Town {
    /// The static objects, then the moving ones: the order of the hierarchy's indices.
    objects: &'static mut [Object; OBJECTS],
    hierarchy: Hierarchy<'static>,
    traffic: &'static mut Traffic,
    sky: Sky,
    _textures: &'static Textures,
}

impl Town {
    /// Paints and uploads the textures, records the models, and lays out the streets.
    #[inline(never)]
    pub fn build(gpu: &mut impl Gpu) -> Self {
        const NOWHERE: RangeCube = RangeCube::point(Vec3::ZERO);
        const NODES: usize = Hierarchy::nodes_needed(STATIC_OBJECTS);
        static PLACES: StaticCell<[Object; OBJECTS]> = StaticCell::new();
        static CUBES: ConstStaticCell<[RangeCube; STATIC_OBJECTS]> =
            ConstStaticCell::new([NOWHERE; _]);
        static TREE: ConstStaticCell<[Node; NODES]> = ConstStaticCell::new([Node::EMPTY; _]);

        let textures = Textures::load(gpu);
        let catalog = Catalog::record(textures);
        let blank = Object {
            model: &catalog.tiles[0],
            position: Vec3::ZERO,
        };
        let objects = PLACES.init_with(|| [blank; OBJECTS]);
        let (fixed, moving) = objects.split_at_mut(STATIC_OBJECTS);
        plan::lay_out(catalog, fixed);
        let traffic = Traffic::start(catalog, moving);

        let cubes = CUBES.take();
        for (cube, object) in cubes.iter_mut().zip(fixed) {
            *cube = object.cube();
        }
        let hierarchy = Hierarchy::build(cubes, TREE.take()).expect("the buffer was sized for it");
        gpu.configure(&sky::SETTINGS);
        Self {
            objects,
            hierarchy,
            traffic,
            sky: Sky::record(textures),
            _textures: textures,
        }
    }

    /// Moves the traffic on by a frame.
    pub fn advance(&mut self) {
        self.traffic.advance(&mut self.objects[STATIC_OBJECTS..]);
    }

    /// Every object's cube, as of this frame.
    pub fn world(&self) -> Hierarchy<'_> {
        self.hierarchy.with_moving(self.traffic.cubes())
    }

    /// Draws the sky, then `objects` for as long as `budget` lasts. Gives the number it reached.
    pub fn draw(
        &self,
        frame: &mut Frame<impl Sink>,
        camera: &Camera,
        objects: &[Visible],
        mut budget: Option<PolygonBudget>,
    ) -> usize {
        self.sky.draw(frame, camera);
        frame.set_camera(camera);
        for (reached, visible) in objects.iter().enumerate() {
            let Object { model, position } = self.objects[visible.index()];
            let Some(level) = model.levels.at(visible.distance()) else {
                continue;
            };
            if let Some(budget) = &mut budget
                && !budget.spend(level.polygons, level.vertices)
            {
                return reached;
            }
            frame.with_translation(position, |frame| frame.call(level.list));
        }
        objects.len()
    }

    /// Draws the edges of an object's cube.
    pub fn outline(&self, frame: &mut Frame<impl Sink>, index: usize) {
        let Object { model, position } = self.objects[index];
        let corners = model.bounds.grown(fx!(0.05)).corners();
        let corners = corners.map(CoarsePosition::saturating_from_vec3);
        frame.clear_texture();
        frame.set_color(rgb!(12, 31, 31));
        frame.with_translation(position, |frame| {
            frame.lines(PolygonAttr::WIREFRAME, |lines| {
                for (corner, axis) in (0..8).flat_map(|corner| [1, 2, 4].map(|axis| (corner, axis)))
                {
                    if corner & axis == 0 {
                        lines.push([corners[corner], corners[corner | axis]]);
                    }
                }
            });
        });
    }

    pub fn position(&self, index: usize) -> Vec3 {
        self.objects[index].position
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.objects[index].model.kind
    }

    pub fn name(&self, index: usize) -> &'static str {
        self.objects[index].model.name
    }
}

/// A number in `0..bound` that looks random, and is always the same for the same `seed`.
const fn scatter(seed: [i32; 3], bound: i32) -> i32 {
    let [a, b, c] = seed;
    let mixed = (a.wrapping_mul(73_856_093)
        ^ b.wrapping_mul(19_349_663)
        ^ c.wrapping_mul(83_492_791)) as u32;
    let mixed = (mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D);
    let mixed = (mixed ^ mixed >> 12).wrapping_mul(0x297A_2D39);
    (((mixed >> 16) * bound as u32) >> 16) as i32
}
