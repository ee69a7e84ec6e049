//! The constants of the file format, which reading and writing share.

use std::fmt;

use byteorder::{ByteOrder, LittleEndian};

use crate::scene::*;

/// The twelve bytes that every file starts with.
pub(super) const IDENTIFIER: [u8; 12] = *b"\xabJSR184\xbb\r\n\x1a\n";

/// The bytes before an object's data: its type and its length.
pub(super) const RECORD_HEAD: usize = 5;

/// The bytes before a section's payload.
#[derive(Clone, Copy, Debug)]
pub(super) struct SectionHead {
    pub compression: u8,
    pub total_length: usize,
    pub uncompressed_length: usize,
}

impl SectionHead {
    pub const STORED: u8 = 0;
    pub const ZLIB: u8 = 1;
    pub const SIZE: usize = 9;
    /// The head and the checksum.
    pub const OVERHEAD: usize = Self::SIZE + 4;

    pub fn parse(data: &[u8]) -> Option<Self> {
        let head = data.first_chunk::<{ Self::SIZE }>()?;
        Some(Self {
            compression: head[0],
            total_length: LittleEndian::read_u32(&head[1..]) as usize,
            uncompressed_length: LittleEndian::read_u32(&head[5..]) as usize,
        })
    }

    pub fn is_plausible(&self) -> bool {
        self.compression <= Self::ZLIB && self.total_length >= Self::OVERHEAD
    }
}

pub(super) fn checksum(bytes: &[u8]) -> u32 {
    simd_adler32::adler32(&bytes)
}

/// Whether a whole section ends with the checksum of the rest of it.
pub(super) fn checksum_matches(section: &[u8]) -> bool {
    section
        .split_last_chunk()
        .is_some_and(|(summed, &stored)| checksum(summed) == u32::from_le_bytes(stored))
}

/// The code of an axis that is not aligned.
pub(super) const NO_ALIGNMENT: u8 = 144;

/// The codes of a camera's projection.
pub(super) mod projection {
    pub const GENERIC: u8 = 48;
    pub const PARALLEL: u8 = 49;
    pub const PERSPECTIVE: u8 = 50;
    pub const SCREEN: u8 = 51;
}

/// The encodings of an index buffer: a width, plus `EXPLICIT` if the indices are listed.
pub(super) mod indices {
    pub const U32: u8 = 0;
    pub const U8: u8 = 1;
    pub const U16: u8 = 2;
    pub const EXPLICIT: u8 = 128;
    /// In version 2.0, with `EXPLICIT`: each is the step from the one before.
    pub const DIFFERENCES: u8 = 64;
}

/// What an object record holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RecordType {
    Header,
    Object(Class),
    ExternalReference,
    /// Objects of another file, picked by user ID.
    ExternalObjects,
    /// An image file, in a given format.
    ExternalImage,
    Unsupported(Unsupported),
}

/// The classes of M3G 2.0 that this engine does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unsupported {
    DynamicImage2D,
    FragmentShader,
    ShaderAppearance,
    ShaderProgram,
    ShaderUniforms,
    VertexShader,
}

/// The classes in the order of their type numbers, which start at 1.
const CLASSES: [Class; 22] = {
    use Class::*;
    [
        AnimationController,
        AnimationTrack,
        Appearance,
        Background,
        Camera,
        CompositingMode,
        Fog,
        PolygonMode,
        Group,
        Image2D,
        TriangleStripArray,
        Light,
        Material,
        Mesh,
        MorphingMesh,
        SkinnedMesh,
        Texture2D,
        Sprite3D,
        KeyframeSequence,
        VertexArray,
        VertexBuffer,
        World,
    ]
};

impl RecordType {
    pub fn from_code(code: u8, version: Version) -> Option<Self> {
        Self::from_v1_code(code)
            .or_else(|| Self::from_v2_code(code).filter(|_| version >= Version::V2))
    }

    pub fn is_external(self) -> bool {
        matches!(
            self,
            Self::ExternalReference | Self::ExternalObjects | Self::ExternalImage
        )
    }

    fn from_v2_code(code: u8) -> Option<Self> {
        Some(match code {
            23 => Self::Object(Class::Blender),
            24 => Self::Unsupported(Unsupported::DynamicImage2D),
            25 => Self::Unsupported(Unsupported::FragmentShader),
            26 => Self::Object(Class::ImageCube),
            27 => Self::Object(Class::IndexBuffer),
            28 => Self::Object(Class::PointSpriteMode),
            29 => Self::Object(Class::RenderPass),
            30 => Self::Object(Class::RenderTarget),
            31 => Self::Unsupported(Unsupported::ShaderAppearance),
            32 => Self::Unsupported(Unsupported::ShaderProgram),
            33 => Self::Unsupported(Unsupported::ShaderUniforms),
            34 => Self::Object(Class::Stencil),
            35 => Self::Object(Class::TextureCombiner),
            36 => Self::Object(Class::TextureCube),
            37 => Self::Unsupported(Unsupported::VertexShader),
            253 => Self::ExternalObjects,
            254 => Self::ExternalImage,
            _ => return None,
        })
    }

    fn from_v1_code(code: u8) -> Option<Self> {
        match code {
            0 => Some(Self::Header),
            u8::MAX => Some(Self::ExternalReference),
            _ => CLASSES
                .get(usize::from(code) - 1)
                .copied()
                .map(Self::Object),
        }
    }

    /// `None` for what version 1.0 does not have.
    pub fn code(self) -> Option<u8> {
        match self {
            Self::Header => Some(0),
            Self::ExternalReference => Some(u8::MAX),
            Self::ExternalObjects | Self::ExternalImage | Self::Unsupported(_) => None,
            Self::Object(class) => (1..)
                .zip(CLASSES)
                .find_map(|(code, listed)| (listed == class).then_some(code)),
        }
    }
}

impl fmt::Display for RecordType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Header => "header",
            Self::Object(class) => class.name(),
            Self::ExternalReference | Self::ExternalObjects | Self::ExternalImage => {
                "external reference"
            }
            Self::Unsupported(class) => return write!(f, "{class:?}"),
        })
    }
}

/// An enum that a file stores as its M3G constant.
pub(super) trait Coded: Copy {
    /// The value, if files of `version` have it.
    fn decode(code: u32, version: Version) -> Option<Self>;
    fn encode(self) -> u32;
}

macro_rules! coded {
    ($($type:ty),+) => {$(
        impl Coded for $type {
            fn decode(code: u32, version: Version) -> Option<Self> {
                Self::from_code(code).filter(|value| value.version() <= version)
            }

            fn encode(self) -> u32 {
                self.code()
            }
        }
    )+};
}

coded! {
    AlignmentTarget, Blending, ComponentType, Culling, FogMode, ImageFilter, ImageFormat, ImageMode,
    Interpolation, LevelFilter, LightMode, Property, RepeatMode, Shading, TextureFunction, Winding, Wrap,
    BlenderFactor, BlenderFunction, CombineFunction, CombineScale, CombineSource, CubeFace,
    PrimitiveType, StencilOperation, TestFunction
}
