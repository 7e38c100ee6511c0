//! One conversion, for a page.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use parapara_core::{Error, Result, limits};

use super::http::Request;
use crate::convert::{self, Event, Options};
use crate::{Inputs, Output};

/// The choices that a request states. `resolve` checks the paths of companions.
pub(super) fn options_of(request: &Request<'_>, resolve: impl Fn(&str) -> Result<PathBuf>) -> Result<Options> {
    let companion = |role: &str| request.text(role).map(&resolve).transpose();
    let hidden = request.text("hide").into_iter().flat_map(|layers| layers.split(',')).map(str::parse);
    let mut options = Options {
        to: request.text("to").map(str::parse).transpose()?,
        scale: request.value("scale")?,
        frames: request.value("frame")?.map(|frame| frame..=frame),
        hidden_layers: hidden
            .collect::<Result<_, _>>()
            .map_err(|_| Error::request("hide takes layers, such as 1,3"))?,
        thumbnail: request.flag("thumbnail"),
        crop: request.flag("crop"),
        cell: request.value("cell")?,
        animation: request.value("animation")?,
        ..Options::default()
    };
    limits::VIEWED_SCALE.check(options.scale.unwrap_or(1) as u64)?;
    options.companions.palette = companion("palette")?;
    options.companions.tiles = companion("tiles")?;
    options.companions.cells = companion("cells")?;
    options.sound.sequence = request.value("sequence")?;
    options.sound.wave = request.value("wave")?;
    let seconds = request.value::<f64>("seconds")?.map(|seconds| seconds.clamp(0.0, limits::SONG_SECONDS.most as f64));
    options.sound.length = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    Ok(options)
}

/// Converts one input to the file `output`, as the command does.
pub(super) fn to_file(input: &Path, output: &Path, options: &Options) -> Result<()> {
    let failure = Mutex::new(None);
    let options = Options { one_file: true, ..options.clone() };
    convert::run(&Inputs::new([input]), &Output::at(output), &options, |event| {
        if let Event::Failed { error, .. } = event {
            *failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error.clone());
        }
    })?;
    failure.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
}
