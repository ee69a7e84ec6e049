//! The values that tracks set on materials, textures, cameras and the like.

use crate::{Color, Crop, Handle, Object3D, ObjectRef, Projection, Property, Scene};

/// `property` of `object` as a key would give it. `None` for a node's transform and weights, and
/// for what no channel can carry.
pub(super) fn value(
    scene: &Scene,
    object: Handle<Object3D>,
    property: Property,
) -> Option<Vec<f32>> {
    use {ObjectRef as Is, Property as P};
    let rgb = |color: Color| color.to_vec3().to_array().into();
    let alpha = |color: Color| vec![color.to_vec4().w];
    let crop = |it: Crop| [it.x, it.y, it.width, it.height].map(|it| it as f32).into();
    let node = object
        .downcast::<crate::Node>()
        .and_then(|it| scene.get(it));
    Some(match (scene.object(object)?, property) {
        (Is::Material(it), P::Alpha) => alpha(it.diffuse()),
        (Is::Material(it), P::DiffuseColor) => rgb(it.diffuse()),
        (Is::Material(it), P::EmissiveColor) => rgb(it.emissive()),
        (Is::Material(it), P::AmbientColor) => rgb(it.ambient()),
        (Is::Material(it), P::SpecularColor) => rgb(it.specular()),
        (Is::Material(it), P::Shininess) => vec![it.shininess()],
        (Is::VertexBuffer(it), P::Alpha) => alpha(it.default_color()),
        (Is::VertexBuffer(it), P::Color) => rgb(it.default_color()),
        (Is::Texture2D(it), P::Translation) => it.translation().to_array().into(),
        (Is::Texture2D(it), P::Orientation) => it.rotation().to_array().into(),
        (Is::Texture2D(it), P::Scale) => it.scale().to_array().into(),
        (Is::Texture2D(it), P::Color) => rgb(it.blend_color()),
        (Is::Light(it), P::Color) => rgb(it.color()),
        (Is::Light(it), P::Intensity) => vec![it.intensity()],
        (Is::Light(it), P::SpotAngle) => vec![it.spot_angle()],
        (Is::Light(it), P::SpotExponent) => vec![it.spot_exponent()],
        (Is::Fog(it), P::Color) => rgb(it.color()),
        (Is::Fog(it), P::Density) => vec![it.density()],
        (Is::Fog(it), P::NearDistance) => vec![it.near_distance()],
        (Is::Fog(it), P::FarDistance) => vec![it.far_distance()],
        (Is::Background(it), P::Color) => rgb(it.color()),
        (Is::Background(it), P::Alpha) => alpha(it.color()),
        (Is::Background(it), P::Crop) => crop(it.crop()),
        (Is::Sprite3D(it), P::Crop) => crop(it.crop()),
        (Is::Camera(it), P::FieldOfView | P::NearDistance | P::FarDistance) => {
            let (Projection::Perspective {
                fovy: view,
                near,
                far,
                ..
            }
            | Projection::Parallel {
                height: view,
                near,
                far,
                ..
            }) = it.projection()
            else {
                return None;
            };
            vec![match property {
                P::FieldOfView => view,
                P::NearDistance => near,
                _ => far,
            }]
        }
        (_, P::Alpha) => vec![node?.alpha_factor()],
        (_, P::Visibility) => vec![node?.is_rendering_enabled().into()],
        _ => return None,
    })
}
