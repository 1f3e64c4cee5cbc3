//! Frames and lights a mesh of any size. The viewer ROM and `ndsgx render` both draw with it.

use nds_gx::animation::{AnimatedData, AnimatedMesh, AnimationError, Clip, Pose};
use nds_gx::mesh::MeshError;
use nds_gx::prelude::*;

pub const SETTINGS: RenderSettings = RenderSettings::DEFAULT
    .with_clear_color(Rgb15::new(6, 7, 10))
    .with_anti_aliasing(true);

pub const ATTR: PolygonAttr = PolygonAttr::OPAQUE.with_lights(Lights::L0.with(LightId::L1));

/// About the radius that every mesh is scaled to. It is large, so that its matrices are precise.
const RADIUS: Fixed = fx!(16);

/// A block for each of as many textures as VRAM is likely to hold.
pub const MAX_BLOCKS: usize = 1024;

/// The most textures that the viewer ROM has handles for.
pub const MAX_TEXTURES: usize = 256;

/// What the tool hands to the viewer.
pub struct Request<'a> {
    #[allow(dead_code, reason = "only the ROM reads it")]
    pub is_measuring: bool,
    pub clip: Option<usize>,
    /// A clip to mix into every pose.
    pub blend: Option<usize>,
    /// In frames. With one, the clip starts paused.
    pub time: Option<Fixed>,
    pub mesh: &'a [u32],
    /// For a mesh that leaves its textures to the game, a texture file of their size.
    pub stand_in: &'a [u32],
}

/// A mesh that is ready to draw, and its animation if it has one.
pub struct Exhibit<'a> {
    pub mesh: Mesh<'a>,
    pub animated: Option<AnimatedMesh<'a>>,
    blend: Option<Clip>,
}

impl<'a> Request<'a> {
    /// `u32::MAX` stands for no clip or no time.
    pub fn parse(words: &'a [u32]) -> Option<Self> {
        let (&[is_measuring, clip, blend, time, length], rest) = words.split_first_chunk()?;
        let (mesh, stand_in) = rest.split_at_checked(length as usize)?;
        Some(Self {
            is_measuring: is_measuring != 0,
            clip: (clip != u32::MAX).then_some(clip as usize),
            blend: (blend != u32::MAX).then_some(blend as usize),
            time: (time != u32::MAX).then_some(Fixed::from_bits(time as i32)),
            mesh,
            stand_in,
        })
    }

    /// Loads the mesh's textures, or else the stand-in for each.
    pub fn load_textures<T: FromIterator<Texture<'a>>, const BLOCKS: usize>(
        &self,
        vram: &'a Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<T, MeshError> {
        let data = MeshData::parse(self.mesh)?;
        let stand_in = TextureData::parse(self.stand_in).ok();
        let stand_in = stand_in
            .map(|texture| vram.load(gpu, texture))
            .transpose()?;
        let load = |index| match data.texture(index) {
            Some(texture) => Ok(vram.load(gpu, texture)?),
            None => stand_in
                .clone()
                .ok_or(MeshError::TextureNotIncluded { index }),
        };
        (0..data.texture_sizes().len()).map(load).collect()
    }

    pub fn exhibit(&self, textures: &'a [Texture<'a>]) -> Result<Exhibit<'a>, AnimationError> {
        let data = MeshData::parse(self.mesh)?;
        let animated = match AnimatedData::new(data) {
            Ok(data) => Some(data.with_borrowed_textures(textures)?),
            Err(AnimationError::NotAnimated) => None,
            Err(error) => return Err(error),
        };
        let mesh = data.with_borrowed_textures(textures)?;
        let blend = animated.as_ref().zip(self.blend);
        let blend = blend.and_then(|(mesh, index)| mesh.data().clips().nth(index));
        Ok(Exhibit {
            mesh,
            animated,
            blend,
        })
    }
}

impl Exhibit<'_> {
    pub fn clip(&self, index: usize) -> Option<Clip> {
        self.animated.as_ref()?.data().clips().nth(index)
    }

    #[inline(always)]
    pub fn pose(&self, clip: Clip, time: Fixed) -> Pose {
        match self.blend {
            Some(other) => Pose::at(clip, time).with_blend(&Pose::at(other, time), fx!(0.5)),
            None => Pose::at(clip, time),
        }
    }

    /// The box that holds a clip and any that is mixed in, or the mesh at rest.
    pub fn range_cube(&self, clip: Option<Clip>) -> RangeCube {
        match self.animated.as_ref().zip(clip) {
            Some((mesh, clip)) => {
                let cube = |clip| mesh.data().range_cube(&Pose::at(clip, Fixed::ZERO));
                cube(clip).union(&cube(self.blend.unwrap_or(clip)))
            }
            None => self.mesh.data().range_cube(),
        }
    }

    /// The box to look at. It is the same for all clips but those that wander off.
    pub fn subject(&self, clip: Option<Clip>) -> RangeCube {
        let (rest, moving) = (self.range_cube(None), self.range_cube(clip));
        let room = RangeCube::around(rest.center(), Vec3::splat(radius_of(&rest)));
        if room.union(&moving) == room {
            rest
        } else {
            moving
        }
    }

    /// Without a pose, it is drawn as a plain mesh.
    pub fn draw(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        pose: Option<&Pose>,
        transform: &Transform,
    ) {
        match self.animated.as_ref().zip(pose) {
            Some((mesh, pose)) => mesh.draw_with(frame, attr, camera, pose, transform),
            None => self.mesh.draw_with(frame, attr, camera, transform),
        }
    }
}

fn radius_of(cube: &RangeCube) -> Fixed {
    (cube.max() - cube.center()).length()
}

/// A box at the origin, and a camera that circles it.
pub struct Turntable {
    pub transform: Transform,
    radius: Fixed,
    pub turn: Angle,
    pub tilt: Angle,
    /// In radii.
    pub distance: Fixed,
}

impl Turntable {
    pub fn new(cube: &RangeCube) -> Self {
        let mut turntable = Self {
            transform: Transform::IDENTITY,
            radius: RADIUS,
            turn: Angle::from_degrees(35),
            tilt: Angle::from_degrees(25),
            distance: fx!(2.9),
        };
        turntable.look_at(cube);
        turntable
    }

    pub fn look_at(&mut self, cube: &RangeCube) {
        let radius = radius_of(cube);
        let scale = (RADIUS / radius).max(Fixed::EPSILON);
        self.transform = Transform::at(-cube.center() * scale).with_scale(Vec3::splat(scale));
        self.radius = radius * scale;
    }

    /// Gives the frame the lights and the camera.
    pub fn set_up(&self, frame: &mut Frame<impl Sink>) -> Camera {
        // Set before the camera, the lights go round with it.
        frame.set_view(&Mat4x3::IDENTITY);
        frame.set_light(LightId::L0, normal!(2, -3, -3), Rgb15::gray(25));
        frame.set_light(LightId::L1, normal!(-3, 1, -2), Rgb15::new(8, 9, 11));
        let camera = self.camera();
        frame.set_camera(&camera);
        camera
    }

    fn camera(&self) -> Camera {
        let rotation = Mat3::from_rotation_y(-self.turn) * Mat3::from_rotation_x(self.tilt);
        let distance = self.radius * self.distance;
        let near = (distance - self.radius).max(self.radius / 16) / 2;
        let projection =
            Camera::perspective(Angle::from_degrees(40), near, distance + self.radius * 2)
                .projection;
        Camera::new(
            projection,
            Mat4x3::new(rotation, Vec3::new(Fixed::ZERO, Fixed::ZERO, -distance)),
        )
    }
}
