//! Morph targets.

use crate::support::*;

fn morphing(scene: &mut Scene, targets: &[Handle<VertexBuffer>]) -> Handle<MorphingMesh> {
    let base = strip(scene, &square_at(0, 2));
    scene.add(MorphingMesh::new(base, targets).unwrap())
}

#[test]
fn weights_scale_differences_of_raw_integers_under_the_bases_scale() {
    let mut scene = Scene::new();
    let targets = [square_at(0, 6), square_at(10, 2)].map(|shape| buffer(&mut scene, &shape));
    let mesh = morphing(&mut scene, &targets);
    for (buffer, scale) in [(scene[mesh].vertex_buffer(), 0.5), (targets[0], 99.0)] {
        let array = scene[buffer].positions().unwrap().array;
        scene
            .set_positions(buffer, ScaledArray::new(array, scale, Vec3::Y * scale))
            .unwrap();
    }
    assert_eq!(
        scene.deformed_positions(mesh).unwrap()[3],
        vec3(0.5, 1.0, 1.0)
    );
    scene[mesh].set_weights(&[1.5, -1.0]).unwrap();
    assert_eq!(
        scene.deformed_positions(mesh).unwrap()[3],
        vec3(-4.5, 1.0, 4.0)
    );
    assert_eq!(height_at(&scene, mesh, -5.0, 0.5), Some(4.0));
}

#[test]
fn arrays_that_the_targets_lack_come_from_the_base() {
    let mut scene = Scene::new();
    let target = scene.add(VertexBuffer::new());
    let mesh = morphing(&mut scene, &[target]);
    for (buffer, normal) in [
        (scene[mesh].vertex_buffer(), [0, 0, i16::MAX]),
        (target, [i16::MAX, 0, 0]),
    ] {
        let normals = array(&mut scene, &[normal; 4]);
        scene.set_normals(buffer, normals).unwrap();
    }
    scene[mesh].set_weights(&[0.5]).unwrap();
    let hit = cast(&scene, mesh, ray_at(0.0, 0.0)).unwrap();
    assert_eq!(hit.point().z, 2.0);
    assert_near(hit.normal(), vec3(1.0, 0.0, 1.0).normalize());
}

#[test]
fn rays_and_bounds_follow_animated_weights() {
    let (mut scene, world) = scene_with_world();
    let target = buffer(&mut scene, &square_at(20, 6));
    let mesh = morphing(&mut scene, &[target]);
    scene.add_child(world, mesh).unwrap();
    let keys = KeyframeSequence::from_keys(Interpolation::Linear, [(0, [0.0]), (100, [1.0])]);
    play(&mut scene, mesh, Property::MorphWeights, keys.unwrap());
    for (time, x, z) in [(0, 0.0, 2.0), (50, 10.0, 4.0), (100, 20.0, 6.0)] {
        scene.animate(world, time).unwrap();
        assert_eq!(height_at(&scene, world, x, 0.0), Some(z));
        assert_eq!(height_at(&scene, world, x + 2.0, 0.0), None);
        assert_eq!(scene.bounds(world).unwrap().center(), vec3(x, 0.0, z));
    }
}

#[test]
fn targets_that_do_not_match_fail_when_they_are_needed() {
    let mut scene = Scene::new();
    let sound = buffer(&mut scene, &square_at(0, 0));
    let short = buffer(&mut scene, &[[0; 3]; 3]);
    let [empty, narrow, lit] = [(); 3].map(|()| scene.add(VertexBuffer::new()));
    let bytes = array(&mut scene, &[[0_i8; 3]; 4]);
    scene.set_positions(narrow, unscaled(bytes)).unwrap();
    scene.set_normals(lit, bytes).unwrap();
    for targets in [
        &[sound, empty][..],
        &[empty, sound],
        &[short],
        &[narrow],
        &[lit],
    ] {
        let mesh = morphing(&mut scene, targets);
        assert_fails(scene.cast_ray(mesh, 1, ray_at(0.0, 0.0)), InvalidState);
        assert_fails(scene.deformed_positions(mesh), InvalidState);
    }
}

#[test]
fn weights_stored_in_a_file_shape_the_mesh() {
    let mut scene = Scene::new();
    let target = buffer(&mut scene, &square_at(0, 6));
    let mesh = morphing(&mut scene, &[target]);
    scene[mesh].set_weights(&[0.25]).unwrap();
    let file = Saver::new().to_bytes(&scene, &[mesh]).unwrap();
    let loaded = Loader::new().load_bytes(&mut scene, &file).unwrap();
    let mesh: Handle<MorphingMesh> = loaded.find_root().unwrap();
    assert_eq!(height_at(&scene, mesh, 0.0, 0.0), Some(3.0));
}

/// The colour that `mesh`, unlit, is drawn in.
fn drawn_color(scene: &mut Scene, mesh: Handle<MorphingMesh>) -> Color {
    let camera = scene.add(Camera::parallel(1.0, 1.0, -9.0, 9.0).unwrap());
    let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(2, 2).unwrap());
    g3d.set_camera(camera, Mat4::IDENTITY).unwrap();
    g3d.bind(&mut frame)
        .render_node(scene, mesh, Mat4::IDENTITY)
        .unwrap();
    frame.pixel(0, 0).unwrap()
}

#[test]
fn colours_morph_as_unsigned_and_so_does_the_default_colour() {
    let mut scene = Scene::new();
    let target = scene.add(VertexBuffer::new());
    let mesh = morphing(&mut scene, &[target]);
    let base = scene[mesh].vertex_buffer();
    scene[mesh].set_weights(&[0.25]).unwrap();
    scene[base].set_default_color(Color::rgb(255, 55, 155));
    assert_eq!(drawn_color(&mut scene, mesh), Color::rgb(255, 105, 180));

    for (buffer, color) in [(base, [200_u8, 100, 0]), (target, [100, 200, 0])] {
        let colors = array(&mut scene, &[color; 4]);
        scene.set_colors(buffer, colors).unwrap();
    }
    assert_eq!(drawn_color(&mut scene, mesh), Color::rgb(175, 125, 0));
}
