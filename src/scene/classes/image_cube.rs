use glam::{Vec2, Vec3};

use super::{Image2D, ImageFormat, MAX_TEXTURE_SIZE, Object3D};
use crate::scene::error::{ensure, in_range};
use crate::scene::macros::{constants, extends};
use crate::scene::{Color, Content, Result};

/// Six square images that show what lies in every direction, for a [`TextureCube`](super::TextureCube).
#[derive(Clone, Debug)]
pub struct ImageCube {
    object: Object3D,
    faces: [Image2D; 6],
    content: Content,
}

extends!(ImageCube, object: Object3D);

constants! {
    /// A face of an [`ImageCube`], by the axis that points at it.
    CubeFace {} since_2 {
        /// Columns run along −Z, and rows along −Y.
        PositiveX = 56,
        /// Columns run along +Z, and rows along −Y.
        NegativeX = 57,
        /// Columns run along +X, and rows along +Z.
        PositiveY = 58,
        /// Columns run along +X, and rows along −Z.
        NegativeY = 59,
        /// Columns run along +X, and rows along −Y.
        PositiveZ = 60,
        /// Columns run along −X, and rows along −Y.
        NegativeZ = 61,
    }
}

impl CubeFace {
    /// All six, in the order in which they are given and stored.
    pub const ALL: [Self; 6] = [
        Self::PositiveX,
        Self::NegativeX,
        Self::PositiveY,
        Self::NegativeY,
        Self::PositiveZ,
        Self::NegativeZ,
    ];

    /// The directions toward the face, along its columns, and along its rows.
    pub(crate) const fn axes(self) -> [Vec3; 3] {
        match self {
            Self::PositiveX => [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y],
            Self::NegativeX => [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y],
            Self::PositiveY => [Vec3::Y, Vec3::X, Vec3::Z],
            Self::NegativeY => [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
            Self::PositiveZ => [Vec3::Z, Vec3::X, Vec3::NEG_Y],
            Self::NegativeZ => [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y],
        }
    }
}

impl ImageCube {
    /// A cube of six faces, in the order of [`CubeFace::ALL`].
    ///
    /// # Errors
    /// Unless all are squares of one format and one side, of up to [`MAX_TEXTURE_SIZE`].
    pub fn new(faces: [Image2D; 6]) -> Result<Self> {
        check_side(faces[0].width())?;
        let cube = Self {
            object: Object3D::new(),
            faces,
            content: Content::new(),
        };
        cube.faces
            .iter()
            .try_for_each(|face| cube.check_face(face))?;
        Ok(cube)
    }

    /// An opaque white cube that can be [drawn into](crate::RenderTarget::cube).
    ///
    /// # Errors
    /// If the side is 0 or above [`MAX_TEXTURE_SIZE`].
    pub fn mutable(format: ImageFormat, side: u32) -> Result<Self> {
        Self::of_faces(side, |_| Image2D::mutable(format, side, side))
    }

    /// An immutable cube that shows `color(direction)` in each unit direction.
    ///
    /// # Errors
    /// If the side is 0 or above [`MAX_TEXTURE_SIZE`].
    pub fn from_fn(
        format: ImageFormat,
        side: u32,
        mut color: impl FnMut(Vec3) -> Color,
    ) -> Result<Self> {
        Self::of_faces(side, |face| {
            let [out, across, down] = face.axes();
            Image2D::from_fn(format, side, side, |x, y| {
                let point = (Vec2::new(x as f32, y as f32) + 0.5) * 2.0 / side as f32 - 1.0;
                color((out + across * point.x + down * point.y).normalize())
            })
        })
    }

    fn of_faces(side: u32, face: impl FnMut(CubeFace) -> Result<Image2D>) -> Result<Self> {
        check_side(side)?;
        let [a, b, c, d, e, f] = CubeFace::ALL.map(face);
        Self::new([a?, b?, c?, d?, e?, f?])
    }

    /// The channels.
    pub fn format(&self) -> ImageFormat {
        self.faces[0].format()
    }

    /// The width and height of each face, in pixels.
    pub fn side(&self) -> u32 {
        self.faces[0].width()
    }

    /// One face. The cube is mipmapped if all its faces are.
    pub fn face(&self, face: CubeFace) -> &Image2D {
        &self.faces[face as usize]
    }

    /// Replaces one face with an image of the same size and format.
    pub fn set_face(&mut self, face: CubeFace, image: Image2D) -> Result<()> {
        self.check_face(&image)?;
        self.faces[face as usize] = image;
        self.content.touch();
        Ok(())
    }

    fn check_face(&self, image: &Image2D) -> Result<()> {
        let (side, format) = (self.side(), self.format());
        ensure!(
            (image.width(), image.height(), image.format()) == (side, side, format),
            InvalidArgument,
            "the faces of the cube are {side}x{side} {format:?}, but one is {}x{} {:?}",
            image.width(),
            image.height(),
            image.format()
        );
        Ok(())
    }

    pub(crate) fn content(&self) -> &Content {
        &self.content
    }
}

fn check_side(side: u32) -> Result<u32> {
    in_range("the side of a cube", side, 1..=MAX_TEXTURE_SIZE)
}
