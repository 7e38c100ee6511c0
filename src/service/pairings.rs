//! The page's corrections of what pictures are drawn with, and the pairings file that keeps them.

use std::path::Path;

use parapara_core::{Error, Result};
use serde::Serialize;

use super::render::conversion_of;
use super::reply::Reply;
use super::request::Request;
use super::tree::Tree;
use crate::model::{Companions, Conversion, Found, Inputs, Kind, Paired};
use crate::text::encoding;

/// The numbers that a picture is drawn with. Those that do not apply to it are left out.
#[derive(Serialize)]
pub(super) struct Numbers {
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette_row: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette_at: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_tile: Option<usize>,
    /// Whether the pairings have an entry for it.
    is_kept: bool,
    /// Whether there is a pairings file, which gets what is kept.
    has_file: bool,
    is_doubtful: bool,
}

#[derive(Serialize)]
pub(super) struct Changed {
    pictures: usize,
    /// Whether there is a pairings file, which now has the change.
    is_saved: bool,
}

pub(super) fn of(tree: &Tree, request: &Request<'_>, path: &Path) -> Result<Numbers> {
    let input = tree.workspace.open(path)?;
    let paired = input.format().handler().pairing(&input, &conversion_of(tree, request)?)?;
    let Paired { choices: Companions { width, palette_row, palette_at, first_tile, .. }, is_doubtful, .. } =
        paired.unwrap_or_default();
    Ok(Numbers {
        width,
        palette_row,
        palette_at,
        first_tile,
        is_kept: tree.pairings.get(&input.site()).is_some(),
        has_file: tree.pairings.has_file(),
        is_doubtful,
    })
}

/// Keeps what a picture is drawn with under the request's choices, or with `forget` has it guessed again.
pub(super) fn keep(tree: &Tree, request: &Request<'_>) -> Result<Changed> {
    tree.pairings.refresh()?;
    let input = tree.workspace.open(tree.resolve(request.text("p").unwrap_or_default())?)?;
    let paired = match request.flag("forget") {
        true => None,
        false => {
            let paired = input.format().handler().pairing(&input, &conversion_of(tree, request)?)?;
            Some(Paired {
                is_doubtful: false,
                follows_cells: None,
                ..paired.ok_or_else(|| Error::request("it is no picture that can be drawn"))?
            })
        }
    };
    let before = tree.pairings.get(&input.site());
    tree.pairings.set(&input.site(), paired.as_ref());
    tree.pairings
        .save(&*tree.workspace.destination)
        .inspect_err(|_| tree.pairings.set(&input.site(), before.as_ref()))?;
    Ok(Changed { pictures: 1, is_saved: tree.pairings.has_file() })
}

/// Takes the pairings file in the request's body.
pub(super) fn load(tree: &Tree, request: &mut Request<'_>) -> Result<Changed> {
    tree.pairings.refresh()?;
    let pictures = tree.pairings.read(&encoding::decode(&request.body()?)?)?;
    tree.pairings.save(&*tree.workspace.destination)?;
    Ok(Changed { pictures, is_saved: tree.pairings.has_file() })
}

/// A pairings file with all that is kept, and with the guesses for every other picture under `path`.
pub(super) fn all(tree: &Tree, request: &Request<'_>, path: &Path) -> Result<Reply> {
    let (pairings, inputs) = (tree.pairings.copy(), Inputs { recursive: true, ..Inputs::new([path]) });
    for found in tree.workspace.walk(&inputs) {
        request.cancel.check()?;
        if let Found::Input(input) = found
            && input.format().kind() == Kind::Picture
            && tree.holds(input.path())
            && let Ok(Some(paired)) = input.format().handler().pairing(&input, &Conversion::default())
        {
            pairings.add(&input.site(), &paired);
        }
    }
    Ok(Reply::file("pairings.json", pairings.text().into_bytes().into()))
}
