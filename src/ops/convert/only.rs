//! Converting only one kind of file.

use std::path::Path;
use std::str::FromStr;

use parapara_core::{Error, Result, names};

use crate::model::{Found, Inputs, Kind, Workspace};

/// A kind of file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Only {
    /// Flipnotes.
    Notes,
    /// Pictures, sprite animations, textures and fonts.
    Pictures,
    /// Songs and samples.
    Sound,
    /// Messages.
    Text,
}

impl FromStr for Only {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(
            text,
            "no such kind",
            [("notes", Self::Notes), ("pictures", Self::Pictures), ("sound", Self::Sound), ("text", Self::Text)],
        )
    }
}

/// Whether the inputs are folders or cards with at least one note in them. In that case only notes are converted by
/// default, since someone who converts a card does not want the graphics of a game that also lies on it.
pub(super) fn holds_notes(workspace: &Workspace, inputs: &Inputs, output: Option<&Path>) -> bool {
    let is_kind = |found: &Found, kind: Kind| matches!(found, Found::Input(input) if input.format().kind() == kind);
    let is_card = |path| workspace.open(path).is_ok_and(|input| input.format().is_like_a_folder());
    inputs.list.is_none()
        && workspace.can_walk_twice(inputs)
        && inputs.paths.iter().all(|path| workspace.files.is_folder(path) || is_card(path))
        && workspace
            .walk_around(&Inputs { recursive: false, ..inputs.clone() }, output, None)
            .any(|found| is_kind(&found, Kind::Note))
}

/// Passes over a file that is not of the kind `only`.
pub(super) fn apply(only: Option<Only>, found: Found) -> Found {
    let (Some(only), Found::Input(input)) = (only, &found) else { return found };
    match (only, input.format().kind()) {
        (_, Kind::Disk | Kind::Bundle(_))
        | (Only::Notes, Kind::Note)
        | (Only::Pictures, Kind::Picture | Kind::Archive)
        | (Only::Sound, Kind::Sound | Kind::Archive)
        | (Only::Text, Kind::Text | Kind::Archive) => found,
        _ => Found::PassedOver(input.path().into(), input.format().title()),
    }
}
