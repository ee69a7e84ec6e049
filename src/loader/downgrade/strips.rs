//! Joining triangles into strips.

use std::collections::HashMap;

/// Reorders and rotates `triangles` so that each continues the strip of the one before wherever it
/// can, which is what `TriangleStripArray::from_triangles` joins. The winding is kept.
pub(super) fn in_strip_order(triangles: &[[u16; 3]]) -> Vec<[u16; 3]> {
    let mut by_edge = HashMap::new();
    for (index, &triangle) in triangles.iter().enumerate() {
        for [a, b, c] in rotations(triangle) {
            by_edge.entry([a, b]).or_insert((index, c));
        }
    }
    // For each triangle, the last trial that took it; `usize::MAX` once it is in a strip for good.
    let mut taken_by = vec![0; triangles.len()];
    let mut follow = |start: usize, first: [u16; 3], trial: usize| {
        let mut strip = Vec::new();
        let (mut next, mut ends) = (Some((start, first)), [first[0], first[1]]);
        while let Some((index, triangle)) = next.filter(|&(index, _)| taken_by[index] < trial) {
            taken_by[index] = trial;
            strip.push(triangle);
            ends = [ends[1], triangle[2]];
            // Every other triangle of a strip is listed backwards.
            let edge = if strip.len() % 2 == 0 {
                ends
            } else {
                [ends[1], ends[0]]
            };
            next = by_edge
                .get(&edge)
                .map(|&(index, apex)| (index, [edge[0], edge[1], apex]));
        }
        strip
    };
    let mut ordered = Vec::with_capacity(triangles.len());
    for (start, &triangle) in triangles.iter().enumerate() {
        let trials = rotations(triangle).into_iter().zip(3 * start + 1..);
        let best = trials
            .min_by_key(|&(first, trial)| std::cmp::Reverse(follow(start, first, trial).len()));
        ordered.extend(
            best.into_iter()
                .flat_map(|(first, _)| follow(start, first, usize::MAX)),
        );
    }
    ordered
}

fn rotations([a, b, c]: [u16; 3]) -> [[u16; 3]; 3] {
    [[a, b, c], [b, c, a], [c, a, b]]
}
