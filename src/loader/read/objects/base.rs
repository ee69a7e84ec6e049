//! The fields of Object3D, Transformable and Node, which come first in a record.

use std::collections::BTreeMap;

use glam::{Mat4, Vec3, Vec4};

use super::alignment::Alignments;
use super::volumes::Volumes;
use super::{Reader, Result};

use crate::loader::read::fields::{Field, Fields};
use crate::scene::{AnimationTrack, Class, Handle, Node, Object3D, Transformable};

/// The inherited fields, held until the object that they belong to exists.
pub(super) struct Base {
    user_id: i32,
    /// Each with its channel.
    tracks: Vec<(Handle<AnimationTrack>, usize, Field)>,
    is_animation_enabled: bool,
    parameters: BTreeMap<u32, Vec<u8>>,
    components: Option<Components>,
    matrix: Option<Mat4>,
    node: Option<NodeFields>,
}

struct Components {
    translation: Vec3,
    scale: Vec3,
    degrees: f32,
    axis: Vec3,
}

struct NodeFields {
    rendering: bool,
    picking: bool,
    alpha_factor: f32,
    scope: u32,
    alignments: Alignments,
    volumes: Option<Volumes>,
}

impl Base {
    pub fn read(class: Class, r: &mut Reader<'_>) -> Result<Self> {
        let user_id = r.i32("user ID")?;
        let mut tracks = Vec::new();
        for _ in 0..r.elements("animation tracks", 4)? {
            let (track, field) = (r.listed("animation track")?, r.field);
            let channel = if r.is_v2() {
                r.u32("channel")? as usize
            } else {
                0
            };
            tracks.extend(track.map(|track| (track, channel, field)));
        }
        let parameters = parameters(r)?;
        let mut base = Self {
            user_id,
            tracks,
            parameters,
            is_animation_enabled: !r.is_v2() || r.bool("animation flag")?,
            components: None,
            matrix: None,
            node: None,
        };
        if class.is::<Transformable>() {
            base.components = r
                .bool("component transform flag")?
                .then(|| components(r))
                .transpose()?;
            base.matrix = r
                .bool("general transform flag")?
                .then(|| matrix(class, r))
                .transpose()?;
        }
        if class.is::<Node>() {
            base.node = Some(NodeFields {
                rendering: r.bool("rendering flag")?,
                picking: r.bool("picking flag")?,
                alpha_factor: r.fraction("alpha factor")?,
                scope: r.u32("scope")?,
                alignments: Alignments::read(r)?,
                volumes: r.is_v2().then(|| Volumes::read(r)).transpose()?,
            });
        }
        Ok(base)
    }

    pub fn apply(mut self, object: Handle<Object3D>, r: &mut Reader<'_>) -> Result<()> {
        r.scene[object].set_user_id(self.user_id);
        r.scene[object].set_animation_enabled(self.is_animation_enabled);
        *r.scene[object].user_parameters_mut() = self.parameters;

        // In the order that the object keeps them, each is appended and none is moved.
        self.tracks
            .sort_by_key(|&(track, channel, _)| (r.scene[track].property(), track, channel));
        for (track, channel, field) in self.tracks {
            r.field = field;
            let attached = r.scene.add_animation_channel(object, track, channel);
            r.repair_or_fail(attached, "the track is left off")?;
        }

        if let Some(transformable) = object.downcast::<Transformable>() {
            if let Some(Components {
                translation,
                scale,
                degrees,
                axis,
            }) = self.components
            {
                r.scene[transformable].set_translation(translation);
                r.scene[transformable].set_scale(scale);
                let set = r.scene[transformable].set_orientation(degrees, axis);
                r.check(set)?;
            }
            if let Some(matrix) = self.matrix {
                let set = r.scene[transformable].set_transform(matrix);
                r.check(set)?;
            }
        }

        if let Some((handle, fields)) = object.downcast::<Node>().zip(self.node) {
            let node = &mut r.scene[handle];
            node.set_rendering_enabled(fields.rendering);
            node.set_picking_enabled(fields.picking);
            node.set_scope(fields.scope);

            let set = node.set_alpha_factor(fields.alpha_factor);
            r.check(set)?;
            fields.alignments.apply(handle, r)?;
            if let Some(volumes) = fields.volumes {
                volumes.apply(handle, r)?;
            }
        }
        Ok(())
    }
}

fn parameters(r: &mut Reader<'_>) -> Result<BTreeMap<u32, Vec<u8>>> {
    let mut parameters = BTreeMap::new();
    for _ in 0..r.elements("user parameters", 8)? {
        let id = r.u32("user parameter ID")?;
        if parameters.contains_key(&id) {
            r.repair_value(format_args!("{id} is repeated"), "the last value is kept")?;
        }
        let value = r.list("user parameter", 1)?;
        r.spend(value.len(), 1)?;
        parameters.insert(id, value.to_vec());
    }
    Ok(parameters)
}

fn components(r: &mut Reader<'_>) -> Result<Components> {
    let translation = r.vec3("translation")?;
    let scale = r.vec3("scale")?;
    let mut degrees = r.f32("orientation angle")?;
    let axis = Vec3::from_array(r.several("orientation axis", Fields::f32_or_nan)?);
    // Exporters get NaN by normalising the zero axis of a node that is not turned.
    if axis.is_nan() {
        r.repair_value(
            "holds NaN, which is not a legal float",
            "read as no rotation",
        )?;
        degrees = 0.0;
    } else if axis == Vec3::ZERO && degrees != 0.0 {
        r.repair_value(
            format_args!("is zero, but the angle is {degrees}"),
            "read as no rotation",
        )?;
        degrees = 0.0;
    }
    Ok(Components {
        translation,
        scale,
        degrees,
        axis,
    })
}

fn matrix(class: Class, r: &mut Reader<'_>) -> Result<Mat4> {
    let mut rows = r.matrix("matrix")?.transpose();
    if class.is::<Node>() && rows.w_axis != Vec4::W {
        let complaint = format!(
            "has the bottom row {}, but a node's is [0, 0, 0, 1]",
            rows.w_axis
        );
        r.repair_value(complaint, "that row is used")?;
        rows.w_axis = Vec4::W;
    }
    Ok(rows.transpose())
}
