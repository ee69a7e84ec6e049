//! Load, save and load again gives equal objects and the same frames.
//!
//! `M3G_MORE_CASES` may name one more folder of cases, such as files that cannot be published.

use std::collections::HashMap;

use m3g::{
    Dump, Frame, Graphics3D, Handle, Loaded, Loader, Node, Object3D, Saver, Scene, Source, World,
};
use serde_json::Value;

use crate::bytes::cases;
use crate::{load, strict};

/// Every field of every object, with objects numbered in the order that the roots lead to them.
fn objects(scene: &Scene, loaded: &Loaded) -> Vec<Value> {
    let mut tops = loaded.roots().to_vec();
    // A tree that only an alignment leads to is no root.
    let parentless = |object: &Handle<Object3D>| {
        object
            .downcast::<Node>()
            .is_some_and(|node| scene.parent(node).is_none())
    };
    tops.extend(
        loaded
            .objects()
            .map(|(_, object)| object)
            .filter(parentless),
    );
    let (mut order, mut numbers) = (Vec::new(), HashMap::new());
    for object in tops.into_iter().flat_map(|top| scene.reachable(top)) {
        numbers.entry(object).or_insert_with(|| {
            order.push(object);
            order.len() as u32
        });
    }
    let number = |object| numbers.get(&object).copied();
    let dump = |&object| {
        Dump::new(scene, object as Handle<Object3D>)
            .with_numbering(&number)
            .with_bulk_data(true)
    };
    order
        .iter()
        .map(|object| serde_json::to_value(dump(object)).unwrap())
        .collect()
}

/// The first world at each time, or `None` where it cannot be drawn.
fn frames(g3d: &mut Graphics3D, mut scene: Scene, loaded: &Loaded) -> [Option<Frame>; 2] {
    [0, 700].map(|time| {
        let world = loaded.find_root::<World>()?;
        scene.animate(world, time).ok()?;
        scene.align_to(world, scene[world].active_camera()?).ok()?;
        let mut frame = Frame::new(96, 72).unwrap();
        g3d.bind(&mut frame).render_world(&scene, world).ok()?;
        Some(frame)
    })
}

#[test]
fn every_case_comes_back_as_it_was() {
    let mut all = cases("tests/cases/generated");
    if let Ok(folder) = std::env::var("M3G_MORE_CASES") {
        let more = cases(&folder);
        assert!(!more.is_empty(), "there are no cases in {folder}");
        all.extend(more);
    }
    let mut g3d = Graphics3D::new();
    let (mut files, mut drawn) = (0, 0);
    for (case, expected) in &all {
        let mut names = vec![&expected["file"], &expected["scene"]];
        names.dedup();
        for path in names
            .into_iter()
            .filter_map(Value::as_str)
            .map(|name| case.join(name))
        {
            println!("{}", path.display());
            let source = Source::file(&path, &Default::default()).unwrap();
            let (scene, loaded) = load(&Loader::new().with_lenient(true), &source).unwrap();
            let (objects_before, frames_before) = (
                objects(&scene, &loaded),
                frames(&mut g3d, scene.clone(), &loaded),
            );
            for compress in [false, true] {
                let saved = Saver::new()
                    .with_compression(compress)
                    .to_bytes(&scene, loaded.roots())
                    .unwrap();
                let (again, reloaded) = strict(&saved).unwrap();
                let objects_after = objects(&again, &reloaded);
                assert_eq!(objects_before.len(), objects_after.len());
                objects_before
                    .iter()
                    .zip(&objects_after)
                    .for_each(|(before, after)| assert_eq!(before, after));
                assert_eq!(frames(&mut g3d, again, &reloaded), frames_before);
            }
            files += 1;
            drawn += usize::from(frames_before[0].is_some());
        }
    }
    println!("{files} files, of which {drawn} were drawn");
    assert!(drawn >= 77, "only {drawn} of {files} files were drawn");
}
