//! Picking through a camera, which is how sprites are hit.

use crate::support::*;

/// A world seen from z = 10 through a square view of 90 degrees, from 1 to 21 units away. At
/// z = 0 the viewport spans 20 units.
struct View {
    scene: Scene,
    world: Handle<World>,
    camera: Handle<Camera>,
}

impl View {
    fn new() -> Self {
        let (mut scene, world) = scene_with_world();
        let camera = Camera::perspective(90.0, 1.0, 1.0, 21.0).unwrap();
        let camera = scene
            .spawn(world, camera.with_translation(Vec3::Z * 10.0))
            .unwrap();
        Self {
            scene,
            world,
            camera,
        }
    }

    /// Adds a sprite of 4×2 pixels that covers the middle half of the viewport each way.
    fn add_sprite(&mut self) -> Handle<Sprite3D> {
        let sprite = sprite(&mut self.scene, 4, 2).with_scale(Vec3::splat(10.0));
        self.scene.spawn(self.world, sprite).unwrap()
    }

    fn try_pick(&self, x: f32, y: f32) -> Result<Option<RayIntersection>> {
        self.scene.pick(self.world, 1, vec2(x, y), self.camera)
    }

    fn pick(&self, x: f32, y: f32) -> Option<RayIntersection> {
        self.try_pick(x, y).unwrap()
    }
}

#[test]
fn the_ray_runs_from_the_near_plane_of_a_moved_camera_to_its_far_plane() {
    let mut view = View::new();
    view.scene[view.camera].translate(vec3(100.0, 50.0, 0.0));
    view.scene[view.camera].set_scope(0);
    let mesh = spawn_square(&mut view.scene, view.world, vec3(105.0, 55.0, 0.0));
    assert_eq!(view.pick(0.5, 0.5), None);
    let hit = view.pick(0.75, 0.25).unwrap();
    assert_eq!(hit.node(), mesh);
    assert_near(hit.distance(), 0.45);
    assert_near(hit.ray().origin, vec3(100.5, 50.5, 9.0));
    assert_near(hit.ray().direction, vec3(10.0, 10.0, -20.0));
}

#[test]
fn points_outside_the_viewport_and_meshes_beyond_the_far_plane_count() {
    let mut view = View::new();
    spawn_square(&mut view.scene, view.world, vec3(82.0, 0.0, -31.0));
    assert_near(view.pick(1.5, 0.5).unwrap().distance(), 2.0);
}

#[test]
fn a_parallel_camera_casts_parallel_rays() {
    let mut view = View::new();
    view.scene[view.camera]
        .set_parallel(4.0, 2.0, -2.0, 8.0)
        .unwrap();
    let ray = view
        .scene
        .camera_ray(view.world, Vec2::ZERO, view.camera)
        .unwrap();
    assert_near(ray.origin, vec3(-4.0, 2.0, 12.0));
    assert_near(ray.direction, Vec3::Z * -10.0);
}

#[test]
fn the_camera_must_share_the_tree_and_have_a_view() {
    let mut view = View::new();
    view.scene[view.camera]
        .set_perspective(90.0, 1.0, 3.0, 3.0)
        .unwrap();
    assert_fails(view.try_pick(0.5, 0.5), Arithmetic);
    view.scene[view.camera].set_generic(Mat4::ZERO);
    assert_fails(view.try_pick(0.5, 0.5), Arithmetic);
    view.camera = view.scene.add(Camera::new());
    assert_fails(view.try_pick(0.5, 0.5), InvalidState);
}

#[test]
fn a_sprite_is_a_unit_square_that_faces_the_camera() {
    let mut view = View::new();
    let sprite = view.add_sprite();
    view.scene[sprite].set_rotation(turn(70.0, Vec3::ONE));
    let hit = view.pick(0.7, 0.3).unwrap();
    assert_eq!(
        (hit.node(), hit.submesh(), hit.normal()),
        (sprite.into(), 0, Vec3::Z)
    );
    assert_near(hit.distance(), 0.45);
    assert_near(hit.tex_coords(0).unwrap(), vec2(0.9, 0.1));
    assert_eq!((view.pick(0.76, 0.5), view.pick(0.5, 0.24)), (None, None));
    assert_eq!(cast(&view.scene, view.world, ray_at(0.0, 0.0)), None);
}

#[test]
fn a_sprite_is_missed_unless_it_is_scaled_shown_pickable_and_ahead() {
    let spoilers: [fn(&mut Scene, Handle<Sprite3D>); 6] = [
        |scene, it| scene[it].set_appearance(None),
        |scene, it| scene[it].set_scope(2),
        |scene, it| scene[it].set_picking_enabled(false),
        |scene, it| scene[it].set_crop(Crop::new(0, 0, 0, 2)).unwrap(),
        |scene, it| scene[it].set_translation(Vec3::Z * 9.5),
        |scene, it| {
            let (image, appearance) = (scene[it].image(), scene[it].appearance());
            scene[it] = Sprite3D::unscaled(scene, image, appearance).unwrap();
        },
    ];
    for spoil in spoilers {
        let mut view = View::new();
        let sprite = view.add_sprite();
        assert!(view.pick(0.5, 0.5).is_some());
        spoil(&mut view.scene, sprite);
        assert_eq!(view.pick(0.5, 0.5), None);
    }
}

#[test]
fn a_hit_on_a_sprite_is_placed_in_the_whole_image() {
    let mut view = View::new();
    let sprite = view.add_sprite();
    let mut place = |crop| {
        view.scene[sprite].set_crop(crop).unwrap();
        view.pick(0.375, 0.375).and_then(|hit| hit.tex_coords(0))
    };
    assert_near(place(Crop::new(2, 1, 2, 1)).unwrap(), vec2(0.625, 0.625));
    assert_near(place(Crop::new(2, 1, -2, -1)).unwrap(), vec2(0.875, 0.875));
    assert_eq!(place(Crop::new(-1, 0, 2, 2)), None);
    assert_eq!(place(Crop::new(3, 0, -4, 2)), None);
}

#[test]
fn a_sprite_is_hit_where_its_alpha_reaches_the_threshold() {
    let mut view = View::new();
    let sprite = view.add_sprite();
    let behind = square(&mut view.scene)
        .with_translation(Vec3::NEG_Z)
        .with_scale(Vec3::splat(9.0));
    view.scene.spawn(view.world, behind).unwrap();
    let scene = &mut view.scene;
    let image = scene.add(Image2D::new(ImageFormat::Alpha, 4, 1, [0, 127, 128, 255]).unwrap());
    scene.set_sprite_image(sprite, image).unwrap();
    scene[sprite].set_alpha_factor(0.0).unwrap();
    let (plain, mode) = (
        scene[sprite].appearance().unwrap(),
        scene.add(CompositingMode::new()),
    );
    scene[plain].set_compositing_mode(mode);

    for (threshold, first_hit) in [(0.0, 0), (0.01, 1), (0.5, 2), (1.0, 3)] {
        view.scene[mode].set_alpha_threshold(threshold).unwrap();
        for (column, x) in [0.3, 0.45, 0.55, 0.7].into_iter().enumerate() {
            let hit = view.pick(x, 0.5).unwrap();
            assert_eq!(hit.node() == sprite, column >= first_hit);
            assert_near(hit.distance(), if column >= first_hit { 0.45 } else { 0.5 });
        }
    }
}

#[test]
fn a_changed_image_shows_in_the_next_pick() {
    let mut view = View::new();
    let sprite = view.add_sprite();
    let (image, plain) = (
        view.scene[sprite].image(),
        view.scene[sprite].appearance().unwrap(),
    );
    let mode = view
        .scene
        .add(CompositingMode::new().with_alpha_threshold(0.5).unwrap());
    view.scene[plain].set_compositing_mode(mode);
    assert!(view.pick(0.3, 0.3).is_some());
    view.scene[image].set(0, 0, 1, 1, &[0; 4]).unwrap();
    assert_eq!(view.pick(0.3, 0.3), None);
}

#[test]
fn a_mesh_in_front_hides_a_sprite() {
    let mut view = View::new();
    view.add_sprite();
    let mesh = spawn_square(&mut view.scene, view.world, Vec3::Z);
    assert_eq!(view.pick(0.5, 0.5).unwrap().node(), mesh);
}
