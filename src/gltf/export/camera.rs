//! Cameras.

use glam::Mat4;
use gltf_json::camera::{Orthographic, Perspective, Type};
use gltf_json::validation::Checked::Valid;

use super::context::Export;
use super::formula::Formula;
use crate::gltf::WarningKind;
use crate::gltf::pointer::{Field, Lens};
use crate::gltf::state::NodeState;
use crate::{Camera, Handle, Node, Projection, Property};

impl Export<'_> {
    pub(super) fn add_camera(
        &mut self,
        node: Handle<Node>,
        camera: &Camera,
        json: &mut gltf_json::Node,
        state: &mut NodeState,
    ) {
        let given = camera.projection();
        let nearest = allowed(match given {
            Projection::Generic(_) | Projection::Screen { .. } => {
                centred(given.matrix().unwrap_or(Mat4::IDENTITY))
            }
            other => other,
        });
        let matrix = given.matrix().ok().filter(Mat4::is_finite);
        let is_same = |(a, b): (Mat4, Mat4)| a.abs_diff_eq(b, 1e-4);
        if nearest != given && !nearest.matrix().ok().zip(matrix).is_some_and(is_same) {
            let message = "glTF has no such projection; other programs get the nearest that it has";
            self.warn(WarningKind::Camera, node, message);
            state.projection = matrix.map(|matrix| matrix.to_cols_array());
        }
        let mut camera = gltf_json::Camera {
            name: Some(self.name(node)),
            type_: Valid(Type::Perspective),
            perspective: None,
            orthographic: None,
            extensions: None,
            extras: None,
        };
        match nearest {
            Projection::Parallel {
                height,
                aspect,
                near: znear,
                far: zfar,
            } => {
                let (xmag, ymag) = (height * aspect / 2.0, height / 2.0);
                camera.type_ = Valid(Type::Orthographic);
                camera.orthographic = Some(Orthographic {
                    xmag,
                    ymag,
                    znear,
                    zfar,
                    extensions: None,
                    extras: None,
                });
            }
            Projection::Perspective {
                fovy,
                aspect,
                near,
                far,
            } => {
                camera.perspective = Some(Perspective {
                    yfov: fovy.to_radians(),
                    aspect_ratio: Some(aspect),
                    znear: near,
                    zfar: Some(far),
                    extensions: None,
                    extras: None,
                });
            }
            Projection::Generic(_) | Projection::Screen { .. } => return,
        }
        let index = self.document.root.push(camera);
        json.camera = Some(index);
        if state.projection.is_none() {
            self.bind_camera(node, given, index.value());
        }
    }

    fn bind_camera(&mut self, node: Handle<Node>, projection: Projection, index: usize) {
        const POSITIVE: [f32; 2] = [1e-18, 1e18];
        let scaled =
            |property, factor, range| Formula::Scaled((node.erase(), property), factor, range);
        let mut bind = |field: Field, formula| self.bindings.bind(field.at(index), formula);
        let lens = match projection {
            Projection::Perspective { .. } => {
                let range = [POSITIVE[0], 179.9_f32.to_radians()];
                bind(
                    Field::Yfov,
                    scaled(Property::FieldOfView, 1_f32.to_radians(), range),
                );
                Lens::Perspective
            }
            Projection::Parallel { aspect, .. } => {
                bind(
                    Field::Xmag,
                    scaled(Property::FieldOfView, aspect / 2.0, POSITIVE),
                );
                bind(Field::Ymag, scaled(Property::FieldOfView, 0.5, POSITIVE));
                Lens::Orthographic
            }
            Projection::Generic(_) | Projection::Screen { .. } => return,
        };
        bind(
            Field::Znear(lens),
            scaled(Property::NearDistance, 1.0, POSITIVE),
        );
        bind(
            Field::Zfar(lens),
            scaled(Property::FarDistance, 1.0, POSITIVE),
        );
    }
}

/// The projection with the same field of view and depth range, looking straight ahead.
fn centred(matrix: Mat4) -> Projection {
    let (zoom, slope, offset) = (matrix.y_axis.y.abs(), matrix.z_axis.z, matrix.w_axis.z);
    let aspect = zoom / matrix.x_axis.x.abs();
    if matrix.z_axis.w == 0.0 {
        Projection::Parallel {
            height: 2.0 / zoom,
            aspect,
            near: (offset + 1.0) / slope,
            far: (offset - 1.0) / slope,
        }
    } else {
        let fovy = 2.0 * libm::atanf(1.0 / zoom).to_degrees();
        Projection::Perspective {
            fovy,
            aspect,
            near: offset / (slope - 1.0),
            far: offset / (slope + 1.0),
        }
    }
}

/// glTF wants every size above 0, and the far plane beyond the near one, both in front.
fn allowed(projection: Projection) -> Projection {
    let positive = |value: f32, otherwise| {
        if (1e-18..1e18).contains(&value) {
            value
        } else {
            otherwise
        }
    };
    let depths = |near: f32, far: f32, least: f32| {
        let nearer = positive(near.min(far), least);
        (
            nearer,
            positive(near.max(far), 1e6).max(nearer + nearer.max(1.0) * 1e-5),
        )
    };
    match projection {
        Projection::Parallel {
            height,
            aspect,
            near,
            far,
        } => {
            let (near, far) = depths(near, far, 0.0);
            Projection::Parallel {
                height: positive(height, 2.0),
                aspect: positive(aspect, 1.0),
                near,
                far,
            }
        }
        Projection::Perspective {
            fovy,
            aspect,
            near,
            far,
        } => {
            let (near, far) = depths(near, far, 0.1);
            Projection::Perspective {
                fovy: positive(fovy, 60.0).min(179.9),
                aspect: positive(aspect, 1.0),
                near,
                far,
            }
        }
        generic => generic,
    }
}
