//! A file laid out as a folder of editable files with a manifest, and the way back. `docs/unpack.md` has the rules.

mod compression;
mod earlier;
mod held;
mod leftovers;
mod manifest;
mod members;
mod packing;
mod replace;
mod spellings;
mod unpacking;

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};
use parapara_nitro::compression::Codec;

use crate::convert::extensions;
use crate::notes::Finish;
use crate::output::{Policy, StagedFolder};
pub(crate) use crate::safe_name::MANIFEST_NAME;
use crate::{Format, Input, Output};
pub(crate) use compression::{Compression, FOLDER as STORED_FOLDER, recompress};
pub(crate) use members::MemberFile;
pub(crate) use packing::Packing;
pub use replace::replace;
pub(crate) use replace::{container_named_by, write_new_version, write_rebuilt};
pub(crate) use unpacking::Unpacking;

/// The choices of [`unpack`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct UnpackOptions {
    /// Whether nested archives and compression are opened too.
    pub recursive: bool,
}

/// The choices of [`pack`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct PackOptions {
    /// How a note is finished.
    pub finish: Finish,
    /// What a folder with no manifest becomes. Without one, that follows from the output's extension.
    pub format: Option<Format>,
    /// The save or card image that was unpacked, if it is no longer where the manifest says.
    pub base: Option<PathBuf>,
}

/// Lays `input` out as a folder, by default one with its name, and gives that folder's path. `warn` hears of whatever
/// is wrong but does not stop the work.
pub fn unpack(
    input: &Input,
    output: &Output,
    options: &UnpackOptions,
    warn: impl Fn(&Error) + Sync,
) -> Result<PathBuf> {
    if output.is_standard_output() {
        return Err(Error::request("a folder cannot go to standard output"));
    }
    let path = output.path.clone().unwrap_or_else(|| default_folder(input));
    let folder = StagedFolder::new(&path, None)?;
    Unpacking::new(&folder, options, &warn).unpack(input).within(input.path().display())?;
    let leftovers = leftovers::record(&folder, &path, input)?;
    folder.commit(Policy { existing: output.existing(), sources: &output.sources([input.path()]) })?;
    leftovers.inspect(warn);
    Ok(path)
}

fn default_folder(input: &Input) -> PathBuf {
    let mut name = input.stem.clone().into_os_string();
    if Path::new(&name).is_file() {
        name.push(".unpacked");
    }
    name.into()
}

/// Builds the file that `folder` was unpacked from, with whatever has been edited since, and gives its path. `warn`
/// hears of whatever is wrong but does not stop the work.
pub fn pack(folder: &Path, output: &Output, options: &PackOptions, warn: impl Fn(&Error) + Sync) -> Result<PathBuf> {
    let extension = output.extension();
    let implied = Format::all().find(|format| format.has_extension(&extension));
    let options = &PackOptions { format: options.format.or(implied), ..options.clone() };
    let sources = &output.sources([folder]);
    let mut packing = Packing::open(folder, options, sources, &warn)?;
    // Compressed data may be of any format, and a game may keep it under that format's name.
    let format = packing.format();
    let is_own = |extension: &str| {
        format.has_extension(extension)
            || extensions::is_in_name(extension, folder)
            || format.name().parse::<Codec>().is_ok()
    };
    extensions::refuse_everyday(output, &format!("a {}", format.title()), is_own)?;
    if let Some(codec) = packing.format().handler().compression_for(&extension) {
        packing.compress_if_new(codec.name());
    }
    let default_name = || {
        let mut name = crate::input::absolute(packing.folder()).file_name().unwrap_or_default().to_owned();
        name.push(format!(".{}", packing.format().extension()));
        name
    };
    if !output.is_standard_output() {
        earlier::leave_out(&packing, &output.file(default_name));
    }
    let path = output.write(sources, default_name, |out| packing.pack(out))?;
    leftovers::packed(packing.folder(), sources).inspect(&warn);
    Ok(path)
}
