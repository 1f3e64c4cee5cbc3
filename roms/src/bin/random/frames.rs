//! Random frames. The ROM runs this on the hardware, and its test on the reference.

use nds_gx::gx::{Commands, Depth, MatrixMode, Opcode, Readback, Recorder, Viewport};
use nds_gx::prelude::*;

/// Room for the longest step.
pub const LIST_WORDS: usize = 24_000;

/// Takes a result's name and its words.
pub type Report<'a> = dyn FnMut(&'static str, &[u32]) + 'a;

/// Draws one frame, and reports the engine's state after each of its steps.
pub fn draw(gpu: &mut impl Readback, seed: u32, list: &mut [u32], report: &mut Report<'_>) {
    let random = &mut Random(seed);
    let one_dot_depth = Depth::new(random.below(0x100) as u16);
    gpu.set_settings(&RenderSettings::DEFAULT.with_one_dot_depth(one_dot_depth));
    gpu.clear_errors();
    gpu.draw(|frame| {
        set_view(frame, random);
        let gpu = frame.unchecked();
        for _ in 0..=random.below(6) {
            send_step(gpu, random, list);
            report_tests(gpu, random, report);
            report_state(gpu, report);
        }
    });
}

fn set_view(frame: &mut Frame<impl Sink>, random: &mut Random) {
    let fov = Angle::from_degrees(20 + random.below(120) as i32);
    let near = Fixed::from_bits(64 + random.below(8192) as i32);
    let far = near + Fixed::from_bits(4096 + random.below(100_000) as i32);
    let mut camera = Camera::perspective(fov, near, far);
    if random.one_in(6) {
        camera.projection = Mat4::IDENTITY;
    }
    let eye = random.vector(30_000) + vec3!(0, 0, 8);
    frame.set_camera(&camera.looking_at(eye, random.vector(2000)));

    let [left, top] = [128, 96].map(|limit| random.below(limit) as u16);
    let part = Viewport::new(left, top, 1 + random.below(128) as u16, 1 + top);
    frame.set_viewport(if random.one_in(4) {
        part
    } else {
        Viewport::FULL
    });
}

/// Sends single commands, or a list: the CPU takes the short ones, and DMA the others.
fn send_step(gpu: &mut impl Sink, random: &mut Random, list: &mut [u32]) {
    if random.one_in(3) {
        return step(gpu, random);
    }
    let mut recorder = Recorder::new(list);
    step(&mut recorder, random);
    gpu.call(recorder.list().unwrap());
}

fn step(sink: &mut impl Sink, random: &mut Random) {
    for _ in 0..random.below(4) {
        matrix_command(sink, random);
    }
    for _ in 0..random.below(4) {
        let count = 1 + random.below(12);
        polygons(sink, random, count);
    }
    if random.one_in(100) {
        // Enough to overflow one RAM or the other, if they are in view.
        polygons(sink, random, 2200);
    }
}

fn matrix_command(sink: &mut impl Sink, random: &mut Random) {
    const MODES: [MatrixMode; 4] = [
        MatrixMode::Projection,
        MatrixMode::Position,
        MatrixMode::PositionAndDirection,
        MatrixMode::Texture,
    ];
    if random.one_in(2) {
        sink.matrix_mode(random.pick(&MODES));
    }
    // Each has its number of columns: a matrix near the identity keeps something in view.
    let (opcode, columns) = random.pick(&[
        (Opcode::PushMatrix, 0),
        (Opcode::PopMatrix, 0),
        (Opcode::StoreMatrix, 0),
        (Opcode::RestoreMatrix, 0),
        (Opcode::LoadIdentity, 0),
        (Opcode::Load4x4, 4),
        (Opcode::Load4x3, 3),
        (Opcode::Multiply4x4, 4),
        (Opcode::Multiply4x3, 3),
        (Opcode::Multiply3x3, 3),
        (Opcode::Scale, 1),
        (Opcode::Translate, 0),
    ]);
    let params: [u32; 16] = core::array::from_fn(|index| {
        let on_diagonal = columns == 1 || columns != 0 && index % (columns + 1) == 0;
        (random.signed(1500) + 4096 * i32::from(on_diagonal)) as u32
    });
    sink.write(opcode, &params[..opcode.param_count()]);
}

/// Whole polygons of any primitive, in every vertex format, from a point to larger than the view.
fn polygons(sink: &mut impl Sink, random: &mut Random, count: u32) {
    let primitive = random.below(4);
    let keep_both_faces = if count > 100 { 0x30C0 } else { 0 };
    // When melonDS 0.9.3 drops a strip's polygon at the far plane, it stores the two shared
    // vertices as a polygon of their own. The reference stores nothing, so strips are clipped there.
    let clip_far = if primitive >= 2 { 0x1000 } else { 0 };
    let attr = random.word() | keep_both_faces | clip_far;
    sink.write(Opcode::PolygonAttr, &[attr]);
    sink.write(Opcode::Begin, &[primitive]);
    let vertices = [3 * count, 4 * count, count + 2, 2 * count + 2][primitive as usize];

    let center = random.vector(4000).to_bits();
    let spread = 1 << random.below(if count > 100 { 9 } else { 15 });
    for _ in 0..vertices {
        let [x, y, z] = center.map(|middle| (middle + random.signed(spread)) as u32 & 0xFFFF);
        let tens = |[x, y, z]: [u32; 3]| x & 0x3FF | (y & 0x3FF) << 10 | (z & 0x3FF) << 20;
        match random.below(8) {
            0 => sink.write(Opcode::VertexCoarse, &[tens([x, y, z].map(|it| it >> 6))]),
            1 => sink.write(Opcode::VertexXy, &[x | y << 16]),
            2 => sink.write(Opcode::VertexXz, &[x | z << 16]),
            3 => sink.write(Opcode::VertexYz, &[y | z << 16]),
            4 => sink.write(Opcode::VertexDelta, &[random.word()]),
            _ => sink.write(Opcode::Vertex, &[x | y << 16, z]),
        }
    }
    sink.end();
}

fn report_tests(gpu: &mut impl Readback, random: &mut Random, report: &mut Report<'_>) {
    let frame = &mut Frame::new(gpu);
    let [origin, size] =
        [12_000, 8000].map(|limit| Position::saturating_from_vec3(random.vector(limit)));
    let visible = frame.test_box(nds_gx::gx::TestBox::new(origin, size), PolygonAttr::OPAQUE);
    report("box test", &[visible.into()]);
    report(
        "position test",
        &unsigned(frame.test_position(origin).to_bits()),
    );
    let vector = frame.test_vector(Normal::from_bits(random.word()));
    report("vector test", &unsigned(vector.to_bits()));
}

fn report_state(gpu: &mut impl Readback, report: &mut Report<'_>) {
    let stored = gpu.ram_count();
    report(
        "RAM counts",
        &[stored.polygons.into(), stored.vertices.into()],
    );
    report("overflow", &[gpu.display_control().ram_overflow().into()]);
    report("status", &[gpu.status().to_bits()]);
    report("clip matrix", &unsigned(gpu.clip_matrix().to_bits()));
    report(
        "direction matrix",
        &unsigned(gpu.direction_matrix().to_bits()),
    );
}

fn unsigned<const N: usize>(words: [i32; N]) -> [u32; N] {
    words.map(i32::cast_unsigned)
}

/// A counter through an integer hash: 32 bits suit the ARM9.
struct Random(u32);

impl Random {
    fn word(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9);
        let mixed = (self.0 ^ self.0 >> 16).wrapping_mul(0x85EB_CA6B);
        let mixed = (mixed ^ mixed >> 13).wrapping_mul(0xC2B2_AE35);
        mixed ^ mixed >> 16
    }

    fn below(&mut self, bound: u32) -> u32 {
        ((u64::from(self.word()) * u64::from(bound)) >> 32) as u32
    }

    fn signed(&mut self, limit: u32) -> i32 {
        self.below(2 * limit + 1) as i32 - limit as i32
    }

    fn vector(&mut self, limit: u32) -> Vec3 {
        Vec3::from_bits([(); 3].map(|()| self.signed(limit)))
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u32) as usize]
    }
}
