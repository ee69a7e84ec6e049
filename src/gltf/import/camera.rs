//! Cameras.

use glam::Mat4;
use gltf_json::camera::Type;

use super::{Import, Result, invalid, item, known};
use crate::gltf::state::NodeState;
use crate::{Camera, Handle, Node};

/// For a camera that leaves its aspect ratio to the viewport.
const USUAL_ASPECT: f32 = 4.0 / 3.0;
/// Far over near for a camera without a far plane, which M3G must have.
const ENDLESS: f32 = 1e6;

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
        let mut camera =
            convert(json).map_err(|error| error.within(format_args!("cameras[{index}]")))?;
        if let Some(matrix) = &state.projection {
            camera.set_generic(Mat4::from_cols_array(matrix));
        }
        Ok(Some(self.scene.add(camera).into()))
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
