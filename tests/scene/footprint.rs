//! What a running game allocates.

use allocation_counter::measure;

use crate::support::*;

/// A world with a skinned, a morphing, an aligned and a still mesh, a sprite and a light.
struct Game {
    scene: Scene,
    world: Handle<World>,
    still: Handle<Mesh>,
    fade: CrossFade,
}

impl Game {
    fn new() -> Self {
        let (mut scene, world) = scene_with_world();
        let (skinned, bone) = skinned_square(&mut scene, Vec3::ZERO);
        scene.add_child(world, skinned).unwrap();
        scene.spawn(bone, Light::new()).unwrap();
        let [walk, run] = [Vec3::X, Vec3::Y].map(|end| {
            let keys = slide(end).with_repeat_mode(RepeatMode::Loop);
            play(&mut scene, bone, Property::Translation, keys)
        });

        let target = buffer(&mut scene, &square_at(5, 0));
        let morphing = MorphingMesh::new(square(&mut scene), [target]).unwrap();
        let morphing = scene.spawn(world, morphing).unwrap();
        play(
            &mut scene,
            morphing,
            Property::MorphWeights,
            slide(Vec3::ONE),
        );
        let sprite = sprite(&mut scene, 2, 2);
        let sprite = scene.spawn(world, sprite).unwrap();
        play(&mut scene, sprite, Property::Crop, constant(&[1.0, 1.0]));
        let billboard = spawn_square(&mut scene, world, Vec3::Z);
        scene
            .set_alignment(
                billboard,
                Alignment::to(AlignmentTarget::Origin, bone),
                None,
            )
            .unwrap();

        let still = spawn_square(&mut scene, world, Vec3::NEG_Z);
        let fade = CrossFade::new(walk, run, 0, 10_000);
        Self {
            scene,
            world,
            still,
            fade,
        }
    }

    /// Everything a frame does short of drawing. The bounds of a rigid leaf need the whole cache
    /// brought up to date, and nothing more.
    fn update(&mut self, frame: i32) {
        self.fade.apply(&mut self.scene, frame * 16).unwrap();
        self.scene.animate(self.world, frame * 16).unwrap();
        self.scene.align(self.world).unwrap();
        assert!(!self.scene.bounds(self.still).unwrap().is_empty());
    }
}

#[test]
fn a_steady_frame_allocates_nothing() {
    let mut game = Game::new();
    let looks = [(); 2].map(|()| game.scene.add(Appearance::new()));
    let mut play_frame = |frame: i32| {
        game.scene[game.still].translate(Vec3::X);
        game.scene[game.still]
            .set_appearance(0, looks[frame as usize % 2])
            .unwrap();
        game.update(frame);
    };
    (0..3).for_each(&mut play_frame);
    assert_eq!(
        measure(|| (3..100).for_each(&mut play_frame)).count_total,
        0
    );
}

/// Asserts that 2,000 more rounds leave no more memory in use than a few objects take.
#[track_caller]
fn assert_levels_off(mut round: impl FnMut(i32)) {
    (0..200).for_each(&mut round);
    let growth = measure(|| (200..2200).for_each(&mut round)).bytes_current;
    assert!(growth < 4096, "{growth} bytes more are in use");
}

#[test]
fn spawning_and_dropping_does_not_grow() {
    let mut game = Game::new();
    let shared = game.scene[game.still].vertex_buffer();
    assert_levels_off(|frame| {
        let (scene, world) = (&mut game.scene, game.world);
        let (monster, bone) = skinned_square(scene, Vec3::X);
        scene.add_child(world, monster).unwrap();
        play(scene, bone, Property::Translation, slide(Vec3::Y));
        scene.spawn(bone, Light::omni()).unwrap();
        let indices = scene.add(TriangleStripArray::implicit(0, [3]).unwrap());
        let shard = Mesh::new(shared, indices, scene[game.still].appearance(0));
        scene.spawn(bone, shard).unwrap();
        scene.animate(monster, frame).unwrap();
        scene.align(monster).unwrap();

        game.update(frame);
        assert!(cast(&game.scene, world, ray_at(0.0, 0.0)).is_some());
        game.scene.remove(monster).unwrap();
        game.scene.collect([world]);
    });
}

#[test]
fn nor_does_it_grow_while_no_frame_comes() {
    let mut game = Game::new();
    game.update(0);
    let bullet = game.scene[game.still].clone();
    assert_levels_off(|_| {
        let bullet = game.scene.spawn(game.world, bullet.clone()).unwrap();
        game.scene[bullet].translate(Vec3::X);
        game.scene.remove(bullet).unwrap();
    });
}
