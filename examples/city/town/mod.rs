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

use nds_gx::cull::{CubeGrid, NearToFar, PackedHierarchy, PolygonBudget, Segment};
use nds_gx::gx::{CoarsePosition, Commands, MatrixMode, MatrixSlot};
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
const VEHICLES: usize = OBJECTS - STATIC_OBJECTS;
/// No view holds as many objects as this.
pub const MOST_IN_VIEW: usize = 1024;

/// The bounding boxes are packed on this grid, and objects stand on its points.
const GRID: CubeGrid = CubeGrid::covering(&RangeCube::around(Vec3::ZERO, vec3!(60, 60, 60)));
const STEP: i32 = GRID.step().to_bits();

/// The rest of the RAM is for the sky, and for the vertices that clipping adds.
pub const BUDGET: PolygonBudget = PolygonBudget::new(1950, 5800);

/// A model, and where it stands. A frame reads hundreds of these, so they are kept small.
#[derive(Clone, Copy)]
struct Object {
    model: &'static Model,
    /// In the grid's steps. A vehicle's counts from the corner of its box, and so never changes.
    place: [i16; 3],
}

impl Object {
    fn new(model: &'static Model, position: Vec3) -> Self {
        let place = position.to_bits().map(|bits| (bits / STEP) as i16);
        Self { model, place }
    }

    /// Its box, while its place counts from the origin.
    fn cube(&self) -> RangeCube {
        self.model.bounds.translated(self.position([0; 3]))
    }

    fn position(&self, corner: [i16; 3]) -> Vec3 {
        let along = |axis: usize| (i32::from(corner[axis]) + i32::from(self.place[axis])) * STEP;
        Vec3::from_bits([along(0), along(1), along(2)])
    }
}

pub struct Town {
    /// The static objects, then the moving ones: the order of the hierarchy's indices.
    objects: &'static mut [Object; OBJECTS],
    hierarchy: PackedHierarchy<'static>,
    /// Each frame writes and reads all of this. A `Town` is a local variable, so it is in DTCM,
    /// where that misses no cache line.
    traffic: Traffic,
    sky: Sky,
    _textures: &'static Textures,
}

impl Town {
    /// Paints and uploads the textures, records the models, and lays out the streets.
    #[inline(never)]
    pub fn build(gpu: &mut impl Gpu) -> Self {
        const NOWHERE: RangeCube = RangeCube::point(Vec3::ZERO);
        static PLACES: StaticCell<[Object; OBJECTS]> = StaticCell::new();
        static CUBES: ConstStaticCell<[RangeCube; STATIC_OBJECTS]> =
            ConstStaticCell::new([NOWHERE; _]);
        static TREE: ConstStaticCell<Lines> = ConstStaticCell::new(Lines([0; _]));
        /// Aligned, so that each group of boxes fills three cache lines and not four.
        #[repr(align(32))]
        struct Lines([u32; PackedHierarchy::words_needed(STATIC_OBJECTS)]);

        let textures = Textures::load(gpu);
        let catalog = Catalog::record(textures);
        let objects = PLACES.init_with(|| [Object::new(&catalog.tiles[0], Vec3::ZERO); OBJECTS]);
        let (fixed, moving) = objects.split_at_mut(STATIC_OBJECTS);
        plan::lay_out(catalog, fixed);

        let cubes = CUBES.take();
        for (cube, object) in cubes.iter_mut().zip(fixed) {
            *cube = object.cube();
        }
        let hierarchy = PackedHierarchy::build_on(&GRID, cubes, &mut TREE.take().0);
        gpu.configure(&sky::SETTINGS);
        Self {
            traffic: Traffic::start(catalog, moving),
            objects,
            hierarchy: hierarchy
                .expect("the grid covers the city, and the buffer was sized for it"),
            sky: Sky::record(textures),
            _textures: textures,
        }
    }

    /// Moves the traffic on by a frame.
    pub fn advance(&mut self) {
        self.traffic.advance();
    }

    /// Every object's box, as of this frame.
    pub fn world(&self) -> PackedHierarchy<'_> {
        self.hierarchy.with_moving(self.traffic.cubes())
    }

    /// The first object whose box `ray` meets.
    pub fn pick(&self, ray: &Segment) -> Option<usize> {
        let first = self
            .world()
            .pick_by(ray, |index| ray.hit(&self.cube(index)));
        first.map(|(index, _)| index)
    }

    /// Draws the sky, then `objects` for as long as `budget` lasts. Gives the number it reached.
    pub fn draw(
        &self,
        frame: &mut Frame<impl Sink>,
        camera: &Camera,
        objects: NearToFar<'_>,
        mut budget: Option<PolygonBudget>,
    ) -> usize {
        self.sky.draw(frame, camera);
        frame.set_camera(camera);
        frame.set_polygon_attr(shapes::SOLID);

        // This is `with_translation` for each object, in less time: one saved matrix takes the
        // place of a push and a pop, and the matrix for normals is left alone.
        const VIEW: MatrixSlot = MatrixSlot::new(0);
        frame.unchecked().store_matrix(VIEW);
        frame.unchecked().matrix_mode(MatrixMode::Position);
        let mut count = objects.len();
        for (reached, visible) in objects.enumerate() {
            let index = visible.index();
            let Some(level) = self.objects[index].model.levels.at(visible.distance()) else {
                continue;
            };
            if let Some(budget) = &mut budget
                && !budget.spend(level.polygons.into(), level.vertices.into())
            {
                count = reached;
                break;
            }
            let sink = frame.unchecked();
            sink.translate(self.position(index));
            sink.call(level.list.list());
            sink.restore_matrix(VIEW);
        }
        frame
            .unchecked()
            .matrix_mode(MatrixMode::PositionAndDirection);
        count
    }

    /// Draws the edges of an object's cube.
    pub fn outline(&self, frame: &mut Frame<impl Sink>, index: usize) {
        let (model, position) = (self.objects[index].model, self.position(index));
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

    #[inline]
    pub fn position(&self, index: usize) -> Vec3 {
        let object = &self.objects[index];
        match self.traffic.cubes().get(index.wrapping_sub(STATIC_OBJECTS)) {
            Some(cube) => object.position(cube.min()),
            None => object.position([0; 3]),
        }
    }

    pub fn cube(&self, index: usize) -> RangeCube {
        self.objects[index]
            .model
            .bounds
            .translated(self.position(index))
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
