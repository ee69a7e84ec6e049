//! Which tracks an object takes, and which ones `animate` reaches.

use m3g::Property as P;

use crate::support::*;

#[test]
fn each_property_has_its_classes_and_component_counts() {
    let nodes = "Camera Group Light Mesh MorphingMesh SkinnedMesh Sprite3D World";
    let table: [(&[P], &[usize], &[&str]); 21] = [
        (
            &[P::AnimationPosition, P::AnimationSpeed, P::AnimationWeight],
            &[1],
            &["AnimationController"],
        ),
        (&[P::BoundingBox], &[6], &[nodes]),
        (&[P::BoundingSphere], &[4], &[nodes]),
        (&[P::CollisionShape], &[2, 4, 6], &[nodes]),
        (&[P::Depth], &[1], &["Background"]),
        (&[P::PointSize], &[1], &["VertexBuffer"]),
        (&[P::Stencil], &[1], &["Background Stencil"]),
        (
            &[P::Alpha],
            &[1],
            &[nodes, "Background Material VertexBuffer"],
        ),
        (
            &[
                P::AmbientColor,
                P::DiffuseColor,
                P::EmissiveColor,
                P::SpecularColor,
            ],
            &[3],
            &["Material"],
        ),
        (
            &[P::Color],
            &[3],
            &["Light Fog Background Texture2D TextureCube VertexBuffer"],
        ),
        (&[P::Crop], &[2, 4], &["Background Sprite3D"]),
        (&[P::Density], &[1], &["Fog"]),
        (&[P::NearDistance, P::FarDistance], &[1], &["Camera Fog"]),
        (&[P::FieldOfView], &[1], &["Camera"]),
        (
            &[P::Intensity, P::SpotAngle, P::SpotExponent],
            &[1],
            &["Light"],
        ),
        (
            &[P::MorphWeights],
            &[1, 2, 3, 4, 5, 6],
            &["MorphingMesh SkinnedMesh"],
        ),
        (&[P::Orientation], &[4], &[nodes, "Texture2D TextureCube"]),
        (&[P::Pickability, P::Visibility], &[1], &[nodes]),
        (&[P::Scale], &[1, 3], &[nodes, "Texture2D TextureCube"]),
        (&[P::Shininess], &[1], &["Material"]),
        (&[P::Translation], &[3], &[nodes, "Texture2D TextureCube"]),
    ];
    for (properties, counts, classes) in table {
        let classes = Vec::from_iter(classes.iter().flat_map(|names| names.split(' ')));
        for property in properties {
            let accepted = (0..=6).filter(|&count| property.accepts_components(count));
            assert_eq!(Vec::from_iter(accepted), counts, "{property:?}");
            for &class in Class::ALL {
                let is_listed = classes.contains(&class.name());
                assert_eq!(
                    property.applies_to(class),
                    is_listed,
                    "{property:?} of {class}"
                );
            }
        }
    }
}

#[test]
fn a_track_must_suit_its_target_and_the_tracks_there() {
    let (mut scene, world) = scene_with_world();
    let (one, three) = (scene.add(constant(&[2.0])), scene.add(constant(&[2.0; 3])));
    assert_fails(
        AnimationTrack::new(&scene, one, P::Translation),
        InvalidArgument,
    );
    let mut track =
        |keys, property| scene.add(AnimationTrack::new(&scene, keys, property).unwrap());
    let (even, uneven, color) = (
        track(one, P::Scale),
        track(three, P::Scale),
        track(three, P::Color),
    );
    scene.add_animation_track(world, even).unwrap();
    for refused in [even, uneven, color] {
        assert_fails(scene.add_animation_track(world, refused), InvalidArgument);
    }
    scene[world].remove_animation_track(color);
    scene[world].remove_animation_track(even);
    scene.add_animation_track(world, uneven).unwrap();
    assert_eq!(Vec::from_iter(scene[world].animation_tracks()), [uneven]);
}

#[test]
fn animation_reaches_morph_targets_and_a_camera_outside_the_tree() {
    let (mut scene, world) = scene_with_world();
    let (camera, target) = (scene.add(Camera::new()), scene.add(VertexBuffer::new()));
    scene[world].set_active_camera(camera);
    let mesh = MorphingMesh::new(square(&mut scene), [target]).unwrap();
    scene
        .spawn(world, mesh.with_rendering_enabled(false))
        .unwrap();
    let stranger = scene.add(Group::new());
    for object in [camera.erase(), target.erase(), stranger.erase()] {
        play(&mut scene, object, P::Alpha, constant(&[0.0]));
    }
    scene.animate(world, 0).unwrap();
    assert_eq!(
        (
            scene[camera].alpha_factor(),
            scene[target].default_color().a
        ),
        (0.0, 0)
    );
    assert_eq!(scene[stranger].alpha_factor(), 1.0);
}
