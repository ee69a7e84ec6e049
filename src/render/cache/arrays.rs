//! Vertex buffers as the core's arrays.
//!
//! Scale and bias are worked into the floats. Folding them into the modelview matrix instead would
//! reverse the normals under a negative scale, and put them on the wrong side of the bones.

use glam::Vec3;

use super::Caches;
use crate::gles::{self, Array};
use crate::scene::{Attribute, Vertices};
use crate::{
    ComponentType, Handle, Result, Scene, TEXTURE_UNITS, VertexArray, VertexBuffer, VertexData,
};

/// Buffers that read an array the same way share its floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    array: Handle<VertexArray>,
    is_unsigned: bool,
    /// The bits of the bias and the scale.
    mapping: [u32; 4],
}

/// The buffer that last used an entry.
#[derive(Clone, Copy, Debug)]
pub(super) struct Owner(Handle<VertexBuffer>, Attribute);

impl Owner {
    pub fn still_uses(self, scene: &Scene, key: &Key) -> bool {
        scene
            .get(self.0)
            .and_then(|buffer| Key::of(scene, buffer, self.1))
            == Some(*key)
    }
}

impl Key {
    fn of(scene: &Scene, buffer: &VertexBuffer, attribute: Attribute) -> Option<Self> {
        let array = buffer.array(attribute)?;
        let (scale, bias) = match attribute {
            Attribute::Positions => buffer
                .positions()
                .map(|scaled| (scaled.scale, scaled.bias))?,
            Attribute::TexCoords(unit) => buffer
                .tex_coords(unit)
                .map(|scaled| (scaled.scale, scaled.bias))?,
            Attribute::Colors => (1.0 / 255.0, Vec3::ZERO),
            Attribute::Normals => match scene.get(array)?.component_type() {
                ComponentType::Byte => (2.0 / 255.0, Vec3::splat(1.0 / 255.0)),
                ComponentType::Short => (2.0 / 65535.0, Vec3::splat(1.0 / 65535.0)),
            },
        };
        let mapping = bias.extend(scale).to_array().map(f32::to_bits);
        Some(Self {
            array,
            is_unsigned: attribute == Attribute::Colors,
            mapping,
        })
    }

    /// Turns stored integers into what they stand for.
    fn map(&self, components: usize, values: &mut [f32]) {
        let [x, y, z, scale] = self.mapping.map(f32::from_bits);
        for vertex in values.chunks_exact_mut(components) {
            vertex
                .iter_mut()
                .zip([x, y, z, 0.0])
                .for_each(|(value, bias)| *value = *value * scale + bias);
        }
    }
}

impl Caches {
    /// The arrays of `source`, whose buffer is `buffer`, as they are now morphed.
    pub fn vertices(
        &mut self,
        scene: &Scene,
        buffer: Handle<VertexBuffer>,
        source: &Vertices<'_>,
    ) -> Result<gles::Vertices> {
        let mut array = |attribute| {
            let key = Key::of(scene, source.buffer, attribute);
            key.map(|key| self.array(scene, key, Owner(buffer, attribute), source))
                .transpose()
        };
        let mut vertices = gles::Vertices::new(
            array(Attribute::Positions)?.expect("checked vertices have positions"),
        );
        vertices.normals = array(Attribute::Normals)?;
        vertices.colors = array(Attribute::Colors)?;
        for unit in 0..TEXTURE_UNITS {
            vertices.tex_coords[unit] = array(Attribute::TexCoords(unit))?;
        }
        Ok(vertices)
    }

    fn array(
        &mut self,
        scene: &Scene,
        key: Key,
        owner: Owner,
        source: &Vertices<'_>,
    ) -> Result<Array> {
        let (stored, floats) = (scene.try_get(key.array)?, &mut self.floats);
        let components = stored.component_count();
        if source.morphing.is_some() && source.morph(owner.1, floats) {
            key.map(components, floats);
            return self.dynamic.take(components, floats);
        }
        let entry = self.arrays.fetch(key, stored.stamp(), |outdated| {
            floats.clear();
            match stored.data() {
                VertexData::Bytes(bytes) if key.is_unsigned => {
                    floats.extend(bytes.iter().map(|&byte| f32::from(byte as u8)))
                }
                VertexData::Bytes(bytes) => floats.extend(bytes.iter().copied().map(f32::from)),
                VertexData::Shorts(shorts) => floats.extend(shorts.iter().copied().map(f32::from)),
            }
            key.map(components, floats);
            match outdated {
                Some((_, mut old))
                    if (old.len(), old.components()) == (stored.vertex_count(), components) =>
                {
                    old.write(0, floats)?;
                    Ok((owner, old))
                }
                _ => Ok((owner, Array::new(components, floats)?)),
            }
        })?;
        entry.0 = owner;
        Ok(entry.1.clone())
    }
}
