//! Lines and point sprites.

use m3g::glam::Vec3;
use m3g::gles::Rect;
use m3g::*;

use crate::Result;
use crate::rig::*;

fn show(
    rig: &mut Rig,
    positions: &[[f32; 3]],
    indices: IndexBuffer,
    look: Appearance,
) -> Result<Handle<VertexBuffer>> {
    let scene = &mut rig.scene;
    let (buffer, positions) = (
        scene.add(VertexBuffer::new()),
        scene.add(VertexArray::from_vertices(positions)?),
    );
    scene.set_positions(buffer, ScaledArray::new(positions, 1.0, Vec3::ZERO))?;
    let mesh = Mesh::new(buffer, scene.add(indices), scene.add(look));
    scene.spawn(rig.world, mesh)?;
    Ok(buffer)
}

fn points(rig: &mut Rig, positions: &[[f32; 3]], look: Appearance) -> Result<Handle<VertexBuffer>> {
    show(
        rig,
        positions,
        IndexBuffer::list(PrimitiveType::PointSprites, 0..positions.len() as u32)?,
        look,
    )
}

#[test]
fn lines_have_their_width_and_no_back() -> Result {
    let corners = [[-20.0, 10.0, 0.0], [0.0, 10.0, 0.0], [0.0, -20.0, 0.0]];
    for lines in [
        IndexBuffer::list(PrimitiveType::Lines, [0, 1, 1, 2])?,
        IndexBuffer::strips(PrimitiveType::Lines, 0..3, [3])?,
    ] {
        let mut rig = Rig::new()?;
        let mode = rig.scene.add(
            PolygonMode::new()
                .with_culling(Culling::Front)
                .with_line_width(4.0)?,
        );
        show(
            &mut rig,
            &corners,
            lines,
            Appearance::new().with_polygon_mode(mode),
        )?;
        assert_patches(
            &rig.render()?,
            &[Rect::new(12, 20, 20, 4), Rect::new(30, 22, 4, 30)].map(|it| (it, Color::WHITE)),
        );
    }
    Ok(())
}

#[test]
fn a_point_is_a_square_of_its_size_unless_its_centre_is_clipped() -> Result {
    let mut rig = Rig::new()?;
    let buffer = points(
        &mut rig,
        &[[-20.0, 20.0, 0.0], [10.0, 0.0, 0.0], [33.0, 0.0, 0.0]],
        Appearance::new(),
    )?;
    rig.scene[buffer].set_default_point_size(6.0)?;
    assert_patches(
        &rig.render()?,
        &[Rect::new(9, 9, 6, 6), Rect::new(39, 29, 6, 6)].map(|it| (it, Color::WHITE)),
    );
    let sizes = rig
        .scene
        .add(VertexArray::from_vertices(&[[2.0_f32], [10.0], [30.0]])?);
    rig.scene.set_point_sizes(buffer, sizes)?;
    assert_patches(
        &rig.render()?,
        &[Rect::new(11, 11, 2, 2), Rect::new(37, 27, 10, 10)].map(|it| (it, Color::WHITE)),
    );
    Ok(())
}

#[test]
fn a_point_shrinks_with_distance_within_its_range() -> Result {
    // At a distance of 10, 1 + 0.5·d + 0.1·d² is 16.
    for (least, greatest, side) in [(0.0, 99.0, 12), (20.0, 99.0, 20), (0.0, 4.0, 4)] {
        let mut rig = Rig::new()?;
        let mode = PointSpriteMode::new()
            .with_attenuation(1.0, 0.5, 0.1)?
            .with_size_range(least, greatest)?;
        let look = Appearance::new().with_point_sprite_mode(rig.scene.add(mode));
        let buffer = points(&mut rig, &[[6.0, 0.0, -8.0]], look)?;
        rig.scene[buffer].set_default_point_size(48.0)?;
        assert_patches(
            &rig.render()?,
            &[(
                Rect::new(38 - side as i32 / 2, 32 - side as i32 / 2, side, side),
                Color::WHITE,
            )],
        );
    }
    Ok(())
}

#[test]
fn a_point_shows_its_texture_upright() -> Result {
    let mut rig = Rig::new()?;
    let image = rig.scene.add(chart(SIDE, SIDE)?);
    let look = rig.textured(image, |texture| texture)?;
    let buffer = points(&mut rig, &[[0.0; 3]], look)?;
    rig.scene[buffer].set_default_point_size(SIDE as f32)?;
    assert_pixels(&rig.render()?, charted);
    Ok(())
}
