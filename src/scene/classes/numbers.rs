//! The kinds of number that a vertex array can hold.

use crate::scene::macros::constants;

constants! {
    /// The kind of number in a [`VertexArray`](super::VertexArray).
    ComponentType {
        /// 8 bits.
        Byte = 1,
        /// 16 bits.
        Short = 2,
    } since_2 {
        /// [`Fixed`].
        Fixed = 3,
        /// `f32`.
        Float = 4,
        /// [`Half`].
        Half = 5,
    }
}

impl ComponentType {
    /// The size of one number.
    pub const fn bytes_per_component(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Short | Self::Half => 2,
            Self::Fixed | Self::Float => 4,
        }
    }

    /// Whether it is one of the two whose range stands for −1 to 1 in normals, and 0 to 1 in colours.
    /// The others count as they are.
    pub const fn is_integer(self) -> bool {
        matches!(self, Self::Byte | Self::Short)
    }

    /// The scale and bias that take a signed number to a normal's range.
    pub(crate) fn normal_mapping(self) -> (f32, f32) {
        match self {
            Self::Byte => (2.0 / 255.0, 1.0 / 255.0),
            Self::Short => (2.0 / 65535.0, 1.0 / 65535.0),
            Self::Fixed | Self::Float | Self::Half => (1.0, 0.0),
        }
    }
}

/// A number with sixteen bits before the point and sixteen after.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
    serde::Serialize,
)]
#[repr(transparent)]
#[serde(into = "f32")]
pub struct Fixed(i32);

impl Fixed {
    /// The number that is `bits` / 65536.
    pub const fn from_bits(bits: i32) -> Self {
        Self(bits)
    }

    /// The number times 65536.
    pub const fn to_bits(self) -> i32 {
        self.0
    }

    /// The nearest to `value`; 0 for NaN.
    pub fn from_f32(value: f32) -> Self {
        Self((value * 65536.0).round() as i32)
    }
}

impl From<Fixed> for f32 {
    fn from(number: Fixed) -> Self {
        number.0 as f32 / 65536.0
    }
}

/// A float of sixteen bits: IEEE 754's binary16. Two are equal when their bits are.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
    serde::Serialize,
)]
#[repr(transparent)]
#[serde(into = "f32")]
pub struct Half(u16);

impl Half {
    const SIGN: u16 = 0x8000;
    const INFINITY: u16 = 0x7c00;
    /// The two exponents are biased by 127 and by 15, so this power of two lies between them.
    const REBIAS: f32 = (1u128 << 112) as f32;
    const EXTRA_MANTISSA_BITS: u32 = 13;

    /// The number with these bits.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// Its sign, five bits of exponent and ten of mantissa.
    pub const fn to_bits(self) -> u16 {
        self.0
    }

    /// The nearest to `value`, and of two as near the even one. From 65520 on that is infinity.
    pub fn from_f32(value: f32) -> Self {
        let (sign, size) = ((value.to_bits() >> 16) as u16 & Self::SIGN, value.abs());
        if size.is_nan() {
            return Self(sign | Self::INFINITY | 0x200);
        }
        // Counted in steps of its own binade, a normal number is its mantissa plus 1024.
        let exponent = ((size.to_bits() >> 23) as i32 - 127).clamp(-14, 16);
        let steps = libm::ldexpf(size, 10 - exponent)
            .round_ties_even()
            .min(2048.0) as i32;
        Self(sign | (((exponent + 14) << 10) + steps).min(Self::INFINITY.into()) as u16)
    }
}

impl From<Half> for f32 {
    fn from(Half(bits): Half) -> Self {
        let size = bits & !Half::SIGN;
        let widened = u32::from(size) << Half::EXTRA_MANTISSA_BITS;
        let size = if size < Half::INFINITY {
            (f32::from_bits(widened) * Half::REBIAS).to_bits()
        } else {
            widened | f32::INFINITY.to_bits()
        };
        f32::from_bits(size | u32::from(bits & Half::SIGN) << 16)
    }
}

/// A number that a [`VertexArray`](super::VertexArray) can hold: `i8`, `u8`, `i16`, [`Fixed`], `f32` or
/// [`Half`]. This trait is sealed.
pub trait Component: sealed::Sealed {
    /// The type of array that holds it.
    const TYPE: ComponentType;
}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

macro_rules! components {
    ($($rust:ty => $name:ident),+) => {$(
        impl sealed::Sealed for $rust {}

        impl Component for $rust {
            const TYPE: ComponentType = ComponentType::$name;
        }
    )+};
}
components!(i8 => Byte, u8 => Byte, i16 => Short, Fixed => Fixed, f32 => Float, Half => Half);
