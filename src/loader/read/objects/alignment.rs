//! The alignment of a node, whose references may point forward in version 2.0.

use super::{Link, Reader, Result};
use crate::loader::format::NO_ALIGNMENT;
use crate::loader::read::report::Report;
use crate::loader::read::table::{ForwardAlignment, Table};
use crate::loader::{LoadError, LoadErrorKind};
use crate::scene::{Alignment, AlignmentTarget, Handle, Node, Scene};

/// For the Z axis and the Y axis.
pub(super) enum Alignments {
    Known([Option<Alignment>; 2]),
    /// By the numbers of the references, of which one at least has not been read yet.
    Forward([Option<(AlignmentTarget, u32)>; 2], LoadError),
}

impl Alignments {
    pub fn read(r: &mut Reader<'_>) -> Result<Self> {
        if !r.bool("alignment flag")? {
            return Ok(Self::Known([None; 2]));
        }
        let mut target = |name| {
            let code = r.u8(name)?;
            (code != NO_ALIGNMENT)
                .then(|| r.decode(code.into()))
                .transpose()
                .or_else(|fault| r.repair(fault, "the axis is not aligned").map(|()| None))
        };
        let (z_target, y_target) = (target("Z target")?, target("Y target")?);
        let mut numbers = r
            .rest()
            .as_chunks()
            .0
            .iter()
            .take(2)
            .copied()
            .map(u32::from_le_bytes);
        if r.is_v2() && numbers.any(|number| number >= r.index()) {
            let (z, y) = (r.u32("Z reference")?, r.u32("Y reference")?);
            return Ok(Self::Forward(
                [z_target.zip(Some(z)), y_target.zip(Some(y))],
                r.invalid("is wrong"),
            ));
        }
        let mut alignment = |target: Option<_>, name| -> Result<_> {
            Ok(match r.link(name)? {
                Link::To { object, .. } => {
                    target.map(|target| Alignment::new(target, Some(object)))
                }
                Link::Null => target.map(|target| Alignment::new(target, None)),
                Link::Lost => None,
            })
        };
        let (z, y) = (
            alignment(z_target, "Z reference")?,
            alignment(y_target, "Y reference")?,
        );
        if z.is_some() && z == y {
            r.repair_value(
                "and its target are those of the Z axis",
                "only Z is aligned",
            )?;
            return Ok(Self::Known([z, None]));
        }
        Ok(Self::Known([z, y]))
    }

    pub fn apply(self, node: Handle<Node>, r: &mut Reader<'_>) -> Result<()> {
        match self {
            Self::Known([z, y]) => {
                let set = r.scene.set_alignment(node, z, y);
                r.check(set)?;
            }
            Self::Forward(axes, place) => {
                r.table
                    .forward_alignments
                    .push(ForwardAlignment { node, axes, place })
            }
        }
        Ok(())
    }
}

/// Sets the alignments that had to wait for the end of their file. What they refer to stays a root
/// if it is one, since it is most often the world itself.
pub(in crate::loader::read) fn align_forward(
    scene: &mut Scene,
    table: &mut Table,
    report: &mut Report,
) -> std::result::Result<(), LoadError> {
    for ForwardAlignment { node, axes, place } in std::mem::take(&mut table.forward_alignments) {
        let [z, y] = axes.map(|axis| {
            axis.map(|(target, number)| {
                let reference = table
                    .get_mut(number)
                    .and_then(|entry| entry.object?.downcast());
                if reference.is_none() && number != 0 {
                    return Err(LoadError::new(
                        LoadErrorKind::Reference,
                        format_args!(
                            "the alignment refers to object {number}, which is no Node of the file"
                        ),
                    ));
                }
                Ok(Alignment::new(target, reference))
            })
            .transpose()
        });
        if let Err(error) = z.and_then(|z| Ok(scene.set_alignment(node, z, y?)?)) {
            report.repair(place.replace_cause(error), "the node is not aligned")?;
        }
    }
    Ok(())
}
