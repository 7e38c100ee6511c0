//! The operations, each a method of [`Workspace`](crate::Workspace). They reach a format only through its handler.

pub(crate) mod card;
pub(crate) mod compress;
pub(crate) mod convert;
pub(crate) mod import;
pub(crate) mod inspect;
pub(crate) mod notes;
pub(crate) mod patch;
pub(crate) mod recover;
pub(crate) mod unpack;
