//! From one record to one object of the scene.
//!
//! The scene's setters hold the rules on values. The functions here add what a setter cannot
//! know: which field of the file broke a rule, and what a lenient reader makes of it.

mod alignment;
mod animation;
mod appearance;
mod base;
mod compositing;
mod geometry;
mod images;
mod indices;
mod meshes;
mod nodes;
mod passes;
mod studio_images;
mod textures;
mod unsupported;
mod volumes;

use std::fmt::Display;
use std::ops::{Deref, DerefMut};

pub(super) use alignment::align_forward;
pub(super) use images::ImageLayout;

use super::fields::{self, Fields};
use super::table::{Entry, Table};
use crate::loader::format::Unsupported;
use crate::loader::limits::Budget;
use crate::loader::{Limit, LoadError, LoadErrorKind};
use crate::scene::{self, Addable, Class, Handle, Object3D, ObjectType, Scene};

/// Why an object was not made.
enum Stop {
    Fault(LoadError),
    /// It cannot do without something whose loss has been reported already.
    Lost,
    /// It is a part of a shader, and has been reported as that.
    Shader,
}

impl From<LoadError> for Stop {
    fn from(error: LoadError) -> Self {
        Self::Fault(error)
    }
}

type Result<T> = fields::Result<T, Stop>;

/// What the function for each class returns.
type Made = Result<Handle<Object3D>>;

/// Reads the object that `fields` is at the start of.
pub(super) fn read<'a>(
    class: Class,
    fields: Fields<'a>,
    scene: &'a mut Scene,
    table: &'a mut Table,
    budget: &'a mut Budget,
) -> fields::Result<Entry> {
    Reader {
        fields,
        scene,
        table,
        budget,
        height: 1,
    }
    .entry(|r| read_class(class, r))
}

/// The same for a class that this engine lacks, which gets a stand-in if it can have one.
pub(super) fn read_unsupported<'a>(
    class: Unsupported,
    fields: Fields<'a>,
    scene: &'a mut Scene,
    table: &'a mut Table,
    budget: &'a mut Budget,
) -> fields::Result<Entry> {
    Reader {
        fields,
        scene,
        table,
        budget,
        height: 1,
    }
    .entry(|r| unsupported::read(class, r))
}

fn read_class(class: Class, r: &mut Reader<'_>) -> Made {
    let own_fields: fn(&mut Reader<'_>) -> Made = match class {
        Class::AnimationController => animation::controller,
        Class::AnimationTrack => animation::track,
        Class::KeyframeSequence => animation::sequence,
        Class::Appearance => appearance::appearance,
        Class::CompositingMode => compositing::mode,
        Class::Blender => compositing::blender,
        Class::Stencil => compositing::stencil,
        Class::PointSpriteMode => appearance::point_sprite_mode,
        Class::Fog => appearance::fog,
        Class::Material => appearance::material,
        Class::PolygonMode => appearance::polygon_mode,
        Class::Background => images::background,
        Class::Image2D => images::image,
        Class::Sprite3D => images::sprite,
        Class::Texture2D => textures::flat,
        Class::TextureCube => textures::cube,
        Class::TextureCombiner => textures::combiner,
        Class::ImageCube => images::cube,
        Class::RenderPass => passes::pass,
        Class::RenderTarget => passes::target,
        Class::TriangleStripArray => indices::strips,
        Class::IndexBuffer => indices::buffer,
        Class::VertexArray => geometry::vertex_array,
        Class::VertexBuffer => geometry::vertex_buffer,
        Class::Mesh => meshes::plain,
        Class::MorphingMesh => meshes::morphing,
        Class::SkinnedMesh => meshes::skinned,
        Class::Camera => nodes::camera,
        Class::Group => nodes::group,
        Class::Light => nodes::light,
        Class::World => nodes::world,
    };
    r.object(class, own_fields)
}

/// [`Fields`], with the scene and the earlier objects at hand.
struct Reader<'a> {
    fields: Fields<'a>,
    scene: &'a mut Scene,
    table: &'a mut Table,
    budget: &'a mut Budget,
    /// The levels of nodes from this object down.
    height: u32,
}

/// The value of a field that refers to an object.
enum Link<T> {
    Null,
    Lost,
    To { object: Handle<T>, height: u32 },
}

/// At most one of the two.
type Either<A, B> = (Option<Handle<A>>, Option<Handle<B>>);

/// About what the scene keeps for an element of a list: a submesh, a bone, a track, a parameter.
const BYTES_PER_ELEMENT: u64 = 64;

impl Reader<'_> {
    fn entry(mut self, read: impl FnOnce(&mut Self) -> Made) -> fields::Result<Entry> {
        match read(&mut self) {
            Ok(object) => Ok(Entry::new(object).with_height(self.height)),
            Err(Stop::Lost) => Ok(Entry::LOST),
            Err(Stop::Shader) => Ok(Entry::SHADER),
            Err(Stop::Fault(error)) => Err(error),
        }
    }

    /// Reads a whole record: the fields that `class` inherits, and then its own.
    fn object(&mut self, class: Class, own_fields: fn(&mut Reader<'_>) -> Made) -> Made {
        let base = base::Base::read(class, self)?;
        let object = own_fields(self)?;
        self.finish()?;
        base.apply(object, self)?;
        Ok(object)
    }

    fn add<T: Addable>(&mut self, object: T) -> Handle<Object3D> {
        self.scene.add(object).erase()
    }

    /// Places an error of the scene at the field last read.
    fn check<T>(&self, outcome: scene::Result<T>) -> Result<T> {
        Ok(outcome.map_err(|error| self.place(error))?)
    }

    /// Reports an error of the scene as a fault that has a repair. `None` calls for that repair.
    fn repair_or_fail<T>(
        &mut self,
        outcome: scene::Result<T>,
        repair: impl Display,
    ) -> Result<Option<T>> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(error) => Ok(self
                .fields
                .repair(self.fields.place(error), repair)
                .map(|()| None)?),
        }
    }

    fn spend(&mut self, count: usize, bytes_each: u64) -> Result<()> {
        let within = self
            .budget
            .spend_bytes((count as u64).saturating_mul(bytes_each));
        Ok(within.map_err(|error| self.place(error))?)
    }

    /// The count before a list whose elements take `size` bytes of the file each.
    fn elements(&mut self, name: &'static str, size: u64) -> Result<usize> {
        let count = self.count(name, size)?;
        self.spend(count, BYTES_PER_ELEMENT)?;
        Ok(count)
    }

    fn link<T: ObjectType>(&mut self, name: &'static str) -> Result<Link<T>> {
        let (index, earlier) = (self.u32(name)?, self.index() - 1);
        let complaint = match self.table.get_mut(index) {
            None if index == 0 => return Ok(Link::Null),
            None if index == 1 => "refers to the header".to_owned(),
            None => format!("refers to object {index}, but only {earlier} come before it"),
            Some(entry) if entry.is_shader => {
                format!("refers to object {index}, which is part of a shader")
            }
            Some(entry) => {
                entry.is_referenced = true;
                let Some(object) = entry.object else {
                    return Ok(Link::Lost);
                };
                if let Some(object) = object.downcast() {
                    return Ok(Link::To {
                        object,
                        height: entry.height,
                    });
                }
                format!(
                    "refers to object {index} ({}), which is no {}",
                    object.class(),
                    T::NAME
                )
            }
        };
        self.fields
            .fail(self.fields.error(LoadErrorKind::Reference, complaint))?;
        Ok(Link::Lost)
    }

    /// A reference to an object of either of two classes.
    fn either<A: ObjectType, B: ObjectType>(&mut self, name: &'static str) -> Result<Either<A, B>> {
        let Some(object) = self.optional::<Object3D>(name)? else {
            return Ok((None, None));
        };
        let class = object.class();
        if !class.is::<A>() && !class.is::<B>() {
            let complaint = format!(
                "refers to a {class}, which is no {} and no {}",
                A::NAME,
                B::NAME
            );
            self.fields
                .fail(self.fields.error(LoadErrorKind::Reference, complaint))?;
        }
        Ok((object.downcast(), object.downcast()))
    }

    fn null(&self) -> LoadError {
        self.error(LoadErrorKind::Reference, "is null, which it may not be")
    }

    fn optional<T: ObjectType>(&mut self, name: &'static str) -> Result<Option<Handle<T>>> {
        Ok(match self.link(name)? {
            Link::To { object, .. } => Some(object),
            Link::Null | Link::Lost => None,
        })
    }

    fn required<T: ObjectType>(&mut self, name: &'static str) -> Result<Handle<T>> {
        match self.link(name)? {
            Link::To { object, .. } => Ok(object),
            Link::Null => Err(self.null().into()),
            Link::Lost => Err(Stop::Lost),
        }
    }

    /// An element of a list, which may not be null but can be done without.
    fn listed<T: ObjectType>(&mut self, name: &'static str) -> Result<Option<Handle<T>>> {
        let link = self.link(name)?;
        self.unless_null(&link)
    }

    fn unless_null<T>(&mut self, link: &Link<T>) -> Result<Option<Handle<T>>> {
        match *link {
            Link::To { object, .. } => Ok(Some(object)),
            Link::Null => Ok(self
                .fields
                .repair(self.null(), "it is skipped")
                .map(|()| None)?),
            Link::Lost => Ok(None),
        }
    }

    /// Notes that this object becomes the parent of a node of the given height.
    fn rise_above(&mut self, height: u32) -> Result<()> {
        self.height = self.height.max(height.saturating_add(1));
        let within = self.budget.limits.check(Limit::Depth, self.height.into());
        Ok(within.map_err(|error| self.place(error))?)
    }
}

impl<'a> Deref for Reader<'a> {
    type Target = Fields<'a>;

    fn deref(&self) -> &Self::Target {
        &self.fields
    }
}

impl DerefMut for Reader<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.fields
    }
}
