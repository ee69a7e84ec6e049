//! Attaching arrays to a buffer, which takes the scene to check their shapes.

use super::{Attribute, ScaledArray, VertexBuffer};
use crate::scene::error::{ensure, in_bounds};
use crate::scene::{Handle, Result, Scene, TEXTURE_UNITS, VertexArray};

impl Scene {
    /// Sets or removes the positions of `buffer`. With 2 components z is 0, and a fourth divides the
    /// other three.
    ///
    /// # Errors
    /// Unless the array has 2 to 4 components, and as many vertices as the buffer's other arrays.
    #[doc(alias = "setPositions")]
    pub fn set_positions(
        &mut self,
        buffer: Handle<VertexBuffer>,
        positions: impl Into<Option<ScaledArray>>,
    ) -> Result<()> {
        let positions = self.without_spare_bias(positions.into())?;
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
    /// Unless the array has 3 or 4 components, of 8 bits or real, and as many vertices as the buffer's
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
    /// Unless the unit exists, and the array has 2 to 4 components and as many vertices as the
    /// buffer's other arrays.
    #[doc(alias = "setTexCoords")]
    pub fn set_tex_coords(
        &mut self,
        buffer: Handle<VertexBuffer>,
        unit: usize,
        tex_coords: impl Into<Option<ScaledArray>>,
    ) -> Result<()> {
        let attribute = Attribute::TexCoords(in_bounds("texture unit", unit, TEXTURE_UNITS)?);
        let tex_coords = self.without_spare_bias(tex_coords.into())?;
        self.admit(buffer, attribute, tex_coords.map(|scaled| scaled.array))?
            .tex_coords[unit] = tex_coords;
        Ok(())
    }

    /// Sets or removes the sizes, in pixels, of the point sprites of `buffer`.
    ///
    /// # Errors
    /// Unless the array has 1 real number a vertex, and as many vertices as the buffer's other arrays.
    #[doc(alias = "setPointSizes")]
    pub fn set_point_sizes(
        &mut self,
        buffer: Handle<VertexBuffer>,
        sizes: impl Into<Option<Handle<VertexArray>>>,
    ) -> Result<()> {
        let sizes = sizes.into();
        self.admit(buffer, Attribute::PointSizes, sizes)?
            .point_sizes = sizes;
        Ok(())
    }

    /// Sets or removes the bones of each vertex of `buffer`: an array of unsigned indices into a
    /// mesh's [bone table](Self::set_bones), and one of their weights. A vertex's weights are divided
    /// by their sum, and one with no weight above 0 stays with the mesh.
    ///
    /// # Errors
    /// Unless the indices are integers, and the two arrays have the same number of components and as
    /// many vertices as the buffer's others.
    #[doc(alias = "setBoneInfluences")]
    pub fn set_bone_influences(
        &mut self,
        buffer: Handle<VertexBuffer>,
        indices_and_weights: impl Into<Option<(Handle<VertexArray>, Handle<VertexArray>)>>,
    ) -> Result<()> {
        let arrays = indices_and_weights.into();
        if let Some((indices, weights)) = arrays {
            let shape = |array| {
                self.try_get::<VertexArray>(array)
                    .map(|it| (it.vertex_count(), it.component_count()))
            };
            let (of_indices, of_weights) = (shape(indices)?, shape(weights)?);
            ensure!(
                of_indices == of_weights,
                InvalidArgument,
                "the bone indices have {} vertices of {} components, but the weights {} of {}",
                of_indices.0,
                of_indices.1,
                of_weights.0,
                of_weights.1
            );
        }
        self.admit(
            buffer,
            Attribute::BoneIndices,
            arrays.map(|(indices, _)| indices),
        )?
        .bone_influences = arrays.map(Into::into);
        Ok(())
    }

    /// An array of 2 components has no use for a third of the bias.
    fn without_spare_bias(&self, mut scaled: Option<ScaledArray>) -> Result<Option<ScaledArray>> {
        if let Some(scaled) = &mut scaled
            && self.try_get(scaled.array)?.component_count() == 2
        {
            scaled.bias.z = 0.0;
        }
        Ok(scaled)
    }

    /// Checks `array` for its use, updates the vertex count, and returns the buffer to store it in.
    fn admit(
        &mut self,
        buffer: Handle<VertexBuffer>,
        attribute: Attribute,
        array: Option<Handle<VertexArray>>,
    ) -> Result<&mut VertexBuffer> {
        let held = self.try_get(buffer)?;
        // The weights come and go with the indices, and are as long.
        let mut others =
            Attribute::all().filter(|&other| other != attribute && other != Attribute::BoneWeights);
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
