//! What version 2.0 adds to a node: bounding volumes, a collision shape and a resolution.

use glam::Vec3;

use super::{Reader, Result};
use crate::loader::read::fields::Field;
use crate::scene::{BoundingSphere, Bounds, CollisionShape, Handle, Node, Orientations};

const LEFT_OFF: &str = "it is left off";

pub(super) struct Volumes {
    bounding_box: Option<(Bounds, Field)>,
    bounding_sphere: Option<(BoundingSphere, Field)>,
    is_collision_enabled: bool,
    collision_shape: Option<CollisionShape>,
    lod_resolution: f32,
}

impl Volumes {
    pub fn read(r: &mut Reader<'_>) -> Result<Self> {
        let (mut bounding_box, mut bounding_sphere) = (None, None);
        if r.bool("bounding box flag")? {
            let ends: [f32; 6] = r.floats("bounding box")?;
            let [min, max] = [0, 1].map(|end| Vec3::new(ends[end], ends[2 + end], ends[4 + end]));
            // A volume that has shrunk to a point is none.
            bounding_box = (min != max).then_some((Bounds { min, max }, r.field));
        }
        if r.bool("bounding sphere flag")? {
            let [x, y, z, radius] = r.floats("bounding sphere")?;
            bounding_sphere = (radius != 0.0)
                .then_some((BoundingSphere::new(Vec3::new(x, y, z), radius), r.field));
        }
        Ok(Self {
            bounding_box,
            bounding_sphere,
            is_collision_enabled: r.bool("collision flag")?,
            collision_shape: if r.bool("collision shape flag")? {
                collision_shape(r)?
            } else {
                None
            },
            lod_resolution: r.f32_in("resolution", 0.0..=f32::MAX)?,
        })
    }

    pub fn apply(self, node: Handle<Node>, r: &mut Reader<'_>) -> Result<()> {
        if let Some((bounds, field)) = self.bounding_box {
            r.field = field;
            let set = r.scene[node].set_bounding_box(bounds);
            r.repair_or_fail(set, LEFT_OFF)?;
        }
        if let Some((sphere, field)) = self.bounding_sphere {
            r.field = field;
            let set = r.scene[node].set_bounding_sphere(sphere);
            r.repair_or_fail(set, LEFT_OFF)?;
        }
        r.scene[node].set_collision_enabled(self.is_collision_enabled);
        r.scene[node].set_collision_shape(self.collision_shape);
        let set = r.scene[node].set_lod_resolution(self.lod_resolution);
        r.check(set)
    }
}

/// All thirteen slabs are stored, and real files leave stray memory in those that are not chosen.
fn collision_shape(r: &mut Reader<'_>) -> Result<Option<CollisionShape>> {
    const SLABS: usize = Orientations::DIRECTIONS.len();
    /// What finding the corners of a shape costs, as if in bytes.
    const CORNER_SEARCH: u64 = 1024;
    let bits = r.u32("collision orientations")?;
    let orientations = Orientations::from_bits(bits);
    if orientations.is_none() {
        r.repair_value(
            format_args!("are {bits:#x}, but there are only {SLABS}"),
            LEFT_OFF,
        )?;
    }
    let ends = r
        .bytes("collision slabs", 2 * SLABS * size_of::<f32>())?
        .as_chunks()
        .0;
    let Some(orientations) = orientations.filter(|_| bits != 0) else {
        return Ok(None);
    };
    r.spend(bits.count_ones() as usize, CORNER_SEARCH)?;
    let chosen = (0..SLABS).filter(|slab| bits >> slab & 1 == 1);
    let slabs =
        chosen.map(|slab| f32::from_le_bytes(ends[slab])..=f32::from_le_bytes(ends[SLABS + slab]));
    r.repair_or_fail(CollisionShape::new(orientations, slabs), LEFT_OFF)
}
