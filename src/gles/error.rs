//! What the core refuses, and why.

use super::Rect;

/// The longest side of a surface or a texture, in pixels.
pub const MAX_SIDE: u32 = 8192;

/// The longest side of a cube map, in pixels.
pub const MAX_CUBE_SIDE: u32 = 4096;

/// A call that the core refused. Nothing was changed or recorded.
#[doc(alias = "glGetError")]
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A surface or a texture is empty or too large.
    #[error("a size of {width}x{height} is not possible: each side must be from 1 to {MAX_SIDE}")]
    Size {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
    },
    /// A slice is too short for what it is said to hold.
    #[error("the data is too short: {needed} bytes are needed, but {given} were given")]
    ShortData {
        /// The bytes that the size and format call for.
        needed: usize,
        /// The bytes given.
        given: usize,
    },
    /// Rows or vertices would overlap.
    #[error("a stride of {stride} bytes is less than the {needed} that it has to step over")]
    Stride {
        /// The stride given, in bytes.
        stride: usize,
        /// The size of one row or vertex, in bytes.
        needed: usize,
    },
    /// An array has too few or too many components.
    #[error("an array cannot have {0} components a vertex: it must have 1 to 4")]
    Components(usize),
    /// The values do not make a whole number of vertices.
    #[error("{values} values do not divide into vertices of {components} components")]
    PartialVertex {
        /// The number of values given.
        values: usize,
        /// The components of one vertex.
        components: usize,
    },
    /// A draw or a write reaches past the end of an array.
    #[error("vertex {index} is needed, but an array has only {len}")]
    VertexOutOfRange {
        /// The highest vertex needed.
        index: usize,
        /// The length of the shortest array.
        len: usize,
    },
    /// A vertex is bound to a matrix that the palette lacks.
    #[error("palette matrix {index} is needed, but the draw has only {len}")]
    PaletteOutOfRange {
        /// The highest matrix needed.
        index: usize,
        /// The length of the palette.
        len: usize,
    },
    /// A rectangle does not lie within its surface or texture level.
    #[error("the rectangle {rect} does not lie within {width}x{height} pixels")]
    OutsideImage {
        /// The rectangle given.
        rect: Rect,
        /// The width of the image.
        width: u32,
        /// The height of the image.
        height: u32,
    },
    /// A texture has no such mipmap level.
    #[error("there is no mipmap level {level}: the texture's size allows {levels} levels")]
    Level {
        /// The level asked for.
        level: usize,
        /// The length of the full chain.
        levels: usize,
    },
    /// A [`StateId`](super::StateId) was used outside the pass that made it.
    #[error("the state was prepared in another pass: prepare it again in this one")]
    ForeignState,
    /// The pass of a [`HeldTarget`](crate::HeldTarget) was asked for pixels.
    #[error("a held target has no pixels to read: flush it, and read those that it is drawn over")]
    NoPixels,
    /// [`MatrixStack::pop`](super::MatrixStack::pop) had no matching push.
    #[error("the matrix stack was popped more often than it was pushed")]
    StackUnderflow,
    /// This processor lacks the instructions.
    #[error("this processor does not support {0}")]
    UnsupportedSimd(super::SimdLevel),
    /// The system refused to start the worker threads.
    #[error("could not start {count} threads: {reason}")]
    Threads {
        /// The number of threads asked for.
        count: usize,
        /// What the system said.
        reason: String,
    },
    /// A cube map is empty or too large.
    #[error("a cube map cannot have a side of {0}: it must be from 1 to {MAX_CUBE_SIDE}")]
    CubeSide(u32),
    /// A cube map was written or drawn into as a whole.
    #[error("the texture is a cube map: name one of its faces")]
    MissingFace,
    /// A face was named of a texture that has none.
    #[error("the texture is no cube map, so it has no faces")]
    NoFaces,
}

pub(super) fn check_size(width: u32, height: u32) -> Result<(), Error> {
    let allowed = 1..=MAX_SIDE;
    if allowed.contains(&width) && allowed.contains(&height) {
        Ok(())
    } else {
        Err(Error::Size { width, height })
    }
}

pub(super) fn check_length(needed: usize, given: usize) -> Result<(), Error> {
    if given < needed {
        Err(Error::ShortData { needed, given })
    } else {
        Ok(())
    }
}

impl Rect {
    pub(super) fn check_within(self, width: u32, height: u32) -> Result<(), Error> {
        if self.intersection(Self::from_size(width, height)) == self && !self.is_empty() {
            Ok(())
        } else {
            Err(Error::OutsideImage {
                rect: self,
                width,
                height,
            })
        }
    }
}
