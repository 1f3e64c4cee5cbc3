//! The skeleton that both kinds of MD5 file list.

use super::tokens::Tokens;
use crate::mesh::error::Error;
use crate::mesh::read::text::excerpt;
use crate::mesh::scene::{Node, Transform, Trs, unit_quaternion};
use crate::mesh::vector::Vector;

/// A corner names its joints in 16 bits.
const MAX_JOINTS: usize = 1 << 16;

/// How a joint's line starts.
pub(super) struct Link {
    pub name: String,
    pub parent: Option<usize>,
    pub line: usize,
}

impl Link {
    pub fn parse(tokens: &mut Tokens) -> Result<Self, Error> {
        Ok(Self {
            name: tokens.word()?.to_owned(),
            parent: tokens.integer()?.try_into().ok(),
            line: tokens.line,
        })
    }
}

/// A position and a rotation, as the file's six numbers give them.
#[derive(Clone, Copy)]
pub(super) struct Placement(pub [f64; 6]);

impl Placement {
    pub fn parse(tokens: &mut Tokens) -> Result<Self, Error> {
        let ([x, y, z], [i, j, k]) = (tokens.tuple()?, tokens.tuple()?);
        Ok(Self([x, y, z, i, j, k]))
    }

    /// Within the parent. The quaternion's fourth part is left out, and is never positive.
    pub fn trs(self) -> Trs {
        let [x, y, z, i, j, k] = self.0;
        let w = -(1.0 - i * i - j * j - k * k).max(0.0).sqrt();
        Trs {
            translation: Vector([x, y, z]),
            rotation: unit_quaternion([i, j, k, w]).unwrap_or(Trs::IDENTITY.rotation),
            scale: Vector::ONE,
        }
    }

    /// Within the model, with a quarter turn about X that makes Y up, as Blender's glTF has it.
    pub fn upright(self) -> Trs {
        let trs = self.trs();
        let (Vector([x, y, z]), [i, j, k, w]) = (trs.translation, trs.rotation);
        Trs {
            translation: Vector([x, z, -y]),
            rotation: [i - w, j + k, k - j, w + i].map(|part| part * 0.5f64.sqrt()),
            ..trs
        }
    }
}

/// Makes a node of each joint, depth first, and returns them with each joint's place among them.
/// `local` gives a joint's transform within its parent.
pub(super) fn tree(
    tokens: &Tokens,
    links: &[&Link],
    local: impl Fn(usize) -> Trs,
) -> Result<(Vec<Node>, Vec<usize>), Error> {
    let count = links.len();
    if !(1..=MAX_JOINTS).contains(&count) {
        let cause = format!("a skeleton has from 1 to {MAX_JOINTS} joints, not {count}");
        return Err(Error::in_file(tokens.file, cause));
    }
    let fault = |link: &Link, cause: &str| {
        tokens.error_at(
            link.line,
            format!("joint `{}` {cause}", excerpt(&link.name)),
        )
    };
    let (mut children, mut pending) = (vec![Vec::new(); count], Vec::new());
    for (joint, link) in links.iter().enumerate().rev() {
        match link.parent {
            None => pending.push(joint),
            Some(parent) if parent < count => children[parent].push(joint),
            Some(parent) => {
                let cause =
                    format!("has parent {parent}, which is out of range: there are {count}");
                return Err(fault(link, &cause));
            }
        }
    }
    let (mut nodes, mut places) = (Vec::new(), vec![None; count]);
    while let Some(joint) = pending.pop() {
        let Link { name, parent, .. } = links[joint];
        places[joint] = Some(nodes.len());
        nodes.push(Node {
            name: match name.as_str() {
                "" => format!("joints[{joint}]"),
                name => name.to_owned(),
            },
            parent: parent.and_then(|parent| places[parent]),
            transform: Transform::Trs(local(joint)),
            ..Node::default()
        });
        pending.append(&mut children[joint]);
    }
    let in_cycle = |link| {
        fault(
            link,
            "hangs from a cycle of parents: joints must form a tree",
        )
    };
    let places = places.into_iter().zip(links);
    let places = places.map(|(place, &link)| place.ok_or_else(|| in_cycle(link)));
    Ok((nodes, places.collect::<Result<_, _>>()?))
}
