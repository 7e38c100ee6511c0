//! The types that describe graphics files without naming their formats, for matching the files of one picture.

mod catalogue;
mod doubt;
mod pairings;
mod pairings_text;

pub(crate) use catalogue::{Catalogue, CatalogueEntry, RecentCatalogues};
pub use doubt::Doubt;
pub(crate) use pairings::{Pairings, Site};
pub(crate) use pairings_text::{Paired, PairingEntry};
use parapara_core::Result;
use parapara_core::wording::Setting;
pub(crate) use parapara_nitro::graphics::pairing::{Graphic, Profile, Role};

use crate::model::Companions;

/// A format whose files are parts of pictures.
pub(crate) trait GraphicFormat {
    fn role(&self) -> Role;

    /// Parses a file. `choices` supply what raw data does not state, such as its depth and width.
    fn parse(&self, data: &[u8], choices: &Companions) -> Result<Graphic>;
}

/// The setting that names a file in `role`, if other files are drawn with such a one.
pub(crate) fn setting_of(role: Role) -> Option<Setting> {
    match role {
        Role::Palette => Some(Setting::Palette),
        Role::Tiles => Some(Setting::Tiles),
        Role::Cells => Some(Setting::Cells),
        Role::Animations => Some(Setting::Animations),
        Role::Screen => None,
    }
}
