//! How the values of an array are typed and laid out when they arrive.

/// How one component of an attribute is stored in the caller's data.
///
/// Integers keep their value as positions, texture coordinates and point sizes. As normals and
/// colours their range maps to −1 to 1, or 0 to 1 if unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ComponentType {
    /// `i8`
    Byte,
    /// `u8`
    UnsignedByte,
    /// `i16`
    Short,
    /// An `i32` with sixteen bits of fraction.
    Fixed,
    /// `f32`
    Float,
}

impl ComponentType {
    /// The size of one component in bytes.
    pub const fn bytes_per_component(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short => 2,
            Self::Fixed | Self::Float => 4,
        }
    }

    /// The scale and bias that take a component to a normal's or a colour's range.
    pub(in crate::gles) fn normalization(self) -> (f32, f32) {
        match self {
            Self::Byte => (2.0 / 255.0, 1.0 / 255.0),
            Self::UnsignedByte => (1.0 / 255.0, 0.0),
            Self::Short => (2.0 / 65535.0, 1.0 / 65535.0),
            Self::Fixed | Self::Float => (1.0, 0.0),
        }
    }

    pub(super) fn read(self, bytes: &[u8]) -> f32 {
        use bytemuck::pod_read_unaligned as read;
        match self {
            Self::Byte => read::<i8>(bytes).into(),
            Self::UnsignedByte => read::<u8>(bytes).into(),
            Self::Short => read::<i16>(bytes).into(),
            Self::Fixed => read::<i32>(bytes) as f32 / 65536.0,
            Self::Float => read(bytes),
        }
    }
}

/// A Rust type that an [`Array`](super::Array) can be made of: `i8`, `u8`, `i16` or `f32`.
pub trait Component: Copy + Into<f32> + sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        const TYPE: super::ComponentType;
    }
}

macro_rules! components {
    ($($rust:ty => $name:ident),*) => {$(
        impl Component for $rust {}
        impl sealed::Sealed for $rust {
            const TYPE: ComponentType = ComponentType::$name;
        }
    )*};
}
components!(i8 => Byte, u8 => UnsignedByte, i16 => Short, f32 => Float);

/// Where one attribute lies in a buffer of bytes, in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ArrayLayout {
    /// The type of each component.
    pub component_type: ComponentType,
    /// The components of one vertex, from 1 to 4.
    pub components: usize,
    /// The bytes before the first vertex.
    pub offset: usize,
    /// The bytes from one vertex to the next.
    pub stride: usize,
}

impl ArrayLayout {
    /// Vertices back to back from the first byte on.
    pub const fn packed(component_type: ComponentType, components: usize) -> Self {
        Self::interleaved(
            component_type,
            components,
            0,
            component_type
                .bytes_per_component()
                .saturating_mul(components),
        )
    }

    /// One attribute among others.
    pub const fn interleaved(
        component_type: ComponentType,
        components: usize,
        offset: usize,
        stride: usize,
    ) -> Self {
        Self {
            component_type,
            components,
            offset,
            stride,
        }
    }
}
