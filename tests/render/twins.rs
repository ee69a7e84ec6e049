//! Scenes made with M3G 2.0 that must draw as a scene made with 1.1 does.

use m3g::glam::{Quat, Vec2, Vec3};
use m3g::gles::Rect;
use m3g::*;

use crate::Result;
use crate::rig::*;

/// Asserts that `build` gives one picture, and not an empty one, with and without M3G 2.0.
#[track_caller]
fn assert_twins(build: impl Fn(&mut Rig, Version) -> Result) -> Result {
    let [old, new] = [Version::V1, Version::V2].map(|version| {
        let mut rig = Rig::new()?;
        build(&mut rig, version)?;
        rig.render()
    });
    let (old, new) = (old?, new?);
    assert!(old.pixels().chunks(4).any(|pixel| pixel[..3] != [0; 3]));
    let apart = old
        .pixels()
        .iter()
        .zip(new.pixels())
        .map(|(a, b)| a.abs_diff(*b))
        .max();
    assert!(apart <= Some(1), "{apart:?} levels apart");
    Ok(())
}

const CORNERS: [[i16; 3]; 4] = [[-20, -25, 0], [27, -18, 4], [-24, 21, 8], [19, 26, -3]];

fn array<T: Component, const N: usize>(
    scene: &mut Scene,
    vertices: [[T; N]; 4],
) -> Result<Handle<VertexArray>> {
    Ok(scene.add(VertexArray::from_vertices(&vertices)?))
}

fn unscaled(array: Handle<VertexArray>) -> ScaledArray {
    ScaledArray::new(array, 1.0, Vec3::ZERO)
}

/// A strip over [`CORNERS`], in a colour for each.
fn quad(scene: &mut Scene, appearance: Appearance) -> Result<Mesh> {
    let (buffer, positions) = (scene.add(VertexBuffer::new()), array(scene, CORNERS)?);
    scene.set_positions(buffer, unscaled(positions))?;
    let colors = array(scene, [[255_u8, 0, 0], [0, 255, 0], [0, 0, 255], [255; 3]])?;
    scene.set_colors(buffer, colors)?;
    let strip = scene.add(TriangleStripArray::implicit(0, [4])?);
    Ok(Mesh::new(buffer, strip, scene.add(appearance)))
}

fn assert_real_arrays<T: Component>(number: fn(f32) -> T) -> Result {
    assert_twins(|rig, version| {
        let image = rig.scene.add(chart(8, 8)?);
        let look = rig.textured(image, |texture| texture)?;
        let scene = &mut rig.scene;
        let material = scene.add(Material::new().with_vertex_color_tracking_enabled(true));
        let mesh = quad(scene, look.with_material(material))?;
        let (buffer, square) = (mesh.vertex_buffer(), [[0, 0], [1, 0], [0, 1], [1, 1_i16]]);
        let (normals, tex_coords) = if version == Version::V1 {
            (
                array(scene, [[0, 0x4000, 0x7fff_i16]; 4])?,
                array(scene, square)?,
            )
        } else {
            let positions = array(
                scene,
                CORNERS.map(|it| it.map(|it| number(f32::from(it) / 4.0))),
            )?;
            scene.set_positions(buffer, ScaledArray::new(positions, 4.0, Vec3::ZERO))?;
            let colors = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::ONE].map(|it| it.to_array().map(number));
            let colors = array(scene, colors)?;
            scene.set_colors(buffer, colors)?;
            (
                array(scene, [[0.0, 0.5, 1.0].map(number); 4])?,
                array(scene, square.map(|it| it.map(|it| number(it.into()))))?,
            )
        };
        scene.set_normals(buffer, normals)?;
        scene.set_tex_coords(buffer, 0, unscaled(tex_coords))?;
        scene.spawn(rig.world, mesh)?;
        scene.spawn(rig.world, Light::directional())?;
        Ok(())
    })
}

#[test]
fn float_half_and_fixed_arrays() -> Result {
    assert_real_arrays(|value| value)?;
    assert_real_arrays(Half::from_f32)?;
    assert_real_arrays(Fixed::from_f32)
}

#[test]
fn positions_of_two_and_of_four_components() -> Result {
    for is_homogeneous in [false, true] {
        assert_twins(|Rig { scene, world, .. }, version| {
            let mesh = quad(scene, Appearance::new())?;
            let positions = match (version, is_homogeneous) {
                (Version::V1, _) => array(scene, CORNERS)?,
                (_, false) => array(scene, CORNERS.map(|[x, y, _]| [x, y]))?,
                (_, true) => array(scene, CORNERS.map(|[x, y, z]| [4 * x, 4 * y, 4 * z, 4]))?,
            };
            scene.set_positions(mesh.vertex_buffer(), unscaled(positions))?;
            scene.spawn(*world, mesh)?;
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_list_of_triangles_past_65535_vertices() -> Result {
    assert_twins(|rig, version| {
        let unused = if version == Version::V1 { 0 } else { 70_000 };
        let mut positions = vec![Vec3::ZERO; unused as usize];
        positions.extend([Vec3::X * -20.0, Vec3::X * 20.0, Vec3::Y * 20.0]);
        rig.show(
            &MeshData::new(positions, [[0, 1, 2].map(|it| it + unused)]),
            Appearance::new(),
        )?;
        Ok(())
    })
}

#[test]
fn a_bone_table_on_a_mesh_that_morphs_by_a_subset() -> Result {
    assert_twins(|Rig { scene, world, .. }, version| {
        let (mesh, skeleton) = (quad(scene, Appearance::new())?, scene.add(Group::new()));
        let buffer = mesh.vertex_buffer();
        let mesh = scene.add_skinned_mesh(mesh, skeleton)?;
        let bones = [
            scene.spawn(skeleton, Group::new())?,
            scene.spawn(skeleton, Group::new())?,
        ];
        if version == Version::V1 {
            let positions = scene[buffer].positions().unwrap().array;
            scene[positions].set(3, &[11_i16, 16, -3])?;
            scene.add_bone(mesh, bones[0], 1, 0..3)?;
            scene.add_bone(mesh, bones[1], 3, 2..4)?;
        } else {
            let (target, moved) = (
                scene.add(VertexBuffer::new()),
                scene.add(VertexArray::from_vertices(&[[3_i16, 6, -3]])?),
            );
            scene.set_positions(target, unscaled(moved))?;
            scene[mesh].set_morphing(
                Morphing::new([target])?
                    .with_subset(&[3])?
                    .with_weights(&[0.5])?,
            );
            let weights = array(scene, [[255_u8, 0], [255, 0], [60, 180], [0, 255]])?;
            let indices = array(scene, [[0_u8, 1]; 4])?;
            scene.set_bone_influences(buffer, (indices, weights))?;
            scene.set_bones(mesh, &bones)?;
        }
        scene[bones[0]].set_translation(Vec3::X * 4.0);
        scene[bones[1]].set_translation(Vec3::Y * -8.0);
        Ok(scene.add_child(*world, mesh)?)
    })
}

fn show_image(rig: &mut Rig, image: Image2D, repeats: Vec2, wrap: Wrap) -> Result {
    let image = rig.scene.add(image);
    let look = rig.textured(image, |texture| {
        texture
            .with_wrapping(wrap, wrap)
            .with_scale(repeats.extend(1.0))
    })?;
    rig.show(&cover(WHOLE, 0.0), look)?;
    Ok(())
}

#[test]
fn a_texture_of_any_size_that_repeats_or_mirrors() -> Result {
    for wrap in [Wrap::Repeat, Wrap::Mirror] {
        let fold = |at: u32, side: u32| match wrap {
            Wrap::Mirror if at / side % 2 == 1 => side - 1 - at % side,
            _ => at % side,
        };
        assert_twins(|rig, version| match version {
            Version::V1 => {
                let tiled = Image2D::from_fn(ImageFormat::Rgb, SIDE, SIDE, |x, y| {
                    charted(fold(x, 5), fold(y, 12))
                })?;
                show_image(rig, tiled, Vec2::ONE, Wrap::Clamp)
            }
            _ => show_image(rig, chart(5, 12)?, SIDE as f32 / Vec2::new(5.0, 12.0), wrap),
        })?;
    }
    Ok(())
}

#[test]
fn images_of_sixteen_bits() -> Result {
    for (format, widths) in [
        (ImageFormat::Rgb565, [5, 6, 5]),
        (ImageFormat::Rgba5551, [5; 3]),
        (ImageFormat::Rgba4444, [4; 3]),
    ] {
        let words = (0..64_u16).map(|index| index.wrapping_mul(40_503));
        assert_twins(|rig, version| {
            let widened = |word: u16| {
                let mut left = 16;
                widths.map(|bits| {
                    left -= bits;
                    let most = (1 << bits) - 1;
                    (f32::from(word >> left & most) * 255.0 / f32::from(most)).round() as u8
                })
            };
            let image = match version {
                Version::V1 => Image2D::new(
                    ImageFormat::Rgb,
                    8,
                    8,
                    Vec::from_iter(words.clone().flat_map(widened)),
                ),
                _ => Image2D::new(
                    format,
                    8,
                    8,
                    Vec::from_iter(words.clone().flat_map(u16::to_le_bytes)),
                ),
            };
            show_image(rig, image?, Vec2::ONE, Wrap::Clamp)
        })?;
    }
    Ok(())
}

#[test]
fn the_screen_camera_counts_pixels() -> Result {
    assert_twins(|rig, version| {
        let patch = rig.patch(Rect::new(3, 7, 20, 11), 0.5, Color::WHITE)?;
        if version == Version::V2 {
            rig.scene[rig.camera].set_screen(100.0, 200.0, 64.0, 64.0)?;
            rig.scene[patch].set_translation(Vec3::new(132.0, 232.0, 0.0));
        }
        Ok(())
    })
}

#[test]
fn sorted_by_depth_or_put_in_order() -> Result {
    let sheets = [(5.0, 0xff_00_00), (-9.0, 0x00_ff_00), (0.0, 0x00_00_ff_u32)];
    for is_sorted in [false, true] {
        assert_twins(|rig, version| {
            let order = if version == Version::V1 {
                [1, 2, 0]
            } else {
                [0, 1, 2]
            };
            for (count, (z, rgb)) in order.map(|index| sheets[index]).into_iter().enumerate() {
                let [_, r, g, b] = rgb.to_be_bytes();
                let look = rig
                    .blended(Blending::Alpha)
                    .with_depth_sort_enabled(version == Version::V2 && is_sorted);
                let sheet = rig.show(
                    &cover(WHOLE, 0.0).with_color(Color::rgba(r, g, b, 128)),
                    look,
                )?;
                rig.scene[sheet].set_translation(Vec3::Z * z);
                if version == Version::V2 && !is_sorted {
                    rig.render()?;
                    rig.scene.remove_child(rig.world, sheet)?;
                    rig.scene.insert_child(rig.world, sheet, [0, 0, 1][count])?;
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_level_of_detail_draws_as_its_one_child() -> Result {
    assert_twins(|rig, version| {
        let group = rig.scene.spawn(
            rig.world,
            Group::new().with_rotation(Quat::from_rotation_z(0.3)),
        )?;
        for (resolution, x) in [(0.25, 0), (0.5, 20), (2.0, 40)] {
            let level = rig.patch(Rect::new(x, 20, 10, 10), 0.0, Color::WHITE)?;
            rig.scene.remove_child(rig.world, level)?;
            rig.scene[level].set_lod_resolution(resolution)?;
            if version == Version::V2 || resolution == 0.5 {
                rig.scene.add_child(group, level)?;
            }
        }
        if version == Version::V2 {
            rig.scene[group].set_lod(LevelOfDetail::new(0.0)?);
            rig.render()?;
            rig.scene.select_lod(rig.world, rig.camera, SIDE)?;
        }
        Ok(())
    })
}
