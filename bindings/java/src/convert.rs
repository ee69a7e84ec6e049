//! Rust values as Java's, and back. Whatever a type can check is checked here.

use jni::objects::{JObject, JPrimitiveArray, JString, TypeArray};
use jni::{Env, JValue, jni_sig};
use m3g::glam::{Mat4, Vec3};
use m3g::*;

use crate::engine::Engine;
use crate::exception::{Exception, Kind, Result};
use crate::peers::{Peer, PeerArray, Peers};

pub const PACKAGE: &str = "javax/microedition/m3g";

/// `Node.NONE`.
const NO_ALIGNMENT: i32 = 144;

/// A type that has a counterpart in Java.
///
/// # Safety
/// `Java` must be laid out as JNI passes the type that `descriptor` names, and promise no more of it.
#[allow(unsafe_code)]
pub unsafe trait JavaType {
    type Java<'local>: Default;

    fn descriptor() -> String;
}

pub trait FromJava: JavaType + Sized {
    fn from_java(env: &mut Env<'_>, peers: &Peers, java: Self::Java<'_>) -> Result<Self>;
}

pub trait ToJava: JavaType {
    fn to_java<'local>(
        self,
        env: &mut Env<'local>,
        engine: &mut Engine,
    ) -> Result<Self::Java<'local>>;
}

/// A subclass of `Object3D` that has the same name in both languages.
pub trait ApiClass: ObjectType {
    const JAVA_NAME: &str;
}

/// A colour that has no alpha, for which Java gives a top byte of 0.
pub struct Rgb(pub Color);

macro_rules! api_classes {
    ($($class:ident),+) => {
        $(impl ApiClass for $class {
            const JAVA_NAME: &str = stringify!($class);
        })+
    };
}

api_classes! {
    AnimationController, AnimationTrack, Appearance, Background, Camera, CompositingMode, Fog, Group,
    Image2D, IndexBuffer, KeyframeSequence, Light, Material, Mesh, MorphingMesh, Node, Object3D,
    PolygonMode, SkinnedMesh, Sprite3D, Texture2D, Transformable, TriangleStripArray, VertexArray,
    VertexBuffer, World
}

macro_rules! java_type {
    (impl[$($generics:tt)*] $rust:ty => $java:ty, $descriptor:expr) => {
        #[allow(unsafe_code)]
        // SAFETY: each use below pairs a descriptor with its type in the JNI specification, or with
        // a transparent wrapper of a reference to that class.
        unsafe impl<$($generics)*> JavaType for $rust {
            type Java<'local> = $java;

            fn descriptor() -> String {
                $descriptor.into()
            }
        }
    };
    ($($rust:ty),+ => $java:ty, $descriptor:expr) => {
        $(java_type!(impl[] $rust => $java, $descriptor);)+
    };
}

java_type!(() => (), "V");
java_type!(bool => bool, "Z");
java_type!(f32 => f32, "F");
java_type!(i32, u32, usize, Color, Rgb, Option<AlignmentTarget> => i32, "I");
java_type!(Vec<u8> => JPrimitiveArray<'local, i8>, "[B");
java_type!(Vec<i16> => JPrimitiveArray<'local, i16>, "[S");
java_type!(Vec<i32> => JPrimitiveArray<'local, i32>, "[I");
java_type!(Vec<f32>, Vec3, Mat4 => JPrimitiveArray<'local, f32>, "[F");
java_type!(String => JString<'local>, "Ljava/lang/String;");
java_type!(RayIntersection => JObject<'local>, format!("L{PACKAGE}/RayIntersection;"));
java_type!(impl[T: ApiClass] Handle<T> => Peer<'local>, format!("L{PACKAGE}/{};", T::JAVA_NAME));
java_type!(impl[T: ApiClass] Vec<Handle<T>> => PeerArray<'local>, format!("[L{PACKAGE}/{};", T::JAVA_NAME));
java_type!(impl[T: ApiClass] Vec<Option<Handle<T>>> => PeerArray<'local>, Vec::<Handle<T>>::descriptor());
java_type!(impl[T: Nullable] Option<T> => T::Java<'local>, T::descriptor());
java_type!(impl[T: JavaType, E] std::result::Result<T, E> => T::Java<'local>, T::descriptor());

/// A type that is a reference in Java, where null stands for `None`.
pub trait Nullable: JavaType {}

impl<T: ApiClass> Nullable for Handle<T> {}
impl Nullable for Mat4 {}
impl Nullable for RayIntersection {}

macro_rules! from_java {
    ($($rust:ty: |$java:ident| $value:expr;)+) => {
        $(impl FromJava for $rust {
            #[inline]
            fn from_java(_: &mut Env<'_>, _: &Peers, $java: Self::Java<'_>) -> Result<Self> {
                $value
            }
        })+
    };
}

from_java! {
    bool: |flag| Ok(flag);
    f32: |number| Ok(number);
    i32: |number| Ok(number);
    Color: |argb| Ok(Color::from_argb(argb as u32));
    // A size or a count.
    u32: |size| u32::try_from(size).map_err(|_| negative(Kind::IllegalArgument, "size or position", size));
    // An index.
    usize: |index| usize::try_from(index).map_err(|_| negative(Kind::IndexOutOfBounds, "index", index));
    Option<AlignmentTarget>: |code| match code {
        NO_ALIGNMENT => Ok(None),
        _ => constant(AlignmentTarget::from_code, "alignment target", code).map(Some),
    };
}

macro_rules! to_java {
    ($($rust:ty: |$value:tt, $env:tt| $java:expr;)+) => {
        $(impl ToJava for $rust {
            #[inline]
            fn to_java<'local>(self, $env: &mut Env<'local>, _: &mut Engine) -> Result<Self::Java<'local>> {
                let $value = self;
                $java
            }
        })+
    };
}

to_java! {
    (): |(), _| Ok(());
    bool: |flag, _| Ok(flag);
    f32: |number, _| Ok(number);
    i32: |number, _| Ok(number);
    u32: |number, _| Ok(number as i32);
    usize: |number, _| Ok(number as i32);
    Color: |color, _| Ok(color.to_argb() as i32);
    Rgb: |color, _| Ok(color.0.with_alpha(0).to_argb() as i32);
    Option<AlignmentTarget>: |target, _| Ok(target.map_or(NO_ALIGNMENT, |it| it.code() as i32));
    Vec3: |vector, env| new_array(env, &vector.to_array());
    Mat4: |matrix, env| new_array(env, &matrix.to_rows_array());
}

macro_rules! constants {
    ($($rust:ty: $what:literal),+) => {
        java_type!($($rust),+ => i32, "I");
        from_java! { $($rust: |code| constant(|code| Self::from_code(code).filter(|it| it.version() == Version::V1), $what, code);)+ }
        to_java! { $($rust: |value, _| Ok(value.code() as i32);)+ }
    };
}

constants! {
    Blending: "blending mode", ComponentType: "component size", Culling: "culling mode",
    FogMode: "fog mode", ImageFilter: "image filter", ImageFormat: "image format",
    ImageMode: "image mode", Interpolation: "interpolation", LevelFilter: "level filter",
    LightMode: "light mode", Property: "animation property", RepeatMode: "repeat mode",
    Shading: "shading mode", TextureFunction: "texture function", Winding: "winding",
    Wrap: "wrapping mode"
}

macro_rules! arrays {
    ($($element:ty),+) => {
        $(impl FromJava for Vec<$element> {
            fn from_java(env: &mut Env<'_>, _: &Peers, array: Self::Java<'_>) -> Result<Self> {
                read_array(env, &array)
            }
        })+
        to_java! { $(Vec<$element>: |values, env| new_array(env, bytemuck::cast_slice(&values));)+ }
    };
}

arrays!(u8, i16, i32, f32);

impl FromJava for Mat4 {
    #[inline]
    fn from_java(env: &mut Env<'_>, _: &Peers, array: Self::Java<'_>) -> Result<Self> {
        if array.is_null() {
            return Err(null("matrix"));
        }
        let (env, mut rows) = (env.get_raw(), [0.0; 16]);
        // The crate's own method calls into the virtual machine three times, and each draw needs this.
        #[allow(unsafe_code)]
        // SAFETY: `rows` has room for the sixteen floats, which the array of every `Transform` has.
        unsafe {
            ((**env).v1_1.GetFloatArrayRegion)(env, array.as_raw(), 0, 16, rows.as_mut_ptr());
        }
        Ok(Self::from_rows_array(&rows))
    }
}

impl FromJava for String {
    fn from_java(env: &mut Env<'_>, _: &Peers, text: Self::Java<'_>) -> Result<Self> {
        Ok(text.try_to_string(env)?)
    }
}

impl<T: ApiClass> FromJava for Option<Handle<T>> {
    #[inline]
    fn from_java(env: &mut Env<'_>, peers: &Peers, peer: Peer<'_>) -> Result<Self> {
        let handle = (!peer.is_null()).then(|| handle_of(env, peers, &peer));
        handle.transpose()
    }
}

impl<T: ApiClass> FromJava for Handle<T> {
    #[inline]
    fn from_java(env: &mut Env<'_>, peers: &Peers, peer: Peer<'_>) -> Result<Self> {
        Option::from_java(env, peers, peer)?.ok_or_else(|| null(T::JAVA_NAME))
    }
}

impl<T: ApiClass> FromJava for Vec<Option<Handle<T>>> {
    fn from_java(env: &mut Env<'_>, peers: &Peers, array: PeerArray<'_>) -> Result<Self> {
        let handles = peers.handles(env, &array)?.ok_or_else(|| null("array"))?;
        let handles = handles.into_iter();
        handles.map(|it| it.map(downcast).transpose()).collect()
    }
}

impl<T: ApiClass> FromJava for Vec<Handle<T>> {
    fn from_java(env: &mut Env<'_>, peers: &Peers, array: PeerArray<'_>) -> Result<Self> {
        let handles = Vec::<Option<_>>::from_java(env, peers, array)?.into_iter();
        handles
            .map(|it| it.ok_or_else(|| null(T::JAVA_NAME)))
            .collect()
    }
}

impl<T: ApiClass> ToJava for Handle<T> {
    fn to_java<'local>(self, env: &mut Env<'local>, engine: &mut Engine) -> Result<Peer<'local>> {
        engine.peers.peer(env, &mut engine.scene, self.erase())
    }
}

impl<T: ApiClass> ToJava for Vec<Handle<T>> {
    fn to_java<'local>(
        self,
        env: &mut Env<'local>,
        engine: &mut Engine,
    ) -> Result<PeerArray<'local>> {
        let handles: Vec<_> = self.into_iter().map(Handle::erase).collect();
        let Engine { scene, peers, .. } = engine;
        peers.peers(env, scene, T::JAVA_NAME, &handles)
    }
}

impl ToJava for RayIntersection {
    fn to_java<'local>(
        self,
        env: &mut Env<'local>,
        engine: &mut Engine,
    ) -> Result<JObject<'local>> {
        let node = self.node().to_java(env, engine)?;
        let ray = [self.ray().origin, self.ray().direction].map(|it| it.to_array());
        let ray = new_array(env, ray.as_flattened())?;
        let normal = self.normal().to_java(env, engine)?;
        let tex_coords = (0..).map_while(|unit| self.tex_coords(unit));
        let tex_coords: Vec<_> = tex_coords.flat_map(|it| it.to_array()).collect();
        let tex_coords = new_array(env, &tex_coords)?;
        Ok(env.new_object(
            engine.peers.class("RayIntersection"),
            jni_sig!("(Ljavax/microedition/m3g/Node;FI[F[F[F)V"),
            &[
                JValue::Object(node.as_ref()),
                JValue::Float(self.distance()),
                JValue::Int(self.submesh() as i32),
                JValue::Object(&ray),
                JValue::Object(&normal),
                JValue::Object(&tex_coords),
            ],
        )?)
    }
}

impl<T: Nullable + ToJava> ToJava for Option<T> {
    fn to_java<'local>(
        self,
        env: &mut Env<'local>,
        engine: &mut Engine,
    ) -> Result<Self::Java<'local>> {
        self.map_or_else(|| Ok(Default::default()), |it| it.to_java(env, engine))
    }
}

impl<T: ToJava, E: Into<Exception>> ToJava for std::result::Result<T, E> {
    #[inline]
    fn to_java<'local>(
        self,
        env: &mut Env<'local>,
        engine: &mut Engine,
    ) -> Result<Self::Java<'local>> {
        self.map_err(Into::into)?.to_java(env, engine)
    }
}

/// The object of a peer that is not null.
#[inline]
pub fn handle_of<T: ApiClass>(
    env: &mut Env<'_>,
    peers: &Peers,
    peer: &Peer<'_>,
) -> Result<Handle<T>> {
    downcast(peers.handle(env, peer)?)
}

#[inline]
fn downcast<T: ApiClass>(handle: Handle<Object3D>) -> Result<Handle<T>> {
    let other = || Kind::IllegalArgument.because(format_args!("{handle} is no {}", T::JAVA_NAME));
    handle.downcast().ok_or_else(other)
}

pub fn read_array<J, T>(env: &Env<'_>, array: &JPrimitiveArray<'_, J>) -> Result<Vec<T>>
where
    J: TypeArray + bytemuck::Pod,
    T: bytemuck::Pod,
{
    if array.is_null() {
        return Err(null("array"));
    }
    let length = array.len(env)?;
    let mut values = bytemuck::try_zeroed_vec(length)
        .map_err(|()| Kind::OutOfMemory.because(format_args!("copying {length} values")))?;
    array.get_region(env, 0, bytemuck::cast_slice_mut(&mut values))?;
    Ok(values)
}

fn new_array<'local, T: TypeArray>(
    env: &mut Env<'local>,
    values: &[T],
) -> Result<JPrimitiveArray<'local, T>> {
    let array = JPrimitiveArray::new(env, values.len())?;
    array.set_region(env, 0, values)?;
    Ok(array)
}

fn constant<T>(from_code: fn(u32) -> Option<T>, what: &str, code: i32) -> Result<T> {
    let unknown = || Kind::IllegalArgument.because(format_args!("{code} is no {what}"));
    from_code(code as u32).ok_or_else(unknown)
}

fn negative(kind: Kind, what: &str, value: i32) -> Exception {
    kind.because(format_args!("the {what} {value} is negative"))
}

fn null(what: &str) -> Exception {
    Kind::NullPointer.because(format_args!("the {what} is null"))
}
