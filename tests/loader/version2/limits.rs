//! What a few bytes of version 2.0 can ask for.

use m3g::{Limit, Limits, LoadErrorKind, Loader};

use super::references::beside;
use crate::bytes::{self, Object};
use crate::bytes2::{kind::*, *};
use crate::{assert_refused, load};

#[test]
fn counts_greater_than_their_object_are_refused() {
    const HUGE: u32 = u32::MAX;
    let mesh = |kind| node!(kind).geometry(2, &[[3, 0]], &[], &[]);
    for (object, words) in [
        (
            sequence(192, 0, [1, 1, HUGE]).u32s(&[0; 3]),
            "channel count",
        ),
        (sequence(192, 0, [1, 1, 1]).u32s(&[0, 0, HUGE]), "events"),
        (
            indices(INDEX_BUFFER, LINES, (128, &[]), (0, &[0]))
                .without(8)
                .u32s(&[HUGE]),
            "primitive count",
        ),
        (
            indices(INDEX_BUFFER, LINES, (1, &[1]), (192, &[]))
                .without(4)
                .u32s(&[HUGE]),
            "indices",
        ),
        (array(FLOAT, 4, 0, u16::MAX), "vertex data"),
        (
            Arrays::default().buffer().without(4).u32s(&[HUGE]),
            "attributes",
        ),
        (mesh(MESH).without(8).u32s(&[HUGE]), "morph targets"),
        (mesh(MESH).without(4).u32s(&[HUGE]), "morph subset"),
        (mesh(MORPHING_MESH).u32s(&[HUGE]), "repeated morph targets"),
        (
            mesh(SKINNED_MESH).u32s(&[4]).u8s(&[0]).u32s(&[HUGE]),
            "bones",
        ),
    ] {
        let objects = [
            Arrays::default().buffer(),
            list(TRIANGLES, 1),
            group(&[]),
            object,
        ];
        assert_refused(&file(&objects), LoadErrorKind::Structure, words);
    }
    let ids = Object::bare(EXTERNAL_OBJECTS).text("").u32s(&[HUGE]);
    assert_refused(&file(&[ids]), LoadErrorKind::Structure, "user IDs");
}

#[test]
fn small_files_that_stand_for_much_pass_a_limit() {
    let mut limits = Limits::default();
    (limits.bytes, limits.image_side, limits.objects) = (1 << 20, 1024, 3000);
    let loader = Loader::new().with_lenient(true).with_limits(limits);
    // A tree 1,000 deep, whose groups have user IDs of their own.
    let deep = Vec::from_iter(
        bytes::nest(1000)
            .into_iter()
            .zip(1..)
            .map(|(group, id)| group.user_id(id)),
    );
    let outcome = |object: Object, count| {
        let source = beside(file(&vec![object; count]), bytes::file(&deep));
        load(&loader, &source).err().map(|error| error.kind())
    };
    let square = |kind, side| image_base(kind, RGB, true, [side; 2]);
    let channels = |count| {
        sequence(192, 1, [1, 1, count])
            .f32s(&[0.0; 2])
            .u32s(&[0])
            .u8s(&vec![0; count as usize])
            .u32s(&[0])
    };
    let shaped = node!(GROUP, shape: (0x1fff, [[-1.0; 13], [1.0; 13]])).children(&[], None);
    let picking = |ids: Vec<u32>| Object::bare(EXTERNAL_OBJECTS).text("other").list(&ids);
    for (within, beyond, count, limit) in [
        (square(IMAGE, 256), square(IMAGE_CUBE, 256), 1, Limit::Bytes),
        (
            square(IMAGE_CUBE, 128),
            square(IMAGE_CUBE, 1025),
            1,
            Limit::ImageSide,
        ),
        (
            square(DYNAMIC_IMAGE, 256),
            square(DYNAMIC_IMAGE, 1000),
            1,
            Limit::Bytes,
        ),
        (
            image(RGB_ETC, [256; 2], &[&[]]),
            image(RGB_ETC, [1000; 2], &[&[]]),
            1,
            Limit::Bytes,
        ),
        (
            image(RGB, [480; 2], &[&[]]),
            image(RGB, [480; 2], &[&[], &[]]),
            1,
            Limit::Bytes,
        ),
        (list(POINTS, 100), list(POINTS, i32::MAX), 10, Limit::Bytes),
        (channels(100), channels(10_000), 1, Limit::Bytes),
        (group(&[]), shaped, 100, Limit::Bytes),
        (
            picking(vec![1; 1000]),
            picking(vec![1; 3000]),
            1,
            Limit::Objects,
        ),
        (
            picking(vec![1]),
            picking((1..1000).collect()),
            1,
            Limit::Bytes,
        ),
    ] {
        let kind = beyond.kind;
        assert_eq!(outcome(within, count), None, "type {kind}");
        assert_eq!(
            outcome(beyond, count),
            Some(LoadErrorKind::Limit(limit)),
            "type {kind}"
        );
    }
}
