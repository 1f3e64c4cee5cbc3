//! What an artist notes on an object for the game.

use std::collections::BTreeMap;

/// An artist's custom properties. Those of a nested object are named `outer.inner`.
pub(crate) type Properties = BTreeMap<String, Property>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Property {
    Flag(bool),
    /// Blender 3 writes its flags as these too.
    Integer(i64),
    Number(f64),
    Numbers(Vec<f64>),
    Text(String),
}
