//! The culler's answers to seeded questions. The host runs this file too, and must agree.

use nds_gx::cull::{
    CubeGrid, DistanceBuckets, ExactVolume, Hierarchy, ModelBounds, NearToFar, Node, PackedCube,
    PackedHierarchy, Sphere, TwoProjections, VisibleSet,
};
use nds_gx::prelude::*;

pub const ROUNDS: u32 = 400;
const MOST_CUBES: usize = 256;

/// Xorshift.
pub struct Random(pub u32);

impl Random {
    /// A signed number of so many bits.
    pub fn bits(&mut self, bits: u32) -> i32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 as i32 >> (32 - bits)
    }

    pub fn vector(&mut self, bits: u32) -> Vec3 {
        Vec3::from_bits([(); 3].map(|()| self.bits(bits)))
    }

    /// A camera at `eye` that looks anywhere, and may roll.
    pub fn camera(&mut self, eye: Vec3) -> Camera {
        let fov_y = Angle::from_degrees(75 + self.bits(7) / 2);
        let far = fx!(12) + Fixed::from_bits(self.bits(16));
        let mut camera = Camera::perspective(fov_y, fx!(0.25), far);
        camera.view = Mat4x3::look_at(eye, eye + self.vector(14), self.vector(14));
        camera
    }
}

/// The number of visible cubes in a round, then a digest of each kind of answer.
pub fn round(number: u32) -> [u32; 17] {
    let mut random = Random((number + 1).wrapping_mul(0x9E37_79B9));
    let eye = random.vector(12 + number % 19);
    let mut camera = random.camera(eye);
    let mut cubes =
        [(); MOST_CUBES].map(|()| RangeCube::around(eye + random.vector(17), random.vector(14)));
    if number.is_multiple_of(4) {
        // Any matrix and the whole range, to reach the largest sums.
        camera.projection = Mat4::from_bits([(); 16].map(|()| random.bits(12 + number % 21)));
        cubes.fill_with(|| RangeCube::new(random.vector(32), random.vector(32)));
    }
    let cubes = &cubes[..if number < 20 {
        number as usize
    } else {
        MOST_CUBES - number as usize % 7
    }];
    let view = ViewVolume::from_camera(&camera);

    let (moving, fixed) = cubes.split_at(cubes.len() / 5);
    let mut nodes = [Node::EMPTY; Hierarchy::nodes_needed(MOST_CUBES)];
    let world = Hierarchy::build(fixed, &mut nodes)
        .unwrap()
        .with_moving(moving);
    let visible = cubes.iter().filter(|cube| view.is_visible(cube)).count();
    let mut set = VisibleSet::<MOST_CUBES>::new();
    let ordered = set.cull(&world, &view, eye).unwrap().iter();

    let (exact, shadows) = (ExactVolume::new(&view), TwoProjections::new(&camera));
    let transform = Transform::at(random.vector(14)).with_scale(Vec3::ONE + random.vector(6));
    let each = |verdict: &dyn Fn(&RangeCube) -> u32| digest(cubes.iter().map(verdict));
    let [flat, tree, buckets, from_afar] = packed(&view, eye, cubes);
    [
        visible as u32,
        flat,
        tree,
        buckets,
        from_afar,
        turned(&mut Random(number + 1), &view, cubes),
        placed(&mut Random(number + 1), &view, cubes, 13),
        placed(&mut Random(number + 1), &view, cubes, 13 + number % 20),
        each(&|cube| view.classify(cube) as u32),
        lists(visible, |buffer| {
            view.cull(cubes, buffer).ok().map(<[u16]>::len)
        }),
        lists(visible, |buffer| {
            world.cull(&view, buffer).ok().map(<[u16]>::len)
        }),
        digest(
            ordered.flat_map(|object| [object.index() as u32, object.distance().to_bits() as u32]),
        ),
        each(&|cube| exact.classify(cube) as u32),
        each(&|cube| shadows.is_visible(cube).into()),
        each(&|cube| view.classify_sphere(&Sphere::from(*cube)) as u32),
        each(&|cube| view.classify_oriented(cube, &transform) as u32),
        on_the_planes(&mut random),
    ]
}

/// What the packed boxes give as a slice, as a hierarchy, and in buckets from near and far.
#[inline(never)]
fn packed(view: &ViewVolume, eye: Vec3, cubes: &[RangeCube]) -> [u32; 4] {
    let bounds = cubes.iter().copied().reduce(|all, next| all.union(&next));
    let grid = CubeGrid::covering(&bounds.unwrap_or_default());
    let mut packed = [PackedCube::ZERO; MOST_CUBES];
    let packed = &mut packed[..cubes.len()];
    for (packed, cube) in packed.iter_mut().zip(cubes) {
        *packed = grid.pack(cube).unwrap();
    }
    let fixed = cubes.len() * 2 / 3;
    let mut words = [0; PackedHierarchy::words_needed(MOST_CUBES)];
    let world = PackedHierarchy::build_on(&grid, &cubes[..fixed], &mut words).unwrap();
    let world = world.with_moving(&packed[fixed..]);

    let mut buckets = DistanceBuckets::<MOST_CUBES>::new();
    let in_order = |objects: NearToFar| {
        digest(objects.flat_map(|it| [it.index() as u32, it.distance().to_bits() as u32]))
    };
    let afar = Vec3::from_bits(eye.to_bits().map(|bits| bits ^ 1 << (cubes.len() % 31)));
    let from_afar = in_order(buckets.cull(&world, view, afar).unwrap());
    let ordered = buckets.cull(&world, view, eye).unwrap();
    [
        lists(ordered.len(), |buffer| {
            let found = view.cull_packed(&grid, packed, buffer);
            found.ok().map(<[u16]>::len)
        }),
        lists(ordered.len(), |buffer| {
            world.cull(view, buffer).ok().map(<[u16]>::len)
        }),
        in_order(ordered),
        from_afar,
    ]
}

/// The verdicts on a model in the middle of each cube, whose box and matrix have so many `bits`.
fn placed(random: &mut Random, view: &ViewVolume, cubes: &[RangeCube], bits: u32) -> u32 {
    digest(cubes.iter().map(|cube| {
        let bounds = ModelBounds::new(RangeCube::new(random.vector(bits), random.vector(bits)));
        let rows = [(); 3].map(|()| random.vector(bits));
        let mut transform = Transform::at(cube.center()).with_rotation(Mat3 { rows });
        if random.bits(2) == 0 {
            transform.scale = random.vector(14);
        }
        view.is_visible_at(&bounds, &transform).into()
    }))
}

/// The verdicts on a rigid model in the middle of each cube.
fn turned(random: &mut Random, view: &ViewVolume, cubes: &[RangeCube]) -> u32 {
    digest(cubes.iter().map(|cube| {
        let bounds = ModelBounds::rigid(RangeCube::new(random.vector(15), random.vector(13)));
        let [yaw, pitch] = [(); 2].map(|()| Angle::from_bits(random.bits(16) as u16));
        let rotation = Mat3::from_rotation_x(pitch) * Mat3::from_rotation_y(yaw);
        let mut transform = Transform::at(cube.center()).with_rotation(rotation);
        if random.bits(2) == 0 {
            transform.scale = random.vector(14);
        }
        view.is_visible_at(&bounds, &transform).into()
    }))
}

/// What `cull` lists with just enough room and with too little, and that it writes no further.
fn lists(visible: usize, cull: impl Fn(&mut [u16]) -> Option<usize>) -> u32 {
    digest(
        [visible, visible.saturating_sub(1), visible / 2].map(|room| {
            let mut buffer = [u16::MAX; MOST_CUBES + 4];
            let count = cull(&mut buffer[..room]);
            let listed = buffer[..count.unwrap_or(0)].iter().chain(&buffer[room..]);
            digest(listed.map(|&index| index.into())) ^ u32::from(count.is_some())
        }),
    )
}

/// Points exactly on each plane, and one bit to either side.
fn on_the_planes(random: &mut Random) -> u32 {
    let view = ViewVolume::from_clip_matrix(&Mat4::IDENTITY);
    let cubes = [(); 32].map(|()| {
        let on_axis =
            |_| (4096 + nds_gx::cull::CLIP_MARGIN + random.bits(2) + 1) * random.bits(2).signum();
        RangeCube::point(Vec3::from_bits([0; 3].map(on_axis)))
    });
    let mut nodes = [Node::EMPTY; Hierarchy::nodes_needed(32)];
    let world = Hierarchy::build(&cubes, &mut nodes).unwrap();
    let indices = |found: &[u16]| digest(found.iter().map(|&index| index.into()));
    digest([
        digest(cubes.iter().map(|cube| view.classify(cube) as u32)),
        indices(view.cull(&cubes, &mut [0; 32]).unwrap()),
        indices(world.cull(&view, &mut [0; 32]).unwrap()),
    ])
}

/// FNV-1a, a word at a time.
fn digest(words: impl IntoIterator<Item = u32>) -> u32 {
    let mix = |hash: u32, word: u32| (hash ^ word).wrapping_mul(0x0100_0193);
    words.into_iter().fold(0x811C_9DC5, mix)
}
