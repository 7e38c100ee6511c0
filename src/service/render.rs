//! One conversion, for a page.

use std::path::PathBuf;
use std::time::Duration;

use parapara_core::{Error, Result, limits};

use super::request::Request;
use crate::model::{Conversion, Input, Workspace};
use crate::ops::convert::{Options, convert_into};
use crate::storage::Sink;

/// The settings that a request states. `resolve` turns the page's name for a companion into a checked path.
pub(super) fn conversion_of(
    workspace: &Workspace,
    request: &Request<'_>,
    resolve: impl Fn(&str) -> Result<PathBuf>,
) -> Result<Conversion> {
    let companion = |role: &str| request.text(role).map(&resolve).transpose();
    let hidden = request.text("hide").into_iter().flat_map(|layers| layers.split(',')).map(str::parse);
    let mut options = Options {
        to: request.text("to").map(str::parse).transpose()?,
        scale: request.value("scale")?,
        frames: request.value("frame")?.map(|frame| frame..=frame),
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
    let mut conversion = options.resolve(workspace, None)?;
    let hidden = hidden.collect::<Result<_, _>>();
    conversion.note.hidden_layers = hidden.map_err(|_| Error::request("hide takes layers, such as 1,3"))?;
    Ok(conversion)
}

/// Converts `input` as `convert` does. Warnings are dropped, because the page has nowhere to show them.
pub(super) fn write(input: &Input, conversion: &Conversion, out: &mut dyn Sink) -> Result<()> {
    convert_into(&input.workspace, input, conversion, out, &|_| {}).map(drop)
}
