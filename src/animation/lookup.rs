//! Finds clips, joints and nodes by name, at compile time or in the game.

use super::layout::{ClipRecord, Table};
use super::{AnimatedData, Clip, Joint, Names, Nodes, UnknownName};

impl<'a> AnimatedData<'a> {
    /// The clip of this name.
    ///
    /// # Panics
    ///
    /// If there is none, with a list of those that there are. In a constant, that is a compile
    /// error. [`find_clip`](Self::find_clip) returns an error instead.
    #[track_caller]
    pub const fn clip(&self, name: &str) -> Clip {
        match self.find_clip(name) {
            Ok(clip) => clip,
            Err(error) => error.panic(),
        }
    }

    /// The joint of this name.
    ///
    /// # Panics
    ///
    /// As [`clip`](Self::clip) does.
    #[track_caller]
    pub const fn joint(&self, name: &str) -> Joint {
        match self.find_joint(name) {
            Ok(joint) => joint,
            Err(error) => error.panic(),
        }
    }

    /// The node of this name, to hide or show.
    ///
    /// # Panics
    ///
    /// As [`clip`](Self::clip) does.
    #[track_caller]
    pub const fn node(&self, name: &str) -> Nodes {
        match self.find_node(name) {
            Ok(node) => node,
            Err(error) => error.panic(),
        }
    }

    /// The clip of this name, or an error that lists those that there are.
    pub const fn find_clip<'n>(&self, name: &'n str) -> Result<Clip, UnknownName<'n>>
    where
        'a: 'n,
    {
        match find("clip", name, self.clip_names(), "") {
            Ok(index) => Ok(self.clip_at(index)),
            Err(error) => Err(error),
        }
    }

    /// The joint of this name, or an error that lists those that there are.
    pub const fn find_joint<'n>(&self, name: &'n str) -> Result<Joint, UnknownName<'n>>
    where
        'a: 'n,
    {
        const ADVICE: &str =
            " (the converter drops joints that do nothing, unless its options name them)";
        match find("joint", name, self.joint_names(), ADVICE) {
            Ok(index) => Ok(Joint(index as u8)),
            Err(error) => Err(error),
        }
    }

    /// The node of this name, or an error that lists those that there are.
    pub const fn find_node<'n>(&self, name: &'n str) -> Result<Nodes, UnknownName<'n>>
    where
        'a: 'n,
    {
        match find("node", name, self.node_names(), "") {
            Ok(index) => Ok(Nodes(1 << index)),
            Err(error) => Err(error),
        }
    }

    /// Every clip, in the order of [`clip_names`](Self::clip_names).
    pub fn clips(&self) -> impl ExactSizeIterator<Item = Clip> + Clone + '_ {
        (0..self.tables.clips().len()).map(|index| self.clip_at(index))
    }

    /// The names of the clips.
    pub const fn clip_names(&self) -> Names<'a> {
        Names(self.tables.words(Table::ClipNames))
    }

    /// The names of the joints.
    pub const fn joint_names(&self) -> Names<'a> {
        Names(self.tables.words(Table::JointNames))
    }

    /// The names of the nodes that can be hidden.
    pub const fn node_names(&self) -> Names<'a> {
        Names(self.tables.words(Table::NodeNames))
    }

    const fn clip_at(&self, index: usize) -> Clip {
        Clip {
            index: index as u16,
            loops: true,
            duration: ClipRecord::from_words(&self.tables.clips()[index]).duration,
        }
    }
}

const fn find<'n>(
    kind: &'static str,
    name: &'n str,
    known: Names<'n>,
    advice: &'static str,
) -> Result<usize, UnknownName<'n>> {
    match Names(known.0).index_of(name) {
        Some(index) => Ok(index),
        None => Err(UnknownName {
            kind,
            name,
            known,
            advice,
        }),
    }
}
