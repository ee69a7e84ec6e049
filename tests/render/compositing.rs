//! The blending, tests, masks, combiners and fog of M3G 2.0, against their formulas.

use m3g::glam::{Vec3, Vec4};
use m3g::gles::Rect;
use m3g::*;

use crate::Result;
use crate::rig::*;

const SOURCE: Color = Color::rgba(200, 90, 30, 150);
const DESTINATION: Color = Color::rgba(60, 120, 220, 180);
const CONSTANT: Color = Color::rgba(140, 40, 170, 70);

/// The pixel, with alpha, that a sheet of [`SOURCE`] at z = −10 leaves on [`DESTINATION`].
fn drawn(look: impl FnOnce(&mut Rig) -> Result<Appearance>) -> Result<Vec4> {
    let mut rig = Rig::new()?;
    rig.set_background(Background::new().with_color(DESTINATION));
    let look = look(&mut rig)?;
    rig.show(&cover(WHOLE, -10.0).with_color(SOURCE), look)?;
    let mut frame = Frame::with_alpha(SIDE, SIDE)?;
    rig.g3d
        .bind(&mut frame)
        .render_world(&rig.scene, rig.world)?;
    Ok(frame.pixel(9, 9).unwrap().to_vec4())
}

fn composited(mode: impl FnOnce(&mut Rig) -> Result<CompositingMode>) -> Result<Vec4> {
    drawn(|rig| {
        let mode = mode(rig)?;
        Ok(Appearance::new().with_compositing_mode(rig.scene.add(mode)))
    })
}

#[track_caller]
fn assert_clamped(actual: Vec4, expected: Vec4, case: impl std::fmt::Debug) {
    let expected = expected.clamp(Vec4::ZERO, Vec4::ONE);
    assert!(
        actual.abs_diff_eq(expected, 2.1 / 255.0),
        "{case:?}: {actual} should be {expected}"
    );
}

#[test]
fn the_new_blending_modes() -> Result {
    let (s, d) = (SOURCE.to_vec4(), DESTINATION.to_vec4());
    for (blending, expected) in [
        (Blending::Add, s + d),
        (Blending::AlphaPremultiplied, s + d * (1.0 - s.w)),
        (Blending::AlphaDarken, d * (1.0 - s.w)),
        (Blending::ModulateInverse, s + d * (1.0 - s)),
    ] {
        assert_clamped(
            composited(|_| Ok(CompositingMode::new().with_blending(blending)))?,
            expected,
            blending,
        );
    }
    Ok(())
}

#[test]
fn a_blender_has_every_function_and_factor_for_colour_and_alpha_apart() -> Result {
    use BlenderFactor::*;
    let [s, d, c] = [SOURCE, DESTINATION, CONSTANT].map(Color::to_vec4);
    let pairs = [
        (One, Zero, Vec4::ONE),
        (SourceColor, OneMinusSourceColor, s),
        (SourceAlpha, OneMinusSourceAlpha, Vec4::splat(s.w)),
        (DestinationColor, OneMinusDestinationColor, d),
        (DestinationAlpha, OneMinusDestinationAlpha, Vec4::splat(d.w)),
        (ConstantColor, OneMinusConstantColor, c),
        (ConstantAlpha, OneMinusConstantAlpha, Vec4::splat(c.w)),
    ];
    let mut factors = Vec::from_iter(
        pairs
            .into_iter()
            .flat_map(|(plain, rest, it)| [(plain, it), (rest, 1.0 - it)]),
    );
    factors.push((
        SourceAlphaSaturate,
        Vec3::splat(s.w.min(1.0 - d.w)).extend(1.0),
    ));
    let functions = [
        (BlenderFunction::Add, 1.0, 1.0),
        (BlenderFunction::Subtract, 1.0, -1.0),
        (BlenderFunction::ReverseSubtract, -1.0, 1.0),
    ];
    let case = |number: usize| {
        let (function, sign_s, sign_d) = functions[number / 15 % 3];
        let ((source, of_s), (destination, of_d)) =
            (factors[number % 15], factors[number * 3 % 14]);
        (
            BlenderFormula::new(function, source, destination),
            s * of_s * sign_s + d * of_d * sign_d,
        )
    };
    for number in 0..45 {
        let ((color, rgb), (alpha, a)) = (case(number), case(number + 19));
        let blender = Blender::new()
            .with_color(color)
            .with_alpha(alpha)
            .with_blend_color(CONSTANT);
        let actual =
            composited(|rig| Ok(CompositingMode::new().with_blender(rig.scene.add(blender))))?;
        assert_clamped(actual, rgb.with_w(a.w), (color, alpha));
    }
    Ok(())
}

#[test]
fn the_depth_alpha_and_stencil_tests_have_every_function() -> Result {
    use TestFunction::*;
    // Whether it passes what is less than, equal to and greater than the other value.
    for (function, passes) in [
        (Never, [false; 3]),
        (Less, [true, false, false]),
        (Equal, [false, true, false]),
        (LessOrEqual, [true, true, false]),
        (Greater, [false, false, true]),
        (NotEqual, [true, false, true]),
        (GreaterOrEqual, [false, true, true]),
        (Always, [true; 3]),
    ] {
        for (more, expected) in [1.0, 0.0, -1.0_f32].into_iter().zip(passes) {
            let by_depth = composited(|rig| {
                rig.patch(WHOLE, -10.0 - more, DESTINATION)?;
                Ok(CompositingMode::new()
                    .with_depth_test(function)
                    .with_blending(Blending::Add))
            })?;
            let threshold = (f32::from(SOURCE.a) + more) / 255.0;
            let by_alpha = composited(|_| {
                Ok(CompositingMode::new()
                    .with_alpha_test(function)
                    .with_alpha_threshold(threshold)?)
            })?;
            let face = StencilFace::new(function, 5);
            let by_stencil = stenciled((5.0 + more) as u8, &[], face)?;
            let is_drawn = [by_depth, by_alpha].map(|pixel| pixel != DESTINATION.to_vec4());
            assert_eq!(
                (is_drawn, by_stencil),
                ([expected; 2], expected),
                "{function:?}, {more}"
            );
        }
    }
    Ok(())
}

/// Whether a sheet passes `test`, after the stencil is cleared to `start` and sheets are drawn with `updates`.
fn stenciled(start: u8, updates: &[Stencil], test: StencilFace) -> Result<bool> {
    let mut rig = Rig::new()?;
    rig.set_background(Background::new().with_stencil(Some(start)));
    let sheets = updates.iter().cloned().map(|it| (it, Color::BLACK));
    for ((stencil, color), layer) in sheets.chain([(Stencil::both(test), Color::WHITE)]).zip(0..) {
        let mode = CompositingMode::new().with_stencil(rig.scene.add(stencil));
        let look = Appearance::new().with_compositing_mode(rig.scene.add(mode));
        rig.show(
            &cover(WHOLE, 0.0).with_color(color),
            look.with_layer(layer)?,
        )?;
    }
    let (mut frame, options) = (
        Frame::new(SIDE, SIDE)?,
        BindOptions::new().with_stencil_buffer(true),
    );
    rig.g3d
        .bind_with(&mut frame, options)
        .render_world(&rig.scene, rig.world)?;
    Ok(frame.pixel(9, 9) == Some(Color::WHITE))
}

#[test]
fn stencil_operations_change_the_bits_of_the_mask_on_the_side_that_shows() -> Result {
    use StencilOperation::*;
    let holds = |start, update, value| {
        stenciled(
            start,
            &[update],
            StencilFace::new(TestFunction::Equal, value),
        )
    };
    let always = StencilFace::new(TestFunction::Always, 77);
    for (operation, start, end) in [
        (Zero, 9, 0),
        (Keep, 9, 9),
        (Replace, 9, 77),
        (Invert, 9, 246),
        (Increment, 9, 10),
        (Increment, 255, 255),
        (Decrement, 9, 8),
        (Decrement, 0, 0),
        (IncrementWrap, 255, 0),
        (DecrementWrap, 0, 255),
    ] {
        assert!(
            holds(start, Stencil::both(always.with_on_pass(operation)), end)?,
            "{operation:?}"
        );
    }
    let mut masked = always.with_on_pass(Invert);
    masked.write_mask = 0x0f;
    assert!(holds(0x33, Stencil::new().with_front(masked), 0x3c)?);
    assert!(holds(0x33, Stencil::new().with_back(masked), 0x33)?);
    let mut failing = StencilFace::new(TestFunction::NotEqual, 0x13);
    (failing.read_mask, failing.on_fail) = (0x0f, Increment);
    assert!(holds(0x33, Stencil::both(failing), 0x34)?);
    Ok(())
}

#[test]
fn without_a_stencil_buffer_the_test_passes() -> Result {
    let never = Stencil::both(StencilFace::new(TestFunction::Never, 0));
    let pixel = composited(|rig| Ok(CompositingMode::new().with_stencil(rig.scene.add(never))))?;
    assert_eq!(pixel, SOURCE.to_vec4());
    Ok(())
}

#[test]
fn masks_go_channel_by_channel_and_depth_is_cleared_to_any_value() -> Result {
    let mut green = ChannelMask::NONE;
    green.green = true;
    let pixel = composited(|_| Ok(CompositingMode::new().with_color_write_mask(green)))?;
    assert_eq!(pixel, DESTINATION.to_vec4().with_y(SOURCE.to_vec4().y));

    let mut rig = Rig::new()?;
    rig.set_background(
        Background::new()
            .with_color(Color::WHITE)
            .with_color_clear_mask(green)
            .with_depth(0.5)?,
    );
    let near = Rect::new(0, 0, 9, 9);
    rig.patch(near, 1.0, Color::WHITE)?;
    rig.patch(WHOLE, -1.0, Color::WHITE)?;
    assert_patches(
        &rig.render()?,
        &[(WHOLE, Color::rgb(0, 255, 0)), (near, Color::WHITE)],
    );
    Ok(())
}

#[test]
fn squared_exponential_fog() -> Result {
    let fog = Fog::exponential(0.07)?
        .with_mode(FogMode::ExponentialSquared)
        .with_color(CONSTANT);
    let pixel = drawn(|rig| Ok(Appearance::new().with_fog(rig.scene.add(fog))))?;
    let (source, clear) = (SOURCE.to_vec4(), (-0.49_f32).exp());
    assert_clamped(
        pixel,
        CONSTANT.to_vec4().lerp(source, clear).with_w(source.w),
        "fog",
    );
    Ok(())
}

#[test]
fn a_combiner_has_every_function_source_and_scale() -> Result {
    use CombineFunction::*;
    const TEXEL: Color = Color::rgba(170, 230, 100, 210);
    const FIRST: Color = Color::rgba(255, 128, 255, 128);
    let [s, t, c, first] = [SOURCE, TEXEL, CONSTANT, FIRST].map(Color::to_vec4);
    let sources = [
        (CombineSource::Texture, t),
        (CombineSource::Previous, s * first),
        (CombineSource::Constant, c),
        (CombineSource::Primary, s),
    ];
    let argument = |number: usize| {
        let (source, value) = sources[number % 4];
        match number % 3 {
            0 => (CombineArgument::color(source), value),
            1 => (CombineArgument::alpha(source), Vec4::splat(value.w)),
            _ => (CombineArgument::color(source).inverted(), 1.0 - value),
        }
    };
    let case = |function, number: usize| {
        let arguments = [0, 1, 2].map(|index| argument(number + index));
        let [a, b, c] = arguments.map(|(_, value)| value);
        let value = match function {
            Replace => a,
            Modulate => a * b,
            Add => a + b,
            AddSigned => a + b - 0.5,
            Subtract => a - b,
            Interpolate => a * c + b * (1.0 - c),
            _ => Vec4::splat(4.0 * (a - 0.5).truncate().dot((b - 0.5).truncate())),
        };
        let (scale, times) = [
            (CombineScale::One, 1.0),
            (CombineScale::Two, 2.0),
            (CombineScale::Four, 4.0),
        ][number.saturating_sub(3)];
        (
            CombineFormula::new(function)
                .with_arguments(arguments.map(|it| it.0))
                .with_scale(scale),
            value * times,
        )
    };
    let functions = [
        Replace,
        Modulate,
        Add,
        AddSigned,
        Subtract,
        Interpolate,
        Dot3Rgb,
        Dot3Rgba,
    ];
    for (function, number) in functions
        .into_iter()
        .flat_map(|it| (0..6).map(move |number| (it, number)))
    {
        let ((color, rgb), (alpha, a)) =
            (case(function, number), case(functions[number], 5 - number));
        let combiner = TextureCombiner::new().with_color(color).with_alpha(alpha)?;
        let actual = drawn(|Rig { scene, .. }| {
            let mut look = Appearance::new();
            for (unit, texel, combiner) in [(0, FIRST, None), (1, TEXEL, Some(scene.add(combiner)))]
            {
                let image = scene.add(Image2D::from_fn(ImageFormat::Rgba, 1, 1, |_, _| texel)?);
                let texture = Texture2D::new(scene, image)?
                    .with_blend_color(CONSTANT)
                    .with_blend_alpha(CONSTANT.a);
                look.set_texture(unit, scene.add(texture.with_combiner(combiner)))?;
            }
            Ok(look)
        })?;
        let expected = if function == Dot3Rgba {
            rgb
        } else {
            rgb.with_w(a.w)
        };
        assert_clamped(actual, expected, (color, alpha));
    }
    Ok(())
}
