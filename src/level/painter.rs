//! Sends pieces of a level to the geometry engine, and never more than its RAM can hold.

use super::DrawOptions;
use super::facing::Facing;
use super::layout::{self, Detail, Mesh, Orientation, Section, Span};
use super::room::Room;
use super::sight::Sight;
use super::tables::{Placed, Tables};
use crate::gx::{
    Commands, DiffuseAmbient, DisplayList, Faces, Gpu, MatrixMode, MatrixSlot, PolygonAttr,
    PolygonId, SpecularEmission, TextureBinding, TextureParams, load_projection,
};
use crate::math::{Camera, Fixed, Mat3, Mat4, Mat4x3, Vec3, Vec4};

/// Each of the six clipping planes can add a vertex to a polygon.
const PLANES: u32 = 6;

/// A level of detail is chosen only if clipping could add this many vertices: the most for one
/// cluster, each of which is checked again as it is sent.
const LIKELY_CLIPPING: u32 = PLANES * 64;

/// With fewer polygons, finding the eye costs more than culling clusters saves.
const CULLED_POLYGONS: u16 = 40;

pub(super) struct Painter<'p, G> {
    gpu: &'p mut G,
    tables: &'p Tables<'p>,
    options: &'p DrawOptions,
    eye: Option<Vec3>,
    /// The whole-numbered point near the eye that positions are sent from.
    origin: [i32; 3],
    /// Where the matrix for that point is kept.
    slot: MatrixSlot,
    /// The RAM that is surely left. Measuring it stops the engine, so it is counted down until it
    /// seems to run out.
    room: Room,
    /// The material that the engine has, its attributes and its flags.
    material: (u16, PolygonAttr, u16),
    /// That material, and whether its backs are drawn, while its attributes hold for any piece.
    state: u32,
}

const NO_STATE: u32 = u32::MAX;

impl<'p, G: Gpu> Painter<'p, G> {
    /// Loads the camera so that tiles meet exactly. The caller saves the position matrix.
    ///
    /// The engine rounds each product of matrices, so two tiles would put the corner that they share
    /// on different pixels now and then, and open a crack. With the projection's scales moved into
    /// the position matrix, a tile that is turned by right angles and moved by whole units needs no
    /// rounding in x, y or w.
    pub fn begin(
        gpu: &'p mut G,
        slot: MatrixSlot,
        sight: &Sight,
        tables: &'p Tables<'p>,
        options: &'p DrawOptions,
    ) -> Self {
        let (camera, anchor) = (sight.meshes.camera(), sight.anchor());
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
        gpu.store_matrix(slot);
        Self {
            gpu,
            tables,
            options,
            eye: sight.eye,
            origin,
            slot,
            room: Room::NONE,
            material: (u16::MAX, options.attr, 0),
            state: NO_STATE,
        }
    }

    pub fn end(self, camera: &Camera) {
        load_projection(self.gpu, &camera.projection);
    }

    /// The RAM that is left. This waits for the engine to catch up.
    #[inline(never)]
    pub fn measure(&mut self) -> Room {
        self.room = Room::measure(self.gpu, self.options.limit);
        self.room
    }

    /// Draws a level of detail, whatever RAM is left.
    pub fn draw_unlimited(&mut self, placed: &Placed, level: usize, is_over_eye: bool) {
        self.room = Room::ENDLESS;
        self.draw(placed, level, 0, true, is_over_eye);
    }

    /// Draws the level of detail that is wanted, or the finest below it that leaves the vertices
    /// that are `needed_later`. Returns which that was, unless some of the piece is missing.
    #[inline(always)]
    pub fn draw(
        &mut self,
        placed: &Placed,
        mut level: usize,
        needed_later: u32,
        is_clipped: bool,
        is_over_eye: bool,
    ) -> Option<usize> {
        // The far plane is not tested for.
        let planes = if is_clipped { PLANES } else { 1 };
        let mut is_measured = false;
        let detail = loop {
            let detail = self
                .tables
                .details
                .get(placed.mesh.first_detail as usize + level)?;
            let (polygons, later) = (
                u32::from(detail.polygons),
                if level > 0 { needed_later } else { 0 },
            );
            let vertices = detail.corners + (planes * polygons).min(LIKELY_CLIPPING);
            if self
                .room
                .after(polygons + later / 4, vertices + later)
                .is_some()
            {
                break detail;
            }
            if core::mem::replace(&mut is_measured, true) {
                level = level.checked_sub(1)?;
            } else {
                self.measure();
            }
        };
        self.send_detail(placed, detail, planes, is_over_eye)
            .then_some(level)
    }

    /// Leaves these vertices, and polygons to match, out of the room until it is next measured.
    #[inline(always)]
    pub fn set_aside(&mut self, vertices: u32) {
        let room = self.measure().after(vertices / 3, vertices);
        self.room = room.unwrap_or(Room::NONE);
    }

    /// Draws the coarsest level of an unclipped piece, if it fits the room that is known to be
    /// left. Returns whether it did.
    #[inline(always)]
    pub fn draw_coarsest(&mut self, placed: &Placed, is_over_eye: bool) -> bool {
        let tables = self.tables;
        let Some(detail) = tables.details.get(placed.mesh.first_detail as usize) else {
            return false;
        };
        let polygons = u32::from(detail.polygons);
        let Some(room) = self.room.after(polygons, detail.corners + polygons) else {
            return false;
        };
        // Most have one cluster, of the same material as the last.
        if let Some(cluster) = tables.clusters.get(detail.first_cluster as usize)
            && detail.clusters == 1
            && self.state == u32::from(cluster.material) << 1 | u32::from(is_over_eye)
            && placed.orientation.flags & Orientation::TILTED == 0
        {
            self.room = room;
            self.place(placed);
            self.send(&mut { cluster.commands });
            self.gpu.end();
            return true;
        }
        self.send_unclipped(*placed, detail, is_over_eye)
    }

    #[inline(never)]
    fn send_unclipped(&mut self, placed: Placed, detail: &Detail, is_over_eye: bool) -> bool {
        self.send_detail(&placed, detail, 1, is_over_eye)
    }

    /// Returns whether all of it had room.
    #[inline(always)]
    fn send_detail(
        &mut self,
        placed: &Placed,
        detail: &Detail,
        planes: u32,
        is_over_eye: bool,
    ) -> bool {
        self.place(placed);
        let mut facing = Facing::unknown(is_over_eye || self.eye.is_none());
        if detail.polygons >= CULLED_POLYGONS || placed.orientation.flags & Orientation::TILTED != 0
        {
            facing = facing_of(placed, &self.eye, self.options.attr);
        }
        self.send_clusters(placed, detail, &facing, planes)
    }

    /// Returns whether all had room.
    #[inline(always)]
    fn send_clusters(
        &mut self,
        placed: &Placed,
        detail: &Detail,
        facing: &Facing,
        planes: u32,
    ) -> bool {
        let first = detail.first_cluster as usize;
        let clusters = self
            .tables
            .clusters
            .get(first..first + usize::from(detail.clusters));
        let (mut is_whole, mut run) = (true, Span::default());
        for cluster in clusters.unwrap_or_default() {
            let state = u32::from(cluster.material) << 1 | u32::from(facing.may_see_backs);
            if state != self.state {
                self.send(&mut run);
                self.set_material(cluster.material, placed.slot, facing.may_see_backs);
            }
            if facing.sees_only_backs(cluster) && self.material.1.faces() == Faces::Front {
                continue;
            }
            let polygons = u32::from(cluster.polygons);
            let vertices = u32::from(cluster.corners) + planes * polygons;
            let room = self.room.after(polygons, vertices);
            if room.is_none() || run.end != cluster.commands.start {
                self.send(&mut run);
                run = Span {
                    start: cluster.commands.start,
                    end: cluster.commands.start,
                };
            }
            match room.or_else(|| self.measure().after(polygons, vertices)) {
                Some(room) => (self.room, run.end) = (room, cluster.commands.end),
                None => is_whole = false,
            }
        }
        self.send(&mut run);
        self.gpu.end();
        is_whole
    }

    #[inline(always)]
    fn place(
        &mut self,
        &Placed {
            mesh,
            position,
            orientation,
            ..
        }: &Placed,
    ) {
        let along = |axis: usize| position[axis].wrapping_sub(self.origin[axis]);
        let position = Vec3::from_bits([along(0), along(1), along(2)]);
        self.gpu.restore_matrix(self.slot);
        if orientation.flags & Orientation::ROTATED == 0 {
            self.gpu.translate(position);
        } else {
            self.gpu.multiply_4x3(&Mat4x3::new(
                Mat3::from_bits(orientation.rotation),
                position,
            ));
        }
        if orientation.flags & Orientation::SCALED != 0 {
            self.gpu.scale(Vec3::from_bits(orientation.scale));
        }
        if mesh.flags & Mesh::DISPLACED != 0 {
            self.gpu.translate(Vec3::from_bits(mesh.pivot));
            self.gpu.scale(Vec3::from_bits([1 << (12 + mesh.shift); 3]));
        }
    }

    /// Sends the clusters that have gathered.
    #[inline(always)]
    fn send(&mut self, run: &mut Span) {
        if let Some(words @ [_, ..]) = run.of(self.tables.commands) {
            self.gpu.call(DisplayList::trusted(words));
        }
        run.start = run.end;
    }

    #[inline(never)]
    fn set_material(&mut self, index: u16, slot: u16, may_see_backs: bool) {
        if self.material.0 != index {
            self.load_material(index);
        }
        let (_, attr, flags) = &mut self.material;
        self.state = u32::from(index) << 1 | u32::from(may_see_backs);
        if *flags & layout::Material::SHELTERED_BACKS != 0
            && self.options.attr.faces() == Faces::Front
        {
            *attr = attr.with_faces(if may_see_backs {
                Faces::Both
            } else {
                Faces::Front
            });
        }
        if *flags & layout::Material::TRANSLUCENT != 0 {
            // Translucent polygons blend only with those of other IDs.
            *attr = attr.with_id(PolygonId::from_field(
                u32::from(slot) + 7 * u32::from(index),
            ));
            self.state = NO_STATE;
        }
        self.gpu.polygon_attr(*attr);
    }

    fn load_material(&mut self, index: u16) {
        let level = self.tables.level;
        let materials = level.data().table::<layout::Material>(Section::Materials);
        let Some(material) = materials.get(usize::from(index)) else {
            return;
        };
        let attr = self
            .options
            .attr
            .altered_by(PolygonAttr::from_bits(material.attr));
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

#[inline(never)]
fn facing_of(placed: &Placed, eye: &Option<Vec3>, attr: PolygonAttr) -> Facing {
    match eye.as_ref().and_then(|eye| placed.locate(eye)) {
        Some(eye) => Facing::new(placed.mesh, eye, attr.faces() == Faces::Front),
        None => Facing::unknown(true),
    }
}
