//! Sampling: the five interpolations, both repeat modes and valid ranges.

use m3g::Interpolation::{Linear, Slerp, Spline, Squad, Step};
use m3g::glam::{DQuat, DVec3, DVec4};
use proptest::prelude::*;

use crate::support::*;

/// Shows a sequence's raw values, as morph weights, which are neither clamped nor normalised.
struct Probe {
    scene: Scene,
    mesh: Handle<MorphingMesh>,
}

impl Probe {
    fn new(keys: KeyframeSequence) -> Self {
        let mut scene = Scene::new();
        let base = square(&mut scene);
        let targets = vec![base.vertex_buffer(); keys.component_count()];
        let mesh = scene.add(MorphingMesh::new(base, targets).unwrap());
        play(&mut scene, mesh, Property::MorphWeights, keys);
        Self { scene, mesh }
    }

    fn at(&mut self, time: i32) -> Vec<f32> {
        self.scene.animate(self.mesh, time).unwrap();
        self.scene[self.mesh].weights().to_vec()
    }
}

fn scalars(interpolation: Interpolation, keys: &[(i32, f32)]) -> KeyframeSequence {
    let keys = keys.iter().map(|&(time, value)| (time, [value]));
    KeyframeSequence::from_keys(interpolation, keys).unwrap()
}

fn looped(keys: KeyframeSequence, duration: i32) -> KeyframeSequence {
    keys.with_repeat_mode(RepeatMode::Loop)
        .with_duration(duration)
        .unwrap()
}

#[track_caller]
fn assert_samples(keys: KeyframeSequence, samples: &[(i32, f32)]) {
    let mut probe = Probe::new(keys);
    let actual = samples.iter().map(|&(time, _)| probe.at(time)[0]).collect();
    assert_near(
        actual,
        Vec::from_iter(samples.iter().map(|&(_, value)| value)),
    );
}

#[test]
fn outside_its_keys_a_constant_sequence_holds_the_nearest() {
    let keys = [(100, 2.0), (200, 4.0)];
    let outside = [(i32::MIN, 2.0), (100, 2.0), (200, 4.0), (i32::MAX, 4.0)];
    for interpolation in [Step, Linear, Spline] {
        assert_samples(scalars(interpolation, &keys), &outside);
    }
    assert_samples(scalars(Step, &keys), &[(199, 2.0)]);
    assert_samples(scalars(Linear, &keys), &[(125, 2.5)]);
}

#[test]
fn a_spline_evens_out_unequal_segments_and_eases_at_its_ends() {
    let keys = scalars(Spline, &[(0, 0.0), (100, 10.0), (400, 40.0)]);
    assert_samples(keys, &[(50, 3.75), (250, 28.75)]);
    assert_samples(scalars(Spline, &[(0, 0.0), (100, 32.0)]), &[(25, 5.0)]);
}

#[test]
fn before_its_first_key_a_loop_is_in_the_closing_segment() {
    let keys = looped(scalars(Linear, &[(100, 0.0), (300, 10.0)]), 1000);
    assert_samples(keys, &[(0, 1.25), (-1000, 1.25), (-800, 5.0), (5200, 5.0)]);
}

#[test]
fn a_loop_with_keys_at_both_ends_starts_again_at_its_duration() {
    let keys = looped(scalars(Linear, &[(0, 0.0), (100, 100.0)]), 100);
    assert_samples(
        keys,
        &[
            (99, 99.0),
            (100, 0.0),
            (-100, 0.0),
            (i32::MAX, 47.0),
            (i32::MIN, 52.0),
        ],
    );
}

#[test]
fn coincident_keys_make_a_jump() {
    let keys = [(0, 0.0), (10, 10.0), (10, 99.0), (10, 50.0), (20, 60.0)];
    assert_samples(scalars(Linear, &keys), &[(9, 9.0), (10, 50.0), (15, 55.0)]);
}

#[test]
fn a_valid_range_may_wrap_and_hides_the_other_keys() {
    let mut keys = KeyframeSequence::new(4, 1, Linear)
        .unwrap()
        .with_duration(30)
        .unwrap();
    for (index, time, value) in [(0, 20, 4.0), (1, 999, 99.0), (2, 0, 1.0), (3, 10, 2.0)] {
        keys.set_keyframe(index, time, &[value]).unwrap();
    }
    keys.set_valid_range(2, 0).unwrap();
    assert_samples(keys.clone(), &[(5, 1.5), (15, 3.0), (30, 4.0)]);
    keys.set_valid_range(3, 3).unwrap();
    assert_samples(looped(keys, 30), &[(-7, 2.0), (10, 2.0), (25, 2.0)]);
}

#[test]
fn slerp_never_takes_the_shorter_way() {
    let keys = [(0, Quat::IDENTITY), (300, turn(300.0, Vec3::Z))];
    let mut probe = Probe::new(KeyframeSequence::from_keys(Slerp, keys).unwrap());
    assert_near(probe.at(100), turn(100.0, Vec3::Z).to_array().to_vec());
}

#[test]
fn opposite_quaternions_are_joined_by_some_whole_turn() {
    let keys = [(0, Quat::IDENTITY), (100, -Quat::IDENTITY)];
    for interpolation in [Slerp, Squad] {
        let mut probe = Probe::new(KeyframeSequence::from_keys(interpolation, keys).unwrap());
        assert_near(Vec4::from_slice(&probe.at(30)).length(), 1.0);
    }
}

#[test]
fn only_spherical_keys_are_normalised() {
    let stored = |interpolation, value: [f32; 4]| {
        let keys = KeyframeSequence::from_keys(interpolation, [(0, value)]).unwrap();
        keys.keyframe(0).unwrap().1.to_vec()
    };
    assert_near(
        stored(Slerp, [0.0, 3.0, 0.0, -4.0]),
        vec![0.0, 0.6, 0.0, -0.8],
    );
    assert_eq!(stored(Squad, [0.003, 0.0, 0.0, 0.0]), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(stored(Linear, [0.0, 3.0, 0.0, -4.0]), [0.0, 3.0, 0.0, -4.0]);
}

#[test]
fn a_change_to_a_sequence_shows_in_the_next_sample() {
    let mut probe = Probe::new(scalars(Spline, &[(0, 0.0), (100, 32.0), (200, 64.0)]));
    assert_near(probe.at(50), vec![12.0]);
    let (keys, _) = probe.scene.iter::<KeyframeSequence>().next().unwrap();
    probe.scene[keys].set_repeat_mode(RepeatMode::Loop);
    assert_near(probe.at(50), vec![8.0]);
    probe.scene[keys].set_keyframe(0, 0, &[7.0]).unwrap();
    assert_near(probe.at(0), vec![7.0]);
}

/// The specification's formulas, with nothing worked out ahead.
struct Formulas {
    keys: Vec<(i32, DVec4)>,
    period: Option<i32>,
}

impl Formulas {
    fn key(&self, index: i32) -> (f64, DVec4) {
        let count = self.keys.len() as i32;
        let Some(period) = self.period else {
            let (time, value) = self.keys[index.clamp(0, count - 1) as usize];
            return (time.into(), value);
        };
        let (time, value) = self.keys[index.rem_euclid(count) as usize];
        ((time + period * index.div_euclid(count)).into(), value)
    }

    /// The factors on the outgoing and the incoming tangent.
    fn factors(&self, index: i32) -> (f64, f64) {
        if self.period.is_none() && (index == 0 || index == self.keys.len() as i32 - 1) {
            return (0.0, 0.0);
        }
        let [before, at, after] = [-1, 0, 1].map(|step| self.key(index + step).0);
        (
            2.0 * (after - at) / (after - before),
            2.0 * (at - before) / (after - before),
        )
    }

    fn log(&self, index: i32) -> DVec3 {
        let [from, to] = [index, index + 1].map(|index| DQuat::from_vec4(self.key(index).1));
        let step = from.conjugate() * to;
        step.xyz().normalize_or_zero() * step.xyz().length().atan2(step.w)
    }

    fn sample(&self, interpolation: Interpolation, time: i32) -> DVec4 {
        let (first, last) = (self.keys[0], self.keys[self.keys.len() - 1]);
        let time = match self.period {
            Some(period) => first.0 + (time - first.0).rem_euclid(period),
            None if time < first.0 => return first.1,
            None if time >= last.0 => return last.1,
            None => time,
        };
        let i = self.keys.iter().rposition(|key| key.0 <= time).unwrap() as i32;
        let ((start, from), (end, to)) = (self.key(i), self.key(i + 1));
        let s = (f64::from(time) - start) / (end - start);
        let (outgoing, incoming) = (self.factors(i).0, self.factors(i + 1).1);
        match interpolation {
            Linear => from.lerp(to, s),
            Slerp => slerp(s, from, to),
            Spline => {
                let tangent = |i: i32| (self.key(i + 1).1 - self.key(i - 1).1) / 2.0;
                from * (2.0 * s.powi(3) - 3.0 * s * s + 1.0)
                    + to * (3.0 * s * s - 2.0 * s.powi(3))
                    + tangent(i) * outgoing * (s.powi(3) - 2.0 * s * s + s)
                    + tangent(i + 1) * incoming * (s.powi(3) - s * s)
            }
            Squad => {
                let tangent = |i: i32| (self.log(i) + self.log(i - 1)) / 2.0;
                // A scaled axis is twice the logarithm.
                let control = |key, twice| DQuat::from_vec4(key) * DQuat::from_scaled_axis(twice);
                let a = control(from, tangent(i) * outgoing - self.log(i));
                let b = control(to, self.log(i) - tangent(i + 1) * incoming);
                slerp(
                    2.0 * s * (1.0 - s),
                    slerp(s, from, to),
                    slerp(s, a.into(), b.into()),
                )
            }
            _ => from,
        }
    }
}

/// NaN between quaternions so nearly opposite that the result is undefined.
fn slerp(s: f64, from: DVec4, to: DVec4) -> DVec4 {
    if from.dot(to) < -0.999 || !(from + to).is_finite() {
        return DVec4::NAN;
    }
    let angle = from.dot(to).clamp(-1.0, 1.0).acos().max(1e-9);
    (from * ((1.0 - s) * angle).sin() + to * (s * angle).sin()) / angle.sin()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn samples_follow_the_formulas(
        interpolation in prop::sample::select(vec![Step, Linear, Spline, Slerp, Squad]),
        steps in prop::collection::vec((0_i32..4, prop::array::uniform4(-1.0_f32..1.0)), 2..7),
        is_looped: bool,
        pause in 0_i32..3,
        first in 0_usize..8,
    ) {
        let mut keys = KeyframeSequence::new(8, 4, interpolation).unwrap();
        let mut time = 0_i32;
        for (index, (gap, value)) in steps.iter().enumerate() {
            time += 50 * gap;
            keys.set_keyframe((first + index) % 8, time, value).unwrap();
        }
        keys.set_valid_range(first, (first + steps.len() - 1) % 8).unwrap();
        keys.set_duration((time + 70 * pause).max(1)).unwrap();
        keys.set_repeat_mode(if is_looped { RepeatMode::Loop } else { RepeatMode::Constant });

        let widen = |(time, value)| (time, Vec4::from_slice(value).as_dvec4());
        let formulas = Formulas {
            keys: keys.valid_keyframes().map(widen).collect(),
            period: keys.duration().filter(|_| is_looped),
        };
        let mut probe = Probe::new(keys);
        for time in (-500..1500).step_by(35) {
            let expected = formulas.sample(interpolation, time).as_vec4();
            if expected.is_finite() || interpolation != Squad {
                assert_within(probe.at(time), expected.to_array().to_vec(), 1e-3);
            }
        }
    }
}
