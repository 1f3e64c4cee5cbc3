//! A mesh file and the pose to show it in.

use anyhow::{Context, Result, anyhow, bail, ensure};
use nds_gx::animation::{AnimatedData, AnimationError, Clip};
use nds_gx::gx::{Frame, Gpu, PolygonAttr, Recorder, TextureFormat};
use nds_gx::math::{Fixed, Transform};
use nds_gx::mesh::MeshData;
use nds_gx::reference::Reference;
use nds_gx::texture::{TextureData, Vram, texel_words};

use super::turntable::{ATTR, Exhibit, MAX_BLOCKS, MAX_TEXTURES, Request, SETTINGS, Turntable};
use super::{Moment, obj};

/// A checked mesh file, and a clip and a time that it has.
pub struct Show<'a> {
    mesh: &'a [u32],
    clip: Option<usize>,
    blend: Option<usize>,
    time: Option<Fixed>,
    stand_in: Vec<u32>,
}

impl<'a> Show<'a> {
    pub fn new(mesh: &'a [u32], moment: &Moment) -> Result<Self> {
        let data = MeshData::parse(mesh)?;
        let count = data.texture_sizes().len();
        ensure!(
            count <= MAX_TEXTURES,
            "it has {count} textures, and {MAX_TEXTURES} can be shown"
        );
        let mut show = Self {
            mesh,
            clip: None,
            blend: None,
            time: None,
            stand_in: stand_in(&data)?,
        };
        match (AnimatedData::new(data), &moment.clip) {
            (Ok(_) | Err(AnimationError::NotAnimated), None) => {}
            (Ok(data), Some(name)) => {
                let find = |name: &String| data.find_clip(name).map_err(|error| anyhow!("{error}"));
                let index = |clip: Clip| data.clips().position(|known| known == clip);
                let clip = find(name)?;
                show.clip = index(clip);
                show.blend = moment.blend.as_ref().map(find).transpose()?.and_then(index);
                show.time = moment.time.map(|seconds| frames(seconds, clip));
            }
            (Err(AnimationError::NotAnimated), Some(name)) => {
                bail!("the model has no clip `{name}`; it has none that moves it")
            }
            (Err(error), _) => return Err(error.into()),
        }
        Ok(show)
    }

    /// Draws the viewer's first frame.
    pub fn draw(&self, gpu: &mut Reference) -> Result<()> {
        self.with_exhibit(gpu, |gpu, exhibit, moment| {
            let turntable = Turntable::new(&exhibit.subject(moment.map(|(clip, _)| clip)));
            gpu.set_settings(&SETTINGS);
            gpu.draw(|frame| {
                let (camera, pose) = (
                    turntable.set_up(frame),
                    moment.map(|(clip, time)| exhibit.pose(clip, time)),
                );
                exhibit.draw(frame, ATTR, &camera, pose.as_ref(), &turntable.transform);
            });
        })
    }

    /// The polygons that the run-time code sends for the pose, in the model's units.
    pub fn to_obj(&self) -> Result<String> {
        let mut recorder = Recorder::new(Vec::new());
        self.with_exhibit(&mut Reference::new(), |_, exhibit, moment| {
            let (frame, attr) = (&mut Frame::new(&mut recorder), PolygonAttr::LIT);
            match exhibit
                .animated
                .as_ref()
                .zip(moment.map(|(clip, time)| exhibit.pose(clip, time)))
            {
                Some((mesh, pose)) => mesh.draw_unculled(frame, attr, &pose, &Transform::IDENTITY),
                None => exhibit
                    .mesh
                    .draw_unculled(frame, attr, &Transform::IDENTITY),
            }
        })?;
        Ok(obj::of_list(recorder.list()?))
    }

    /// What the viewer ROM finds after its code.
    pub fn to_payload(&self, is_measuring: bool) -> Vec<u8> {
        self.request(is_measuring)
            .into_iter()
            .flat_map(u32::to_le_bytes)
            .collect()
    }

    fn request(&self, is_measuring: bool) -> Vec<u32> {
        let header = [
            u32::from(is_measuring),
            self.clip.map_or(u32::MAX, |index| index as u32),
            self.blend.map_or(u32::MAX, |index| index as u32),
            self.time.map_or(u32::MAX, |time| time.to_bits() as u32),
            self.mesh.len() as u32,
        ];
        [&header, self.mesh, &self.stand_in].concat()
    }

    fn with_exhibit(
        &self,
        gpu: &mut Reference,
        work: impl FnOnce(&mut Reference, &Exhibit, Option<(Clip, Fixed)>),
    ) -> Result<()> {
        let (words, vram) = (self.request(false), Vram::<MAX_BLOCKS>::with_capacity());
        let request = Request::parse(&words).expect("this is the form that it reads");
        let textures: Vec<_> = request.load_textures(&vram, gpu)?;
        let exhibit = request.exhibit(&textures)?;
        let clip = request.clip.and_then(|index| exhibit.clip(index));
        work(
            gpu,
            &exhibit,
            clip.map(|clip| (clip, request.time.unwrap_or_default())),
        );
        Ok(())
    }
}

/// A time past the clip's end is its end, as in glTF.
fn frames(seconds: f64, clip: Clip) -> Fixed {
    let rate = f64::from(Clip::FRAMES_PER_SECOND);
    let end = clip.duration().to_f64() / rate;
    if seconds > end + 0.001 {
        eprintln!("note: the clip ends at {end:.3} seconds, so this is its last pose");
    }
    Fixed::new(seconds.min(end) * rate)
}

/// The file of a chequered texture, if the mesh leaves its own to the game.
fn stand_in(mesh: &MeshData) -> Result<Vec<u32>> {
    /// White and light grey.
    const PALETTE: [u32; 2] = [0x6318_7FFF, 0];
    let mut sizes = mesh.texture_sizes().enumerate();
    let Some((_, [width, height])) = sizes.find(|&(index, _)| mesh.texture(index).is_none()) else {
        return Ok(Vec::new());
    };
    let format = TextureFormat::Palette4;
    let is_sound = [width, height].iter().all(|side| (8..=1024).contains(side));
    let count = if is_sound {
        texel_words(format, width, height)
    } else {
        0
    };
    let shade = |texel: u32| (texel % width / 8 + texel / width / 8) % 2;
    let word = |index: u32| {
        (0..16).fold(0, |word, place| {
            word | shade(16 * index + place) << (2 * place)
        })
    };
    let texels: Vec<u32> = (0..count as u32).map(word).collect();
    let texture = TextureData::try_new(format, width, height, &texels, &PALETTE);
    let texture =
        texture.with_context(|| format!("the mesh asks for a {width}x{height} texture"))?;
    Ok(texture.file_words().collect())
}
