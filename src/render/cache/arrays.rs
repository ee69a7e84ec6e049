//! Vertex buffers as the core's arrays.
//!
//! A buffer's scale and bias are applied as the core reads each vertex, so buffers share an array's
//! floats whatever theirs are. Folding them into the modelview matrix instead would reverse the
//! normals under a negative scale, and put them on the wrong side of the bones.

use super::Caches;
use crate::gles::{self, Array};
use crate::scene::{Attribute, Subset, Vertices};
use crate::{Result, TEXTURE_UNITS, VertexArray, VertexData};

/// What the numbers of an array stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Coordinates,
    Normals,
    Colors,
}

impl Reading {
    fn of(attribute: Attribute) -> Self {
        match attribute {
            Attribute::Normals => Self::Normals,
            Attribute::Colors => Self::Colors,
            _ => Self::Coordinates,
        }
    }

    /// Replaces `floats` with all the components: normals from −1 to 1, and colours from 0 to 1.
    fn convert(self, stored: &VertexArray, floats: &mut Vec<f32>) {
        floats.clear();
        match (self, stored.data()) {
            (Self::Colors, VertexData::Bytes(bytes)) => floats.extend(
                bytes
                    .iter()
                    .map(|&byte| f32::from(byte as u8) * (1.0 / 255.0)),
            ),
            _ => stored.widen_into(floats),
        }
        if self == Self::Normals {
            let (scale, bias) = stored.component_type().normal_mapping();
            floats
                .iter_mut()
                .for_each(|value| *value = *value * scale + bias);
        }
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
        vertices.point_sizes = array(Attribute::PointSizes)?;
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
        if let Some(subset) = source.subset() {
            return self.morphed_subset(reading, subset, (stored, base_weight), targets);
        }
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

    /// A copy of the base with the vertices of `subset` morphed.
    fn morphed_subset<'a>(
        &mut self,
        reading: Reading,
        subset: &Subset,
        (base, base_weight): (&VertexArray, f32),
        targets: impl Iterator<Item = (&'a VertexArray, f32)>,
    ) -> Result<Array> {
        let size = base.component_count();
        let places = subset
            .vertices
            .iter()
            .flat_map(|&vertex| (vertex as usize * size..).take(size));
        let [sums, target_values] = &mut self.floats;
        reading.convert(base, sums);
        places.clone().for_each(|place| sums[place] *= base_weight);
        for (target, weight) in targets {
            reading.convert(target, target_values);
            places
                .clone()
                .zip(&*target_values)
                .for_each(|(place, value)| sums[place] += value * weight);
        }
        if reading == Reading::Colors {
            places.for_each(|place| sums[place] = sums[place].clamp(0.0, 1.0));
        }
        self.dynamic.take(size, sums)
    }

    fn converted(&mut self, reading: Reading, stored: &VertexArray) -> Result<Array> {
        let [floats, _] = &mut self.floats;
        let array = self
            .arrays
            .fetch(stored.content(), reading, self.bind, |outdated| {
                reading.convert(stored, floats);
                // An edit never changes an array's shape.
                Ok(match outdated {
                    Some(mut old) => old.write(0, floats).map(|()| old)?,
                    None => Array::new(stored.component_count(), floats)?,
                })
            })?;
        Ok(array.clone())
    }
}
