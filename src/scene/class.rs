//! The class hierarchy: which classes exist, and which can stand for which.

use std::fmt;

use super::Handle;
use super::classes::*;

/// A class that a [`Handle`] can point to, concrete or abstract. This trait is sealed.
pub trait ObjectType: sealed::View + Send + Sync + 'static {}

/// A class whose objects [`Scene::add`](crate::Scene::add) takes: every concrete class but
/// [`SkinnedMesh`], which comes with a skeleton. This trait is sealed.
pub trait Addable: ObjectType + sealed::Concrete {}

pub(super) mod sealed {
    use super::{Class, Object};

    pub trait Concrete {
        fn into_object(self) -> Object;
    }

    pub trait View {
        /// The M3G name of the class.
        const NAME: &'static str;

        fn includes(class: Class) -> bool;
        fn view(object: &Object) -> Option<&Self>;
        fn view_mut(object: &mut Object) -> Option<&mut Self>;
    }
}

macro_rules! concrete_classes {
    ($($class:ident),+) => {
        /// The concrete class of an object.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
        #[non_exhaustive]
        pub enum Class {
            $(#[doc = concat!("[`", stringify!($class), "`].")] $class,)+
        }

        impl Class {
            /// Every class: those of M3G 1.1 in alphabetical order, and then those of 2.0.
            pub const ALL: &[Class] = &[$(Self::$class),+];

            /// The M3G name of the class.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$class => stringify!($class),)+
                }
            }
        }

        /// Any object, borrowed as its concrete class, for use with `match`.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub enum ObjectRef<'a> {
            $(#[doc = concat!("[`", stringify!($class), "`].")] $class(&'a $class),)+
        }

        impl<'a> ObjectRef<'a> {
            /// The concrete class.
            pub fn class(self) -> Class {
                match self {
                    $(Self::$class(_) => Class::$class,)+
                }
            }

            /// What the object has in common with all others.
            pub fn base(self) -> &'a Object3D {
                match self {
                    $(Self::$class(object) => object,)+
                }
            }
        }

        /// An object as the arena owns it. It cannot be named outside the crate.
        #[derive(Clone, Debug)]
        pub enum Object {
            $($class(Box<$class>),)+
        }

        impl Object {
            #[inline]
            pub(crate) fn as_ref(&self) -> ObjectRef<'_> {
                match self {
                    $(Self::$class(object) => ObjectRef::$class(object),)+
                }
            }
        }

        $(impl sealed::Concrete for $class {
            fn into_object(self) -> Object {
                Object::$class(Box::new(self))
            }
        })+

        object_type!(Object3D: $($class),+);
        $(upcast!(Object3D: $class);)+
    };
}

/// States that `$base` stands for objects of the listed concrete classes.
macro_rules! object_type {
    ($base:ident: $($class:ident),+) => {
        impl ObjectType for $base {}

        #[allow(unreachable_patterns, reason = "Object3D covers every class")]
        impl sealed::View for $base {
            const NAME: &'static str = stringify!($base);

            #[inline]
            fn includes(class: Class) -> bool {
                matches!(class, $(Class::$class)|+)
            }

            #[inline]
            fn view(object: &Object) -> Option<&Self> {
                match object {
                    $(Object::$class(object) => Some(object),)+
                    _ => None,
                }
            }

            #[inline]
            fn view_mut(object: &mut Object) -> Option<&mut Self> {
                match object {
                    $(Object::$class(object) => Some(object),)+
                    _ => None,
                }
            }
        }
    };
}

macro_rules! upcast {
    ($base:ident: $($class:ident),+) => {
        $(impl From<Handle<$class>> for Handle<$base> {
            #[inline]
            fn from(handle: Handle<$class>) -> Self {
                handle.retype()
            }
        })+
    };
}

/// Concrete classes that have no subclass and that `Scene::add` takes.
macro_rules! final_classes {
    ($($class:ident),+) => {
        $(object_type!($class: $class); impl Addable for $class {})+
    };
}

concrete_classes! {
    AnimationController, AnimationTrack, Appearance, Background, Camera, CompositingMode, Fog,
    Group, Image2D, KeyframeSequence, Light, Material, Mesh, MorphingMesh, PolygonMode,
    SkinnedMesh, Sprite3D, Texture2D, TriangleStripArray, VertexArray, VertexBuffer, World, Blender,
    ImageCube, IndexBuffer, PointSpriteMode, RenderPass, RenderTarget, Stencil, TextureCombiner,
    TextureCube
}

final_classes! {
    AnimationController, AnimationTrack, Appearance, Background, Camera, CompositingMode, Fog,
    Image2D, KeyframeSequence, Light, Material, MorphingMesh, PolygonMode, Sprite3D, Texture2D,
    TriangleStripArray, VertexArray, VertexBuffer, World, Blender, ImageCube, PointSpriteMode, RenderPass,
    RenderTarget, Stencil, TextureCombiner, TextureCube
}
impl Addable for Group {}
impl Addable for IndexBuffer {}
impl Addable for Mesh {}

object_type! {
    Transformable: Camera, Group, Light, Mesh, MorphingMesh, SkinnedMesh, Sprite3D, Texture2D,
    TextureCube, World
}
object_type! { Node: Camera, Group, Light, Mesh, MorphingMesh, SkinnedMesh, Sprite3D, World }
object_type! { Group: Group, World }
object_type! { Mesh: Mesh, MorphingMesh, SkinnedMesh }
object_type! { SkinnedMesh: SkinnedMesh }
object_type! { IndexBuffer: IndexBuffer, TriangleStripArray }

upcast! { Object3D: Transformable, Node }
upcast! {
    Transformable: Node, Camera, Group, Light, Mesh, MorphingMesh, SkinnedMesh, Sprite3D, Texture2D,
    TextureCube, World
}
upcast! { Node: Camera, Group, Light, Mesh, MorphingMesh, SkinnedMesh, Sprite3D, World }
upcast! { Group: World }
upcast! { Mesh: MorphingMesh, SkinnedMesh }
upcast! { IndexBuffer: TriangleStripArray }

impl Class {
    /// Whether objects of this class are `T`s, as in `class.is::<Node>()`.
    pub fn is<T: ObjectType>(self) -> bool {
        T::includes(self)
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
