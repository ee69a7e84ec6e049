//! OBJ files.

use std::collections::HashMap;
use std::ops::Range;

use glam::{Vec2, Vec3};

use super::statements::{Statement, numbers, statements, words};
use crate::loader::Budget;
use crate::{LoadError, LoadErrorKind, PrimitiveType};

type Result<T> = std::result::Result<T, LoadError>;

/// Roughly what a name takes in a table, besides its letters.
const NAME_SIZE: usize = 96;

#[derive(Default)]
pub(crate) struct Geometry {
    /// NaN where a statement could not be read, so that the others keep their numbers.
    pub positions: Vec<Vec3>,
    /// By the number of the position, up to the last that has one. From 0 to 1, or to 255.
    pub colors: Vec<Option<Vec3>>,
    pub tex_coords: Vec<Vec2>,
    pub normals: Vec<Vec3>,
    pub corners: Vec<Corner>,
    pub elements: Vec<Element>,
    pub objects: Names,
    pub materials: Names,
    pub libraries: Names,
    pub has_curves: bool,
    /// The first of the statements that were left out.
    pub fault: Option<LoadError>,
}

/// Indices from 0.
#[derive(Clone, Copy)]
pub(crate) struct Corner {
    pub position: u32,
    pub tex_coord: Option<u32>,
    pub normal: Option<u32>,
}

/// A polygon, a polyline or some points.
pub(crate) struct Element {
    pub kind: PrimitiveType,
    pub corners: Range<usize>,
    pub state: State,
    line: usize,
}

/// What earlier statements say about an element.
#[derive(Clone, Copy, Default)]
pub(crate) struct State {
    pub object: Option<usize>,
    pub material: Option<usize>,
    pub smoothing_group: Option<u32>,
}

/// Names, numbered in the order in which they first come.
#[derive(Default)]
pub(crate) struct Names {
    pub list: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Names {
    fn number(&mut self, name: &str, budget: &mut Budget) -> Result<usize> {
        if !self.numbers.contains_key(name) {
            budget.spend_bytes((NAME_SIZE + 2 * name.len()) as u64)?;
            self.numbers.insert(name.to_owned(), self.list.len());
            self.list.push(name.to_owned());
        }
        Ok(self.numbers[name])
    }
}

impl Geometry {
    /// Fails only at a limit: any other fault is kept in [`fault`](Self::fault).
    pub fn read(bytes: &[u8], budget: &mut Budget) -> Result<Self> {
        let (mut all, mut state) = (Self::default(), State::default());
        for statement in statements(bytes) {
            match all.add(&statement, &mut state, budget) {
                Err(error) if error.is_limit() => return Err(error),
                Err(fault) => all.note(fault, statement.line),
                Ok(()) => {}
            }
        }
        // An element may come before its vertices.
        let mut elements = std::mem::take(&mut all.elements);
        elements.retain(|element| {
            let checked = all.check(element);
            checked.map_err(|it| all.note(it, element.line)).is_ok()
        });
        Ok(Self { elements, ..all })
    }

    fn note(&mut self, fault: LoadError, line: usize) {
        self.fault
            .get_or_insert_with(|| fault.within(format_args!("line {line} of the OBJ file")));
    }

    fn add(&mut self, it: &Statement<'_>, state: &mut State, budget: &mut Budget) -> Result<()> {
        let text = it.arguments();
        let kind = match it.keyword() {
            "v" | "vt" | "vn" => {
                budget.spend_bytes(size_of::<(Vec3, Option<Vec3>)>() as u64)?;
                return self.add_vertex(it.keyword(), text);
            }
            "f" | "fo" => PrimitiveType::Triangles,
            "l" => PrimitiveType::Lines,
            "p" => PrimitiveType::PointSprites,
            other => {
                match other {
                    "o" | "g" => state.object = Some(self.objects.number(text, budget)?),
                    "usemtl" => state.material = Some(self.materials.number(text, budget)?),
                    "mtllib" => _ = self.libraries.number(text, budget)?,
                    "s" if text == "on" => state.smoothing_group = Some(1),
                    "s" => state.smoothing_group = text.parse().ok().filter(|&it| it != 0),
                    "curv" | "surf" => self.has_curves = true,
                    _ => {}
                }
                return Ok(());
            }
        };
        let first = self.corners.len();
        budget.spend_bytes(size_of::<Element>() as u64)?;
        for word in words(text) {
            budget.spend_bytes(size_of::<Corner>() as u64)?;
            self.corners.push(self.corner(word)?);
        }
        if self.corners.len() - first < kind.vertex_count() {
            return Err(invalid(format!("`{}` has too few vertices", it.keyword())));
        }
        self.elements.push(Element {
            kind,
            corners: first..self.corners.len(),
            state: *state,
            line: it.line,
        });
        Ok(())
    }

    fn add_vertex(&mut self, keyword: &str, text: &str) -> Result<()> {
        let given = Vec::from_iter(numbers(text).take(6));
        let triple = |first: usize| given.get(first..first + 3).map(Vec3::from_slice);
        let needed = if keyword == "vt" { 1 } else { 3 };
        match keyword {
            "v" => {
                if let Some(color) = triple(3) {
                    self.colors.resize(self.positions.len(), None);
                    self.colors.push(Some(color));
                }
                self.positions.push(triple(0).unwrap_or(Vec3::NAN));
            }
            "vn" => self.normals.push(triple(0).unwrap_or_default()),
            _ => self.tex_coords.push(Vec2::from(
                [0, 1].map(|at| given.get(at).copied().unwrap_or_default()),
            )),
        }
        if given.len() < needed {
            return Err(invalid(format!("`{keyword}` lacks a finite number")));
        }
        Ok(())
    }

    /// `v`, `v/vt`, `v//vn` or `v/vt/vn`. Negative numbers count back from the latest.
    fn corner(&self, word: &str) -> Result<Corner> {
        let bad = || invalid(format!("`{word:.40}` is not the number of a vertex"));
        let mut parts = word.split('/');
        let mut next = |count: usize| {
            let part = parts.next().filter(|it| !it.is_empty());
            let index = part.map(|part| match part.parse::<i32>().ok()? {
                number @ 0.. => u32::try_from(number - 1).ok(),
                number => u32::try_from(count).ok()?.checked_add_signed(number),
            });
            index.map(|index| index.ok_or_else(bad)).transpose()
        };
        Ok(Corner {
            position: next(self.positions.len())?.ok_or_else(bad)?,
            tex_coord: next(self.tex_coords.len())?,
            normal: next(self.normals.len())?,
        })
    }

    /// A corner can do without its texture coordinates or its normal, but not without a position.
    fn check(&mut self, element: &Element) -> Result<()> {
        let missing = |keyword: &str, index: u32, count: usize| {
            let message = format!(
                "it uses `{keyword}` {}, but there are only {count}",
                index + 1
            );
            LoadError::new(LoadErrorKind::Reference, message)
        };
        for at in element.corners.clone() {
            let mut corner = self.corners[at];
            for (keyword, index, count) in [
                ("vt", &mut corner.tex_coord, self.tex_coords.len()),
                ("vn", &mut corner.normal, self.normals.len()),
            ] {
                if let Some(index) = index.take_if(|index| *index as usize >= count) {
                    self.note(missing(keyword, index, count), element.line);
                }
            }
            self.corners[at] = corner;
            match self.positions.get(corner.position as usize) {
                None => return Err(missing("v", corner.position, self.positions.len())),
                Some(it) if it.is_nan() => return Err(invalid("it uses a faulty vertex".into())),
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Makes a point of each vertex, as a scan without faces is meant.
    pub fn add_points(&mut self, budget: &mut Budget) -> Result<()> {
        budget.spend_bytes((self.positions.len() * size_of::<Corner>()) as u64)?;
        let sound = (0..).zip(&self.positions).filter(|(_, it)| !it.is_nan());
        self.corners = Vec::from_iter(sound.map(|(position, _)| Corner {
            position,
            tex_coord: None,
            normal: (self.normals.len() == self.positions.len()).then_some(position),
        }));
        self.elements = vec![Element {
            kind: PrimitiveType::PointSprites,
            corners: 0..self.corners.len(),
            state: State::default(),
            line: 0,
        }];
        Ok(())
    }
}

fn invalid(message: String) -> LoadError {
    LoadError::new(LoadErrorKind::Value, message)
}
