//! Making a note on the page.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use parapara_core::{Animation, Error, Result, Rgba};
use parapara_flipnote::{Note, Selection, Track};
use serde::Serialize;

use super::reply::Reply;
use super::request::Request;
use super::tree::Tree;
use crate::model::Look;
use crate::ops::notes::{CreateOptions, Music, Settings, parse_date};
use crate::text::natural_key;

/// The start of the reply. The note's file, its pixels and its music follow.
#[derive(Serialize)]
struct Account<'a> {
    file_size: usize,
    width: usize,
    height: usize,
    palette: &'a [Rgba],
    frames: usize,
    fps: f64,
    sample_rate: Option<u32>,
    /// The share of a DSi's memory meter that it fills.
    meter: Option<f64>,
    over_limits: Vec<String>,
    warnings: Vec<String>,
}

/// Makes a note of the files that the body lists, and gives it with all that a preview needs.
pub(super) fn make(tree: &Tree, request: &mut Request<'_>) -> Reply {
    try_to_make(tree, request).unwrap_or_else(|error| tree.refusal(&error))
}

fn try_to_make(tree: &Tree, request: &mut Request<'_>) -> Result<Reply> {
    let mut inputs: Vec<PathBuf> = request.names()?.iter().map(|name| tree.resolve(name)).collect::<Result<_>>()?;
    inputs.sort_by_cached_key(|path| natural_key(path.file_stem().unwrap_or_default()));
    let (options, warnings) = (options(tree, request)?, RefCell::new(Vec::new()));
    let warn = |warning: &Error| warnings.borrow_mut().push(tree.worded(warning));
    let inputs: Vec<&Path> = inputs.iter().map(PathBuf::as_path).collect();
    let trial = tree.workspace.try_note(&inputs, &options, request.cancel, &warn)?;

    let note = Note::parse(&trial.file)?;
    let (metadata, music, mut animation) =
        (note.metadata(), note.track(Track::Bgm), note.animation(&Selection::default())?);
    let account = Account {
        file_size: trial.file.len(),
        width: metadata.width,
        height: metadata.height,
        palette: &animation.info().palette.clone(),
        frames: metadata.frame_count,
        fps: metadata.speed.fps(),
        sample_rate: music.as_ref().map(|music| music.rate),
        meter: trial.meter,
        over_limits: trial.over_limits.iter().map(|limit| tree.worded(limit)).collect(),
        warnings: warnings.take(),
    };
    let account = serde_json::to_vec(&account).expect("its keys are text");
    let mut body = [&(account.len() as u32).to_le_bytes()[..], &account, &trial.file].concat();
    body.reserve(metadata.frame_count * metadata.width * metadata.height);
    for number in 0..metadata.frame_count {
        body.extend_from_slice(animation.frame(number)?.pixels);
    }
    body.extend(music.iter().flat_map(|music| &music.samples).flat_map(|sample| sample.to_le_bytes()));
    Ok(Reply::file("", body.into()))
}

fn options(tree: &Tree, request: &Request<'_>) -> Result<CreateOptions> {
    fn read<T>(request: &Request<'_>, key: &str, parse: fn(&str) -> Result<T>) -> Result<Option<T>> {
        request.text(key).map(parse).transpose()
    }
    let look = Look {
        fit: read(request, "fit", FromStr::from_str)?.unwrap_or_default(),
        dither: read(request, "dither", FromStr::from_str)?.unwrap_or_default(),
        colours: read(request, "colours", FromStr::from_str)?.unwrap_or_default(),
        paper: read(request, "paper", FromStr::from_str)?,
        drawing: request.text("drawing").map(|_| request.flag("drawing")),
        brightness: read(request, "brightness", Look::parse_amount)?.unwrap_or_default(),
        contrast: read(request, "contrast", Look::parse_amount)?.unwrap_or_default(),
    };
    let music = match request.text("audio") {
        _ if request.flag("no_audio") => Music::Silence,
        Some(name) => Music::File(tree.resolve(name)?),
        None => Music::Own,
    };
    let mut settings =
        Settings { look, music, volume: read(request, "volume", Settings::parse_volume)?, ..Settings::default() };
    settings.author.name = request.text("author").map(str::to_owned);
    settings.author.date = read(request, "date", parse_date)?;
    // A note that is too much for a console is still shown, with its meter.
    settings.finish.ignore_limits = !request.flag("auto_fit");
    Ok(CreateOptions {
        kind: read(request, "to", CreateOptions::parse_kind)?,
        fps: read(request, "fps", CreateOptions::parse_fps)?,
        start: read(request, "start", CreateOptions::parse_seconds)?.unwrap_or_default(),
        duration: read(request, "duration", CreateOptions::parse_seconds)?,
        auto_fit: request.flag("auto_fit"),
        loop_to_audio: request.flag("loop_to_audio"),
        settings,
        ..CreateOptions::default()
    })
}
