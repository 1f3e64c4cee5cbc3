//! Finds the clusters of a part that the hardware might store something of.

use core::cell::OnceCell;

use super::layout::{NODE_WORDS, NodeRecord, Span};
use crate::cull::{Containment, NormalCone, RangeCube, ViewVolume, Viewpoint};
use crate::math::Mat4;

/// The view, in the space of a mesh's lists.
pub(super) struct ListView {
    clip: Mat4,
    volume: ViewVolume,
    /// Left until a cone needs it, since it costs as much as sending forty polygons.
    viewpoint: OnceCell<Viewpoint>,
    mesh: Containment,
}

impl ListView {
    #[inline]
    pub fn new(clip: Mat4, mesh: &RangeCube) -> Self {
        let volume = ViewVolume::from_clip_matrix(&clip);
        Self {
            clip,
            mesh: volume.classify(mesh),
            volume,
            viewpoint: OnceCell::new(),
        }
    }

    #[inline]
    pub fn shows_mesh(&self) -> bool {
        self.mesh.is_visible()
    }

    /// The commands of the visible clusters among `nodes`, with neighbours joined into one span.
    #[inline]
    pub fn runs<'a>(&'a self, nodes: &'a [[u32; NODE_WORDS]], hides_backs: bool) -> Runs<'a> {
        let inside_until = if self.mesh == Containment::Inside {
            0
        } else {
            usize::MAX
        };
        Runs {
            view: self,
            rest: nodes,
            inside_until,
            hides_backs,
        }
    }

    #[inline]
    fn sees_only_backs(&self, cone: &NormalCone) -> bool {
        *cone != NormalCone::ANY
            && cone.faces_away(
                self.viewpoint
                    .get_or_init(|| Viewpoint::from_clip_matrix(&self.clip)),
            )
    }
}

pub(super) struct Runs<'a> {
    view: &'a ListView,
    rest: &'a [[u32; NODE_WORDS]],
    /// Nodes are known to be inside the view until only this many are left.
    inside_until: usize,
    hides_backs: bool,
}

impl Runs<'_> {
    /// Whether the node just taken is in view. If it is not, its descendants are taken too.
    #[inline]
    fn enter(&mut self, node: &NodeRecord) -> bool {
        if self.rest.len() >= self.inside_until {
            return true;
        }
        let beyond = self
            .rest
            .get(node.descendants as usize..)
            .unwrap_or_default();
        match self.view.volume.classify(&node.cube.unpack()) {
            Containment::Outside => {
                self.rest = beyond;
                return false;
            }
            Containment::Crossing => {}
            Containment::Inside => self.inside_until = beyond.len(),
        }
        true
    }
}

impl Iterator for Runs<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let mut run: Option<Span> = None;
        while let Some(words) = self.rest.split_off_first() {
            let node = NodeRecord::from_words(words);
            if self.enter(&node) && !(self.hides_backs && self.view.sees_only_backs(&node.cone())) {
                if node.is_cluster() {
                    run.get_or_insert(node.commands).end = node.commands.end;
                }
            } else if run.is_some() {
                break;
            }
        }
        run
    }
}
