//! Recognising the images that only hold the place of a texture.

use crate::{Appearance, Bounds, Color, Handle, Image2D, Mesh, Scene, Submesh};

/// An exporter's stand-in is no larger than this.
const LARGEST_SIDE: u32 = 4;
/// Colours that differ by no more than this, from 0 to 1, make no pattern.
const DULL: f32 = 0.2;

/// Whether the first texture is a stand-in: the loader's placeholder, or a tiny image that shows
/// nothing. Blended, such an image is a shadow or a glow, and is meant.
pub(super) fn wears_stand_in(scene: &Scene, appearance: &Appearance) -> bool {
    let Some(image) = appearance
        .texture(0)
        .and_then(|texture| scene.get(scene.get(texture)?.image()))
    else {
        return false;
    };
    image.is_placeholder() || (!is_blended(scene, appearance) && shows_nothing(image))
}

pub(super) fn is_blended(scene: &Scene, appearance: &Appearance) -> bool {
    appearance
        .compositing_mode()
        .and_then(|mode| scene.get(mode))
        .is_some_and(|mode| mode.is_blended())
}

/// Exporters leave one grey, or the real texture shrunk to a blur. One colour is an artist's choice.
fn shows_nothing(image: &Image2D) -> bool {
    if image.width().max(image.height()) > LARGEST_SIDE || image.is_mutable() {
        return false;
    }
    let range = Bounds::around(image.colors().map(Color::to_vec3));
    let is_grey = range.max.max_element() - range.min.min_element() <= DULL;
    let is_blur = range.min != range.max && range.size().max_element() <= DULL;
    (is_grey || is_blur) && image.colors().all(|color| color.a == u8::MAX)
}

/// Whether a submesh is mapped for a texture, and has none or a stand-in.
pub(crate) fn lacks_texture(scene: &Scene, mesh: Handle<Mesh>, submesh: &Submesh) -> bool {
    let appearance = submesh
        .appearance
        .and_then(|appearance| scene.get(appearance));
    is_mapped(scene, mesh)
        && appearance.is_none_or(|it| it.texture(0).is_none() || wears_stand_in(scene, it))
}

pub(super) fn is_mapped(scene: &Scene, mesh: Handle<Mesh>) -> bool {
    scene
        .get(scene[mesh].vertex_buffer())
        .is_some_and(|buffer| buffer.tex_coords(0).is_some())
}
