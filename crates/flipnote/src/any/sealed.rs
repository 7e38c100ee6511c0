//! Stops other crates from implementing the traits, so that they can gain methods later.

use crate::{kwz, ppm};

#[allow(unnameable_types, reason = "a trait that cannot be named cannot be implemented")]
pub trait Sealed {}

impl Sealed for ppm::Draft {}
impl Sealed for ppm::Frame {}
impl Sealed for kwz::Draft {}
impl Sealed for kwz::Frame {}
