//! Choosing levels of detail.

use crate::support::*;

/// A group of three levels, under a camera for which its scale is 100 pixels over its distance.
struct Levels {
    scene: Scene,
    world: Handle<World>,
    camera: Handle<Camera>,
    group: Handle<Group>,
}

impl Levels {
    fn new(lod: LevelOfDetail) -> Self {
        let (mut scene, world) = scene_with_world();
        let camera = Camera::perspective(90.0, 2.0, 0.1, 1000.0).unwrap();
        let camera = scene.spawn(world, camera).unwrap();
        let group = scene.spawn(world, Group::new().with_lod(lod)).unwrap();
        for resolution in [10.0, 40.0, 2.0] {
            let level = square(&mut scene).with_lod_resolution(resolution).unwrap();
            scene.spawn(group, level).unwrap();
        }
        Self {
            scene,
            world,
            camera,
            group,
        }
    }

    fn shown(&self) -> Option<f32> {
        self.scene
            .lod_child(self.group)
            .map(|child| self.scene[child].lod_resolution())
    }

    fn at_scale(&mut self, pixels: f32) -> Option<f32> {
        self.scene[self.group].set_translation(Vec3::NEG_Z * 100.0 / pixels);
        self.scene.select_lod(self.world, self.camera, 200).unwrap();
        self.shown()
    }
}

fn sharp() -> LevelOfDetail {
    LevelOfDetail::new(0.0).unwrap()
}

#[test]
fn the_greatest_resolution_within_the_scale_is_chosen() {
    let mut levels = Levels::new(sharp());
    assert_eq!(levels.shown(), Some(40.0));
    let chosen = [1.9, 2.1, 9.9, 10.1, 39.0, 500.0, 1.0].map(|scale| levels.at_scale(scale));
    assert_eq!(
        chosen,
        [
            None,
            Some(2.0),
            Some(2.0),
            Some(10.0),
            Some(10.0),
            Some(40.0),
            None
        ]
    );
}

#[test]
fn hysteresis_keeps_a_level_past_its_bounds_both_ways() {
    let mut levels = Levels::new(LevelOfDetail::new(0.25).unwrap());
    let chosen = [20.0, 49.0, 51.0, 31.0, 29.0, 7.6, 7.4, 12.4, 12.6]
        .map(|scale| levels.at_scale(scale).unwrap());
    assert_eq!(chosen, [10.0, 10.0, 40.0, 40.0, 10.0, 10.0, 2.0, 2.0, 10.0]);
}

#[test]
fn the_offset_and_the_greatest_stretch_multiply_the_scale() {
    let mut levels = Levels::new(sharp().with_offset(2.0).unwrap());
    assert_eq!(
        [2.4, 2.6].map(|scale| levels.at_scale(scale)),
        [Some(2.0), Some(10.0)]
    );
    levels.scene[levels.group].set_scale(vec3(0.1, 1.0, -4.0));
    assert_eq!(
        [2.4, 2.6].map(|scale| levels.at_scale(scale)),
        [Some(10.0), Some(40.0)]
    );
}

#[test]
fn the_blend_factor_runs_from_one_level_to_the_next() {
    let mut levels = Levels::new(sharp());
    for (scale, factor) in [(16.0, 0.2), (34.0, 0.8), (80.0, 0.0), (1.0, 0.5)] {
        levels.at_scale(scale);
        assert_near(levels.scene.lod_blend_factor(levels.group), factor);
    }
}

#[test]
fn a_level_that_is_removed_gives_way_to_the_next() {
    let mut levels = Levels::new(sharp());
    levels.at_scale(20.0);
    let shown = levels.scene.lod_child(levels.group).unwrap();
    levels.scene.remove(shown).unwrap();
    assert_eq!(levels.shown(), Some(2.0));
}

#[test]
fn only_the_chosen_level_is_picked() {
    let mut levels = Levels::new(sharp());
    for scale in [5.0, 20.0, 50.0, 1.0] {
        levels.at_scale(scale);
        let hit = cast(&levels.scene, levels.world, ray_at(0.1, 0.2));
        assert_eq!(
            hit.map(|hit| hit.node()),
            levels.scene.lod_child(levels.group)
        );
    }
}

#[test]
fn settings_have_ranges() {
    for hysteresis in [-0.1, 1.1, f32::NAN] {
        assert_fails(LevelOfDetail::new(hysteresis), InvalidArgument);
    }
    assert_fails(sharp().with_offset(f32::NAN), InvalidArgument);
    assert_fails(Group::new().with_lod_resolution(-1.0), InvalidArgument);
    let Levels {
        mut scene, world, ..
    } = Levels::new(sharp());
    let stranger = scene.add(Camera::new());
    assert_fails(scene.select_lod(world, stranger, 100), InvalidState);
}
