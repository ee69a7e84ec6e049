use glam::Vec3;

use super::{ComponentType, Object3D, TEXTURE_UNITS, VertexArray};
use crate::scene::error::{ensure, in_bounds};
use crate::scene::macros::{extends, property};
use crate::scene::{Color, Handle, Result, Scene};

/// The arrays that make up a mesh's vertices, all of one length.
///
/// Arrays are attached through the scene, which checks their shapes: see [`Scene::set_positions`].
#[derive(Clone, Debug)]
pub struct VertexBuffer {
    object: Object3D,
    positions: Option<ScaledArray>,
    normals: Option<Handle<VertexArray>>,
    colors: Option<Handle<VertexArray>>,
    tex_coords: [Option<ScaledArray>; TEXTURE_UNITS],
    default_color: Color,
    vertex_count: usize,
}

extends!(VertexBuffer, object: Object3D);

/// An array of integers that stand for `scale * value + bias`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScaledArray {
    /// The integers.
    pub array: Handle<VertexArray>,
    /// The factor on every component.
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
}

impl Attribute {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        [Self::Positions, Self::Normals, Self::Colors]
            .into_iter()
            .chain((0..TEXTURE_UNITS).map(Self::TexCoords))
    }

    /// Checks that `array` has a shape that suits this use.
    pub(crate) fn check(self, array: &VertexArray) -> Result<()> {
        let (count, component_type) = (array.component_count(), array.component_type());
        let (suits, wanted) = match self {
            Self::Positions | Self::Normals => (count == 3, "3 components"),
            Self::Colors => (
                count >= 3 && component_type == ComponentType::Byte,
                "3 or 4 components of 8 bits",
            ),
            Self::TexCoords(_) => (count <= 3, "2 or 3 components"),
        };
        let bits = 8 * component_type.bytes_per_component();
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

    /// The colours, as unsigned RGB or RGBA.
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

    pub(crate) fn array(&self, attribute: Attribute) -> Option<Handle<VertexArray>> {
        match attribute {
            Attribute::Positions => self.positions.map(|scaled| scaled.array),
            Attribute::Normals => self.normals,
            Attribute::Colors => self.colors,
            Attribute::TexCoords(unit) => self.tex_coords(unit).map(|scaled| scaled.array),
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
            default_color: Color::WHITE,
            vertex_count: 0,
        }
    }
}

impl Scene {
    /// Sets or removes the positions of `buffer`.
    ///
    /// # Errors
    /// Unless the array has 3 components, and as many vertices as the buffer's other arrays.
    #[doc(alias = "setPositions")]
    pub fn set_positions(
        &mut self,
        buffer: Handle<VertexBuffer>,
        positions: impl Into<Option<ScaledArray>>,
    ) -> Result<()> {
        let positions = positions.into();
        self.admit(
            buffer,
            Attribute::Positions,
            positions.map(|scaled| scaled.array),
        )?
        .positions = positions;
        Ok(())
    }

    /// Sets or removes the normals of `buffer`.
    ///
    /// # Errors
    /// Unless the array has 3 components, and as many vertices as the buffer's other arrays.
    #[doc(alias = "setNormals")]
    pub fn set_normals(
        &mut self,
        buffer: Handle<VertexBuffer>,
        normals: impl Into<Option<Handle<VertexArray>>>,
    ) -> Result<()> {
        let normals = normals.into();
        self.admit(buffer, Attribute::Normals, normals)?.normals = normals;
        Ok(())
    }

    /// Sets or removes the colours of `buffer`.
    ///
    /// # Errors
    /// Unless the array has 3 or 4 components of 8 bits, and as many vertices as the buffer's
    /// other arrays.
    #[doc(alias = "setColors")]
    pub fn set_colors(
        &mut self,
        buffer: Handle<VertexBuffer>,
        colors: impl Into<Option<Handle<VertexArray>>>,
    ) -> Result<()> {
        let colors = colors.into();
        self.admit(buffer, Attribute::Colors, colors)?.colors = colors;
        Ok(())
    }

    /// Sets or removes the texture coordinates of one unit of `buffer`. With 2 components, the
    /// third of the bias is stored as 0.
    ///
    /// # Errors
    /// Unless the unit exists, and the array has 2 or 3 components and as many vertices as the
    /// buffer's other arrays.
    #[doc(alias = "setTexCoords")]
    pub fn set_tex_coords(
        &mut self,
        buffer: Handle<VertexBuffer>,
        unit: usize,
        tex_coords: impl Into<Option<ScaledArray>>,
    ) -> Result<()> {
        let attribute = Attribute::TexCoords(in_bounds("texture unit", unit, TEXTURE_UNITS)?);
        let mut tex_coords = tex_coords.into();
        if let Some(scaled) = &mut tex_coords
            && self.try_get(scaled.array)?.component_count() == 2
        {
            scaled.bias.z = 0.0;
        }
        self.admit(buffer, attribute, tex_coords.map(|scaled| scaled.array))?
            .tex_coords[unit] = tex_coords;
        Ok(())
    }

    /// Checks `array` for its use, updates the vertex count, and returns the buffer to store it in.
    fn admit(
        &mut self,
        buffer: Handle<VertexBuffer>,
        attribute: Attribute,
        array: Option<Handle<VertexArray>>,
    ) -> Result<&mut VertexBuffer> {
        let held = self.try_get(buffer)?;
        let mut others = Attribute::all().filter(|&other| other != attribute);
        let mut count = others
            .find_map(|other| self.get(held.array(other)?))
            .map(VertexArray::vertex_count);
        if let Some(array) = array {
            let array = self.try_get(array)?;
            attribute.check(array)?;
            let given = array.vertex_count();
            let wanted = *count.get_or_insert(given);
            ensure!(
                given == wanted,
                InvalidArgument,
                "the {attribute} have {given} vertices, but the buffer's other arrays have {wanted}"
            );
        }
        let buffer = self.try_get_mut(buffer)?;
        buffer.vertex_count = count.unwrap_or(0);
        Ok(buffer)
    }
}
