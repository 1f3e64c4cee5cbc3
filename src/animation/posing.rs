//! Works out the joints' matrices in a pose.

use core::ops::Range;

use heapless::Vec;

use super::channel::{self, Local, REST, SCALE_BITS, Value, same, unpack};
use super::keys;
use super::layout::{JOINT_WORDS, JointRecord, MAX_JOINTS, Tables};
use super::matrices::Matrices;
use super::pose::{Layer, Pose};
use crate::math::{Fixed, Mat3, Mat4x3, Vec3};

/// The most joints that are sampled at once. It bounds the stack that each layer takes.
const AT_ONCE: usize = 32;

type Locals = Vec<Local, AT_ONCE>;

/// Works out the first `joints` joints, but for those that `matrices` has already.
#[inline(always)]
pub(super) fn extend(tables: &Tables, pose: &Pose, joints: usize, matrices: &mut Matrices) {
    let mut first = matrices.joints();
    while first < joints {
        extend_once(tables, pose, joints, matrices);
        first += AT_ONCE;
    }
}

#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.animation_extend")
)]
#[inline(never)]
fn extend_once(tables: &Tables, pose: &Pose, joints: usize, matrices: &mut Matrices) {
    let first = matrices.joints();
    let mut locals = Locals::new();
    play(tables, pose.layers(), first..joints, &mut locals);
    if !pose.turns().is_empty() {
        turn(tables, pose, first, &mut locals);
    }
    chain(tables, first, &locals, matrices);
}

/// Fills an empty `locals` with as many of `joints` as it holds: takes them from rest to the first
/// layer, and mixes the others in.
#[inline(always)]
fn play(tables: &Tables, layers: &[Layer], joints: Range<usize>, locals: &mut Locals) {
    for _ in 0..joints.len().min(AT_ONCE) {
        _ = locals.push(REST);
    }
    let Some((base, rest)) = layers.split_first() else {
        return;
    };
    if let Some(keys) = tables.keys_of(base.clip.into()) {
        keys::sample(keys, base.time, joints.start, locals);
    }
    if !rest.is_empty() {
        mix_layers(tables, rest, joints.start, locals);
    }
}

/// Here and below, `locals` are the joints from the index `first` on.
#[inline(never)]
fn mix_layers(tables: &Tables, mut layers: &[Layer], first: usize, locals: &mut [Local]) {
    while let Some(head) = layers.first()
        && let Some(group) = layers.split_off(..=usize::from(head.followers))
    {
        let mut targets = Locals::new();
        play(tables, group, first..first + locals.len(), &mut targets);
        match head.root {
            0 => mix(&targets, head.share, locals),
            _ => mix_branch(tables, head, first, &targets, locals),
        }
    }
}

#[inline(never)]
fn mix(targets: &[Local], share: i16, locals: &mut [Local]) {
    for (local, target) in locals.iter_mut().zip(targets) {
        channel::blend(local, target, share);
    }
}

/// Mixes the layer's root, and the joints below it.
#[inline(never)]
fn mix_branch(
    tables: &Tables,
    layer: &Layer,
    first: usize,
    targets: &[Local],
    locals: &mut [Local],
) {
    // By the numbers that joints have as parents.
    let mut is_mixed = [0u32; (MAX_JOINTS + 1) / 32];
    let joints = tables.joints().iter().take(first + locals.len());
    for (number, words) in (1..=u8::MAX).zip(joints) {
        let parent = JointRecord::from_words(words).parent;
        if u16::from(number) == layer.root
            || is_mixed[usize::from(parent / 32)] >> (parent % 32) & 1 != 0
        {
            is_mixed[usize::from(number / 32)] |= 1 << (number % 32);
            if let Some(place) = usize::from(number - 1).checked_sub(first) {
                mix(&targets[place..=place], layer.share, &mut locals[place..]);
            }
        }
    }
}

#[inline(never)]
fn turn(tables: &Tables, pose: &Pose, first: usize, locals: &mut [Local]) {
    for &(joint, turn) in pose.turns() {
        let local = locals.get_mut(joint.index().wrapping_sub(first));
        if let (Some([rotation, ..]), Some(words)) = (local, tables.joints().get(joint.index())) {
            let turn = along_keys(&JointRecord::from_words(words), turn);
            *rotation = channel::then(*rotation, turn);
        }
    }
}

/// A turn about the model's axes, as one about the axes of a joint's keys.
fn along_keys(joint: &JointRecord, turn: Value) -> Value {
    if joint.own_axes.is_none() {
        return turn;
    }
    let [x, y, z, w] = unpack(joint.orientation);
    let back = channel::pack([-x, -y, -z, w]);
    channel::then(channel::then(joint.orientation, turn), back)
}

#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.animation_chain")
)]
#[inline(never)]
fn chain(tables: &Tables, first: usize, locals: &[Local], matrices: &mut Matrices) {
    let shift = tables.header().translation_shift;
    let joints = tables.joints().get(first..).unwrap_or_default();
    for (words, local) in joints.iter().zip(locals) {
        let joint = JointRecord::from_words(words);
        let place = matrices.place(joint.parent.into());
        if same(local[0], REST[0]) && same(local[1], REST[1]) && same(local[2], REST[2]) {
            matrices.share(place);
        } else if joint.own_axes.is_some() {
            push_stretched(tables, words, local, matrices);
        } else {
            let mut linear = channel::rotation_matrix(local[0]);
            let parent = (place != 0).then(|| matrices.at(place));
            if let Some(parent) = parent {
                linear = product(&linear, &parent.linear());
            }
            matrices.push(about_pivot(&joint, linear, local[1], shift, parent));
        }
    }
}

/// The pivot goes where the parent takes it, and the joint turns about that. A parent that has
/// not moved may be left out.
#[inline(always)]
fn about_pivot(
    joint: &JointRecord,
    linear: Mat3,
    translation: Value,
    shift: u32,
    parent: Option<&Mat4x3>,
) -> Mat4x3 {
    let [x, y, z, _] = unpack(translation);
    let offset = Vec3::from_bits([x, y, z].map(|steps| steps.wrapping_shl(shift)));
    let mut pivot = wrapping(joint.pivot, offset, i32::wrapping_add);
    if let Some(parent) = parent {
        pivot = wrapping(
            turned(pivot, &parent.linear()),
            parent.translation(),
            i32::wrapping_add,
        );
    }
    Mat4x3::new(
        linear,
        wrapping(pivot, turned(joint.pivot, &linear), i32::wrapping_sub),
    )
}

/// Adds the matrix of a joint that has its keys along its own axes.
#[cold]
#[inline(never)]
fn push_stretched(
    tables: &Tables,
    words: &[u32; JOINT_WORDS],
    &[rotation, translation, scale]: &Local,
    matrices: &mut Matrices,
) {
    let joint = JointRecord::from_words(words);
    let (axes, parent) = (
        joint.own_axes.unwrap_or(0),
        matrices.get(joint.parent.into()),
    );
    let linear = stretched(tables, axes.into(), rotation, scale, &parent.linear());
    let shift = tables.header().translation_shift;
    matrices.push(about_pivot(
        &joint,
        linear,
        translation,
        shift,
        Some(parent),
    ));
}

/// The linear part of that matrix.
fn stretched(tables: &Tables, axes: usize, rotation: Value, scale: Value, parent: &Mat3) -> Mat3 {
    let [x, y, z, _] = unpack(scale).map(|bits| bits << (Fixed::FRACTION_BITS - SCALE_BITS));
    let steps = [
        tables.constant(axes + 1).linear(),
        channel::rotation_matrix(rotation),
        Mat3::from_scale(Vec3::from_bits([x, y, z])),
        tables.constant(axes).linear(),
    ];
    steps.iter().fold(*parent, |after, step| Mat3 {
        rows: step.rows.map(|row| turned(row, &after)),
    })
}

/// `rotation`, then `parent`. It rounds to the nearest, so that a long limb does not shrink.
#[inline(always)]
fn product(rotation: &Mat3, parent: &Mat3) -> Mat3 {
    let [a, b, c] = parent.rows.map(Vec3::to_bits);
    let row = |row: Vec3| {
        let [x, y, z] = row.to_bits();
        let element = |column: usize| {
            let sum = x.wrapping_mul(a[column]).wrapping_add(1 << 11);
            let sum = sum.wrapping_add(y.wrapping_mul(b[column]));
            sum.wrapping_add(z.wrapping_mul(c[column])) >> 12
        };
        Vec3::from_bits([element(0), element(1), element(2)])
    };
    let [x, y, z] = rotation.rows;
    Mat3 {
        rows: [row(x), row(y), row(z)],
    }
}

/// `vector` × `matrix`, rounded to the nearest.
#[inline(always)]
fn turned(vector: Vec3, matrix: &Mat3) -> Vec3 {
    let [x, y, z] = matrix.transpose().rows;
    let element = |column: Vec3| rounded_dot(vector, column);
    Vec3::new(element(x), element(y), element(z))
}

#[inline(always)]
pub(super) fn rounded_dot(a: Vec3, b: Vec3) -> Fixed {
    let ([ax, ay, az], [bx, by, bz]) = (a.to_bits(), b.to_bits());
    let sum = [(ax, bx), (ay, by), (az, bz)].into_iter();
    let sum = sum.fold(1_i64 << 11, |sum, (a, b)| {
        sum.wrapping_add(i64::from(a) * i64::from(b))
    });
    Fixed::from_bits((sum >> 12) as i32)
}

/// No number in a file may cause a panic, so sums wrap.
#[inline(always)]
fn wrapping(a: Vec3, b: Vec3, operation: impl Fn(i32, i32) -> i32) -> Vec3 {
    let ([ax, ay, az], [bx, by, bz]) = (a.to_bits(), b.to_bits());
    Vec3::from_bits([operation(ax, bx), operation(ay, by), operation(az, bz)])
}
