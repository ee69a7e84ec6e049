//! Cameras.

use std::f32::consts::PI;

use glam::{DMat3, Mat3, Mat4};
use gltf_json::camera::Type;

use super::{Import, Result, invalid, item, known};
use crate::gltf::state::NodeState;
use crate::{Camera, Handle, Node, World};

/// For a camera that leaves its aspect ratio to the viewport.
const USUAL_ASPECT: f32 = 4.0 / 3.0;
/// Far over near for a camera without a far plane, which M3G must have.
const ENDLESS: f32 = 1e6;

/// For a camera whose own values cannot be used. The angle is in radians.
const USUAL_NEAR: f32 = 0.01;
const USUAL_ANGLE: f32 = 0.8;
/// Nearer than this to 1, a scale differs from it by rounding alone.
const ROUNDING: f32 = 1e-4;

impl Import<'_> {
    pub(super) fn camera(
        &mut self,
        node: &gltf_json::Node,
        state: &NodeState,
    ) -> Result<Option<Handle<Node>>> {
        let Some(index) = node.camera else {
            return Ok(None);
        };
        let json = item(&self.document.root.cameras, "cameras", index.value())?;
        let mut camera = convert(json).or_else(|fault| {
            let fault = fault.within(format_args!("cameras[{index}]"));
            self.files
                .repair(fault, "usual values stand in for the faulty ones")?;
            mended(json)
        })?;
        if let Some(matrix) = &state.projection {
            camera.set_generic(Mat4::from_cols_array(matrix));
        }
        let camera = self.scene.add(camera);
        self.pointers
            .made
            .cameras
            .entry(index.value())
            .or_default()
            .push(camera);
        Ok(Some(camera.into()))
    }

    /// Undoes the scale above each camera, which glTF leaves out of the view and M3G does not.
    pub(super) fn unscale_cameras(&mut self, world: Handle<World>) -> Result<()> {
        let cameras = self
            .scene
            .subtree(world)
            .filter_map(Handle::downcast::<Camera>);
        for camera in Vec::from_iter(cameras.filter(|_| !self.document.is_ours())) {
            let placing = self.scene.world_transform(camera)?;
            let axes = DMat3::from_mat4(placing.as_dmat4());
            let z = axes.z_axis.normalize();
            let y = axes.y_axis.reject_from_normalized(z).normalize();
            let undo = (axes.inverse() * DMat3::from_cols(y.cross(z), y, z)).as_mat3();
            if undo.is_finite() && !undo.abs_diff_eq(Mat3::IDENTITY, ROUNDING) {
                let matrix = self.scene[camera].transform() * Mat4::from_mat3(undo);
                self.scene[camera].set_transform(matrix)?;
            }
        }
        Ok(())
    }
}

fn convert(json: &gltf_json::Camera) -> Result<Camera> {
    Ok(
        match (
            known(&json.type_, "type")?,
            &json.perspective,
            &json.orthographic,
        ) {
            (Type::Perspective, Some(it), _) => {
                let aspect = it
                    .aspect_ratio
                    .filter(|&aspect| aspect != 0.0)
                    .unwrap_or(USUAL_ASPECT);
                Camera::perspective(
                    it.yfov.to_degrees(),
                    aspect,
                    it.znear,
                    it.zfar.unwrap_or(it.znear * ENDLESS),
                )?
            }
            (Type::Orthographic, _, Some(it)) => Camera::parallel(
                2.0 * it.ymag.abs(),
                (it.xmag / it.ymag).abs(),
                it.znear,
                it.zfar,
            )?,
            _ => return Err(invalid("it lacks the projection that its type names")),
        },
    )
}

/// A camera with what is sound of a faulty one.
fn mended(json: &gltf_json::Camera) -> Result<Camera> {
    let sound = |value: &f32| (1e-20..1e20).contains(value);
    let or = |value: Option<f32>, usual| value.filter(sound).unwrap_or(usual);
    if let (Some(it), None) = (&json.orthographic, &json.perspective) {
        let height = or(Some(it.ymag.abs()), or(Some(it.xmag.abs()), 1.0));
        let aspect = or(Some(it.xmag.abs() / height), USUAL_ASPECT);
        let near = or(Some(it.znear), 0.0);
        let far = or(
            Some(it.zfar).filter(|&far| far > near),
            near.max(USUAL_NEAR) * ENDLESS,
        );
        return Ok(Camera::parallel(2.0 * height, aspect, near, far)?);
    }
    let it = json.perspective.as_ref();
    let far = it.and_then(|it| it.zfar).filter(sound);
    let near = or(
        it.map(|it| it.znear),
        far.map_or(USUAL_NEAR, |far| USUAL_NEAR.min(far / 1e3)),
    );
    // An angle too great for radians was written in degrees.
    let angle = it
        .map(|it| it.yfov)
        .map(|it| if it < PI { it } else { it.to_radians() });
    Ok(Camera::perspective(
        or(angle.filter(|&it| it < PI), USUAL_ANGLE).to_degrees(),
        or(it.and_then(|it| it.aspect_ratio), USUAL_ASPECT),
        near,
        or(far.filter(|&far| far > near), near * ENDLESS),
    )?)
}
