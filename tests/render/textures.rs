//! Mipmap levels and perspective.

use m3g::glam::{Mat4, Vec2, Vec3};
use m3g::{ImageFilter, LevelFilter, MeshData};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_near, assert_pixels, chart, charted, cover};

#[test]
fn one_texel_a_pixel_uses_level_0_and_two_use_level_1() -> Result {
    for level_filter in [LevelFilter::Nearest, LevelFilter::Linear] {
        for image_filter in [ImageFilter::Nearest, ImageFilter::Linear] {
            let draw = |side| {
                let mut rig = Rig::new()?;
                let image = rig.scene.add(chart(side, side)?);
                let appearance = rig.textured(image, |texture| {
                    texture.with_filtering(level_filter, image_filter)
                })?;
                rig.show(&cover(WHOLE, 0.0), appearance)?;
                rig.render()
            };
            assert_pixels(&draw(SIDE)?, charted);
            assert_near(draw(2 * SIDE)?.pixel(10, 21), [20.5, 42.5, 155.0]);
        }
    }
    Ok(())
}

#[test]
fn a_generic_camera_keeps_perspective_correction() -> Result {
    // A wall that runs from 1 unit away at the left edge to 3 units at the right.
    let corners = [
        (-1.0, 3.0, -1.0),
        (-1.0, -3.0, -1.0),
        (3.0, 3.0, -3.0),
        (3.0, -3.0, -3.0),
    ];
    let wall = MeshData::new(corners.map(Vec3::from), [[0, 1, 2], [2, 1, 3]]);
    let wall = wall.with_tex_coords([Vec2::ZERO, Vec2::ZERO, Vec2::X, Vec2::X]);
    let mut rig = Rig::new()?;
    let image = rig.scene.add(chart(256, 1)?);
    let appearance = rig.textured(image, |texture| texture)?;
    rig.show(&wall, appearance)?;
    rig.scene[rig.camera].set_perspective(90.0, 1.0, 0.5, 10.0)?;
    let matrix: Mat4 = rig.scene[rig.camera].projection().matrix()?;
    rig.scene[rig.camera].set_generic(matrix);

    let frame = rig.render()?;
    for x in 0..SIDE {
        let across = (x as f32 + 0.5) / SIDE as f32;
        let texel = 256.0 * (across / 3.0) / (1.0 - across + across / 3.0);
        let shown = f32::from(frame.pixel(x, 32).ok_or("no pixel")?.to_array()[0]);
        assert!(
            (shown + 0.5 - texel).abs() <= 0.6,
            "column {x} shows texel {shown}, not {texel}"
        );
    }
    Ok(())
}
