//! The command table, from which opcodes, typed commands and typed writers are all made.

use super::Sink;
use super::bits::{halves, pair};
use super::params::*;
use crate::math::{Coord, Mat3, Mat4, Mat4x3, Vec3};

/// Makes `Opcode`, `Command` and `Commands` from the table below.
macro_rules! commands {
    ($(
        $(#[$doc:meta])*
        $id:literal $variant:ident $name:literal $cycles:literal
        $writer:ident $(($($arg:ident: $([$by_ref:tt])? $type:ident),+))?
        => [$count:literal] $encode:expr $(, $words:pat => $decode:expr)?;
    )*) => {
        /// A geometry command without its parameters.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[repr(u8)]
        pub enum Opcode {
            /// Does nothing.
            Nop = 0,
            $(
                #[doc = concat!("`", $name, "`: see [`Commands::", stringify!($writer), "`].")]
                $variant = $id,
            )*
        }

        impl Opcode {
            /// Every opcode but [`Nop`](Self::Nop), by rising id.
            pub const ALL: [Self; [$($id),*].len()] = [$(Self::$variant),*];

            /// The opcode with this id, or `None` for an id that the hardware ignores.
            #[inline]
            pub const fn from_id(id: u8) -> Option<Self> {
                match id {
                    0 => Some(Self::Nop),
                    $($id => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The number of parameter words.
            #[inline]
            pub const fn param_count(self) -> usize {
                match self {
                    Self::Nop => 0,
                    $(Self::$variant => $count,)*
                }
            }

            /// GBATEK's name.
            pub const fn name(self) -> &'static str {
                match self {
                    Self::Nop => "NOP",
                    $(Self::$variant => $name,)*
                }
            }

            /// GBATEK's time for the command alone, in ticks. A normal takes one more for each
            /// light after the first; in [`MatrixMode::PositionAndDirection`], products and
            /// translations take 30 more.
            pub const fn cycles(self) -> u32 {
                match self {
                    Self::Nop => 0,
                    $(Self::$variant => $cycles,)*
                }
            }
        }

        /// A geometry command with its parameters, as a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum Command {
            /// Nothing: it is neither sent nor recorded, so it can pad an array of commands.
            Nop,
            $(
                #[doc = concat!("`", $name, "`: see [`Commands::", stringify!($writer), "`].")]
                $variant $(($($type),+))?,
            )*
        }

        impl Command {
            /// The command's opcode.
            pub const fn opcode(&self) -> Opcode {
                match self {
                    Self::Nop => Opcode::Nop,
                    $(Self::$variant { .. } => Opcode::$variant,)*
                }
            }

            /// The command that the hardware sees in `params`, or `None` if there are too few
            /// or too many words.
            #[inline(always)]
            pub const fn decode(opcode: Opcode, params: &[u32]) -> Option<Self> {
                if params.len() != opcode.param_count() {
                    return None;
                }
                Some(match opcode {
                    Opcode::Nop => Self::Nop,
                    $(Opcode::$variant => {
                        $(let $words = *params.first_chunk::<$count>().unwrap();)?
                        commands!(@build $variant $(($($arg),+))? $(= $decode)?)
                    })*
                })
            }

            /// Writes the parameters to the start of `buffer`, and returns that part.
            pub(crate) const fn encode<'a>(&self, buffer: &'a mut [u32; 32]) -> &'a [u32] {
                match *self {
                    Self::Nop => {}
                    $(Self::$variant $(($($arg),+))? => *buffer.first_chunk_mut::<$count>().unwrap() = $encode,)*
                }
                buffer.split_at(self.opcode().param_count()).0
            }
        }

        /// One typed writer for each command, on every [`Sink`].
        ///
        /// Nothing checks their order. [`Frame`](super::Frame) does, at no cost.
        pub trait Commands: Sink {
            $(
                $(#[$doc])*
                #[doc(alias = $name)]
                #[inline(always)]
                fn $writer(&mut self $($(, $arg: $($by_ref)? $type)+)?) {
                    let params: [u32; $count] = $encode;
                    self.write(Opcode::$variant, &params);
                }
            )*

            /// Writes a command that is held as a value.
            fn send(&mut self, command: &Command) {
                if !matches!(command, Command::Nop) {
                    self.write(command.opcode(), command.encode(&mut [0; 32]));
                }
            }
        }
    };
    (@build $variant:ident) => { Self::$variant };
    (@build $variant:ident ($arg:ident) = $decode:expr) => { Self::$variant($decode) };
    (@build $variant:ident ($($arg:ident),+) = $decode:expr) => {{
        let ($($arg),+) = $decode;
        Self::$variant($($arg),+)
    }};
}

impl<S: Sink + ?Sized> Commands for S {}

// A row reads:
//
//     id  Variant  "GBATEK's name"  ticks  writer(arguments)
//         => [number of words] words from the arguments, pattern for the words => the arguments;
//
// `[&]` before a type makes the writer take it by reference. A command without parameters ends
// at `=> [0] [];`.
commands! {
    /// Chooses the matrix that the matrix commands act on.
    #[doc(alias = "glMatrixMode")]
    0x10 MatrixMode "MTX_MODE" 1 matrix_mode(mode: MatrixMode)
        => [1] [mode.to_field()], [word] => MatrixMode::from_field(word);
    /// Pushes the matrix on its stack.
    #[doc(alias = "glPushMatrix")]
    0x11 PushMatrix "MTX_PUSH" 17 push_matrix => [0] [];
    /// Pops matrices; the last one popped becomes current.
    #[doc(alias = "glPopMatrix")]
    0x12 PopMatrix "MTX_POP" 36 pop_matrix(count: PopCount)
        => [1] [count.to_field()], [word] => PopCount::from_field(word);
    /// Copies the matrix to a slot of its stack.
    #[doc(alias = "glStoreMatrix")]
    0x13 StoreMatrix "MTX_STORE" 17 store_matrix(slot: MatrixSlot)
        => [1] [slot.to_field()], [word] => MatrixSlot::from_field(word);
    /// Copies the matrix from a slot of its stack.
    #[doc(alias = "glRestoreMatrix")]
    0x14 RestoreMatrix "MTX_RESTORE" 36 restore_matrix(slot: MatrixSlot)
        => [1] [slot.to_field()], [word] => MatrixSlot::from_field(word);
    /// Replaces the matrix with the identity.
    #[doc(alias = "glLoadIdentity")]
    0x15 LoadIdentity "MTX_IDENTITY" 19 load_identity => [0] [];
    /// Replaces the matrix.
    #[doc(alias = "glLoadMatrix4x4")]
    0x16 Load4x4 "MTX_LOAD_4x4" 34 load_4x4(matrix: [&] Mat4)
        => [16] unsigned(matrix.to_bits()), words => Mat4::from_bits(signed(words));
    /// Replaces the matrix.
    #[doc(alias = "glLoadMatrix4x3")]
    0x17 Load4x3 "MTX_LOAD_4x3" 30 load_4x3(matrix: [&] Mat4x3)
        => [12] unsigned(matrix.to_bits()), words => Mat4x3::from_bits(signed(words));
    /// Applies `matrix` before the current one.
    #[doc(alias = "glMultMatrix4x4")]
    0x18 Multiply4x4 "MTX_MULT_4x4" 35 multiply_4x4(matrix: [&] Mat4)
        => [16] unsigned(matrix.to_bits()), words => Mat4::from_bits(signed(words));
    /// Applies `matrix` before the current one.
    #[doc(alias = "glMultMatrix4x3")]
    0x19 Multiply4x3 "MTX_MULT_4x3" 31 multiply_4x3(matrix: [&] Mat4x3)
        => [12] unsigned(matrix.to_bits()), words => Mat4x3::from_bits(signed(words));
    /// Applies `matrix` before the current one.
    #[doc(alias = "glMultMatrix3x3")]
    0x1A Multiply3x3 "MTX_MULT_3x3" 28 multiply_3x3(matrix: [&] Mat3)
        => [9] unsigned(matrix.to_bits()), words => Mat3::from_bits(signed(words));
    /// Applies a scale before the current matrix. It never changes the direction matrix.
    #[doc(alias = "glScalef32")]
    0x1B Scale "MTX_SCALE" 22 scale(factors: Vec3)
        => [3] unsigned(factors.to_bits()), words => Vec3::from_bits(signed(words));
    /// Applies a translation before the current matrix.
    #[doc(alias = "glTranslatef32")]
    0x1C Translate "MTX_TRANS" 22 translate(offset: Vec3)
        => [3] unsigned(offset.to_bits()), words => Vec3::from_bits(signed(words));
    /// Sets the colour of the vertices that follow.
    #[doc(alias = "glColor")]
    0x20 Color "COLOR" 1 color(color: Rgb15)
        => [1] [color.to_field()], [word] => Rgb15::from_field(word);
    /// Sets the colour of the vertices that follow, by lighting a surface with this normal.
    #[doc(alias = "glNormal")]
    0x21 Normal "NORMAL" 9 normal(normal: Normal)
        => [1] [normal.to_bits()], [word] => Normal::from_bits(word);
    /// Sets the texture coordinates of the vertices that follow.
    #[doc(alias = "glTexCoord2t16")]
    0x22 TexCoord "TEXCOORD" 1 tex_coord(point: TexCoord)
        => [1] [point.to_bits()], [word] => TexCoord::from_bits(word);
    /// Adds a vertex.
    #[doc(alias = "glVertex3v16")]
    0x23 Vertex "VTX_16" 9 vertex(position: Position)
        => [2] position.to_words(), words => Position::from_words(words);
    /// Adds a vertex in one word, less precisely.
    0x24 VertexCoarse "VTX_10" 8 vertex_coarse(position: CoarsePosition)
        => [1] [position.to_bits()], [word] => CoarsePosition::from_bits(word);
    /// Adds a vertex with the previous one's z.
    0x25 VertexXy "VTX_XY" 8 vertex_xy(x: Coord, y: Coord)
        => [1] [pair(x.to_bits(), y.to_bits())], [word] => coords(word);
    /// Adds a vertex with the previous one's y.
    0x26 VertexXz "VTX_XZ" 8 vertex_xz(x: Coord, z: Coord)
        => [1] [pair(x.to_bits(), z.to_bits())], [word] => coords(word);
    /// Adds a vertex with the previous one's x.
    0x27 VertexYz "VTX_YZ" 8 vertex_yz(y: Coord, z: Coord)
        => [1] [pair(y.to_bits(), z.to_bits())], [word] => coords(word);
    /// Adds a vertex near the previous one.
    0x28 VertexDelta "VTX_DIFF" 8 vertex_delta(step: PositionDelta)
        => [1] [step.to_bits()], [word] => PositionDelta::from_bits(word);
    /// Sets the attributes that the next [`begin`](Self::begin) activates.
    0x29 PolygonAttr "POLYGON_ATTR" 1 polygon_attr(attr: PolygonAttr)
        => [1] [attr.to_bits()], [word] => PolygonAttr::from_bits(word);
    /// Sets the texture of the polygons that follow.
    0x2A TextureParams "TEXIMAGE_PARAM" 1 texture_params(params: TextureParams)
        => [1] [params.to_bits()], [word] => TextureParams::from_bits(word);
    /// Sets the palette of the polygons that follow.
    0x2B PaletteBase "PLTT_BASE" 1 palette_base(base: PaletteBase)
        => [1] [base.to_bits()], [word] => PaletteBase::from_bits(word);
    /// Sets the first half of the material.
    0x30 DiffuseAmbient "DIF_AMB" 4 diffuse_ambient(colors: DiffuseAmbient)
        => [1] [colors.to_bits()], [word] => DiffuseAmbient::from_bits(word);
    /// Sets the second half of the material.
    0x31 SpecularEmission "SPE_EMI" 4 specular_emission(colors: SpecularEmission)
        => [1] [colors.to_bits()], [word] => SpecularEmission::from_bits(word);
    /// Sets the direction in which a light travels. The direction matrix turns it now, once.
    0x32 LightDirection "LIGHT_VECTOR" 6 light_direction(light: LightId, direction: Normal)
        => [1] [light.to_field() << 30 | direction.to_bits()],
        [word] => (LightId::from_field(word >> 30), Normal::from_bits(word));
    /// Sets a light's colour.
    0x33 LightColor "LIGHT_COLOR" 1 light_color(light: LightId, color: Rgb15)
        => [1] [light.to_field() << 30 | color.to_field()],
        [word] => (LightId::from_field(word >> 30), Rgb15::from_field(word));
    /// Loads the shininess table.
    0x34 Shininess "SHININESS" 32 shininess(table: [&] Shininess)
        => [32] table.words(), words => Shininess::from_words(words);
    /// Begins a run of vertices. A console hangs if the previous polygon is unfinished.
    #[doc(alias = "glBegin")]
    0x40 Begin "BEGIN_VTXS" 1 begin(primitive: Primitive)
        => [1] [primitive.to_field()], [word] => Primitive::from_field(word);
    /// Ends a run of vertices.
    #[doc(alias = "glEnd")]
    0x41 End "END_VTXS" 1 end => [0] [];
    /// Hands the frame to the rasteriser at the next V-blank; later commands wait until then.
    /// A console hangs if a polygon is unfinished.
    #[doc(alias = "glFlush")]
    0x50 SwapBuffers "SWAP_BUFFERS" 392 swap_buffers(mode: SwapMode)
        => [1] [mode.to_bits()], [word] => SwapMode::from_bits(word);
    /// Sets the viewport of the polygons that follow.
    #[doc(alias = "glViewport")]
    0x60 Viewport "VIEWPORT" 1 viewport(viewport: Viewport)
        => [1] [viewport.to_bits()], [word] => Viewport::from_bits(word);
    /// Starts a test of whether any face of a box is in view. The active attributes need
    /// [`far_clipping`](PolygonAttr::far_clipping) and [`far_dots`](PolygonAttr::far_dots).
    0x70 BoxTest "BOX_TEST" 103 box_test(test_box: TestBox)
        => [3] test_box.to_words(), words => TestBox::from_words(words);
    /// Starts multiplying a position by the clip matrix. It also becomes the previous vertex.
    0x71 PositionTest "POS_TEST" 9 position_test(position: Position)
        => [2] position.to_words(), words => Position::from_words(words);
    /// Starts multiplying a vector by the direction matrix.
    0x72 VectorTest "VEC_TEST" 5 vector_test(vector: Normal)
        => [1] [vector.to_bits()], [word] => Normal::from_bits(word);
}

impl Opcode {
    /// The byte that stands for the command in a packed list.
    #[inline]
    pub const fn id(self) -> u8 {
        self as u8
    }

    /// Whether the command adds a vertex.
    #[inline]
    pub const fn is_vertex(self) -> bool {
        Self::Vertex.id() <= self.id() && self.id() <= Self::VertexDelta.id()
    }
}

impl core::fmt::Display for Opcode {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(self.name())
    }
}

const fn coords(word: u32) -> (Coord, Coord) {
    let [first, second] = halves(word);
    (Coord::from_bits(first), Coord::from_bits(second))
}

/// `array::map` with a cast, which constants cannot call.
macro_rules! cast_each {
    ($name:ident: $from:ty => $to:ty) => {
        #[inline(always)]
        const fn $name<const N: usize>(source: [$from; N]) -> [$to; N] {
            let mut target = [0; N];
            let mut index = 0;
            while index < N {
                target[index] = source[index] as $to;
                index += 1;
            }
            target
        }
    };
}

cast_each!(unsigned: i32 => u32);
cast_each!(signed: u32 => i32);
