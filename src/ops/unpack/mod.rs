//! A file laid out as a folder of editable files with a manifest, and the way back. `docs/unpack.md` has the rules.

mod earlier;
mod leftovers;
mod rebuild;
mod replace;

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};

use crate::model::{Input, Output, PackOptions, Packing, UnpackOptions, Unpacking, Workspace, Writer, extensions};
use crate::text::drive_name;
pub(crate) use rebuild::rebuild;
pub(crate) use replace::{container_named_by, write_new_version, write_version};

impl Workspace {
    /// Lays `input` out as a folder, by default one with its name, and gives that folder's path. `warn` is called for
    /// each problem that does not stop the work.
    pub fn unpack(
        &self,
        input: &Input,
        output: &Output,
        options: &UnpackOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        if output.is_standard_output() {
            return Err(Error::request("a folder cannot go to standard output"));
        }
        let input = &input.sole_file()?;
        let path = output.path.clone().unwrap_or_else(|| self.default_folder(input));
        let folder = self.destination.folder(&path, None)?;
        Unpacking::new(&*folder, options, &warn).unpack(input).within(input.path().display())?;
        let leftovers = leftovers::record(self, &*folder, &path, input)?;
        folder.commit(Writer::new(self, output, [input.path()]).policy())?;
        leftovers.inspect(warn);
        Ok(path)
    }

    fn default_folder(&self, input: &Input) -> PathBuf {
        let mut name = input.stem.clone().into_os_string();
        if self.files.is_file(name.as_ref()) {
            name.push(".unpacked");
        }
        name.into()
    }

    /// Builds the file that `folder` was unpacked from, with whatever has been edited since, and gives its path. `warn`
    /// is called for each problem that does not stop the work.
    pub fn pack(
        &self,
        folder: &Path,
        output: &Output,
        options: &PackOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        let extension = output.extension();
        let implied = self.formats.all().find(|format| format.has_extension(&extension));
        let options = &PackOptions { format: options.format.or(implied), ..options.clone() };
        let writer = Writer::new(self, output, [folder]);
        let mounted = &self.mounting([folder])?;
        let mut packing = Packing::open(mounted, folder, options, &writer.sources, &warn)?;
        // Compressed data may be of any format, and a game may keep it under that format's name.
        let format = packing.format();
        let is_own = |extension: &str| {
            format.has_extension(extension)
                || extensions::is_in_name(extension, folder)
                || format.handler().codec().is_some()
        };
        extensions::refuse_everyday(self, output, &format!("a {}", format.title()), is_own)?;
        if let Some(codec) = format.handler().compression_for(&extension) {
            packing.compress_if_new(codec.name());
        }
        let default_name = || {
            let folder = self.files.absolute(packing.folder());
            let mut name = folder.file_name().map_or_else(|| drive_name(&folder).into(), ToOwned::to_owned);
            name.push(format!(".{}", format.extension()));
            name
        };
        if !output.is_standard_output() {
            earlier::leave_out(&packing, &writer.path(default_name));
        }
        let path = writer.write(default_name, |out| packing.pack(out))?;
        leftovers::packed(mounted, packing.folder(), &writer.sources).inspect(&warn);
        Ok(path)
    }
}
