//! What can be bound, and the hints.

use std::collections::HashSet;

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::gles::{ColorFormat, Rect};
use m3g::{
    Background, BindOptions, Blending, Color, ErrorKind, Frame, Graphics3D, Image2D, ImageFormat,
    Target,
};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_near, assert_patches, chart, cover, holds};

const PATCH: Rect = Rect::new(8, 4, 16, 24);
const ORANGE: Color = Color::rgb(250, 130, 10);

#[test]
fn a_buffer_of_the_callers_keeps_its_padding_and_what_is_not_drawn_over() -> Result {
    const STRIDE: u32 = SIDE + 3;
    let mut rig = Rig::new()?;
    let mesh = rig.patch(PATCH, 0.0, ORANGE)?;
    // The last row has no padding.
    let places = || 0..STRIDE * (SIDE - 1) + SIDE;
    let old = |n: u32| Color::from_argb(n.wrapping_mul(0x9e37_79b9));
    let new = |n: u32| {
        if holds(PATCH, n % STRIDE, n / STRIDE) {
            ORANGE
        } else {
            old(n)
        }
    };

    let mut words: Vec<_> = places().map(|n| old(n).to_argb()).collect();
    let mut bytes: Vec<_> = places().flat_map(|n| old(n).to_array()).collect();
    for target in [
        Target::argb32(&mut words, SIDE, SIDE, STRIDE as usize)?,
        Target::rgba8(&mut bytes, SIDE, SIDE, STRIDE as usize * 4)?,
    ] {
        rig.g3d
            .bind(target)
            .render_node(&rig.scene, mesh, Mat4::IDENTITY)?;
    }
    assert!(words.into_iter().eq(places().map(|n| new(n).to_argb())));
    assert!(
        bytes
            .into_iter()
            .eq(places().flat_map(|n| new(n).to_array()))
    );
    Ok(())
}

#[test]
fn blending_reads_what_the_caller_drew() -> Result {
    let mut rig = Rig::new()?;
    let adding = rig.blended(Blending::AlphaAdd);
    let mesh = rig.show(&cover(WHOLE, 0.0).with_color(Color::rgb(1, 2, 3)), adding)?;
    let mut words = [0xff10_2030; 16];
    let target = Target::argb32(&mut words, 4, 4, 4)?.opaque();
    rig.g3d
        .bind(target)
        .render_node(&rig.scene, mesh, Mat4::IDENTITY)?;
    assert_eq!(words, [0xff11_2233; 16]);
    Ok(())
}

#[test]
fn a_window_buffer_gets_a_top_byte_of_zero() -> Result {
    let mut rig = Rig::new()?;
    let glass = rig.blended(Blending::Alpha);
    rig.show(&cover(PATCH, 0.0).with_color(ORANGE), glass)?;
    rig.set_background(Background::new().with_color(Color::BLUE));
    let mut words = vec![u32::MAX; (SIDE * SIDE) as usize];
    let target = Target::xrgb32(&mut words, SIDE, SIDE, SIDE as usize)?;
    rig.g3d.bind(target).render_world(&rig.scene, rig.world)?;
    let expected = |n| {
        if holds(PATCH, n % SIDE, n / SIDE) {
            0x00fa_820a
        } else {
            0x0000_00ff
        }
    };
    assert!(words.into_iter().eq((0..SIDE * SIDE).map(expected)));
    Ok(())
}

#[test]
fn a_buffer_that_does_not_fit_its_size_is_refused() {
    assert!(Target::argb32(&mut [0; 15], 4, 4, 4).is_err());
    assert!(Target::argb32(&mut [0; 16], 4, 4, 3).is_err());
    assert!(Target::argb32(&mut [0; 16], 4, 4, usize::MAX).is_err());
    assert!(Target::rgba8(&mut [0; 64], 4, 4, 15).is_err());
    assert!(Target::rgba8(&mut [0; 64], 0, 4, 16).is_err());
    assert!(Frame::new(1, u32::MAX).is_err());
}

#[test]
fn only_a_frame_with_alpha_keeps_it() -> Result {
    let mut rig = Rig::new()?;
    rig.patch(PATCH, 0.0, ORANGE.with_alpha(77))?;
    let mut frame = Frame::with_alpha(SIDE, SIDE)?;
    rig.g3d
        .bind(&mut frame)
        .render_world(&rig.scene, rig.world)?;
    assert_patches(
        &frame,
        &[(WHOLE, Color::TRANSPARENT), (PATCH, ORANGE.with_alpha(77))],
    );
    assert_patches(&rig.render()?, &[(PATCH, ORANGE)]);
    Ok(())
}

#[test]
fn a_texture_target_and_a_screen_of_another_size_take_turns() -> Result {
    let mut rig = Rig::new()?;
    let subject = rig.patch(Rect::from_size(32, 16), 0.0, Color::WHITE)?;
    rig.scene.detach(subject)?;
    let image = rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 16, 8)?);
    let showing = rig.textured(image, |texture| texture)?;
    rig.show(&cover(WHOLE, 0.0), showing)?;

    for color in [Color::RED, Color::GREEN, Color::BLUE] {
        let background = rig.scene.add(Background::new().with_color(color));
        rig.g3d.render_to_image(
            &mut rig.scene,
            image,
            BindOptions::new(),
            |target, scene| {
                assert_eq!(target.viewport(), Rect::from_size(16, 8));
                target.clear(scene, background)?;
                target.render_node(scene, subject, Mat4::IDENTITY)
            },
        )?;
        assert_eq!(rig.scene[image].pixel(0, 0), Some(Color::WHITE));
        assert_patches(
            &rig.render()?,
            &[(WHOLE, color), (Rect::from_size(32, 16), Color::WHITE)],
        );
    }
    Ok(())
}

#[test]
fn an_image_keeps_what_is_not_drawn_over_and_all_of_it_on_failure() -> Result {
    let mut rig = Rig::new()?;
    let mesh = rig.patch(PATCH, 0.0, ORANGE)?;
    let image = rig
        .scene
        .add(Image2D::mutable(ImageFormat::Rgba, SIDE, SIDE)?);
    rig.scene[image].pixels_mut()?.fill(9);
    let Rig {
        mut scene,
        mut g3d,
        camera,
        ..
    } = rig;
    g3d.render_to_image(&mut scene, image, BindOptions::new(), |target, scene| {
        target.render_node(scene, mesh, Mat4::IDENTITY)
    })?;
    let failed = g3d.render_to_image(&mut scene, image, BindOptions::new(), |target, scene| {
        target.clear(scene, None)?;
        target.render_node(scene, camera, Mat4::IDENTITY)
    });
    assert!(failed.is_err());
    assert_eq!(scene[image].pixel(8, 4), Some(ORANGE));
    assert_eq!(scene[image].pixel(7, 4), Some(Color::rgba(9, 9, 9, 9)));
    Ok(())
}

#[test]
fn an_image_target_must_be_mutable_in_colour_and_of_its_backgrounds_format() -> Result {
    let mut rig = Rig::new()?;
    let picture = rig.scene.add(chart(4, 4)?);
    let background = rig.set_background(Background::new().with_image(&rig.scene, picture)?);
    let [grey, rgba] = [ImageFormat::Luminance, ImageFormat::Rgba]
        .map(|format| rig.scene.add(Image2D::mutable(format, 4, 4).unwrap()));
    let Rig {
        mut scene,
        mut g3d,
        world,
        ..
    } = rig;
    for image in [picture, grey] {
        let refused = g3d.render_to_image(&mut scene, image, BindOptions::new(), |_, _| Ok(()));
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    let kinds = g3d.render_to_image(&mut scene, rgba, BindOptions::new(), |target, scene| {
        let calls = [
            target.clear(scene, background),
            target.render_world(scene, world),
        ];
        Ok(calls.map(|call| call.unwrap_err().kind()))
    })?;
    assert_eq!(kinds, [ErrorKind::InvalidArgument, ErrorKind::InvalidState]);
    Ok(())
}

#[test]
fn antialiasing_covers_edge_pixels_in_quarters() -> Result {
    let mut rig = Rig::new()?;
    let mesh = rig.patch(Rect::new(12, 12, 40, 40), 0.0, Color::WHITE)?;
    rig.scene[mesh].set_rotation(Quat::from_axis_angle(Vec3::Z, 0.2));
    let mut levels = |antialias| -> Result<Vec<u8>> {
        let (mut frame, options) = (
            Frame::new(SIDE, SIDE)?,
            BindOptions::new().with_antialias(antialias),
        );
        rig.g3d
            .bind_with(&mut frame, options)
            .render_world(&rig.scene, rig.world)?;
        let reds = || {
            frame
                .pixels()
                .iter()
                .step_by(4)
                .map(|&red| f32::from(red) / 255.0)
        };
        assert!((reds().sum::<f32>() - 1600.0).abs() < 8.0);
        assert!(reds().all(|red| (red * 4.0 - (red * 4.0).round()).abs() < 0.02));
        let mut quarters: Vec<_> = reds().map(|red| (red * 4.0).round() as u8).collect();
        quarters.sort_unstable();
        quarters.dedup();
        Ok(quarters)
    };
    assert_eq!(levels(false)?, [0, 4]);
    assert_eq!(levels(true)?, [0, 1, 2, 3, 4]);
    Ok(())
}

#[test]
fn dithering_keeps_the_mean_colour_on_a_16_bit_screen_and_changes_nothing_on_others() -> Result {
    // Halfway between two of the 32 reds.
    const GREY: Color = Color::rgb(103, 103, 103);
    let mut rig = Rig::new()?;
    rig.patch(WHOLE, 0.0, GREY)?;
    let mut draw = |format, dither| -> Result<Frame> {
        let mut frame = Frame::new(SIDE, SIDE)?;
        let target = Target::from(&mut frame).with_color_format(format);
        let options = BindOptions::new().with_dither(dither);
        rig.g3d
            .bind_with(target, options)
            .render_world(&rig.scene, rig.world)?;
        Ok(frame)
    };
    let reds = |frame: &Frame| {
        frame
            .pixels()
            .iter()
            .step_by(4)
            .copied()
            .collect::<HashSet<_>>()
    };
    assert_eq!(reds(&draw(ColorFormat::Rgb565, false)?).len(), 1);
    assert_patches(&draw(ColorFormat::Rgb8, true)?, &[(WHOLE, GREY)]);

    let dithered = draw(ColorFormat::Rgb565, true)?;
    assert_eq!(reds(&dithered), HashSet::from([99, 107]));
    let sum = |n| {
        dithered
            .pixels()
            .iter()
            .skip(n)
            .step_by(4)
            .map(|&c| f32::from(c))
            .sum::<f32>()
    };
    assert_near(Some(GREY), [0, 1, 2].map(|n| sum(n) / (SIDE * SIDE) as f32));

    let background = rig.scene.add(Background::new().with_color(GREY));
    let mut cleared = Frame::new(SIDE, SIDE)?;
    let target = Target::from(&mut cleared).with_color_format(ColorFormat::Rgb565);
    let options = BindOptions::new().with_dither(true);
    rig.g3d
        .bind_with(target, options)
        .clear(&rig.scene, background)?;
    assert!(cleared.pixels() == dithered.pixels());
    Ok(())
}

#[test]
fn the_properties_are_at_least_nokias() {
    let properties = Graphics3D::properties();
    assert_eq!(properties.version, "1.1");
    assert!(properties.max_lights >= 8 && properties.texture_units >= 2);
    assert!(properties.max_transforms_per_vertex >= 4);
    assert!(
        properties.max_texture_dimension >= 4096 && properties.max_sprite_crop_dimension >= 4096
    );
    assert!(Frame::new(properties.max_viewport_width, 1).is_ok());
    assert!(Frame::new(1, properties.max_viewport_height + 1).is_err());
}
