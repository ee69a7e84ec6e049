//! Each limit refuses by name what passes it, and nothing below it overflows the stack.

use std::collections::HashMap;

use m3g::{Limit, Limits, LoadErrorKind, Loader, Source};

use crate::bytes::*;
use crate::{assert_refused, load};

fn source(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Source {
    Source::resolve(
        files.into_iter().collect::<HashMap<_, _>>(),
        "0",
        &Limits::default(),
    )
    .unwrap()
}

fn passed(source: &Source, set: impl Fn(&mut Limits)) -> Option<Limit> {
    let mut limits = Limits::default();
    set(&mut limits);
    let error = load(
        &Loader::new().with_lenient(true).with_limits(limits),
        source,
    )
    .err()?;
    assert!(error.to_string().contains("limit"), "{error}");
    match error.kind() {
        LoadErrorKind::Limit(limit) => Some(limit),
        _ => panic!("{error}"),
    }
}

/// Files that each wrap the next in a group.
fn chain(length: usize) -> Source {
    let link = |n: usize| file(&[reference(&(n + 1).to_string()), group(&[2])]);
    source((0..=length).map(|n| {
        (
            n.to_string(),
            if n < length {
                link(n)
            } else {
                file(&[group(&[])])
            },
        )
    }))
}

#[test]
fn each_limit_allows_its_own_value_and_no_more() {
    let nested = Source::from_bytes("a", file(&nest(10)));
    assert_eq!(passed(&nested, |limits| limits.depth = 10), None);
    assert_eq!(
        passed(&nested, |limits| limits.depth = 9),
        Some(Limit::Depth)
    );
    assert_eq!(passed(&nested, |limits| limits.objects = 10), None);
    assert_eq!(
        passed(&nested, |limits| limits.objects = 9),
        Some(Limit::Objects)
    );

    for image in [file(&[rgb_image(8, 1, &[0; 24])]), textured_square("i.png")] {
        let source = source([
            ("0".to_owned(), image),
            ("i.png".to_owned(), png(8, [0; 3])),
        ]);
        assert_eq!(passed(&source, |limits| limits.image_side = 8), None);
        assert_eq!(
            passed(&source, |limits| limits.image_side = 7),
            Some(Limit::ImageSide)
        );
    }

    assert_eq!(
        passed(&chain(5), |limits| limits.referenced_files = 5),
        None
    );
    assert_eq!(
        passed(&chain(5), |limits| limits.referenced_files = 4),
        Some(Limit::ReferencedFiles)
    );
}

#[test]
fn depth_and_bytes_add_up_across_references() {
    assert_eq!(
        passed(&chain(5), |limits| limits.depth = 5),
        Some(Limit::Depth)
    );

    let uses = |count| {
        let image = ("i.png".to_owned(), png(64, [0; 3]));
        source([
            ("0".to_owned(), file(&vec![reference("i.png"); count])),
            image,
        ])
    };
    assert_eq!(passed(&uses(1), |limits| limits.bytes = 40_000), None);
    assert_eq!(
        passed(&uses(3), |limits| limits.bytes = 40_000),
        Some(Limit::Bytes)
    );
}

#[test]
fn files_that_double_at_each_step_are_refused() {
    let fork = |n: usize| file(&vec![reference(&(n + 1).to_string()); 2]);
    let files = (0..40)
        .map(|n| (n.to_string(), fork(n)))
        .chain([("40".to_owned(), file(&[group(&[])]))]);
    assert_eq!(passed(&source(files), |_| {}), Some(Limit::ReferencedFiles));
}

#[test]
fn small_files_that_stand_for_much_memory_are_refused() {
    let bytes = LoadErrorKind::Limit(Limit::Bytes);
    assert_refused(
        &assemble(b"", false, &[raw_section(1, 4_000_000_000, &zlib(&[0]))]),
        bytes,
        "limit",
    );

    let implicit_strip = Object::new(11).u8s(&[1, 0]).list(&[65535]);
    let mutable_image = Object::new(10).u8s(&[100, 1]).u32s(&[256, 256]);
    let understated = raw_section(1, 1, &zlib(&vec![0; 2 << 20]));
    let one_target_many_times = [
        byte_array(3, &[0; 3000]),
        vertex_buffer(2, &[]),
        strips(&[0, 1, 2], &[3]),
        mesh(15, 3, 4, 0).u32s(&[1000]).u32s(&[3, 0].repeat(1000)),
    ];
    for file in [
        file(&one_target_many_times),
        file(&vec![implicit_strip; 20]),
        file(&vec![mutable_image; 20]),
        assemble(b"", false, &[understated]),
    ] {
        assert_eq!(
            passed(&Source::from_bytes("a", file), |limits| limits.bytes =
                1 << 20),
            Some(Limit::Bytes)
        );
    }
}

#[test]
fn no_depth_overflows_a_small_stack() {
    let work = || {
        let lift =
            |limits: &mut Limits| (limits.depth, limits.referenced_files) = (u32::MAX, u32::MAX);
        assert_eq!(passed(&chain(3000), lift), None);

        let mut limits = Limits::default();
        lift(&mut limits);
        let deep = file(&nest(50_000));
        let (scene, loaded) = load(
            &Loader::new().with_limits(limits),
            &Source::from_bytes("a", deep.clone()),
        )
        .unwrap();
        let saved = m3g::Saver::new()
            .with_compression(false)
            .to_bytes(&scene, loaded.roots())
            .unwrap();
        assert!(saved == deep);
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}
