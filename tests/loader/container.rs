//! The identifier, the header, sections and records.

use m3g::LoadErrorKind::{NotM3g, Reference, Structure, Truncated, Version};
use m3g::{Escaped, Loader, Source};

use crate::bytes::*;
use crate::mutant::repair_checksums;
use crate::{assert_refused, assert_repaired, lenient, strict, violations};

const VERSION_AT: usize = 26;
const TOTAL_SIZE_AT: usize = 29;

fn patched(mut file: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    file[at..at + bytes.len()].copy_from_slice(bytes);
    repair_checksums(&mut file);
    file
}

fn one_group() -> Vec<u8> {
    file(&[group(&[])])
}

#[test]
fn an_error_gives_file_object_field_and_byte() {
    let error = strict(&file(&[rgb_image(1, 1, &[0; 3]), texture(901)])).unwrap_err();
    // Identifier 12, header section 30, section head 9, image 5 + 33, texture 5 + 14.
    assert_eq!(error.position().unwrap().offset, 108);
    assert_eq!(
        (error.kind(), error.object(), error.field()),
        (Reference, Some(3), Some("image"))
    );
    assert_eq!(
        error.to_string(),
        "a.m3g: object 3 (Texture2D), byte 0x6c: image refers to object 901, but only 2 come before it"
    );
}

#[test]
fn a_byte_of_a_compressed_section_counts_from_its_inflated_start() {
    let payload = records(&[texture(901)]);
    let file = assemble(
        b"",
        false,
        &[raw_section(1, payload.len(), &zlib(&payload))],
    );
    let position = strict(&file).unwrap_err().position().unwrap();
    assert_eq!((position.offset, position.inflated_section), (19, Some(1)));
}

#[test]
fn other_data_is_refused_by_name() {
    assert_refused(b"", NotM3g, "empty");
    assert_refused(b"GIF89a..........", NotM3g, "GIF");
    assert_refused(b"\x00\x1b[2J", NotM3g, r"\x00\x1b[2J");
    assert_refused(&patched(one_group(), 1, b"IM2M3G"), NotM3g, "IM2M3G");
    assert_refused(b"\xabJSR184\xbb\n\x1a\n\0\0\0", NotM3g, "line endings");
    assert_refused(b"\xabJSR184\xbb\r\r\n\x1a\r\n\0", NotM3g, "line endings");
    assert_refused("«JSR184»\r\n\u{1a}\n".as_bytes(), NotM3g, "re-encoded");
}

#[test]
fn a_file_cut_anywhere_is_called_truncated() {
    let whole = file(&square(2, &[]));
    for length in 1..whole.len() {
        assert_refused(&whole[..length], Truncated, "truncated");
    }
}

#[test]
fn only_the_minor_version_is_forgiven() {
    assert_repaired(&patched(one_group(), VERSION_AT, &[1, 7]), "1.7");
    assert_refused(&patched(one_group(), VERSION_AT, &[3, 0]), Version, "3.0");
}

#[test]
fn any_wrong_total_size_is_repaired_whatever_follows_the_file() {
    let whole = assemble(
        b"",
        false,
        &[section(&[group(&[])]), section(&[group(&[2])])],
    );
    let size = whole.len() as u32;
    for stated in [
        0,
        12,
        42,
        50,
        size - 1,
        size + 1,
        size + 3,
        size + 500,
        u32::MAX,
    ] {
        for after in [&[][..], &[0; 40], &one_group()] {
            let file = [
                &patched(whole.clone(), TOTAL_SIZE_AT, &stated.to_le_bytes()),
                after,
            ]
            .concat();
            let (_, loaded) = assert_repaired(&file, "total file size");
            assert_eq!(loaded.objects().count(), 2, "stated size {stated}");
        }
    }
}

#[test]
fn what_follows_the_stated_size_is_ignored() {
    let file = [one_group(), section(&[group(&[])])].concat();
    assert_eq!(strict(&file).unwrap().1.objects().count(), 1);
}

#[test]
fn empty_sections_are_skipped_even_before_the_references() {
    let empty = [
        raw_section(1, 0, &[]),
        raw_section(0, 0, &[]),
        raw_section(1, 0, &zlib(&[])),
    ];
    assert_eq!(
        violations(&assemble(
            b"",
            false,
            &[empty.concat(), section(&[group(&[])])]
        )),
        []
    );

    let file = assemble(b"", true, &[empty.concat(), section(&[reference("b.m3g")])]);
    let files = [
        ("a.m3g".to_owned(), file),
        ("b.m3g".to_owned(), one_group()),
    ];
    let source = Source::resolve(
        std::collections::HashMap::from(files),
        "a.m3g",
        &Default::default(),
    );
    assert_eq!(Loader::new().validate(&source.unwrap()), []);
}

#[test]
fn wrong_checksums_and_section_sizes_are_repaired() {
    let mut file = one_group();
    *file.last_mut().unwrap() ^= 1;
    assert_repaired(&file, "checksum");

    let payload = records(&[group(&[])]);
    let with = |section| assemble(b"", false, &[section]);
    for stated in [payload.len() - 1, payload.len() + 1] {
        assert_repaired(&with(raw_section(0, stated, &payload)), "uncompressed size");
        assert_repaired(
            &with(raw_section(1, stated, &zlib(&payload))),
            "uncompressed size",
        );
    }
    let mut stream = zlib(&payload);
    *stream.last_mut().unwrap() ^= 1;
    assert_repaired(&with(raw_section(1, payload.len(), &stream)), "checksum");
    assert_refused(
        &with(raw_section(1, payload.len(), &payload)),
        Structure,
        "zlib",
    );
    assert_refused(
        &with(raw_section(2, payload.len(), &payload)),
        Structure,
        "compression",
    );
}

#[test]
fn records_must_fit_their_section_and_their_fields() {
    assert_refused(&file(&[]), Structure, "no object");
    assert_refused(&file(&[Object::new(23)]), Structure, "unknown type 23");
    assert_refused(
        &file(&[group(&[]), Object::bare(0)]),
        Structure,
        "second header",
    );
    assert_refused(
        &file(&[Object::node(9)]),
        Structure,
        "children needs 4 bytes",
    );
    assert_refused(
        &file(&[Object::node(9).u32s(&[u32::MAX])]),
        Structure,
        "17179869180 bytes",
    );
    assert_repaired(&file(&[group(&[]).u8s(&[0, 0])]), "2 bytes over");

    let cut = &records(&[group(&[])])[..20];
    assert_refused(
        &assemble(b"", false, &[raw_section(0, 20, cut)]),
        Structure,
        "section ends",
    );
    assert_repaired(
        &assemble(b"", true, &[section(&[group(&[])])]),
        "announces external references",
    );
}

#[test]
fn validation_lists_every_fault_once() {
    let mut file = file(&[
        material(200.0),
        texture(99),
        appearance(&[3]), // Sound in itself: that its texture is not must not count twice.
        Object::new(8).u8s(&[160, 164, 168, 2, 0, 3]),
        group(&[2]),
        perspective_camera(f32::NAN),
    ]);
    *file.last_mut().unwrap() ^= 1;
    let objects: Vec<_> = violations(&file)
        .iter()
        .map(m3g::LoadError::object)
        .collect();
    assert_eq!(
        objects,
        [None, Some(2), Some(3), Some(5), Some(5), Some(6), Some(7)]
    );
}

#[test]
fn names_come_from_the_table_in_the_authoring_text() {
    let text = b"Swerve 2.0\n<SwerveAuthor2NameTable>\n7 Arm 01\r\n4294967295 Last\nrubbish\n</SwerveAuthor2NameTable>\n9 No";
    let (_, loaded) = strict(&assemble(text, false, &[section(&[group(&[])])])).unwrap();
    assert_eq!(
        [7, -1, 9].map(|id| loaded.name(id)),
        [Some("Arm 01"), Some("Last"), None]
    );
    assert_eq!(loaded.exporter(), "Swerve 2.0");
    assert_eq!(loaded.authoring().as_bytes(), text);
}

#[test]
fn authoring_text_in_another_encoding_is_repaired() {
    let (_, loaded) = assert_repaired(
        &assemble(b"mod\xe8le", false, &[section(&[group(&[])])]),
        "UTF-8",
    );
    assert_eq!(loaded.authoring(), "mod\u{fffd}le");
}

#[test]
fn messages_hold_no_control_characters() {
    let (_, loaded) = lenient(&textured_square("\x1b]0;\x07\u{9b}\u{202e}.png")).unwrap();
    assert!(
        loaded.warnings()[0]
            .to_string()
            .contains(r"\u{1b}]0;\u{7}\u{9b}\u{202e}.png")
    );
    assert_eq!(format!("{:>6}", Escaped("é\t")), r"   é\t");
}
