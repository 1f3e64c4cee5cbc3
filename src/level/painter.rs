//! Sends pieces of a level to the geometry engine, and never more than its RAM can hold.

use super::layout::{self, Cluster, Detail, FACING_ONE, FACING_SHIFT, Mesh, Orientation, Section};
use super::sight::Piece;
use super::{DrawOptions, Level};
use crate::gx::{
    Alpha, Commands, DiffuseAmbient, DisplayList, Faces, Gpu, Lights, MatrixMode, PolygonAttr,
    PolygonId, PopCount, RamCount, SpecularEmission, TextureBinding, TextureParams,
};
use crate::math::{Camera, Fixed, Mat3, Mat4, Mat4x3, Transform, Vec3, Vec4};

/// Each of the six clipping planes can add a vertex to a polygon.
const CLIPPED_VERTICES: i32 = 6;

/// A piece, where it is now.
pub(super) struct Placed<'l> {
    pub mesh: &'l Mesh,
    transform: Transform,
    /// The flags of an [`Orientation`].
    flags: u32,
    id: u8,
}

impl Placed<'_> {
    /// Where `eye` is, from the centre of the mesh, in list units shifted by [`FACING_SHIFT`].
    #[inline(always)]
    pub fn locate(&self, eye: Vec3) -> [i32; 3] {
        let Transform {
            position,
            rotation,
            scale,
        } = &self.transform;
        let ([x, y, z], [px, py, pz]) = (eye.to_bits(), position.to_bits());
        let mut eye = Vec3::from_bits([x.wrapping_sub(px), y.wrapping_sub(py), z.wrapping_sub(pz)]);
        if self.flags & Orientation::ROTATED != 0 {
            eye = Vec3::from_bits(rotation.rows.map(|axis| (axis.wide_dot(eye) >> 12) as i32));
        }
        let mut eye = eye.to_bits();
        if self.flags & Orientation::SCALED != 0 {
            eye = unscaled(eye, *scale);
        }
        let Mesh {
            pivot,
            bounds,
            shift,
            ..
        } = self.mesh;
        let along = |axis: usize| {
            let in_list = eye[axis].wrapping_sub(pivot[axis]) >> shift;
            in_list.wrapping_sub(bounds.centre[axis].into()) >> FACING_SHIFT
        };
        [along(0), along(1), along(2)]
    }
}

#[inline(never)]
fn unscaled(point: [i32; 3], scale: Vec3) -> [i32; 3] {
    let scale = scale.to_array();
    [0, 1, 2].map(|axis| {
        Fixed::from_bits(point[axis])
            .checked_div(scale[axis])
            .map_or(0, Fixed::to_bits)
    })
}

/// The tables that drawing reads, found once.
pub(super) struct Tables<'l> {
    pub level: &'l Level<'l>,
    objects: &'l [layout::Object],
    orientations: &'l [Orientation],
    pub meshes: &'l [Mesh],
    pub steps: &'l [layout::Step],
    details: &'l [Detail],
    clusters: &'l [Cluster],
    commands: &'l [u32],
}

impl<'l> Tables<'l> {
    pub fn new(level: &'l Level<'l>) -> Self {
        let data = level.data();
        Self {
            level,
            objects: data.table(Section::Objects),
            orientations: data.table(Section::Orientations),
            meshes: data.table(Section::Meshes),
            steps: data.table(Section::Steps),
            details: data.table(Section::Details),
            clusters: data.table(Section::Clusters),
            commands: data.table(Section::Commands),
        }
    }

    #[inline(always)]
    pub fn place(&self, piece: &Piece) -> Option<Placed<'l>> {
        let object = self.objects.get(piece.object.index())?;
        let is_moving = object.flags & layout::Object::MOVING != 0;
        let (transform, flags) = match is_moving.then(|| self.level.moved_to(piece.object)) {
            Some(Some(&transform)) => {
                let scaled = if transform.scale == Vec3::ONE {
                    0
                } else {
                    Orientation::SCALED
                };
                (transform, Orientation::ROTATED | scaled)
            }
            _ => {
                let orientation = self.orientations.get(usize::from(object.orientation))?;
                let transform = Transform {
                    position: Vec3::from_bits(object.position),
                    rotation: Mat3::from_bits(orientation.rotation),
                    scale: Vec3::from_bits(orientation.scale),
                };
                (transform, orientation.flags)
            }
        };
        Some(Placed {
            mesh: self.meshes.get(usize::from(piece.mesh))?,
            transform,
            flags,
            id: piece.slot as u8,
        })
    }

    /// From the coarsest to the finest.
    #[inline(always)]
    pub fn details_of(&self, mesh: &Mesh) -> &'l [Detail] {
        let rest = self
            .details
            .get(mesh.first_detail as usize..)
            .unwrap_or_default();
        rest.get(..mesh.details.into()).unwrap_or_default()
    }
}

/// What is left of the RAM.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub polygons: i32,
    pub vertices: i32,
}

impl Room {
    pub const ENDLESS: Self = Self {
        polygons: i32::MAX,
        vertices: i32::MAX,
    };

    /// This waits for the engine to catch up.
    #[inline(always)]
    pub fn measure(gpu: &mut impl Gpu, limit: RamCount) -> Self {
        let stored = gpu.ram_count();
        Self {
            polygons: i32::from(limit.polygons) - i32::from(stored.polygons),
            vertices: i32::from(limit.vertices) - i32::from(stored.vertices),
        }
    }

    /// Whether the polygons fit even if they all face the eye, and `clipped` of them are cut by
    /// every plane.
    #[inline(always)]
    pub fn holds(&self, polygons: u16, corners: u32, clipped: u16) -> bool {
        i32::from(polygons) <= self.polygons
            && corners as i32 + CLIPPED_VERTICES * i32::from(clipped) <= self.vertices
    }
}

pub(super) struct Painter<'p, G> {
    pub gpu: &'p mut G,
    tables: &'p Tables<'p>,
    options: &'p DrawOptions,
    /// The whole-numbered point near the eye that positions are sent from.
    origin: [i32; 3],
    /// The material that the engine has, its attributes and its flags.
    material: (u16, PolygonAttr, u16),
}

impl<'p, G: Gpu> Painter<'p, G> {
    /// Loads the camera so that tiles meet exactly. The caller saves the position matrix.
    ///
    /// The engine rounds each product of matrices, so two tiles would put the corner that they share
    /// on different pixels now and then, and open a crack. With the projection's scales moved into
    /// the position matrix, a tile that is turned by right angles and moved by whole units needs no
    /// rounding in x, y or w.
    pub fn begin(
        gpu: &'p mut G,
        tables: &'p Tables<'p>,
        options: &'p DrawOptions,
        camera: &Camera,
        anchor: Vec3,
    ) -> Self {
        let origin = anchor.to_bits().map(|bits| bits & !0xFFF);
        let mut position = camera.view;
        position.rows[3] = camera.view.transform_point(Vec3::from_bits(origin));
        let mut projection = camera.projection;
        let [x, y, z, w] = projection.rows;
        if [x.z, x.w, y.z, y.w] == [Fixed::ZERO; 4] {
            let part = |row: Vec4, z: Fixed| Vec3::new(row.x, row.y, z);
            let (zero, one) = (Fixed::ZERO, Fixed::ONE);
            position = position.then(&Mat4x3 {
                rows: [part(x, zero), part(y, zero), part(z, one), part(w, zero)],
            });
            let rest = |row: Vec4| Vec4::new(zero, zero, row.z, row.w);
            projection.rows = [
                Mat4::IDENTITY.rows[0],
                Mat4::IDENTITY.rows[1],
                rest(z),
                rest(w),
            ];
        }
        gpu.load_4x3(&camera.view);
        gpu.matrix_mode(MatrixMode::Position);
        gpu.load_4x3(&position);
        load_projection(gpu, &projection);
        Self {
            gpu,
            tables,
            options,
            origin,
            material: (u16::MAX, options.attr, 0),
        }
    }

    pub fn end(self, camera: &Camera) {
        load_projection(self.gpu, &camera.projection);
    }

    /// Draws a piece whose polygons fit `room` unless they are clipped. Returns whether all did.
    #[inline(always)]
    pub fn draw(
        &mut self,
        placed: &Placed,
        eye: Option<[i32; 3]>,
        detail: &Detail,
        room: Room,
    ) -> bool {
        let first = detail.first_cluster as usize;
        let clusters = self
            .tables
            .clusters
            .get(first..first + usize::from(detail.clusters));
        let is_tight = !room.holds(detail.polygons, detail.corners, detail.polygons);
        let facing = Facing::new(placed.mesh, eye, self.options.attr);
        self.push(placed);
        let (mut is_whole, mut last) = (true, None);
        let mut run = layout::Span::default();
        for cluster in clusters.unwrap_or_default() {
            if last != Some(cluster.material) {
                self.send(&mut run);
                self.set_material(cluster.material, placed, &facing);
                last = Some(cluster.material);
            }
            if facing.sees_only_backs(cluster, self.material.2) {
                continue;
            }
            if is_tight || run.end != cluster.commands.start {
                self.send(&mut run);
                let Cluster {
                    polygons, corners, ..
                } = *cluster;
                if is_tight
                    && !Room::measure(self.gpu, self.options.limit).holds(
                        polygons,
                        corners.into(),
                        polygons,
                    )
                {
                    is_whole = false;
                    continue;
                }
                run.start = cluster.commands.start;
            }
            run.end = cluster.commands.end;
        }
        self.send(&mut run);
        self.gpu.end();
        self.gpu.pop_matrix(PopCount::ONE);
        is_whole
    }

    #[inline(always)]
    fn push(
        &mut self,
        Placed {
            mesh,
            transform,
            flags,
            ..
        }: &Placed,
    ) {
        let position = transform.position.to_bits();
        let position =
            Vec3::from_bits([0, 1, 2].map(|axis| position[axis].wrapping_sub(self.origin[axis])));
        self.gpu.push_matrix();
        if flags & Orientation::ROTATED == 0 {
            self.gpu.translate(position);
        } else {
            self.gpu
                .multiply_4x3(&Mat4x3::new(transform.rotation, position));
        }
        if flags & Orientation::SCALED != 0 {
            self.gpu.scale(transform.scale);
        }
        if mesh.flags & Mesh::DISPLACED != 0 {
            self.gpu.translate(Vec3::from_bits(mesh.pivot));
            self.gpu.scale(Vec3::from_bits([1 << (12 + mesh.shift); 3]));
        }
    }

    /// Sends the clusters that have gathered.
    #[inline(always)]
    fn send(&mut self, run: &mut layout::Span) {
        if let Some(words @ [_, ..]) = run.of(self.tables.commands) {
            self.gpu.call(DisplayList::trusted(words));
        }
        run.start = run.end;
    }

    #[inline(always)]
    fn set_material(&mut self, index: u16, placed: &Placed, facing: &Facing) {
        if self.material.0 != index {
            self.load_material(index);
        }
        let (_, mut attr, flags) = self.material;
        if flags & layout::Material::SHELTERED_BACKS != 0
            && facing.may_see_backs
            && attr.faces() == Faces::Front
        {
            attr = attr.with_faces(Faces::Both);
        }
        if flags & layout::Material::TRANSLUCENT != 0 {
            // Translucent polygons blend only with those of other IDs.
            attr = attr.with_id(PolygonId::from_field(
                u32::from(placed.id) + 7 * u32::from(index),
            ));
        }
        self.gpu.polygon_attr(attr);
    }

    #[inline(never)]
    fn load_material(&mut self, index: u16) {
        let level = self.tables.level;
        let materials = level.data().table::<layout::Material>(Section::Materials);
        let Some(material) = materials.get(usize::from(index)) else {
            return;
        };
        let attr = combined(self.options.attr, PolygonAttr::from_bits(material.attr));
        self.material = (index, attr, material.flags);
        // A texture must not change within a list of polygons.
        self.gpu.end();
        self.gpu
            .diffuse_ambient(DiffuseAmbient::from_bits(material.colors[0]));
        self.gpu
            .specular_emission(SpecularEmission::from_bits(material.colors[1]));
        let [across, down] = TextureParams::from_bits(material.params).wrap();
        match level
            .textures
            .get(usize::from(material.texture))
            .map(TextureBinding::from)
        {
            Some(TextureBinding {
                params, palette, ..
            }) => {
                TextureBinding::new(params.with_wrap(across, down), palette).send(self.gpu);
            }
            None => self.gpu.texture_params(TextureParams::NONE),
        }
    }
}

fn load_projection(gpu: &mut impl Gpu, projection: &Mat4) {
    gpu.matrix_mode(MatrixMode::Projection);
    gpu.load_4x4(projection);
    gpu.matrix_mode(MatrixMode::PositionAndDirection);
}

fn combined(base: PolygonAttr, own: PolygonAttr) -> PolygonAttr {
    let lights = if own.lights() == Lights::NONE {
        Lights::NONE
    } else {
        base.lights()
    };
    let faces = if base.faces() == Faces::Front {
        own.faces()
    } else {
        base.faces()
    };
    let (alpha, factor) = (u32::from(base.alpha().get()), u32::from(own.alpha().get()));
    let alpha = (((alpha + 1) * (factor + 1) - 1) >> 5).max(alpha.min(1));
    base.with_lights(lights)
        .with_faces(faces)
        .with_alpha(Alpha::from_field(alpha))
}

/// The eye, as the clusters of one piece need it.
struct Facing {
    eye: [i32; 3],
    /// At least its distance. It is 0 if no cluster may be culled.
    distance: i32,
    /// The eye is below the mesh, or inside its box.
    may_see_backs: bool,
}

impl Facing {
    #[inline(always)]
    fn new(mesh: &Mesh, eye: Option<[i32; 3]>, attr: PolygonAttr) -> Self {
        let Some(eye) = eye else {
            return Self {
                eye: [0; 3],
                distance: 0,
                may_see_backs: true,
            };
        };
        let ([x, y, z], half) = (
            eye.map(i32::unsigned_abs),
            mesh.bounds
                .half
                .map(|half| (half as u32 >> FACING_SHIFT) + 1),
        );
        let is_inside = x <= half[0] && y <= half[1] && z <= half[2];
        let longest = x.max(y).max(z);
        let can_cull = longest < 1 << 21 && attr.faces() == Faces::Front;
        Self {
            eye,
            distance: if can_cull {
                ((x + y + z + longest) / 2 + 1) as i32
            } else {
                0
            },
            may_see_backs: is_inside || (eye[1] < 0 && y > half[1]),
        }
    }

    #[inline(always)]
    fn sees_only_backs(&self, cluster: &Cluster, material_flags: u16) -> bool {
        let shows_backs =
            self.may_see_backs && material_flags & layout::Material::SHELTERED_BACKS != 0;
        self.distance > 0 && !shows_backs && {
            let along = |axis: usize| i32::from(cluster.axis[axis]) * self.eye[axis];
            let ahead = along(0) + along(1) + along(2) + i32::from(cluster.spread) * self.distance;
            ahead < FACING_ONE * i32::from(cluster.plane)
        }
    }
}
