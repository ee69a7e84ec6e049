//! Vertex buffers as the core's arrays.
//!
//! A buffer's scale and bias are applied as the core reads each vertex, so buffers share an array's
//! floats whatever theirs are. Folding them into the modelview matrix instead would reverse the
//! normals under a negative scale, and put them on the wrong side of the bones.

use super::Caches;
use crate::gles::{self, Array};
use crate::scene::{Attribute, Vertices};
use crate::{ComponentType, Result, TEXTURE_UNITS, VertexArray, VertexData};

/// What the integers of an array stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Coordinates,
    Normals,
    Colors,
}

impl Reading {
    fn of(attribute: Attribute) -> Self {
        match attribute {
            Attribute::Positions | Attribute::TexCoords(_) => Self::Coordinates,
            Attribute::Normals => Self::Normals,
            Attribute::Colors => Self::Colors,
        }
    }

    fn widen(self, stored: &VertexArray, floats: &mut Vec<f32>) {
        floats.clear();
        match stored.data() {
            VertexData::Bytes(bytes) if self == Self::Colors => {
                floats.extend(bytes.iter().map(|&byte| f32::from(byte as u8)))
            }
            VertexData::Bytes(bytes) => floats.extend(bytes.iter().copied().map(f32::from)),
            VertexData::Shorts(shorts) => floats.extend(shorts.iter().copied().map(f32::from)),
        }
    }

    /// Takes normals to −1 to 1, and colours to 0 to 1.
    fn normalize(self, stored: &VertexArray, values: &mut [f32]) {
        let (scale, bias) = match (self, stored.component_type()) {
            (Self::Coordinates, _) => return,
            (Self::Colors, _) => (1.0 / 255.0, 0.0),
            (Self::Normals, ComponentType::Byte) => (2.0 / 255.0, 1.0 / 255.0),
            (Self::Normals, ComponentType::Short) => (2.0 / 65535.0, 1.0 / 65535.0),
        };
        values
            .iter_mut()
            .for_each(|value| *value = *value * scale + bias);
    }
}

impl Caches {
    /// The arrays of `source`, as they are now morphed.
    pub fn vertices(&mut self, source: &Vertices<'_>) -> Result<gles::Vertices> {
        let positions = self.array(source, Attribute::Positions, source.positions)?;
        let mut vertices =
            gles::Vertices::new(positions.scaled(source.placing.scale, source.placing.bias));
        let mut array = |attribute| {
            let stored = source.array(attribute);
            stored
                .map(|stored| self.array(source, attribute, stored))
                .transpose()
        };
        vertices.normals = array(Attribute::Normals)?;
        vertices.colors = array(Attribute::Colors)?;
        for unit in 0..TEXTURE_UNITS {
            let placed = array(Attribute::TexCoords(unit))?.zip(source.buffer.tex_coords(unit));
            vertices.tex_coords[unit] =
                placed.map(|(array, placing)| array.scaled(placing.scale, placing.bias));
        }
        Ok(vertices)
    }

    fn array(
        &mut self,
        source: &Vertices<'_>,
        attribute: Attribute,
        stored: &VertexArray,
    ) -> Result<Array> {
        let (reading, targets) = (Reading::of(attribute), source.morph_targets(attribute));
        let base = self.converted(reading, stored)?;
        if targets.clone().next().is_none() {
            return Ok(base);
        }
        let base_weight = 1.0 - targets.clone().map(|(_, weight)| weight).sum::<f32>();
        self.terms.clear();
        self.terms.push((base, base_weight));
        for (target, weight) in targets {
            let target = self.converted(reading, target)?;
            self.terms.push((target, weight));
        }
        self.dynamic.mix(
            self.terms.drain(..),
            (reading == Reading::Colors).then_some([0.0, 1.0]),
        )
    }

    fn converted(&mut self, reading: Reading, stored: &VertexArray) -> Result<Array> {
        let floats = &mut self.floats;
        let array = self
            .arrays
            .fetch(stored.content(), reading, self.bind, |outdated| {
                reading.widen(stored, floats);
                reading.normalize(stored, floats);
                // An edit never changes an array's shape.
                Ok(match outdated {
                    Some(mut old) => old.write(0, floats).map(|()| old)?,
                    None => Array::new(stored.component_count(), floats)?,
                })
            })?;
        Ok(array.clone())
    }
}
