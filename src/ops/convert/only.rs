//! Converting only one kind of file.

use std::path::Path;
use std::str::FromStr;

use parapara_core::{Error, Result, names};

use super::options::BatchOptions;
use crate::model::{Found, Inputs, Kind, Output, Workspace};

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

/// The kind that a batch takes, if only one, and its inputs. Games are looked into unless that kind is notes.
pub(super) fn choose(
    workspace: &Workspace,
    inputs: &Inputs,
    output: &Output,
    batch: &BatchOptions<'_>,
) -> (Option<Only>, Inputs) {
    let is_for_notes = || batch.join || holds_notes(workspace, inputs, output.path.as_deref());
    let only = batch.only.or_else(|| is_for_notes().then_some(Only::Notes));
    (only, Inputs { recursive: only != Some(Only::Notes), ..inputs.clone() })
}

/// Whether the inputs are folders or cards with at least one note in them. In that case only notes are converted by
/// default, since someone who converts a card does not want the graphics of a game that also lies on it.
fn holds_notes(workspace: &Workspace, inputs: &Inputs, output: Option<&Path>) -> bool {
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
