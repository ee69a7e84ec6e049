//! The viewport, the clip rectangle and the depth range.

use m3g::glam::Mat4;
use m3g::gles::{MAX_SIDE, Rect};
use m3g::{Background, BoundTarget, Color, ErrorKind, Frame, Scene};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_patches};

/// Blue, with the top left quarter red.
fn quartered() -> Result<Rig> {
    let mut rig = Rig::new()?;
    rig.set_background(Background::new().with_color(Color::BLUE));
    rig.patch(Rect::new(-100, -100, 132, 132), 0.0, Color::RED)?;
    Ok(rig)
}

fn draw(
    rig: &mut Rig,
    calls: impl FnOnce(&mut BoundTarget<'_>, &Scene) -> m3g::Result<()>,
) -> Result<Frame> {
    let mut frame = Frame::new(SIDE, SIDE)?;
    calls(&mut rig.g3d.bind(&mut frame), &rig.scene)?;
    Ok(frame)
}

fn through(viewports: &[Rect]) -> Result<Frame> {
    let mut rig = quartered()?;
    let world = rig.world;
    draw(&mut rig, |target, scene| {
        viewports.iter().try_for_each(|&viewport| {
            target.set_viewport(viewport)?;
            target.render_world(scene, world)
        })
    })
}

fn quarters(viewport: Rect) -> [(Rect, Color); 2] {
    let Rect {
        x,
        y,
        width,
        height,
    } = viewport;
    [
        (viewport, Color::BLUE),
        (Rect::new(x, y, width / 2, height / 2), Color::RED),
    ]
}

#[test]
fn two_viewports_overlap_in_one_bind() -> Result {
    let viewports = [Rect::new(2, 4, 40, 40), Rect::new(15, 13, 36, 22)];
    assert_patches(
        &through(&viewports)?,
        viewports.map(quarters).as_flattened(),
    );
    Ok(())
}

#[test]
fn a_viewport_may_be_enlarged_after_drawing() -> Result {
    let large = Rect::new(1, 1, 60, 62);
    assert_patches(
        &through(&[Rect::new(20, 20, 8, 8), large])?,
        &quarters(large),
    );
    Ok(())
}

#[test]
fn a_viewport_may_hang_over_any_edge() -> Result {
    for viewport in [
        Rect::new(-20, -10, 60, 50),
        Rect::new(30, 40, 50, 100),
        Rect::new(-1000, -2000, 2040, 4020),
        Rect::new(100, 100, 10, 10),
        Rect::new(i32::MAX, i32::MIN, MAX_SIDE, MAX_SIDE),
    ] {
        assert_patches(&through(&[viewport])?, &quarters(viewport));
    }
    Ok(())
}

#[test]
fn an_impossible_viewport_is_refused_and_the_old_one_stays() -> Result {
    draw(&mut Rig::new()?, |target, _| {
        for (width, height) in [(0, 1), (1, 0), (MAX_SIDE + 1, 1)] {
            let error = target
                .set_viewport(Rect::from_size(width, height))
                .unwrap_err();
            assert_eq!(
                (error.kind(), target.viewport()),
                (ErrorKind::InvalidArgument, WHOLE)
            );
        }
        Ok(())
    })
    .map(drop)
}

#[test]
fn the_clip_rectangle_cuts_the_picture_without_moving_it() -> Result {
    let (mut rig, clip) = (quartered()?, Rect::new(21, 27, 100, 9));
    let world = rig.world;
    let frame = draw(&mut rig, |target, scene| {
        target.set_clip_rect(clip);
        target.render_world(scene, world)
    })?;
    assert_patches(
        &frame,
        &quarters(WHOLE).map(|(rect, color)| (rect.intersection(clip), color)),
    );
    Ok(())
}

#[test]
fn the_depth_range_decides_what_is_in_front() -> Result {
    let mut rig = Rig::new()?;
    let near = rig.patch(WHOLE, 40.0, Color::RED)?;
    let far = rig.patch(WHOLE, -40.0, Color::GREEN)?;
    for (ranges, winner) in [
        ([(0.0, 1.0), (0.0, 1.0)], Color::RED),
        ([(0.5, 1.0), (0.0, 0.5)], Color::GREEN),
        ([(1.0, 0.0), (1.0, 0.0)], Color::GREEN),
        ([(0.0, 0.0), (1.0, 1.0)], Color::RED),
    ] {
        let frame = draw(&mut rig, |target, scene| {
            target.clear(scene, None)?;
            [near, far]
                .into_iter()
                .zip(ranges)
                .try_for_each(|(mesh, (near, far))| {
                    target.set_depth_range(near, far)?;
                    target.render_node(scene, mesh, Mat4::IDENTITY)
                })
        })?;
        assert_patches(&frame, &[(WHOLE, winner)]);
    }
    assert!(rig.g3d.set_depth_range(0.0, 1.1).is_err());
    assert!(rig.g3d.set_depth_range(f32::NAN, 1.0).is_err());
    assert_eq!(rig.g3d.depth_range(), (1.0, 1.0));
    Ok(())
}
