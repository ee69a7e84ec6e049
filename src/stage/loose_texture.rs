//! Putting an image on models that were stored without theirs.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::stand_ins::{is_mapped, lacks_texture};
use crate::scene::resample_to_power_of_two;
use crate::{
    Appearance, CompositingMode, Handle, Image2D, ImageFilter, LevelFilter, Mesh, Result, Scene,
    Texture2D,
};

/// Puts the image on the submeshes that lack a texture, or if none does, on all. Returns whether any
/// has texture coordinates.
pub(crate) fn apply(
    scene: &mut Scene,
    meshes: &[Handle<Mesh>],
    image: Handle<Image2D>,
) -> Result<bool> {
    let mut wearers = Vec::new();
    for &mesh in meshes.iter().filter(|&&mesh| is_mapped(scene, mesh)) {
        for (number, submesh) in scene[mesh].submeshes().iter().enumerate() {
            let appearance = submesh
                .appearance
                .filter(|&appearance| scene.contains(appearance));
            wearers.push((
                mesh,
                number,
                appearance,
                lacks_texture(scene, mesh, submesh),
            ));
        }
    }
    // Beside others, a submesh without an appearance is meant to be hidden.
    if wearers
        .iter()
        .any(|(_, _, appearance, _)| appearance.is_some())
    {
        wearers.retain(|(_, _, appearance, _)| appearance.is_some());
    }
    if wearers.iter().any(|&(.., lacks)| lacks) {
        wearers.retain(|&(.., lacks)| lacks);
    }
    if wearers.is_empty() {
        return Ok(false);
    }
    let image = match scene.texture_image(image) {
        Ok(_) => image,
        Err(_) => scene.add(resample_to_power_of_two(scene.try_get(image)?)?),
    };
    let cut_out = CompositingMode::new().with_alpha_threshold(0.5)?;
    let cut_out = scene[image]
        .format()
        .has_alpha()
        .then(|| scene.add(cut_out));
    let new_texture = scene.add(
        Texture2D::new(scene, image)?.with_filtering(LevelFilter::Linear, ImageFilter::Linear),
    );
    // Meshes without texture coordinates may share an appearance, so each is changed in a copy.
    let mut copies = HashMap::new();
    for (mesh, submesh, appearance, _) in wearers {
        let copy = match copies.entry(appearance) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let stored = appearance.map_or_else(Appearance::new, |it| scene[it].clone());
                // A stored texture may carry a transform, a wrapping or an animation that the model needs.
                let texture = stored
                    .texture(0)
                    .and_then(|texture| scene.get(texture))
                    .cloned();
                let texture = texture.map_or(new_texture, |texture| scene.add(texture));
                scene.set_texture_image(texture, image)?;
                let compositing = stored.compositing_mode().or(cut_out);
                *entry.insert(
                    scene.add(
                        stored
                            .with_texture(texture)
                            .with_compositing_mode(compositing),
                    ),
                )
            }
        };
        scene[mesh].set_appearance(submesh, copy)?;
    }
    Ok(true)
}
