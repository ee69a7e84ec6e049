//! Telling which objects a version 1.0 file cannot hold as they are.

use crate::scene::*;

/// Whether the object's own fields say something that M3G 1.1 cannot. Those that have no effect
/// without something else that it lacks, such as the width of lines, do not count.
pub(in crate::loader) fn needs_version_2(scene: &Scene, handle: Handle<Object3D>) -> bool {
    let Some(object) = scene.object(handle) else {
        return false;
    };
    let base = object.base();
    !base.is_animation_enabled()
        || base
            .track_links()
            .iter()
            .any(|link| link.channel > 0 || link.property.version() > Version::V1)
        || handle
            .downcast::<Node>()
            .is_some_and(|node| scene[node].has_volumes() || !scene[node].is_collision_enabled())
        || handle
            .downcast::<Group>()
            .is_some_and(|group| scene[group].lod().is_some())
        || has_later_fields(scene, object)
}

fn has_later_fields(scene: &Scene, object: ObjectRef<'_>) -> bool {
    let any_later = |versions: &[Version]| versions.contains(&Version::V2);
    match object {
        ObjectRef::AnimationController(_)
        | ObjectRef::Group(_)
        | ObjectRef::Light(_)
        | ObjectRef::Material(_)
        | ObjectRef::Mesh(_)
        | ObjectRef::PolygonMode(_)
        | ObjectRef::Sprite3D(_)
        | ObjectRef::World(_) => false,
        ObjectRef::Blender(_)
        | ObjectRef::ImageCube(_)
        | ObjectRef::IndexBuffer(_)
        | ObjectRef::PointSpriteMode(_)
        | ObjectRef::RenderPass(_)
        | ObjectRef::RenderTarget(_)
        | ObjectRef::Stencil(_)
        | ObjectRef::TextureCombiner(_)
        | ObjectRef::TextureCube(_) => true,
        ObjectRef::AnimationTrack(it) => any_later(&[it.property().version()]),
        ObjectRef::Appearance(it) => is_sorted(scene, it),
        ObjectRef::Background(it) => {
            it.depth() != 1.0
                || ![ChannelMask::ALL, ChannelMask::NONE].contains(&it.color_clear_mask())
        }
        ObjectRef::Camera(it) => matches!(it.projection(), Projection::Screen { .. }),
        ObjectRef::CompositingMode(it) => {
            any_later(&[it.blending().version()])
                || (it.depth_test(), it.alpha_test())
                    != (TestFunction::LessOrEqual, TestFunction::GreaterOrEqual)
                || splits_color(it.color_write_mask())
        }
        ObjectRef::Fog(it) => any_later(&[it.mode().version()]),
        ObjectRef::Image2D(it) => {
            any_later(&[it.format().version()]) || it.supplied_levels().next().is_some()
        }
        ObjectRef::KeyframeSequence(it) => {
            any_later(&[it.repeat_mode().version()])
                || it.channel_count() > 1
                || !it.events().is_empty()
        }
        ObjectRef::MorphingMesh(it) => !it.morphing().subset().is_empty(),
        ObjectRef::SkinnedMesh(it) => {
            it.has_bone_table()
                || it.morphing().is_some()
                || it
                    .bindings()
                    .iter()
                    .any(|binding| binding.vertices.end > MAX_VERTICES)
        }
        ObjectRef::Texture2D(it) => {
            let lacks_mipmaps = |image: &Image2D| {
                !image.is_mipmapped() && it.level_filter() != LevelFilter::BaseLevel
            };
            any_later(&[
                it.wrap_s().version(),
                it.wrap_t().version(),
                it.image_filter().version(),
            ]) || scene
                .get(it.image())
                .is_some_and(|image| image.check_v1_texture().is_err() || lacks_mipmaps(image))
        }
        ObjectRef::TriangleStripArray(it) => it.narrow_indices().is_none(),
        ObjectRef::VertexArray(it) => {
            any_later(&[it.component_type().version()])
                || it.component_count() < 2
                || it.vertex_count() > MAX_VERTICES
        }
        ObjectRef::VertexBuffer(it) => Attribute::all().any(|attribute| {
            it.array(attribute)
                .and_then(|array| scene.get(array))
                .is_some_and(|array| {
                    attribute.check(array).is_ok() && attribute.check_v1(array).is_err()
                })
        }),
    }
}

/// Whether it asks for depth sorting, and is blended so that this shows.
pub(super) fn is_sorted(scene: &Scene, appearance: &Appearance) -> bool {
    let mode = appearance
        .compositing_mode()
        .and_then(|mode| scene.get(mode));
    appearance.is_depth_sort_enabled() && mode.is_some_and(CompositingMode::is_blended)
}

pub(super) fn splits_color(mask: ChannelMask) -> bool {
    mask != ChannelMask::new(mask.red, mask.alpha)
}
