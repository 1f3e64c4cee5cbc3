//! The names by which an artist gives collision shapes, and leaves objects out.

use std::collections::{HashMap, HashSet};

use crate::mesh::scene::{Node, Property, Scene};
use crate::mesh::simplify::split_level_name;

/// What a node's faces are to collision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// They are not solid, or a shape stands for them.
    None,
    /// They are solid, simplified.
    Own,
    /// They are an artist's shape, which belongs to this node.
    ShapeOf(usize),
}

/// Whether a node is only for collision, and so is not drawn.
pub(crate) fn is_shape(scene: &Scene, node: usize) -> bool {
    let node = &scene.nodes[node];
    node.mesh.is_some() && shape_subject(&node.name).is_some()
}

/// The role of every node. `has_faces` says which are being converted.
pub(crate) fn roles(scene: &Scene, has_faces: impl Fn(usize) -> bool) -> Vec<Role> {
    let nodes = 0..scene.nodes.len();
    let by_name: HashMap<&str, usize> = nodes
        .clone()
        .rev()
        .map(|node| (scene.nodes[node].name.as_str(), node))
        .collect();
    let mut roles = vec![Role::Own; nodes.len()];
    let (mut is_replaced, mut all_replaced) = (vec![false; nodes.len()], false);
    for node in nodes.clone().filter(|&node| has_faces(node)) {
        let Some((stem, copy)) = shape_subject(&scene.nodes[node].name) else {
            continue;
        };
        let parent = scene.nodes[node].parent;
        let is_subject = |&parent: &usize| {
            let named = split_copy_number(&scene.nodes[parent].name).0 == stem;
            named || stem.is_empty() || scene.nodes[parent].mesh.is_some()
        };
        // Unreal numbers the shapes of one object: UCX_table_01.
        let unnumbered = stem
            .trim_end_matches(|letter: char| letter.is_ascii_digit())
            .strip_suffix('_');
        let names = [&format!("{stem}{copy}"), stem, unnumbered.unwrap_or(stem)];
        let subject = parent
            .filter(is_subject)
            .or_else(|| names.iter().find_map(|name| by_name.get(name).copied()));
        match subject {
            Some(subject) => is_replaced[subject] = true,
            None => all_replaced |= stem.is_empty(),
        }
        roles[node] = Role::ShapeOf(subject.unwrap_or(node));
    }

    let levels = || scene.nodes.iter().map(|node| split_level_name(&node.name));
    let finest: HashSet<&str> = levels()
        .filter_map(|(name, level)| (level == 0).then_some(name))
        .collect();
    let is_coarser: Vec<bool> = levels()
        .map(|(name, level)| level > 0 && finest.contains(name))
        .collect();

    // A parent comes before its children.
    let (mut is_left_out, mut covers_children) =
        (vec![false; nodes.len()], vec![false; nodes.len()]);
    for (index, node) in scene.nodes.iter().enumerate() {
        is_left_out[index] = is_marked_out(node)
            || is_coarser[index]
            || node.parent.is_some_and(|parent| is_left_out[parent]);
        let is_covered = node
            .parent
            .map_or(all_replaced, |parent| covers_children[parent]);
        covers_children[index] = is_covered || is_replaced[index] && node.mesh.is_none();
        if is_left_out[index]
            || !has_faces(index)
            || roles[index] == Role::Own && (is_covered || is_replaced[index])
        {
            roles[index] = Role::None;
        }
    }
    roles
}

fn is_marked_out(node: &Node) -> bool {
    let name = split_copy_number(&node.name).0;
    let is_off = matches!(
        node.properties.get("collision"),
        Some(Property::Flag(false) | Property::Integer(0) | Property::Number(0.0))
    );
    is_off
        || ["nocollision", "no_collision"]
            .iter()
            .any(|word| before_last_word(name, word).is_some())
}

/// For a shape, the name of what it stands for, and Blender's number of the copy.
fn shape_subject(name: &str) -> Option<(&str, &str)> {
    let (name, copy) = split_copy_number(name);
    let stem = name
        .strip_prefix("UCX_")
        .or_else(|| before_last_word(name, "collision"))?;
    before_last_word(name, "no_collision")
        .is_none()
        .then_some((stem, copy))
}

/// `("wall", ".001")` for `wall.001`.
fn split_copy_number(name: &str) -> (&str, &str) {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    match stem.strip_suffix('.') {
        Some(stem) if stem.len() + 1 < name.len() => name.split_at(stem.len()),
        _ => (name, ""),
    }
}

/// What comes before `word` and its separator, if the name ends in that word, in any case.
fn before_last_word<'a>(name: &'a str, word: &str) -> Option<&'a str> {
    let (stem, last) = name.split_at_checked(name.len().checked_sub(word.len())?)?;
    let stem = if stem.is_empty() {
        stem
    } else {
        stem.strip_suffix(['_', '-', '.', ' '])?
    };
    last.eq_ignore_ascii_case(word).then_some(stem)
}
