//! The types that describe graphics files without naming their formats, for matching the files of one picture.

mod catalogue;
mod graphic;
mod profile;
mod role;

pub(crate) use catalogue::{Catalogue, CatalogueEntry};
pub(crate) use graphic::{Graphic, GraphicFormat};
pub(crate) use profile::{MISFIT, Profile};
pub(crate) use role::Role;
