//! Skinning on the CPU, since Mesa has no matrix palette.
//!
//! A vertex is eight floats, its position and its normal, so that one run of vector arithmetic
//! moves both. Mesa then reads the result in place, while it is still in cache.

use m3g::glam::{Mat3, Mat4};
use m3g::gles::{Array, ContentId, Influence, MAX_INFLUENCES, Skin};
use rustc_hash::FxHashMap;

use crate::buffers::Role;

/// A position and a normal, each of four floats.
pub(crate) type Vertex = [f32; 8];

/// A vertex at rest, and those of its influences that have weight.
struct Rest {
    vertex: Vertex,
    influences: [Influence; MAX_INFLUENCES],
    count: usize,
}

#[derive(Default)]
pub(crate) struct Skinner {
    /// By skin, positions and normals.
    meshes: FxHashMap<(ContentId, ContentId, Option<ContentId>), Vec<Rest>>,
    /// The columns of each matrix beside those of its inverse transpose.
    bones: Vec<[Vertex; 4]>,
    skinned: Vec<Vertex>,
}

impl Skinner {
    /// Without an array of normals, `normal` is every vertex's.
    pub fn skin(
        &mut self,
        skin: &Skin,
        positions: &Array,
        normals: Option<&Array>,
        normal: [f32; 4],
        palette: &[Mat4],
    ) -> &[Vertex] {
        let key = (
            skin.content_id(),
            positions.content_id(),
            normals.map(Array::content_id),
        );
        let mesh = self.meshes.entry(key).or_insert_with(|| {
            let normals = normals
                .into_iter()
                .flat_map(|normals| Role::Normals.floats(normals))
                .chain(std::iter::repeat(normal));
            let vertices = Role::Positions
                .floats(positions)
                .zip(normals)
                .zip(skin.influences());
            vertices
                .map(|((position, normal), influences)| Rest::new(position, normal, *influences))
                .collect()
        });
        self.bones.clear();
        self.bones.extend(palette.iter().map(|matrix| {
            let for_normals = Mat4::from_mat3(Mat3::from_mat4(*matrix).inverse().transpose());
            [0, 1, 2, 3]
                .map(|n| bytemuck::cast([matrix.col(n).to_array(), for_normals.col(n).to_array()]))
        }));
        self.skinned.clear();
        self.skinned
            .extend(mesh.iter().map(|rest| rest.moved(&self.bones)));
        &self.skinned
    }
}

impl Rest {
    fn new(
        position: [f32; 4],
        normal: [f32; 4],
        mut influences: [Influence; MAX_INFLUENCES],
    ) -> Self {
        influences.sort_by_key(|influence| influence.weight == 0.0);
        let count = influences.partition_point(|influence| influence.weight != 0.0);
        Self {
            vertex: bytemuck::cast([position, normal]),
            influences,
            count,
        }
    }

    #[inline]
    fn moved(&self, bones: &[[Vertex; 4]]) -> Vertex {
        let mut sum = [0.0; 8];
        for influence in &self.influences[..self.count] {
            let [x, y, z, w] = &bones[usize::from(influence.matrix)];
            for lane in 0..8 {
                let rest = &self.vertex[lane & 4..];
                sum[lane] +=
                    (x[lane] * rest[0] + y[lane] * rest[1] + z[lane] * rest[2] + w[lane] * rest[3])
                        * influence.weight;
            }
        }
        sum
    }
}
