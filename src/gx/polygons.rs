//! Open runs of vertices, which take only whole polygons.

use super::params::*;
use super::{Commands, Sink};

/// A position, alone or after up to three [`Attribute`]s in a tuple: for example
/// `(Rgb15, Position)` or `(Normal, TexCoord, CoarsePosition)`.
///
/// An attribute that is left out stays as it was. A colour and a normal replace each other.
pub trait Vertex: sealed::Emit {}

/// What a [`Vertex`] can have besides its position: an [`Rgb15`], a [`Normal`] or a [`TexCoord`].
pub trait Attribute: sealed::Emit {}

mod sealed {
    /// Sealed, so that a vertex is exactly one vertex.
    pub trait Emit: Copy {
        fn emit(self, sink: &mut impl super::Sink);
    }
}

macro_rules! parts {
    ($($type:ty: $role:ident, $writer:ident;)*) => {$(
        impl $role for $type {}

        impl sealed::Emit for $type {
            #[inline(always)]
            fn emit(self, sink: &mut impl Sink) {
                sink.$writer(self);
            }
        }
    )*};
}

parts! {
    Position: Vertex, vertex;
    CoarsePosition: Vertex, vertex_coarse;
    PositionDelta: Vertex, vertex_delta;
    Rgb15: Attribute, color;
    Normal: Attribute, normal;
    TexCoord: Attribute, tex_coord;
}

macro_rules! tuples {
    ($(($($attribute:ident: $index:tt),+; $last:tt))*) => {$(
        impl<$($attribute: Attribute,)+ V: Vertex> Vertex for ($($attribute,)+ V) {}

        impl<$($attribute: Attribute,)+ V: Vertex> sealed::Emit for ($($attribute,)+ V) {
            #[inline(always)]
            fn emit(self, sink: &mut impl Sink) {
                $(self.$index.emit(sink);)+
                self.$last.emit(sink);
            }
        }
    )*};
}

tuples!((A: 0; 1) (A: 0, B: 1; 2) (A: 0, B: 1, C: 2; 3));

/// A run of separate polygons with `N` corners.
#[derive(Debug)]
pub struct Polygons<'a, S, const N: usize>(pub(super) &'a mut S);

/// A strip, which grows by a polygon for every `N` vertices.
#[derive(Debug)]
pub struct Strip<'a, S, const N: usize>(pub(super) &'a mut S);

/// A run of line segments.
#[derive(Debug)]
pub struct Lines<'a, S>(pub(super) &'a mut S);

impl<S: Sink, const N: usize> Polygons<'_, S, N> {
    /// Adds a polygon. Its front is where `corners` run anticlockwise.
    #[inline(always)]
    pub fn push(&mut self, corners: [impl Vertex; N]) {
        for corner in &corners {
            corner.emit(self.0);
        }
    }

    /// Adds many polygons. This is faster than a loop that copies each out of the slice.
    #[inline(always)]
    pub fn push_all(&mut self, polygons: &[[impl Vertex; N]]) {
        for corners in polygons {
            for corner in corners {
                corner.emit(self.0);
            }
        }
    }

    /// Sets what the following vertices share, such as the colour or normal of a flat face.
    #[inline(always)]
    pub fn set(&mut self, attribute: impl Attribute) {
        attribute.emit(self.0);
    }

    /// Sets the texture and palette of the following polygons.
    #[inline]
    pub fn set_texture(&mut self, texture: impl Into<TextureBinding>) {
        // Within one run, a console can give the new texture to the polygon before.
        self.0.end();
        texture.into().send(self.0);
        self.0.begin(match N {
            3 => Primitive::Triangles,
            _ => Primitive::Quads,
        });
    }
}

impl<S: Sink, const N: usize> Strip<'_, S, N> {
    /// Adds a polygon, which shares its other two corners with the previous one.
    #[inline(always)]
    pub fn push(&mut self, corners: [impl Vertex; N]) {
        Polygons(&mut *self.0).push(corners);
    }

    /// Sets what the following vertices share.
    #[inline(always)]
    pub fn set(&mut self, attribute: impl Attribute) {
        attribute.emit(self.0);
    }
}

impl<S: Sink> Lines<'_, S> {
    /// Adds a segment.
    #[inline(always)]
    pub fn push(&mut self, ends: [impl Vertex; 2]) {
        // The hardware's line is a triangle with two corners in one place.
        Polygons(&mut *self.0).push(ends);
        self.0.vertex_delta(PositionDelta::ZERO);
    }

    /// Sets what the following vertices share.
    #[inline(always)]
    pub fn set(&mut self, attribute: impl Attribute) {
        attribute.emit(self.0);
    }
}
