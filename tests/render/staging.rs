//! Showing files that lack a world, a camera, lights or a mesh.

use m3g::glam::{Vec2, Vec3};
use m3g::{
    Appearance, Camera, CameraChoice, Color, CompositingMode, Fog, Frame, Graphics3D, Handle,
    Light, Material, Mesh, Object3D, Scene, Stage, StageOptions, StageWarning, TriangleStripArray,
    World, shapes,
};

use crate::Result;
use crate::rig::chart;

const WIDE: StageOptions = StageOptions::new(2.0);

fn ball(scene: &mut Scene, centre: Vec3, radius: f32) -> Result<Mesh> {
    let material = scene.add(Material::new());
    let lit = scene.add(Appearance::new().with_material(material));
    Ok(shapes::sphere(radius, 24)
        .to_mesh(scene, lit)?
        .with_translation(centre))
}

/// A ball of radius 1 at the origin, and a square camera that looks along −Z from `eye`.
fn ball_world(eye: Vec3, light: Light) -> Result<(Scene, Handle<World>)> {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let mesh = ball(&mut scene, Vec3::ZERO, 1.0)?;
    scene.spawn(world, mesh)?;
    scene.spawn(world, light)?;
    let camera = scene.spawn(
        world,
        Camera::perspective(40.0, 1.0, 0.1, 100.0)?.with_translation(eye),
    )?;
    scene[world].set_active_camera(camera);
    Ok((scene, world))
}

/// What stands out from the colour in the corner.
struct Subject {
    frame: Frame,
    size: Vec2,
    centre: Vec2,
    /// From 0 to 1.
    brightness: f32,
}

fn look(scene: &Scene, stage: &Stage) -> Result<Subject> {
    let mut frame = Frame::new(160, 80)?;
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(scene, stage.world())?;
    let (mut low, mut high, mut levels) = (Vec2::MAX, Vec2::MIN, Vec::new());
    for (x, y) in (0..80).flat_map(|y| (0..160).map(move |x| (x, y))) {
        if let Some(color) = frame
            .pixel(x, y)
            .filter(|&color| Some(color) != frame.pixel(0, 0))
        {
            let at = Vec2::new(x as f32, y as f32);
            (low, high) = (low.min(at), high.max(at + 1.0));
            levels.push(color.to_vec3().max_element());
        }
    }
    let brightness = levels.iter().sum::<f32>() / levels.len() as f32;
    Ok(Subject {
        frame,
        size: high - low,
        centre: (low + high) / 2.0,
        brightness,
    })
}

#[track_caller]
fn assert_ball_is_well_shown(scene: &Scene, stage: &Stage) {
    let Subject {
        size,
        centre,
        brightness,
        ..
    } = look(scene, stage).unwrap();
    assert!(
        (size.x - size.y).abs() <= 2.0 && (32.0..80.0).contains(&size.y),
        "{size}"
    );
    assert!(centre.distance(Vec2::new(80.0, 40.0)) < 8.0, "{centre}");
    assert!(brightness > 0.3, "{brightness}");
}

#[test]
fn a_bare_mesh_of_any_size_gets_a_world_a_camera_and_lights() -> Result {
    for (centre, radius) in [
        (Vec3::ZERO, 1.0),
        (Vec3::X * 0.01, 1e-4),
        (Vec3::splat(-3e6), 1e5),
    ] {
        let mut scene = Scene::new();
        let mesh = ball(&mut scene, centre, radius)?;
        let root = scene.add(mesh).into();
        let stage = Stage::new(&mut scene, &[root], &WIDE)?;
        assert_eq!(
            stage.warnings(),
            [
                StageWarning::NoWorld,
                StageWarning::NoCamera,
                StageWarning::NoLight
            ]
        );
        assert_ball_is_well_shown(&scene, &stage);
    }
    Ok(())
}

#[test]
fn a_sound_world_keeps_its_camera_and_only_the_aspect_is_fitted() -> Result {
    let (mut scene, world) = ball_world(Vec3::Z * 5.0, Light::directional())?;
    let camera = scene[world].active_camera();
    let stage = Stage::new(&mut scene, &[world.into()], &WIDE)?;
    assert_eq!((stage.warnings(), Some(stage.camera())), (&[][..], camera));
    assert_ball_is_well_shown(&scene, &stage);
    Ok(())
}

#[test]
fn a_camera_that_misses_the_model_is_replaced_unless_it_is_asked_for() -> Result {
    let (mut scene, world) = ball_world(Vec3::Z * -5.0, Light::directional())?;
    let mut stage = Stage::new(&mut scene, &[world.into()], &WIDE)?;
    assert_eq!(stage.warnings(), [StageWarning::CameraMissesModel]);
    assert_ball_is_well_shown(&scene, &stage);

    stage.select_camera(&mut scene, CameraChoice::Stored(0))?;
    assert!(
        look(&scene, &stage)?.size.x < 0.0,
        "nothing should be in view"
    );
    assert!(
        stage
            .select_camera(&mut scene, CameraChoice::Stored(1))
            .is_err()
    );
    Ok(())
}

#[test]
fn lights_that_leave_the_model_dark_are_helped() -> Result {
    let from_behind = Light::directional().looking_at(Vec3::Z, Vec3::Y);
    let (mut scene, world) = ball_world(Vec3::Z * 5.0, from_behind)?;
    let stage = Stage::new(&mut scene, &[world.into()], &WIDE)?;
    assert_eq!(stage.warnings(), [StageWarning::TooDark]);
    assert_ball_is_well_shown(&scene, &stage);
    Ok(())
}

#[test]
fn a_model_that_is_hidden_masked_blacked_and_fogged_out_is_shown_all_the_same() -> Result {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let mesh = ball(&mut scene, Vec3::ZERO, 100.0)?.with_rendering_enabled(false);
    let appearance = mesh.appearance(0).ok_or("no appearance")?;
    let mask = scene.add(CompositingMode::new().with_color_write_enabled(false));
    let fog = scene.add(Fog::linear(1.0, 20.0));
    scene[appearance].set_compositing_mode(mask);
    scene[appearance].set_fog(fog);
    let black = scene.add(m3g::Image2D::new(m3g::ImageFormat::Luminance, 1, 1, [0])?);
    let black = scene.add(m3g::Texture2D::new(&scene, black)?);
    scene[appearance].set_texture(0, black)?;
    scene.spawn(world, mesh)?;
    scene.spawn(world, Light::ambient())?;

    let stage = Stage::new(&mut scene, &[world.into()], &WIDE)?;
    use StageWarning::*;
    assert_eq!(
        stage.warnings(),
        [
            AllHidden,
            NoColorWrites,
            BlackTextures,
            NoCamera,
            LostInFog,
            AmbientLightOnly
        ]
    );
    assert_ball_is_well_shown(&scene, &stage);
    Ok(())
}

#[test]
fn a_broken_submesh_is_left_out_with_a_warning() -> Result {
    let (mut scene, world) = ball_world(Vec3::Z * 5.0, Light::directional())?;
    let too_far = scene.add(TriangleStripArray::implicit(60_000, [3])?);
    let sound = ball(&mut scene, Vec3::ZERO, 0.5)?;
    let mesh = scene.spawn(
        world,
        sound.clone().with_submesh(too_far, sound.appearance(0)),
    )?;
    let stage = Stage::new(&mut scene, &[world.into()], &WIDE)?;
    assert!(
        matches!(stage.warnings(), [StageWarning::BrokenSubmesh { mesh: named, submesh: 1, .. }] if *named == mesh)
    );
    assert_ball_is_well_shown(&scene, &stage);
    Ok(())
}

#[test]
fn a_broken_track_and_a_broken_alignment_are_left_out_with_warnings() -> Result {
    use m3g::{
        Alignment, AlignmentTarget, AnimationController, Group, Interpolation, KeyframeSequence,
        Property,
    };
    let (mut scene, world) = ball_world(Vec3::Z * 5.0, Light::directional())?;
    let (group, stranger) = (scene.spawn(world, Group::new())?, scene.add(Group::new()));
    scene.set_alignment(
        group,
        Alignment::to(AlignmentTarget::Origin, stranger),
        None,
    )?;
    let mut keys =
        KeyframeSequence::from_keys::<1>(Interpolation::Linear, [(0, [0.0]), (900, [1.0])])?;
    keys.set_duration(500)?;
    let clock = scene.add(AnimationController::new());
    scene.add_animation(group, Property::Alpha, keys, clock)?;

    let stage = Stage::new(&mut scene, &[world.into()], &WIDE)?;
    assert!(matches!(
        stage.warnings(),
        [
            StageWarning::BrokenTrack { .. },
            StageWarning::BrokenAlignment { .. }
        ]
    ));
    assert_ball_is_well_shown(&scene, &stage);
    Ok(())
}

#[test]
fn the_lights_turn_with_the_orbit() -> Result {
    let mut scene = Scene::new();
    let mesh = ball(&mut scene, Vec3::ZERO, 1.0)?;
    let root = scene.add(mesh).into();
    let mut stage = Stage::new(&mut scene, &[root], &WIDE)?;
    let from_the_front = look(&scene, &stage)?.brightness;
    stage.set_orbit(&mut scene, stage.turntable_orbit().turned(180.0, -50.0))?;
    stage.animate(&mut scene, 0)?;
    assert!((look(&scene, &stage)?.brightness - from_the_front).abs() < 0.03);
    Ok(())
}

#[test]
fn a_loose_texture_of_any_size_is_put_on_the_model() -> Result {
    let mut scene = Scene::new();
    let plain = scene.add(Appearance::new());
    let mesh = shapes::cube(1.0).to_mesh(&mut scene, plain)?;
    let root = scene.add(mesh).into();
    let green = scene.add(m3g::Image2D::from_fn(
        m3g::ImageFormat::Rgb,
        5,
        3,
        |_, _| Color::GREEN,
    )?);
    let stage = Stage::new(&mut scene, &[root], &WIDE.with_texture(green))?;
    assert_eq!(
        look(&scene, &stage)?.frame.pixel(80, 40),
        Some(Color::GREEN)
    );
    Ok(())
}

#[test]
fn a_texture_for_one_mesh_spares_another_that_shares_its_appearance() -> Result {
    let mut scene = Scene::new();
    let (old, new) = (scene.add(chart(4, 4)?), scene.add(chart(8, 8)?));
    let texture = scene.add(m3g::Texture2D::new(&scene, old)?);
    let shared = scene.add(Appearance::new().with_texture(texture));
    let mesh = shapes::cube(1.0).to_mesh(&mut scene, shared)?;
    let meshes = [scene.add(mesh.clone()), scene.add(mesh)];

    assert!(Stage::apply_texture(&mut scene, meshes[0], new)?);
    let images = meshes.map(|mesh| Vec::from_iter(scene.find_all::<m3g::Image2D>(mesh)));
    assert_eq!(images, [[new], [old]]);
    let lamp = scene.add(Light::omni());
    assert!(!Stage::apply_texture(&mut scene, lamp, new)?);
    Ok(())
}

#[test]
fn images_alone_are_shown_in_their_own_shape_and_nothing_at_all_is_an_error() -> Result {
    let mut scene = Scene::new();
    let image: Handle<Object3D> = scene.add(chart(30, 20)?).into();
    let stage = Stage::new(&mut scene, &[image], &WIDE)?;
    assert_eq!(stage.warnings(), [StageWarning::ImagesOnly(1)]);
    let size = look(&scene, &stage)?.size;
    assert!(
        size.y > 64.0 && (size.x / size.y - 1.5).abs() < 0.05,
        "{size}"
    );

    let material = scene.add(Material::new()).into();
    assert!(Stage::new(&mut scene, &[material], &WIDE).is_err());
    Ok(())
}
