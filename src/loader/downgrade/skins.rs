//! Skinned meshes, which in M3G 1.1 have runs of bound vertices and cannot morph.
//!
//! Triangles that morph and follow a single bone, as a face follows the head, become a MorphingMesh
//! on that bone. Any other vertex that morphs gets a small bone of its own below each of its bones,
//! which the weights slide about. Both are exact, but the second costs bones and leaves normals as
//! they are.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use glam::Vec3;

use super::meshes::Source;
use super::parts::{Influences, MOST_BONES, Triangle, divide};
use super::quantize::{attributes, forms_of, values};
use super::{Downgrade, Result};
use crate::scene::{
    AnimationController, AnimationTrack, Attribute, Bone, BoneBinding, Group, Handle,
    Interpolation, KeyframeSequence, MAX_VERTICES, Morphing, Property, SkinnedMesh,
};

/// Beyond this many sliding bones in a mesh, playing it would crawl.
const MOST_SLIDERS: usize = 16_384;

/// What the weights of a vertex add up to.
const FULL_WEIGHT: f32 = 4096.0;

/// The bones of a mesh, and how each vertex follows them.
struct Skin {
    bones: Vec<Bone>,
    influences: Vec<Influences>,
}

impl Downgrade<'_> {
    pub(super) fn skinned(&mut self, mesh: Handle<SkinnedMesh>, source: &Source) -> Result<()> {
        let count = self.scene[source.forms[0]].vertex_count();
        let is_whole = count <= MAX_VERTICES && source.morphing.is_none();
        if is_whole && !self.scene[mesh].has_bone_table() {
            return self.whole(source);
        }
        let mut skin = self.skin(mesh, count)?;
        if is_whole && skin.bones.len() <= MOST_BONES {
            self.bind(mesh, &skin, 0..count as u32);
            return self.whole(source);
        }
        let mut triangles = self.triangles(source)?;
        if let Some(morphing) = &source.morphing {
            self.morph_by_other_means(source, morphing, &mut skin, &mut triangles)?;
        }
        let parts = divide(&triangles, &skin.influences);
        if parts.is_empty() {
            return self.empty(source.mesh);
        }
        // The mesh itself comes last, as the copies are made of it and it holds them.
        for (number, part) in parts.iter().enumerate().rev() {
            let holder = if number == 0 {
                mesh
            } else {
                self.scene.nest_copy(mesh)?
            };
            let geometry = self.geometry(&source.forms[..1], part, &source.may_reorder)?;
            self.set_geometry(
                holder.into(),
                &geometry.forms,
                source.submeshes_of(&geometry),
            )?;
            self.bind(holder, &skin, part.vertices.iter().copied());
        }
        Ok(())
    }

    fn skin(&mut self, mesh: Handle<SkinnedMesh>, count: usize) -> Result<Skin> {
        self.spend(count, size_of::<Influences>())?;
        let weights = self.scene.mesh_vertices(mesh.into())?.skin_weights();
        let influences = weights
            .iter()
            .flat_map(|weights| weights.per_vertex(count))
            .map(|vertex| {
                std::array::from_fn(|place| match vertex.entries[place].checked_sub(1) {
                    Some(bone) => (
                        bone.into(),
                        (vertex.weights[place] * FULL_WEIGHT).round() as u16,
                    ),
                    None => (0, 0),
                })
            });
        Ok(Skin {
            bones: self.scene[mesh].bones().to_vec(),
            influences: influences.collect(),
        })
    }

    /// Gives `mesh`, which has these `vertices` of the skin, a binding for each run that a bone pulls equally.
    fn bind(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        skin: &Skin,
        vertices: impl Iterator<Item = u32>,
    ) {
        let (mut bindings, mut bones) = (Vec::<BoneBinding>::new(), BTreeMap::new());
        let mut latest: HashMap<(u32, u16), usize> = HashMap::new();
        for (place, vertex) in vertices.enumerate() {
            for (number, weight) in skin.influences[vertex as usize]
                .into_iter()
                .filter(|&(_, weight)| weight > 0)
            {
                match latest
                    .get(&(number, weight))
                    .filter(|&&run| bindings[run].vertices.end == place)
                {
                    Some(&run) => bindings[run].vertices.end += 1,
                    None => {
                        let bone = skin.bones[number as usize];
                        bones.insert(bone.node(), bone);
                        latest.insert((number, weight), bindings.len());
                        bindings.push(BoneBinding::new(
                            bone.node(),
                            weight.into(),
                            place..place + 1,
                        ));
                    }
                }
            }
        }
        self.scene
            .rebind(mesh, bones.into_values().collect(), bindings);
    }

    /// Takes the triangles that become meshes of their own out of `triangles`.
    fn morph_by_other_means(
        &mut self,
        source: &Source,
        morphing: &Morphing,
        skin: &mut Skin,
        triangles: &mut Vec<Triangle>,
    ) -> Result<()> {
        let given = forms_of(self.scene[source.mesh].vertex_buffer(), Some(morphing));
        self.spend(skin.influences.len() * given.len(), size_of::<Vec3>())?;
        let mut morphs = vec![false; skin.influences.len()];
        for attribute in attributes() {
            let forms = values(self.scene, &given, morphing.indexed_subset(), attribute);
            for (vertex, morphs) in morphs.iter_mut().enumerate() {
                *morphs |= forms.iter().any(|form| form[vertex] != forms[0][vertex]);
            }
        }
        let mut rigid: BTreeMap<u32, Vec<Triangle>> = BTreeMap::new();
        triangles.retain(|&triangle| {
            let bone = skin.only_bone(triangle).filter(|_| {
                triangle
                    .corners
                    .iter()
                    .any(|&vertex| morphs[vertex as usize])
            });
            bone.map(|bone| rigid.entry(bone).or_default().push(triangle))
                .is_none()
        });
        for (bone, triangles) in rigid {
            let bone = skin.bones[bone as usize];
            for part in divide(&triangles, &[]) {
                let geometry = self.geometry(&source.forms, &part, &source.may_reorder)?;
                let (mesh, user_id) = (
                    self.add_part(source, &geometry)?,
                    self.scene[source.mesh].user_id(),
                );
                self.scene[mesh].set_user_id(user_id);
                self.scene[mesh].set_transform(bone.rest_transform())?;
                bone.node()
                    .downcast::<Group>()
                    .map_or(Ok(()), |group| self.scene.add_child(group, mesh))?;
            }
        }
        let corners = triangles.iter().flat_map(|triangle| triangle.corners);
        let morphing_vertices =
            BTreeSet::from_iter(corners.filter(|&vertex| morphs[vertex as usize]));
        if morphing_vertices.is_empty() {
            return Ok(());
        }
        let positions = values(
            self.scene,
            &given,
            morphing.indexed_subset(),
            Attribute::Positions,
        );
        let shifts = |vertex: u32| {
            Vec::from_iter(
                positions[1..]
                    .iter()
                    .map(|form| (form[vertex as usize] - positions[0][vertex as usize]).truncate()),
            )
        };
        let (mut slid, mut sliders) = (skin.influences.clone(), Sliders::default());
        let all_slide = morphing_vertices
            .into_iter()
            .all(|vertex| sliders.take(&skin.bones, &mut slid[vertex as usize], shifts(vertex)));
        if !all_slide {
            self.warn(source.mesh, "too many of its vertices are both skinned and morphed, or some have no group for a bone; they are only skinned");
            return Ok(());
        }
        self.warn(source.mesh, format_args!("M3G 1.1 cannot skin and morph one mesh, so {} more bones morph its positions, and nothing else", sliders.wanted.len()));
        skin.influences = slid;
        let tracks = self.sliding_tracks(source, morphing)?;
        for (parent, bone, shifts) in sliders.wanted {
            let slider = self.add_slider(parent, &shifts, &tracks)?;
            skin.bones.push(bone.moved_to(slider.into()));
        }
        Ok(())
    }

    /// The tracks of the weights. A file stores bones at rest, so weights that stay put need one too.
    fn sliding_tracks(
        &mut self,
        source: &Source,
        morphing: &Morphing,
    ) -> Result<Vec<Handle<AnimationTrack>>> {
        let weights = morphing.weights();
        if self.weight_tracks(source.mesh).is_empty() && weights.iter().any(|&weight| weight != 0.0)
        {
            let mut keys =
                KeyframeSequence::new(1, weights.len(), Interpolation::Step)?.with_duration(1)?;
            keys.set_keyframe(0, 0, weights)?;
            let controller = self.scene.add(AnimationController::new());
            self.scene
                .add_animation(source.mesh, Property::MorphWeights, keys, controller)?;
        }
        Ok(self.weight_tracks(source.mesh))
    }

    /// A bone that each target shifts by its weight, which commutes with any interpolation.
    fn add_slider(
        &mut self,
        parent: Handle<Group>,
        shifts: &[Vec3],
        tracks: &[Handle<AnimationTrack>],
    ) -> Result<Handle<Group>> {
        self.budget.spend_object()?;
        let slider = self.scene.spawn(parent, Group::new())?;
        let shift = |weights: &[f32]| {
            shifts
                .iter()
                .zip(weights)
                .map(|(&shift, &weight)| shift * weight)
                .sum::<Vec3>()
                .to_array()
                .into()
        };
        for &track in tracks {
            let weights = self.scene[track].sequence();
            self.budget.spend_object()?;
            self.spend(
                self.scene[weights].keyframe_count(),
                size_of::<(i32, Vec3)>(),
            )?;
            let keys = self.scene.add(self.scene[weights].mapped(0, 3, shift));
            let track = self
                .scene
                .add(self.scene[track].retargeted(keys, Property::Translation));
            self.scene.add_animation_track(slider, track)?;
        }
        Ok(slider)
    }
}

impl Skin {
    /// The one bone that moves a triangle, if that can hold a mesh.
    fn only_bone(&self, triangle: Triangle) -> Option<u32> {
        let influences = triangle
            .corners
            .map(|vertex| self.influences[vertex as usize]);
        let bone = influences[0][0].0;
        let is_rigid = influences
            .iter()
            .all(|it| it[0].0 == bone && it[0].1 > 0 && it[1].1 == 0);
        (is_rigid && self.bones[bone as usize].node().class().is::<Group>()).then_some(bone)
    }
}

/// The sliding bones that are wanted. Vertices that one bone moves, and that every target shifts
/// alike, share one.
#[derive(Default)]
struct Sliders {
    numbers: HashMap<(u32, Vec<[u32; 3]>), u32>,
    /// Each with the bone that it hangs from, and its shifts in that one's space.
    wanted: Vec<(Handle<Group>, Bone, Vec<Vec3>)>,
}

impl Sliders {
    /// Points the influences of a vertex at sliders, numbered after `bones`. False if that cannot be.
    fn take(&mut self, bones: &[Bone], influences: &mut Influences, shifts: Vec<Vec3>) -> bool {
        if shifts.iter().all(|&shift| shift == Vec3::ZERO) {
            return true;
        }
        let bits = Vec::from_iter(
            shifts
                .iter()
                .map(|shift| shift.to_array().map(f32::to_bits)),
        );
        for (number, _) in influences.iter_mut().filter(|(_, weight)| *weight > 0) {
            let bone = bones[*number as usize];
            let Some(parent) = bone.node().downcast() else {
                return false;
            };
            *number = *self
                .numbers
                .entry((*number, bits.clone()))
                .or_insert_with(|| {
                    let turned = shifts
                        .iter()
                        .map(|&shift| bone.rest_transform().transform_vector3(shift));
                    self.wanted.push((parent, bone, turned.collect()));
                    (bones.len() + self.wanted.len() - 1) as u32
                });
        }
        influences[0].1 > 0 && self.wanted.len() <= MOST_SLIDERS
    }
}
