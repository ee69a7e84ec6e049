//! Recognising the images that only hold the place of a texture.

use crate::{Appearance, Color, Handle, Image2D, Mesh, Scene, Submesh};

/// An exporter's stand-in is no larger than this.
const LARGEST_SIDE: u32 = 8;

/// Whether the first texture is a stand-in: the loader's placeholder, or an image of one opaque
/// grey that is tiny or black. Blended, such an image is a shadow or a glow, and is meant.
pub(crate) fn wears_stand_in(scene: &Scene, appearance: &Appearance) -> bool {
    let Some(image) = appearance
        .texture(0)
        .and_then(|texture| scene.get(scene.get(texture)?.image()))
    else {
        return false;
    };
    let is_blended = appearance
        .compositing_mode()
        .and_then(|mode| scene.get(mode))
        .is_some_and(|mode| mode.is_blended());
    image.is_placeholder() || (!is_blended && is_plain_grey(image))
}

fn is_plain_grey(image: &Image2D) -> bool {
    let Some(first @ Color { r, .. }) = image.pixel(0, 0) else {
        return false;
    };
    let is_tiny = image.width().max(image.height()) <= LARGEST_SIDE;
    first == Color::rgb(r, r, r)
        && is_tiny
        && !image.is_mutable()
        && image.colors().all(|color| color == first)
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
