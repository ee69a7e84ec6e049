//! Vertex buffers, as arrays of the integers and shapes that M3G 1.1 allows.
//!
//! A buffer and its morph targets are quantised together, as they share a scale and a bias, and
//! before any splitting, so that the parts meet without cracks.

use std::collections::HashMap;

use glam::{Vec3, Vec4};

use super::{Downgrade, Result};
use crate::scene::error::ensure;
use crate::scene::{
    self, Attribute, Color, Generation, Grid, Handle, MAX_VERTICES, Morphing, ScaledArray, Scene,
    Subset, TEXTURE_UNITS, VertexArray, VertexBuffer,
};

/// A buffer, and then its morph targets.
pub(super) type Forms = Vec<Handle<VertexBuffer>>;

/// By the forms that were given, and their subset.
pub(super) type Made = HashMap<(Forms, Option<Generation>), Forms>;

/// The attributes that M3G 1.1 has.
pub(super) fn attributes() -> impl Iterator<Item = Attribute> {
    [Attribute::Positions, Attribute::Normals, Attribute::Colors]
        .into_iter()
        .chain((0..TEXTURE_UNITS).map(Attribute::TexCoords))
}

/// Sets one of those. The scale and bias of normals and colours are passed over.
pub(super) fn set_array(
    scene: &mut Scene,
    buffer: Handle<VertexBuffer>,
    attribute: Attribute,
    scaled: ScaledArray,
) -> scene::Result<()> {
    match attribute {
        Attribute::Normals => scene.set_normals(buffer, scaled.array),
        Attribute::Colors => scene.set_colors(buffer, scaled.array),
        Attribute::TexCoords(unit) => scene.set_tex_coords(buffer, unit, scaled),
        _ => scene.set_positions(buffer, scaled),
    }
}

/// One of those, with a scale of 1 if it has none.
pub(super) fn scaled_array(buffer: &VertexBuffer, attribute: Attribute) -> Option<ScaledArray> {
    match attribute {
        Attribute::Positions => buffer.positions(),
        Attribute::TexCoords(unit) => buffer.tex_coords(unit),
        _ => Some(ScaledArray::new(buffer.array(attribute)?, 1.0, Vec3::ZERO)),
    }
}

/// What each vertex of an attribute stands for: in the base, and then in each target if those have it.
pub(super) fn values(
    scene: &Scene,
    forms: &[Handle<VertexBuffer>],
    subset: Option<&Subset>,
    attribute: Attribute,
) -> Vec<Vec<Vec4>> {
    let Some(placing) = scaled_array(&scene[forms[0]], attribute) else {
        return Vec::new();
    };
    let read = |array: &VertexArray, vertex| match attribute {
        Attribute::Normals => array.normal(vertex).extend(0.0),
        Attribute::Colors => array.color(vertex),
        _ => {
            let raw = array.signed(vertex);
            ((raw.truncate() * placing.scale + placing.bias) / raw.w).extend(0.0)
        }
    };
    let all = |array: &VertexArray| {
        Vec::from_iter((0..array.vertex_count()).map(|vertex| read(array, vertex)))
    };
    let mut values = vec![all(&scene[placing.array])];
    for target in forms[1..]
        .iter()
        .filter_map(|&form| scene[form].array(attribute))
    {
        let mut form = all(&scene[target]);
        if let Some(subset) = subset {
            let listed = std::mem::replace(&mut form, values[0].clone());
            subset
                .vertices
                .iter()
                .zip(listed)
                .for_each(|(&vertex, value)| form[vertex as usize] = value);
        }
        values.push(form);
    }
    values
}

pub(super) fn forms_of(base: Handle<VertexBuffer>, morphing: Option<&Morphing>) -> Forms {
    [&[base][..], morphing.map_or(&[][..], Morphing::targets)].concat()
}

impl Downgrade<'_> {
    /// A buffer that no mesh has, unless it is too long.
    pub(super) fn loose_buffer(
        &mut self,
        buffer: Handle<VertexBuffer>,
    ) -> Result<Option<Handle<VertexBuffer>>> {
        if self.scene[buffer].vertex_count() > MAX_VERTICES {
            return Ok(None);
        }
        Ok(Some(self.quantized(buffer, None)?[0]))
    }

    /// New forms, of any length, for a base and targets that fit together.
    pub(super) fn quantized(
        &mut self,
        base: Handle<VertexBuffer>,
        morphing: Option<&Morphing>,
    ) -> Result<Forms> {
        let (given, subset) = (
            forms_of(base, morphing),
            morphing.and_then(Morphing::indexed_subset),
        );
        let key = (given.clone(), subset.map(|subset| subset.generation));
        if let Some(known) = self.buffers.get(&key) {
            return Ok(known.clone());
        }
        let forms = Vec::from_iter(
            given
                .iter()
                .map(|&form| self.scene.add(self.scene[form].emptied())),
        );
        for attribute in attributes() {
            let mut arrays = Vec::from_iter(
                given
                    .iter()
                    .map_while(|&form| scaled_array(&self.scene[form], attribute)),
            );
            let Some(first) = arrays.first().map(|scaled| &self.scene[scaled.array]) else {
                continue;
            };
            let (count, components) = (first.vertex_count(), first.component_count());
            if attribute.check_v1_shape(first).is_err() || (subset.is_some() && arrays.len() > 1) {
                self.spend(count * arrays.len(), 2 * size_of::<i16>() * components)?;
                self.lose(
                    base,
                    components == 4 && attribute != Attribute::Colors,
                    "fourth coordinate",
                    "it divides the others at each vertex",
                );
                let (made, grid) = integers(
                    attribute,
                    components,
                    values(self.scene, &given, subset, attribute),
                )
                .map_err(|error| error.within(base))?;
                for (scaled, array) in arrays.iter_mut().zip(made) {
                    let user_id = self.scene[scaled.array].user_id();
                    *scaled = grid.place(self.scene.add(array.with_user_id(user_id)));
                }
            }
            forms
                .iter()
                .zip(arrays)
                .try_for_each(|(&form, scaled)| set_array(self.scene, form, attribute, scaled))?;
        }
        self.buffers.insert(key, forms.clone());
        Ok(forms)
    }
}

/// An array for each form, and the grid that they are on.
fn integers(
    attribute: Attribute,
    components: usize,
    mut forms: Vec<Vec<Vec4>>,
) -> scene::Result<(Vec<VertexArray>, Grid)> {
    let (components, grid) = match attribute {
        Attribute::Colors => {
            let channels = |form: &Vec<Vec4>| {
                Vec::from_iter(form.iter().flat_map(|&color| {
                    Color::from_vec4(color)
                        .to_array()
                        .into_iter()
                        .take(components)
                }))
            };
            let arrays = forms
                .iter()
                .map(|form| VertexArray::from_components(components, &channels(form)));
            return Ok((arrays.collect::<scene::Result<_>>()?, Grid::NORMALS));
        }
        Attribute::Normals => {
            fit_normals(&mut forms);
            (3, Grid::NORMALS)
        }
        Attribute::TexCoords(_) => (components.min(3), covering(&forms, attribute)?),
        _ => (3, covering(&forms, attribute)?),
    };
    let arrays = forms
        .iter()
        .map(|form| grid.array(form.iter().map(|value| value.truncate()), components));
    Ok((arrays.collect::<scene::Result<_>>()?, grid))
}

/// It reaches as far as all morph targets together do, since phones blend in 16 bits.
fn covering(forms: &[Vec<Vec4>], attribute: Attribute) -> scene::Result<Grid> {
    let reach = |(vertex, &base): (usize, &Vec4)| {
        let changes = forms[1..].iter().map(move |form| form[vertex] - base);
        [Vec4::min, Vec4::max].map(|side| {
            (base
                + changes
                    .clone()
                    .map(|change| side(change, Vec4::ZERO))
                    .sum::<Vec4>())
            .truncate()
        })
    };
    let points = forms[0].iter().enumerate().flat_map(reach);
    ensure!(
        points.clone().all(Vec3::is_finite),
        InvalidState,
        "its {attribute} pass the range of a float"
    );
    Ok(Grid::covering(points))
}

/// Scales the forms of each normal alike, so that they blend as before and the longest is a unit.
fn fit_normals(forms: &mut [Vec<Vec4>]) {
    for vertex in 0..forms[0].len() {
        let longest = forms
            .iter()
            .map(|form| form[vertex].length())
            .fold(0.0, f32::max);
        for form in forms.iter_mut() {
            form[vertex] = if longest.is_normal() {
                form[vertex] / longest
            } else {
                Vec4::Z
            };
        }
    }
}
