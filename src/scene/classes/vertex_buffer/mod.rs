mod attach;

use glam::Vec3;

use super::{ComponentType, MAX_VERTICES, Object3D, TEXTURE_UNITS, VertexArray};
use crate::scene::error::{ensure, positive};
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Color, Handle, Result};

/// The arrays that make up a mesh's vertices, all of one length.
///
/// Arrays are attached through the scene, which checks their shapes: see [`Scene::set_positions`](crate::Scene::set_positions).
#[derive(Clone, Debug)]
pub struct VertexBuffer {
    object: Object3D,
    positions: Option<ScaledArray>,
    normals: Option<Handle<VertexArray>>,
    colors: Option<Handle<VertexArray>>,
    tex_coords: [Option<ScaledArray>; TEXTURE_UNITS],
    point_sizes: Option<Handle<VertexArray>>,
    bone_influences: Option<[Handle<VertexArray>; 2]>,
    default_color: Color,
    default_point_size: f32,
    vertex_count: usize,
}

extends!(VertexBuffer, object: Object3D);

/// An array of numbers that stand for `scale * value + bias`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScaledArray {
    /// The numbers.
    pub array: Handle<VertexArray>,
    /// The factor on every component but a fourth.
    pub scale: f32,
    /// What is added after scaling.
    pub bias: Vec3,
}

impl ScaledArray {
    /// `array` with a scale and a bias.
    pub fn new(array: Handle<VertexArray>, scale: f32, bias: Vec3) -> Self {
        Self { array, scale, bias }
    }
}

/// What an array is used for in a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attribute {
    Positions,
    Normals,
    Colors,
    TexCoords(usize),
    PointSizes,
    BoneIndices,
    BoneWeights,
}

impl Attribute {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        [Self::Positions, Self::Normals, Self::Colors]
            .into_iter()
            .chain((0..TEXTURE_UNITS).map(Self::TexCoords))
            .chain([Self::PointSizes, Self::BoneIndices, Self::BoneWeights])
    }

    /// Checks that `array` has a shape that suits this use.
    pub(crate) fn check(self, array: &VertexArray) -> Result<()> {
        let (count, kind) = (array.component_count(), array.component_type());
        let (suits, wanted) = match self {
            Self::Positions | Self::TexCoords(_) => (count >= 2, "2 to 4 components"),
            Self::Normals => (count == 3, "3 components"),
            Self::Colors => (
                count >= 3 && kind != ComponentType::Short,
                "3 or 4 components of 8 bits, or of real numbers",
            ),
            Self::PointSizes => (count == 1 && !kind.is_integer(), "1 real number"),
            Self::BoneIndices => (kind.is_integer(), "integers"),
            Self::BoneWeights => return Ok(()),
        };
        self.require(suits, wanted, array)
    }

    /// [`check`](Self::check) by the narrower rules of M3G 1.1.
    pub(crate) fn check_v1(self, array: &VertexArray) -> Result<()> {
        self.check_v1_shape(array)?;
        let count = array.vertex_count();
        ensure!(
            count <= MAX_VERTICES,
            InvalidArgument,
            "the {self} have {count} vertices, but can have at most {MAX_VERTICES}"
        );
        Ok(())
    }

    /// The same whatever the array's length.
    pub(crate) fn check_v1_shape(self, array: &VertexArray) -> Result<()> {
        let (count, kind) = (array.component_count(), array.component_type());
        let (suits, wanted) = match self {
            Self::Positions | Self::Normals => (count == 3, "3 components"),
            Self::Colors => (
                count >= 3 && kind == ComponentType::Byte,
                "3 or 4 components of 8 bits",
            ),
            Self::TexCoords(_) => (count == 2 || count == 3, "2 or 3 components"),
            Self::PointSizes | Self::BoneIndices | Self::BoneWeights => (false, "M3G 2.0"),
        };
        self.require(suits, wanted, array)?;
        self.require(kind.is_integer(), "integers", array)
    }

    fn require(self, suits: bool, wanted: &str, array: &VertexArray) -> Result<()> {
        let (count, kind) = (array.component_count(), array.component_type());
        ensure!(
            suits || kind.is_integer(),
            InvalidArgument,
            "{self} need {wanted}, but the array has {count} of type {kind:?}"
        );
        let bits = 8 * kind.bytes_per_component();
        ensure!(
            suits,
            InvalidArgument,
            "{self} need {wanted}, but the array has {count} of {bits} bits"
        );
        Ok(())
    }
}

impl std::fmt::Display for Attribute {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Positions => f.write_str("positions"),
            Self::Normals => f.write_str("normals"),
            Self::Colors => f.write_str("colours"),
            Self::TexCoords(unit) => write!(f, "texture coordinates of unit {unit}"),
            Self::PointSizes => f.write_str("point sizes"),
            Self::BoneIndices => f.write_str("bone indices"),
            Self::BoneWeights => f.write_str("bone weights"),
        }
    }
}

impl VertexBuffer {
    /// A buffer with no arrays, whose default colour is white.
    pub fn new() -> Self {
        Self::default()
    }

    /// The length that the arrays share, or 0 without any.
    #[doc(alias = "getVertexCount")]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The positions.
    #[doc(alias = "getPositions")]
    pub fn positions(&self) -> Option<ScaledArray> {
        self.positions
    }

    /// The normals, which need not be of unit length.
    #[doc(alias = "getNormals")]
    pub fn normals(&self) -> Option<Handle<VertexArray>> {
        self.normals
    }

    /// The colours, as RGB or RGBA: unsigned bytes, or real numbers from 0 to 1.
    #[doc(alias = "getColors")]
    pub fn colors(&self) -> Option<Handle<VertexArray>> {
        self.colors
    }

    /// The texture coordinates of `unit`, or `None` if it has none or does not exist.
    #[doc(alias = "getTexCoords")]
    pub fn tex_coords(&self, unit: usize) -> Option<ScaledArray> {
        *self.tex_coords.get(unit)?
    }

    property! {
        /// The colour of every vertex when there is no colour array.
        default_color -> Color, set_default_color, with_default_color;
        "getDefaultColor", "setDefaultColor"
    }

    /// The size of each point sprite, in pixels.
    #[doc(alias = "getPointSizes")]
    pub fn point_sizes(&self) -> Option<Handle<VertexArray>> {
        self.point_sizes
    }

    /// The size of every point sprite when there is no array of sizes; 1 by default.
    #[doc(alias = "getDefaultPointSize")]
    pub fn default_point_size(&self) -> f32 {
        self.default_point_size
    }

    /// Sets the default point size, which must be above 0.
    #[doc(alias = "setDefaultPointSize")]
    pub fn set_default_point_size(&mut self, size: f32) -> Result<()> {
        self.default_point_size = positive("the point size", size)?;
        Ok(())
    }

    builder!(with_default_point_size => set_default_point_size(size: f32)?);

    /// For each vertex, its bones as places in a mesh's [bone table](crate::Scene::set_bones).
    #[doc(alias = "getBoneIndices")]
    pub fn bone_indices(&self) -> Option<Handle<VertexArray>> {
        self.bone_influences.map(|[indices, _]| indices)
    }

    /// For each vertex, the weights of its [bones](Self::bone_indices).
    #[doc(alias = "getBoneWeights")]
    pub fn bone_weights(&self) -> Option<Handle<VertexArray>> {
        self.bone_influences.map(|[_, weights]| weights)
    }

    /// This buffer's tracks, user data and default colour, with no arrays.
    pub(crate) fn emptied(&self) -> Self {
        Self {
            object: self.object.clone(),
            default_color: self.default_color,
            ..Self::new()
        }
    }

    pub(crate) fn array(&self, attribute: Attribute) -> Option<Handle<VertexArray>> {
        match attribute {
            Attribute::Positions => self.positions.map(|scaled| scaled.array),
            Attribute::Normals => self.normals,
            Attribute::Colors => self.colors,
            Attribute::TexCoords(unit) => self.tex_coords(unit).map(|scaled| scaled.array),
            Attribute::PointSizes => self.point_sizes,
            Attribute::BoneIndices => self.bone_indices(),
            Attribute::BoneWeights => self.bone_weights(),
        }
    }
}

impl Default for VertexBuffer {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            positions: None,
            normals: None,
            colors: None,
            tex_coords: [None; TEXTURE_UNITS],
            point_sizes: None,
            bone_influences: None,
            default_color: Color::WHITE,
            default_point_size: 1.0,
            vertex_count: 0,
        }
    }
}
