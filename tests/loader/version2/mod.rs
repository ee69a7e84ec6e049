//! Reading version 2.0. Expected values follow from the format's description alone.

mod fields;
mod geometry;
mod images;
mod limits;
mod references;
mod remedies;

use m3g::{Dump, Handle, Loaded, ObjectType, Scene};
use serde_json::Value;

use crate::bytes::Object;
use crate::bytes2::file;
use crate::strict;

fn numbered<T: ObjectType>(loaded: &Loaded, number: u32) -> Handle<T> {
    loaded.object(number).unwrap().downcast().unwrap()
}

/// Loads the objects strictly and without a warning, and returns the last.
#[track_caller]
fn last<T: ObjectType + Clone>(objects: &[Object]) -> T {
    let (scene, loaded) = strict(&file(objects)).unwrap();
    assert_eq!(loaded.warnings(), []);
    scene[numbered::<T>(&loaded, objects.len() as u32 + 1)].clone()
}

/// Whether `actual` has all that `expected` names.
fn holds(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => expected
            .iter()
            .all(|(name, value)| actual.get(name).is_some_and(|it| holds(it, value))),
        (Value::Array(actual), Value::Array(expected)) => {
            actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, b)| holds(a, b))
        }
        (Value::Number(actual), Value::Number(expected)) => actual.as_f64() == expected.as_f64(),
        _ => actual == expected,
    }
}

/// Asserts fields of an object's dump, in which references are the numbers of the file.
#[track_caller]
fn assert_dump((scene, loaded): &(Scene, Loaded), number: u32, expected: &Value) {
    let numbering = |object| {
        loaded
            .objects()
            .find(|&(_, it)| it == object)
            .map(|(number, _)| number)
    };
    let dump = Dump::new(scene, loaded.object(number).unwrap())
        .with_numbering(&numbering)
        .with_bulk_data(true);
    let actual = serde_json::to_value(dump).unwrap();
    assert!(
        holds(&actual, expected),
        "object {number} is\n{actual}\nbut should hold\n{expected}"
    );
}

/// Loads the objects strictly and without a warning, and asserts the fields beside each.
#[track_caller]
fn assert_fields(table: &[(Object, Value)]) {
    let result = strict(&file(&Vec::from_iter(
        table.iter().map(|(object, _)| object.clone()),
    )))
    .unwrap();
    assert_eq!(result.1.warnings(), []);
    for (number, (_, expected)) in (2..).zip(table) {
        assert_dump(&result, number, expected);
    }
}
