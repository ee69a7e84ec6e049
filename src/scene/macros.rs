//! The repetitive parts of a class: its base, its unconstrained properties and its constants.

/// Makes `$class` dereference to its base class, which it holds in `$field`.
macro_rules! extends {
    ($class:ty, $field:ident: $base:ty) => {
        impl std::ops::Deref for $class {
            type Target = $base;

            #[inline]
            fn deref(&self) -> &$base {
                &self.$field
            }
        }

        impl std::ops::DerefMut for $class {
            #[inline]
            fn deref_mut(&mut self) -> &mut $base {
                &mut self.$field
            }
        }
    };
}

/// The getter, setter and optional builder of a field that takes every value of its type.
///
/// `-> Option<T>` accepts a `T` or `None`; `as f` passes the new value through `f`.
macro_rules! property {
    ($(#[$doc:meta])* $field:ident -> Option<$ty:ty>, $($rest:tt)*) => {
        $crate::scene::macros::property! {
            @emit $(#[$doc])* $field, Option<$ty>, impl Into<Option<$ty>>, Into::into, $($rest)*
        }
    };
    ($(#[$doc:meta])* $field:ident -> $ty:ty as $convert:path, $($rest:tt)*) => {
        $crate::scene::macros::property! { @emit $(#[$doc])* $field, $ty, $ty, $convert, $($rest)* }
    };
    ($(#[$doc:meta])* $field:ident -> $ty:ty, $($rest:tt)*) => {
        $crate::scene::macros::property! {
            @emit $(#[$doc])* $field, $ty, $ty, std::convert::identity, $($rest)*
        }
    };
    (@emit $(#[$doc:meta])* $field:ident, $ty:ty, $argument:ty, $convert:path,
     $set:ident $(, $with:ident)?; $java_get:literal, $java_set:literal) => {
        $(#[$doc])*
        #[doc(alias = $java_get)]
        #[inline]
        pub fn $field(&self) -> $ty {
            self.$field
        }

        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[doc(alias = $java_set)]
        #[inline]
        pub fn $set(&mut self, value: $argument) {
            self.$field = $convert(value);
        }

        $($crate::scene::macros::builder!($with => $set(value: $argument));)?
    };
}

/// The by-value form of a setter; a trailing `?` marks a setter that can fail.
macro_rules! builder {
    ($with:ident => $set:ident($($name:ident: $ty:ty),*)) => {
        #[doc = concat!("Returns this object after `", stringify!($set), "`.")]
        #[must_use]
        pub fn $with(mut self, $($name: $ty),*) -> Self {
            self.$set($($name),*);
            self
        }
    };
    ($with:ident => $set:ident($($name:ident: $ty:ty),*)?) => {
        #[doc = concat!("Returns this object after `", stringify!($set), "`, or that call's error.")]
        pub fn $with(mut self, $($name: $ty),*) -> $crate::scene::Result<Self> {
            self.$set($($name),*)?;
            Ok(self)
        }
    };
}

/// An enum of M3G constants, which keeps the numbers that files and Java code use. Those that M3G 2.0
/// added follow `since_2`.
macro_rules! constants {
    ($(#[$meta:meta])* $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $code:literal,)*
    } $(since_2 {
        $($(#[$later_meta:meta])* $later:ident = $later_code:literal,)+
    })?) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)*
            $($($(#[$later_meta])* $later,)+)?
        }

        impl $name {
            /// The number that stands for this value in files and in Java.
            pub const fn code(self) -> u32 {
                match self {
                    $(Self::$variant => $code,)*
                    $($(Self::$later => $later_code,)+)?
                }
            }

            /// The value that `code` stands for, if any.
            pub const fn from_code(code: u32) -> Option<Self> {
                match code {
                    $($code => Some(Self::$variant),)*
                    $($($later_code => Some(Self::$later),)+)?
                    _ => None,
                }
            }

            /// The first version of M3G that has this value.
            pub const fn version(self) -> $crate::scene::Version {
                match self {
                    $(Self::$variant => $crate::scene::Version::V1,)*
                    $($(Self::$later => $crate::scene::Version::V2,)+)?
                }
            }
        }
    };
}

pub(crate) use {builder, constants, extends, property};
