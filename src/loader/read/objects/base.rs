//! The fields of Object3D, Transformable and Node, which come first in a record.

use std::collections::BTreeMap;

use glam::{Mat4, Vec3, Vec4};

use super::{Link, Reader, Result};
use crate::loader::format::NO_ALIGNMENT;
use crate::loader::read::fields::{Field, Fields};
use crate::scene::{Alignment, AnimationTrack, Class, Handle, Node, Object3D, Transformable};

/// The inherited fields, held until the object that they belong to exists.
pub(super) struct Base {
    user_id: i32,
    tracks: Vec<(Handle<AnimationTrack>, Field)>,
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
    alignments: [Option<Alignment>; 2],
}

impl Base {
    pub fn read(class: Class, r: &mut Reader<'_>) -> Result<Self> {
        let user_id = r.i32("user ID")?;
        let mut tracks = Vec::new();
        for _ in 0..r.elements("animation tracks", 4)? {
            tracks.extend(r.listed("animation track")?.map(|track| (track, r.field)));
        }
        let parameters = parameters(r)?;
        let mut base = Self {
            user_id,
            tracks,
            parameters,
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
                alignments: if r.bool("alignment flag")? {
                    alignments(r)?
                } else {
                    [None; 2]
                },
            });
        }
        Ok(base)
    }

    pub fn apply(mut self, object: Handle<Object3D>, r: &mut Reader<'_>) -> Result<()> {
        r.scene[object].set_user_id(self.user_id);
        *r.scene[object].user_parameters_mut() = self.parameters;

        // In the order that the object keeps them, each is appended and none is moved.
        self.tracks
            .sort_by_key(|&(track, _)| (r.scene[track].property(), track));
        for (track, field) in self.tracks {
            r.field = field;
            let attached = r.scene.add_animation_track(object, track);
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
            let [z, y] = fields.alignments;
            let set = node.set_alpha_factor(fields.alpha_factor);
            let set = set.and_then(|()| r.scene.set_alignment(handle, z, y));
            r.check(set)?;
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

fn alignments(r: &mut Reader<'_>) -> Result<[Option<Alignment>; 2]> {
    let mut target = |name| {
        let code = r.u8(name)?;
        (code != NO_ALIGNMENT)
            .then(|| r.decode(code.into()))
            .transpose()
    };
    let (z_target, y_target) = (target("Z target")?, target("Y target")?);
    let mut alignment = |target: Option<_>, name| -> Result<_> {
        Ok(match r.link(name)? {
            Link::To { object, .. } => target.map(|target| Alignment::new(target, Some(object))),
            Link::Null => target.map(|target| Alignment::new(target, None)),
            Link::Lost => None,
        })
    };
    let (z, y) = (
        alignment(z_target, "Z reference")?,
        alignment(y_target, "Y reference")?,
    );
    if z.is_some() && z == y {
        r.repair_value(
            "and its target are those of the Z axis",
            "only Z is aligned",
        )?;
        return Ok([z, None]);
    }
    Ok([z, y])
}
