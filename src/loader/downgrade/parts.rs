//! Dividing a mesh into parts that M3G 1.1 can hold.

use std::collections::{BTreeSet, HashSet};

use super::quantize::{Forms, attributes, scaled_array, set_array};
use super::strips::in_strip_order;
use super::{Downgrade, Result};
use crate::scene::{
    Handle, MAX_BONES_PER_VERTEX, MAX_VERTICES, ScaledArray, TriangleStripArray, VertexBuffer,
};

/// Nokia's engine takes no more in one mesh.
pub(super) const MOST_BONES: usize = 256;

/// Bones with their weights, heaviest first. Unused places have weight 0.
pub(super) type Influences = [(u32, u16); MAX_BONES_PER_VERTEX];

#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub submesh: u32,
    pub corners: [u32; 3],
}

/// Triangles that fit into one mesh.
#[derive(Default)]
pub(super) struct Part {
    pub triangles: Vec<Triangle>,
    /// The vertices that they use, in order.
    pub vertices: Vec<u32>,
}

/// The buffers of a part.
pub(super) struct Geometry {
    pub forms: Forms,
    /// Each with the number of the submesh that it is cut from.
    pub strips: Vec<(usize, Handle<TriangleStripArray>)>,
}

/// Cuts `triangles` wherever the vertices, or the bones in their `influences`, would be too many.
pub(super) fn divide(triangles: &[Triangle], influences: &[Influences]) -> Vec<Part> {
    let bones_of = |triangle: &Triangle| {
        let all = triangle
            .corners
            .into_iter()
            .filter_map(|vertex| influences.get(vertex as usize))
            .flatten();
        BTreeSet::from_iter(all.filter(|(_, weight)| *weight > 0).map(|(bone, _)| *bone))
    };
    let mut parts: Vec<Part> = Vec::new();
    let (mut vertices, mut bones) = (HashSet::new(), BTreeSet::new());
    for triangle in triangles {
        let own_bones = bones_of(triangle);
        let new_vertices = triangle
            .corners
            .iter()
            .filter(|vertex| !vertices.contains(*vertex))
            .count();
        let fits = vertices.len() + new_vertices <= MAX_VERTICES
            && bones.len() + own_bones.difference(&bones).count() <= MOST_BONES;
        if parts.is_empty() || !fits {
            parts.push(Part::default());
            (vertices, bones) = Default::default();
        }
        let last = parts.len() - 1;
        parts[last].triangles.push(*triangle);
        parts[last].vertices.extend(
            triangle
                .corners
                .into_iter()
                .filter(|&vertex| vertices.insert(vertex)),
        );
        bones.extend(own_bones);
    }
    parts
        .iter_mut()
        .for_each(|part| part.vertices.sort_unstable());
    parts
}

impl Downgrade<'_> {
    /// `may_reorder` says for each submesh whether the order of its triangles is free.
    pub(super) fn geometry(
        &mut self,
        whole: &[Handle<VertexBuffer>],
        part: &Part,
        may_reorder: &[bool],
    ) -> Result<Geometry> {
        let mut strips = Vec::new();
        for run in part.triangles.chunk_by(|a, b| a.submesh == b.submesh) {
            let local = |vertex: u32| part.vertices.partition_point(|&other| other < vertex) as u16;
            let (submesh, triangles) = (
                run[0].submesh as usize,
                Vec::from_iter(run.iter().map(|triangle| triangle.corners.map(local))),
            );
            strips.push((submesh, self.add_strips(triangles, may_reorder[submesh])?));
        }
        let mut forms = Forms::new();
        for &form in whole {
            let buffer = self.scene.add(self.scene[form].emptied());
            for attribute in attributes() {
                if let Some(scaled) = scaled_array(&self.scene[form], attribute) {
                    self.spend(part.vertices.len(), size_of::<[i16; 3]>())?;
                    let array = self
                        .scene
                        .add(self.scene[scaled.array].select(&part.vertices)?);
                    set_array(
                        self.scene,
                        buffer,
                        attribute,
                        ScaledArray { array, ..scaled },
                    )?;
                }
            }
            forms.push(buffer);
        }
        Ok(Geometry { forms, strips })
    }

    pub(super) fn add_strips(
        &mut self,
        triangles: Vec<[u16; 3]>,
        may_reorder: bool,
    ) -> Result<Handle<TriangleStripArray>> {
        self.spend(triangles.len(), size_of::<[u16; 3]>())?;
        let ordered = if may_reorder {
            in_strip_order(&triangles)
        } else {
            triangles
        };
        Ok(self
            .scene
            .add(TriangleStripArray::from_triangles(&ordered)?))
    }
}
