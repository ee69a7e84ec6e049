//! Meshes from floats, and the stock shapes.

use std::f32::consts::PI;

use crate::support::*;

fn triangle() -> MeshData {
    MeshData::new([Vec3::ZERO, Vec3::X, Vec3::Y], [[0, 1, 2]])
}

fn added(scene: &mut Scene, data: &MeshData) -> Handle<Mesh> {
    let plain = scene.add(Appearance::new());
    let mesh = data.to_mesh(scene, plain).unwrap();
    scene.add(mesh)
}

fn corners(data: &MeshData) -> impl Iterator<Item = [Vec3; 3]> {
    let position = |vertex: u32| data.positions[vertex as usize];
    data.triangles
        .iter()
        .map(move |triangle| triangle.map(position))
}

/// Positive if the fronts face outward.
fn volume(data: &MeshData) -> f32 {
    corners(data).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

#[test]
fn positions_keep_fifteen_bits_of_the_meshs_size() {
    for (size, offset) in [(1e-6, 0.0), (1.0, 0.0), (3.0, 100.0), (1e20, -1e20)] {
        let place =
            Mat4::from_translation(Vec3::splat(offset)) * Mat4::from_scale(Vec3::splat(size));
        let (mut scene, data) = (Scene::new(), shapes::sphere(0.5, 9).transformed(place));
        let mesh = added(&mut scene, &data);
        for (stored, given) in scene
            .deformed_positions(mesh)
            .unwrap()
            .iter()
            .zip(&data.positions)
        {
            assert!(
                stored.abs_diff_eq(*given, size / 32768.0),
                "{stored} for {given}"
            );
        }
    }
}

#[test]
fn normals_colours_and_texture_coordinates_are_stored_too() {
    let data = triangle()
        .with_normals([vec3(3.0, 0.0, -4.0); 3])
        .with_color(Color::RED);
    let data = data.with_tex_coords([Vec2::ZERO, vec2(8.0, 0.0), vec2(0.0, -2.0)]);
    let mut scene = Scene::new();
    let mesh = added(&mut scene, &data);
    let hit = cast(&scene, mesh, ray_at(0.25, 0.5)).unwrap();
    assert_near(hit.normal(), vec3(0.6, 0.0, -0.8));
    assert_near(hit.tex_coords(0).unwrap(), vec2(2.0, -1.0));
    let colors = scene[scene[mesh].vertex_buffer()].colors().unwrap();
    assert_eq!(scene[colors].get::<u8>(2..3).unwrap(), [255, 0, 0, 255]);
}

#[test]
fn faulty_data_is_refused_and_adds_nothing() {
    let mut scene = Scene::new();
    for (data, kind) in [
        (MeshData::default(), InvalidArgument),
        (MeshData::new([Vec3::ZERO; 3], []), InvalidArgument),
        (
            MeshData::new([Vec3::ZERO; 3], [[0, 1, 3]]),
            IndexOutOfBounds,
        ),
        (
            MeshData::new([Vec3::ZERO; 3], [[0, 1, 65537]]),
            IndexOutOfBounds,
        ),
        (MeshData::new([Vec3::NAN; 3], [[0, 1, 2]]), InvalidArgument),
        (triangle().with_normals([Vec3::Z]), InvalidArgument),
    ] {
        assert_fails(data.to_mesh(&mut scene, None), kind);
    }
    assert_fails(
        triangle().to_morphing_mesh(&mut scene, &[], None),
        InvalidArgument,
    );
    assert_fails(
        triangle().to_morphing_mesh(&mut scene, &[shapes::cube(1.0)], None),
        InvalidArgument,
    );
    assert!(scene.is_empty());
}

#[test]
fn morph_targets_share_the_bases_grid() {
    let mut scene = Scene::new();
    let far = triangle().transformed(Mat4::from_translation(Vec3::Z * 100.0));
    let mut mesh = triangle()
        .to_morphing_mesh(&mut scene, &[far], None)
        .unwrap();
    mesh.set_weights(&[0.25]).unwrap();
    let mesh = scene.add(mesh);
    assert_near(
        scene.deformed_positions(mesh).unwrap()[1],
        vec3(1.0, 0.0, 25.0),
    );
}

#[test]
fn appending_shifts_indices_and_fills_in_missing_attributes() {
    let mut data = triangle();
    assert_eq!(data.append(&triangle().with_color(Color::RED)), 3..6);
    assert_eq!(data.triangles, [[0, 1, 2], [3, 4, 5]]);
    assert_eq!(data.colors, [[Color::WHITE; 3], [Color::RED; 3]].concat());
    assert!(data.normals.is_empty());
}

#[test]
fn solids_have_their_volume_and_face_outward() {
    let mirror = Mat4::from_scale(vec3(-1.0, 1.0, 1.0));
    for (solid, expected) in [
        (shapes::cuboid(vec3(1.0, 2.0, 3.0)), 6.0),
        (
            shapes::cube(2.0).transformed(mirror).with_flat_normals(),
            8.0,
        ),
        (shapes::sphere(2.0, 64), 32.0 / 3.0 * PI),
        (shapes::cylinder(2.0, 3.0, 64), 12.0 * PI),
        (shapes::cone(2.0, 3.0, 64), 4.0 * PI),
        (shapes::torus(3.0, 1.0, 64), 6.0 * PI * PI),
    ] {
        assert_within(volume(&solid), expected, 0.01);
        for ([a, b, c], triangle) in corners(&solid).zip(&solid.triangles) {
            let facing = (b - a).cross(c - a).try_normalize();
            let normal = solid.normals[triangle[0] as usize];
            assert!(facing.is_none_or(|facing| facing.dot(normal) > 0.99));
        }
    }
}

#[test]
fn sheets_face_their_axis_with_the_image_upright() {
    let mut scene = Scene::new();
    let quad = added(&mut scene, &shapes::quad(4.0, 2.0));
    let top_right = cast(&scene, quad, ray_at(2.0, 1.0)).unwrap();
    assert_near(top_right.tex_coords(0).unwrap(), Vec2::X);

    let slope = added(&mut scene, &shapes::height_field(8.0, 8.0, 4, |x, _| x));
    let hit = cast(&scene, slope, Ray::new(vec3(1.0, 9.0, -2.0), Vec3::NEG_Y)).unwrap();
    assert_near(hit.point().y, 1.0);
    assert_near(hit.normal(), vec3(-1.0, 1.0, 0.0).normalize());
    assert_near(hit.tex_coords(0).unwrap(), vec2(0.625, 0.25));
}

#[test]
fn any_count_of_segments_gives_a_mesh() {
    // The fewest are 3. An equilateral triangle in the unit circle has this area.
    let triangle = 0.75 * 3_f32.sqrt();
    let mut scene = Scene::new();
    for (solid, expected) in [
        (shapes::sphere(1.0, 0), 2.0 / 3.0 * triangle),
        (shapes::cylinder(1.0, 1.0, 0), triangle),
        (shapes::sphere(1.0, u32::MAX), 4.0 / 3.0 * PI),
        (shapes::cylinder(1.0, 1.0, u32::MAX), PI),
    ] {
        assert_within(volume(&solid), expected, 0.001);
        assert_eq!(solid.to_mesh(&mut scene, None).err(), None);
    }
}
