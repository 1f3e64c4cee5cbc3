//! Draws a mesh, without the clusters that the hardware would drop anyway.

use super::layout::{CLUSTER_WORDS, ClusterRecord, Span};
use super::{Mesh, Part};
use crate::cull::{Containment, ViewVolume, Viewpoint};
use crate::gx::{Commands, Faces, Frame, PolygonAttr, Sink, TextureBinding};
use crate::math::{Camera, Mat4x3, Transform};

impl Mesh<'_> {
    /// Draws the mesh at `transform` in the world of `camera`, lit by the first light.
    ///
    /// Clusters that are out of view or face away are not sent. That never changes the picture.
    ///
    /// `camera` is the one that the frame was last given. The mesh is placed from its view, not
    /// from any open [`Frame::with_transform`]. The frame keeps the last part's material and
    /// texture.
    #[inline]
    pub fn draw(&self, frame: &mut Frame<impl Sink>, camera: &Camera, transform: &Transform) {
        self.draw_with(frame, PolygonAttr::LIT, camera, transform);
    }

    /// Like [`draw`](Self::draw), with other lights, fog, an ID, or an alpha to fade by.
    /// [`Part::attr`] says how each material alters `attr`.
    pub fn draw_with(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        transform: &Transform,
    ) {
        // The hardware is given this very product, so the culler sees the matrix that it has.
        let transform = self.data.list_transform(transform);
        let unscaled = transform.unscaled().then(&camera.view);
        let clip = Mat4x3::from_scale(transform.scale)
            .then(&unscaled)
            .then_project(&camera.projection);
        let volume = ViewVolume::from_clip_matrix(&clip);
        let volume = match volume.classify(&self.data.list_cube()) {
            Containment::Outside => return,
            Containment::Crossing => Some(&volume),
            Containment::Inside => None,
        };
        let viewpoint = Viewpoint::from_clip_matrix(&clip);
        let place = |sink: &mut _| {
            Commands::load_4x3(sink, &unscaled);
            Commands::scale(sink, transform.scale);
        };
        frame.scope(place, |frame| {
            for part in self.data.parts() {
                let attr = part.attr(attr);
                let viewpoint = (attr.faces() == Faces::Front).then_some(&viewpoint);
                self.draw_runs(
                    frame,
                    &part,
                    attr,
                    Runs {
                        rest: part.records(),
                        volume,
                        viewpoint,
                    },
                );
            }
        });
    }

    /// Sends the whole mesh, at `transform` in the frame's current space.
    ///
    /// This takes the least of the CPU for a small mesh that a
    /// [`Hierarchy`](crate::cull::Hierarchy) has already found visible, and it nests in scopes.
    pub fn draw_unculled(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        transform: &Transform,
    ) {
        frame.with_transform(&self.data.list_transform(transform), |frame| {
            for part in self.data.parts() {
                self.begin_part(frame, &part, part.attr(attr));
                frame.call(part.list());
                frame.unchecked().end();
            }
        });
    }

    /// Finds each run while DMA sends the one before.
    fn draw_runs(
        &self,
        frame: &mut Frame<impl Sink>,
        part: &Part,
        attr: PolygonAttr,
        mut runs: Runs,
    ) {
        let Some(mut run) = runs.next() else { return };
        self.begin_part(frame, part, attr);
        while let Some(next) = frame.call_during(self.data.list(run), || runs.next()) {
            run = next;
        }
        frame.unchecked().end();
    }

    fn begin_part(&self, frame: &mut Frame<impl Sink>, part: &Part, attr: PolygonAttr) {
        frame.set_polygon_attr(attr);
        frame.set_material(part.material());
        match part.texture().and_then(|index| self.textures.get(index)) {
            Some(texture) => {
                let (binding, [across, down]) = (TextureBinding::from(texture), part.wrap());
                frame.set_texture(TextureBinding::new(
                    binding.params.with_wrap(across, down),
                    binding.palette,
                ));
            }
            None => frame.clear_texture(),
        }
    }
}

/// The commands of a part's visible clusters, with neighbours joined into one transfer.
struct Runs<'a> {
    rest: &'a [[u32; CLUSTER_WORDS]],
    /// Left out when the whole mesh is in view.
    volume: Option<&'a ViewVolume>,
    /// Left out when back faces are drawn.
    viewpoint: Option<&'a Viewpoint>,
}

impl Runs<'_> {
    fn is_visible(&self, cluster: &ClusterRecord) -> bool {
        self.volume
            .is_none_or(|volume| volume.is_visible(&cluster.cube.unpack()))
            && self
                .viewpoint
                .is_none_or(|viewpoint| !cluster.cone.faces_away(viewpoint))
    }
}

impl Iterator for Runs<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let mut run: Option<Span> = None;
        while let Some(record) = self.rest.split_off_first() {
            let cluster = ClusterRecord::from_words(record);
            if self.is_visible(&cluster) {
                run.get_or_insert(cluster.commands).end = cluster.commands.end;
            } else if run.is_some() {
                break;
            }
        }
        run
    }
}
