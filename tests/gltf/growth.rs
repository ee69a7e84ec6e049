//! What an export costs follows the size of the scene. Allocated bytes stand for the cost.

use m3g::glam::Vec3;
use m3g::gltf::Exporter;
use m3g::*;

/// Adds `count` of something to a world, which has a mesh to copy and keys to play.
type Builder = fn(&mut Parts, usize) -> Result<()>;

struct Parts {
    scene: Scene,
    world: Handle<World>,
    mesh: Handle<Mesh>,
    keys: Handle<KeyframeSequence>,
}

impl Parts {
    fn new() -> Result<Self> {
        let mut scene = Scene::new();
        let (world, plain) = (scene.add(World::new()), scene.add(Appearance::new()));
        let mesh = shapes::quad(1.0, 1.0).to_mesh(&mut scene, plain)?;
        let mesh = scene.spawn(world, mesh)?;
        let keys =
            KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::ZERO), (100, Vec3::X)])?;
        let keys = scene.add(keys.with_repeat_mode(RepeatMode::Loop));
        Ok(Self {
            scene,
            world,
            mesh,
            keys,
        })
    }

    fn play(&mut self, controller: AnimationController) -> Result<()> {
        let controller = self.scene.add(controller);
        let track = AnimationTrack::new(&self.scene, self.keys, Property::Translation)?;
        let track = self.scene.add(track.with_controller(controller));
        self.scene.add_animation_track(self.mesh, track)
    }

    fn aligned(
        &mut self,
        parent: Handle<Group>,
        target: Handle<Node>,
        number: usize,
    ) -> Result<Handle<Group>> {
        let place = Vec3::new(1.0, (number % 7) as f32, 0.0);
        let node = self
            .scene
            .spawn(parent, Group::new().with_translation(place))?;
        self.scene
            .set_alignment(node, Alignment::to(AlignmentTarget::Origin, target), None)?;
        Ok(node)
    }
}

/// The bytes that an export allocates, and whether a limit refused it.
fn cost(build: Builder, count: usize) -> (u64, bool) {
    let mut parts = Parts::new().unwrap();
    build(&mut parts, count).unwrap();
    let mut refusal = None;
    let allocated = allocation_counter::measure(|| {
        refusal = Exporter::new().export(&parts.scene, &[parts.world]).err();
    });
    assert!(
        refusal
            .as_ref()
            .is_none_or(|error| error.to_string().contains("limit")),
        "{refusal:?}"
    );
    (allocated.bytes_total, refusal.is_some())
}

/// Asserts that four times `count` costs at most six times as much. Returns whether it is refused.
#[track_caller]
fn assert_linear(count: usize, build: Builder) -> bool {
    let [(small, _), (large, is_refused)] = [count, 4 * count].map(|count| cost(build, count));
    assert!(large <= 6 * small, "{small} bytes, then {large}");
    is_refused
}

#[test]
fn idle_clips_and_billboards() {
    assert!(!assert_linear(200, |parts, count| (0..count).try_for_each(
        |number| {
            let mut idle = AnimationController::new();
            idle.set_weight(0.0)?;
            parts.play(idle)?;
            parts
                .aligned(parts.world.into(), parts.mesh.into(), number)
                .map(drop)
        }
    )));
}

#[test]
fn nodes_aligned_in_a_chain() {
    assert!(!assert_linear(200, |parts, count| {
        parts.play(AnimationController::new())?;
        let first = Handle::<Node>::from(parts.mesh);
        let align = |target, number| Ok(parts.aligned(parts.world.into(), target, number)?.into());
        (0..count).try_fold(first, align).map(drop)
    }));
}

#[test]
fn nodes_aligned_and_nested() {
    assert!(!assert_linear(200, |parts, count| {
        let (world, target) = (parts.world.into(), parts.mesh.into());
        (0..count)
            .try_fold(world, |parent, number| {
                parts.aligned(parent, target, number)
            })
            .map(drop)
    }));
}

#[test]
fn controllers_that_take_turns() {
    assert!(!assert_linear(300, |parts, count| (0..count as i32)
        .try_for_each(|number| {
            let mut controller = AnimationController::new();
            controller.set_active_interval(100 * number..100 * (number + 1))?;
            parts.play(controller)
        })));
}

#[test]
fn every_track_at_the_keys_of_every_other_is_refused() {
    assert!(assert_linear(2000, |parts, count| (0..count as i32)
        .try_for_each(|number| {
            let mut controller = AnimationController::new();
            controller.set_active_interval(number..100_000 + number)?;
            parts.play(controller)
        })));
}
