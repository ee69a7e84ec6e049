//! What a file will hold, and in which order.
//!
//! An object must come after all that it refers to, so a file cannot hold a cycle. Only alignment
//! makes one, most often by aiming at an ancestor. The cure is to aim at a *marker* instead: an
//! empty group in the same place, which refers to nothing that could close the cycle. Only the
//! alignments that lie on a cycle get one, and the search for strongly connected components that
//! finds them also yields the order.

use std::collections::{HashMap, HashSet};

use super::units::Gaps;
use crate::loader::links::{alignment_references, closure, references};
use crate::loader::loaded::FIRST_INDEX;
use crate::scene::error::fault;
use crate::scene::{AnimationTrack, Group, Handle, Node, Object3D, Property, Result, Scene};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Object(Handle<Object3D>),
    /// The marker for a group: a child of it.
    MarkerInside(Handle<Node>),
    /// The marker for a node that can have no children: a sibling that moves as it does.
    MarkerBeside(Handle<Node>),
    /// A white image and a texture of it, to keep an unused texture unit in its place.
    FillerImage,
    FillerTexture,
}

#[derive(Debug)]
pub(super) struct Plan {
    pub items: Vec<Item>,
    pub gaps: Gaps,
    indices: HashMap<Item, u32>,
    /// The marker that a node aims at in place of a reference, by node and reference.
    aims: HashMap<(Handle<Object3D>, Handle<Node>), Item>,
    /// The markers that each group gains as children.
    markers: HashMap<Handle<Object3D>, Vec<Item>>,
}

impl Plan {
    pub fn new(scene: &Scene, roots: &[Handle<Object3D>]) -> Result<Self> {
        let objects = preferred_order(closure(scene, roots.iter().copied())?, roots);
        let gaps = Gaps::for_objects(scene, &objects);
        let mut items = if gaps == Gaps::Fill {
            vec![Item::FillerImage, Item::FillerTexture]
        } else {
            Vec::new()
        };
        items.extend(objects.into_iter().map(Item::Object));
        let mut plan = Self {
            items,
            gaps,
            indices: HashMap::new(),
            aims: HashMap::new(),
            markers: HashMap::new(),
        };

        // A marker inside a group is exact, so those are tried first, and often suffice.
        for groups_only in [true, false, false] {
            plan.number();
            let components = Components::of(&plan.edges(scene));
            if components.count == plan.items.len() {
                plan.items = components
                    .order
                    .iter()
                    .map(|&position| plan.items[position])
                    .collect();
                plan.number();
                return Ok(plan);
            }
            plan.break_cycles(scene, &components, groups_only)?;
        }
        Err(fault!(
            InvalidState,
            "the objects refer to each other in a cycle, which a file cannot hold"
        ))
    }

    pub fn objects(&self) -> impl Iterator<Item = Handle<Object3D>> {
        self.items.iter().filter_map(|item| {
            if let Item::Object(object) = item {
                Some(*object)
            } else {
                None
            }
        })
    }

    /// The number that `item` has in the file.
    pub fn index(&self, item: Item) -> u32 {
        self.indices[&item]
    }

    /// What `node` aims at in the file, where it is aligned to `reference` in the scene.
    pub fn aim(&self, node: Handle<Object3D>, reference: Handle<Node>) -> Item {
        self.aims
            .get(&(node, reference))
            .copied()
            .unwrap_or(Item::Object(reference.erase()))
    }

    pub fn markers_in(&self, group: Handle<Object3D>) -> &[Item] {
        self.markers.get(&group).map_or(&[], Vec::as_slice)
    }

    fn number(&mut self) {
        self.indices = self.items.iter().copied().zip(FIRST_INDEX..).collect();
    }

    fn position(&self, item: Item) -> usize {
        (self.index(item) - FIRST_INDEX) as usize
    }

    /// For each item, the positions of those that must come before it.
    fn edges(&self, scene: &Scene) -> Vec<Vec<usize>> {
        let needs = |&item: &Item| {
            let mut needs = Vec::new();
            match item {
                Item::Object(object) => {
                    needs.extend(references(scene, object).into_iter().map(Item::Object));
                    needs.extend(
                        alignment_references(scene, object)
                            .map(|reference| self.aim(object, reference)),
                    );
                    needs.extend(self.markers_in(object));
                }
                Item::MarkerBeside(node) => needs
                    .extend(motion_tracks(scene, node).map(|track| Item::Object(track.erase()))),
                Item::MarkerInside(_) | Item::FillerImage | Item::FillerTexture => {}
            }
            needs.into_iter().map(|item| self.position(item)).collect()
        };
        self.items.iter().map(needs).collect()
    }

    fn break_cycles(
        &mut self,
        scene: &Scene,
        components: &Components,
        groups_only: bool,
    ) -> Result<()> {
        let mut made = HashSet::new();
        made.extend(self.aims.values().copied());
        for object in self.objects().collect::<Vec<_>>() {
            for reference in alignment_references(scene, object) {
                let component = |item| components.of_item[self.position(item)];
                let is_group = reference.class().is::<Group>();
                let on_cycle = !self.aims.contains_key(&(object, reference))
                    && component(Item::Object(object))
                        == component(Item::Object(reference.erase()));
                if !on_cycle || (groups_only && !is_group) {
                    continue;
                }
                let (marker, parent) = if is_group {
                    (Item::MarkerInside(reference), reference)
                } else {
                    let parent = scene
                        .parent(reference)
                        .filter(|parent| self.indices.contains_key(&Item::Object(parent.erase())));
                    let parent = parent.ok_or_else(|| {
                        fault!(InvalidState, "{object} is aligned to {reference} in a cycle; put the latter in a group, and save that")
                    })?;
                    (Item::MarkerBeside(reference), parent)
                };
                self.aims.insert((object, reference), marker);
                if made.insert(marker) {
                    self.items.push(marker);
                    self.markers.entry(parent.erase()).or_default().push(marker);
                }
            }
        }
        Ok(())
    }
}

/// The tracks that move `node`, which a marker beside it shares.
pub(super) fn motion_tracks(
    scene: &Scene,
    node: Handle<Node>,
) -> impl Iterator<Item = Handle<AnimationTrack>> {
    let moves = |&track: &Handle<AnimationTrack>| {
        matches!(
            scene[track].property(),
            Property::Translation | Property::Orientation | Property::Scale
        )
    };
    scene.live_tracks(node).filter(moves)
}

/// Oldest first, so that a loaded file keeps its numbers, but with the roots in the given order.
fn preferred_order(
    objects: HashSet<Handle<Object3D>>,
    roots: &[Handle<Object3D>],
) -> Vec<Handle<Object3D>> {
    let mut objects: Vec<_> = objects.into_iter().collect();
    objects.sort_unstable();
    let mut distinct = HashSet::new();
    let roots: Vec<_> = roots
        .iter()
        .filter(|&&root| distinct.insert(root))
        .collect();
    for (place, &root) in objects
        .iter_mut()
        .filter(|object| distinct.contains(object))
        .zip(roots)
    {
        *place = root;
    }
    objects
}

/// The strongly connected components of a graph, by Tarjan's algorithm on a stack of our own.
struct Components {
    count: usize,
    of_item: Vec<usize>,
    /// Every item, after all that it needs from other components.
    order: Vec<usize>,
}

impl Components {
    fn of(edges: &[Vec<usize>]) -> Self {
        const NONE: usize = usize::MAX;
        let mut found = Self {
            count: 0,
            of_item: vec![NONE; edges.len()],
            order: Vec::new(),
        };
        // For each item, when it was first seen, and the earliest unfinished item that it reaches.
        let (mut seen, mut low) = (vec![NONE; edges.len()], vec![NONE; edges.len()]);
        let (mut clock, mut unfinished, mut path) = (0, Vec::new(), Vec::new());
        for start in 0..edges.len() {
            if seen[start] == NONE {
                path.push((start, 0));
            }
            while let Some((item, edge)) = path.pop() {
                if seen[item] == NONE {
                    (seen[item], low[item]) = (clock, clock);
                    clock += 1;
                    unfinished.push(item);
                }
                match edges[item].get(edge) {
                    // The edge is looked at again once what it leads to has been searched.
                    Some(&next) if seen[next] == NONE => path.extend([(item, edge), (next, 0)]),
                    Some(&next) => {
                        if found.of_item[next] == NONE {
                            low[item] = low[item].min(low[next]);
                        }
                        path.push((item, edge + 1));
                    }
                    None if low[item] == seen[item] => {
                        while let Some(member) =
                            unfinished.pop_if(|member| seen[*member] >= seen[item])
                        {
                            found.of_item[member] = found.count;
                            found.order.push(member);
                        }
                        found.count += 1;
                    }
                    None => {}
                }
            }
        }
        found
    }
}
