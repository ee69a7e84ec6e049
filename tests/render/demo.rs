//! `assets/demo.m3g` and the code that makes it.

#[path = "../../examples/make_demo/demo/mod.rs"]
mod maker;

use m3g::{Frame, Graphics3D, Handle, Loader, Scene, World};

use crate::Result;

const ASSET: &[u8] = include_bytes!("../../assets/demo.m3g");

#[test]
fn the_asset_is_what_the_code_makes() -> Result {
    assert!(
        maker::file()? == ASSET,
        "run `cargo run --example make_demo`"
    );
    Ok(())
}

#[test]
fn the_demo_moves_and_its_end_leads_into_its_start() -> Result {
    let mut scene = Scene::new();
    let world: Handle<World> = Loader::new()
        .load_bytes(&mut scene, ASSET)?
        .find_root()
        .ok_or("no world")?;
    let mut g3d = Graphics3D::new();
    let mut at = |time| -> Result<Frame> {
        let mut frame = Frame::new(160, 90)?;
        scene.animate(world, time)?;
        g3d.bind(&mut frame).render_world(&scene, world)?;
        Ok(frame)
    };
    let start = at(0)?;
    let change = |frame: Frame| -> u32 {
        frame
            .pixels()
            .iter()
            .zip(start.pixels())
            .map(|(a, b)| u32::from(a.abs_diff(*b)))
            .sum()
    };
    let (step, seam) = (change(at(10)?), change(at(maker::LOOP_MS - 10)?));
    assert!(
        step > 0 && seam < 2 * step,
        "{step} a step, {seam} at the seam"
    );
    assert_eq!(change(at(maker::LOOP_MS)?), 0);
    Ok(())
}
