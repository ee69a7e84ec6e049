//! Measuring the model, and pointing the free camera at it.

use glam::{UVec3, Vec3};

use super::pieces::{self, Piece};
use super::probe::Probe;
use super::{Orbit, Stage, StageOptions, StageWarning, outliers, up_axis};
use crate::{Bounds, Result, Scene};

/// The moments at which a moving model is measured, after the first.
const MOMENTS: i64 = 12;
/// The parts that a piece is cut into along each axis.
const CUTS: u32 = 4;

impl Stage {
    /// Finds the boxes round the model, and which way is up.
    pub(super) fn measure(&mut self, scene: &Scene, options: &StageOptions) -> Result<()> {
        self.boxes.clear();
        let (pieces, outliers) = self.add_boxes(scene);
        self.outliers = outliers;
        let camera = self
            .stored_cameras
            .first()
            .map(|&camera| scene.transform_to(camera, self.world));
        let (up, clue) = up_axis::choose(scene, self.world, camera.transpose()?, &pieces, options);
        self.orbit.up = up;
        self.up_clue = clue.filter(|_| up == Vec3::Z);
        if let Some(end) = options.end_time {
            // A track that has ended leaves its last value behind, so the future is played on a copy.
            let mut future = scene.clone();
            let (start, length) = (
                i64::from(options.time),
                i64::from(end) - i64::from(options.time),
            );
            for moment in 1..=MOMENTS {
                self.animate(&mut future, (start + length * moment / MOMENTS) as i32)?;
                self.add_boxes(&future);
            }
        }
        Ok(())
    }

    /// Adds boxes that hold the meshes, or if there are none, the sprites. Sprites beside meshes are
    /// mostly suns and stars, far from what matters. Returns what they hold, and how many pieces not.
    fn add_boxes(&mut self, scene: &Scene) -> (Vec<Piece>, usize) {
        let (mut pieces, sprites) = pieces::visible(scene, self.world);
        let count = pieces.len();
        self.surroundings = pieces
            .iter()
            .map(|piece| piece.bounds)
            .fold(self.surroundings, Bounds::union);
        outliers::remove(scene, &mut pieces);
        self.boxes.extend(if pieces.is_empty() {
            sprites
        } else {
            pieces.iter().flat_map(small_boxes).collect()
        });
        let outliers = count - pieces.len();
        (pieces, outliers)
    }

    /// Says what the free camera's view rests on.
    pub(super) fn explain_framing(&mut self) {
        self.warnings.extend(self.up_clue.map(StageWarning::ZIsUp));
        self.warnings
            .extend((self.outliers > 0).then_some(StageWarning::Outliers(self.outliers)));
    }

    /// Points the free camera at the model, from the front unless that side shows little. Returns
    /// whether anything shows.
    pub(super) fn frame_model(
        &mut self,
        scene: &mut Scene,
        probe: &mut Probe<'_>,
        is_gallery: bool,
    ) -> Result<bool> {
        if is_gallery {
            self.set_orbit(
                scene,
                Orbit::new()
                    .with_angles(0.0, 0.0)
                    .fitted(&self.boxes, self.aspect_ratio),
            )?;
            return Ok(true);
        }
        let front = Orbit::new().with_up(self.orbit.up);
        let mut best = (f32::NEG_INFINITY, front);
        for (turn, pitch, preference) in [
            (0.0, front.pitch, 1.0),
            (0.0, 55.0, 0.45),
            (180.0, front.pitch, 0.4),
            (0.0, -40.0, 0.2),
        ] {
            // No later view can win once the best has more than that view's full marks.
            if best.0 < preference * 0.4 {
                let orbit = front
                    .with_angles(front.yaw + turn, pitch)
                    .fitted(&self.boxes, self.aspect_ratio);
                self.set_orbit(scene, orbit)?;
                let marks = preference * probe.look(scene, self.world).coverage.min(0.4);
                best = if marks > best.0 { (marks, orbit) } else { best };
            }
        }
        self.set_orbit(scene, best.1)?;
        Ok(best.0 > 0.0)
    }
}

/// The vertices of a piece in small boxes, without the empty corners of its whole box.
fn small_boxes(
    Piece {
        bounds: whole,
        points,
        ..
    }: &Piece,
) -> Vec<Bounds> {
    if points.is_empty() {
        return vec![*whole];
    }
    let mut parts = vec![Bounds::EMPTY; CUTS.pow(3) as usize];
    for &point in points {
        let cell = ((point - whole.min) / whole.size() * CUTS as f32)
            .as_uvec3()
            .min(UVec3::splat(CUTS - 1));
        let part = &mut parts[cell.dot(UVec3::new(1, CUTS, CUTS * CUTS)) as usize];
        *part = part.including(point);
    }
    parts.retain(|part| !part.is_empty());
    parts
}
