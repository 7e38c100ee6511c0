//! The Rust API, as code that only has to compile. `scripts/pin_api.py` writes it with these macros.
//!
//! An item's generic parameters come first, in square brackets.

#![allow(dead_code, deprecated, irrefutable_let_patterns, unused_imports, clippy::all)]

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Compares types without coercion, by which a reference to a `Vec` would pass for one to a slice.
fn type_of<T: ?Sized>(_: &T) -> PhantomData<T> {
    PhantomData
}

macro_rules! exists {
    ($path:path) => {
        use $path as _;
    };
}

/// Two paths name one type.
macro_rules! same {
    ([$($generics:tt)*] $one:ty = $other:ty) => {
        const _: () = {
            fn pin<$($generics)*>(one: PhantomData<$one>) -> PhantomData<$other> {
                one
            }
        };
    };
    ($($rest:tt)*) => { same!([] $($rest)*); };
}

/// A function, or a variant with no fields, has this type.
macro_rules! value {
    ([$($generics:tt)*] $type:ty = $value:expr) => {
        const _: () = {
            fn pin<$($generics)*>() {
                let _: $type = $value;
            }
        };
    };
    ($($rest:tt)*) => { value!([] $($rest)*); };
}

/// Its value is not pinned, because limits may rise.
macro_rules! constant {
    ($type:ty = $value:expr) => {
        const _: $type = $value;
    };
}

/// A function that is `const`, or has `impl Trait` in its signature, can be called like this.
macro_rules! call {
    ([$($generics:tt)*] $($keyword:ident)+ ($($name:ident: $type:ty),*) $(-> $result:ty)? = $function:expr) => {
        const _: () = {
            $($keyword)+ pin<$($generics)*>($($name: $type),*) $(-> $result)? {
                $function($($name),*)
            }
        };
    };
    ($($rest:tt)*) => { call!([] $($rest)*); };
}

/// A struct or a variant has these fields. Without `..` it has no others, since a program may have built it.
macro_rules! fields {
    ([$($generics:tt)*] $owner:ty = $path:path { $($field:tt: $type:ty),* } $($others:tt)?) => {
        const _: () = {
            fn pin<$($generics)*>(owner: &$owner) {
                if let $path { $($field: _,)* $($others)? } = owner {}
                $(if let $path { $field: field, .. } = owner {
                    let _: PhantomData<$type> = type_of(field);
                })*
            }
        };
    };
    ($($rest:tt)*) => { fields!([] $($rest)*); };
}

/// An enum without `#[non_exhaustive]` has no other variants, since a program may have matched them all.
macro_rules! complete {
    ([$($generics:tt)*] $owner:ty = $($variant:path)|*) => {
        const _: () = {
            fn pin<$($generics)*>(owner: &$owner) {
                match owner {
                    $($variant { .. } => {})*
                }
            }
        };
    };
    ($($rest:tt)*) => { complete!([] $($rest)*); };
}

/// Its generic parameters are never left out, because the type may be a slice.
macro_rules! implements {
    ([$($generics:tt)*] $type:ty: $($traits:tt)*) => {
        const _: () = {
            fn pin<$($generics)*>() -> PhantomData<impl ?Sized + $($traits)*> {
                PhantomData::<$type>
            }
        };
    };
}

/// A trait requires these methods and no others.
macro_rules! implementable {
    ($trait:path { $(fn $name:ident $arguments:tt $(-> $result:ty)?;)* }) => {
        impl $trait for Own {
            $(fn $name $arguments $(-> $result)? { unreachable!() })*
        }
    };
}

mod release_cd65819 {
    use super::*;
    include!("pins/cd65819/api.rs");
}
