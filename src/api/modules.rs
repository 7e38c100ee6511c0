//! A module for each family of commands, with its types and with its operations on the disk.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};

use crate::model::{Input, Inputs, Output, Workspace};

/// The notes on an SD card or in a save: what is there, and putting more where a console finds them.
///
/// [`catalogue`](card::catalogue) reads folders, saves and images. The other functions work on folders, and give a
/// [`Plan`](card::Plan) that changes nothing until it is applied. None of this was tried on a console.
pub mod card {
    use super::*;
    pub use crate::model::export_warning;
    pub use crate::ops::card::{
        AddOptions, Catalogue, Condition, Family, Filter, Person, Plan, Record, Relative, SortKey, Step, Template,
    };
    use parapara_flipnote::card::Sticker;

    /// [`Workspace::catalogue`] on the disk.
    pub fn catalogue(inputs: &Inputs, filter: &Filter) -> Catalogue {
        Workspace::on_disk().catalogue(inputs, filter)
    }

    /// [`Workspace::verified_catalogue`] on the disk.
    pub fn verified_catalogue(inputs: &Inputs, filter: &Filter) -> Catalogue {
        Workspace::on_disk().verified_catalogue(inputs, filter)
    }

    /// [`Workspace::add_notes`] on the disk.
    pub fn add(path: &Path, notes: &Inputs, options: &AddOptions) -> Result<Plan> {
        Workspace::on_disk().add_notes(path, notes, options)
    }

    /// [`Workspace::reindex`] on the disk.
    pub fn reindex(folder: &Path) -> Result<Plan> {
        Workspace::on_disk().reindex(folder)
    }

    /// [`Workspace::set_stickers`] on the disk.
    pub fn set_stickers(notes: &[Record], set: &[Sticker], clear: &[Sticker]) -> Result<Plan> {
        Workspace::on_disk().set_stickers(notes, set, clear)
    }
}

/// Compressing and decompressing single files.
pub mod compress {
    use super::*;
    pub use crate::ops::compress::Options;
    use parapara_nitro::compression::Codec;

    /// [`Workspace::compress`] on the disk.
    pub fn compress(path: &Path, codec: Codec, output: &Output, options: &Options) -> Result<PathBuf> {
        Workspace::on_disk().compress(path, codec, output, options)
    }

    /// [`Workspace::decompress`] on the disk.
    pub fn decompress(path: &Path, codec: Option<Codec>, output: &Output) -> Result<PathBuf> {
        Workspace::on_disk().decompress(path, codec, output)
    }
}

/// Turns files, or whole folders of them, into everyday formats.
pub mod convert {
    use super::*;
    pub use crate::model::{Companions, Doubt, Event, SoundOptions, Target};
    pub use crate::ops::convert::{Only, Options, Summary};

    /// [`Workspace::convert`] on the disk.
    pub fn run(
        inputs: &Inputs,
        output: &Output,
        options: &Options,
        report: impl Fn(Event<'_>) + Sync,
    ) -> Result<Summary> {
        Workspace::on_disk().convert(inputs, output, options, report)
    }

    /// [`Workspace::convert_to_bytes`] on the disk, which is used only for FFmpeg and for files that
    /// `options` name.
    pub fn to_bytes(input: &Input, options: &Options, warn: impl Fn(&Error) + Sync) -> Result<Vec<u8>> {
        Workspace::on_disk().convert_to_bytes(input, options, warn)
    }
}

/// Everyday files turned into the DS's, or put back into the ones that they came from. `docs/import.md` has the rules.
pub mod import {
    use super::*;
    pub use crate::model::{ImportOptions as Options, RecordingOptions};
    pub use crate::ops::import::Imported;
    pub use parapara_nitro::textures::TexelFormat;

    /// [`Workspace::import`] on the disk.
    pub fn run(
        inputs: &[PathBuf],
        output: &Output,
        options: &Options,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Imported> {
        Workspace::on_disk().import(inputs, output, options, warn)
    }
}

/// What a file is, and what is wrong with it.
pub mod inspect {
    pub use crate::model::{CheckOptions, Description, Report};
    pub use crate::ops::inspect::{check, describe};
}

/// Making and changing Flipnotes.
pub mod notes {
    use super::*;
    pub use crate::model::{Colours, Finish, Look};
    pub use crate::ops::notes::{
        Authorship, CreateOptions, Created, EditOptions, Music, RepairOptions, Repaired, Settings, parse_date,
    };
    pub use parapara_flipnote::Ink;
    use parapara_flipnote::{PrivateKey, PublicKey};

    /// [`Workspace::create`] on the disk.
    ///
    #[cfg_attr(feature = "pictures", doc = "```")]
    #[cfg_attr(not(feature = "pictures"), doc = "```no_run")]
    /// use parapara::{Output, notes};
    /// # use parapara::{core::Picture, media::png};
    /// # let folder = tempfile::tempdir()?;
    /// # let (drawing, note) = (folder.path().join("drawing.png"), folder.path().join("note.ppm"));
    /// # let white = Picture { width: 1, height: 1, pixels: vec![0], palette: vec![[255; 4]] };
    /// # png::write(std::fs::File::create(&drawing)?, &white, 8)?;
    ///
    /// let mut options = notes::CreateOptions::default();
    /// options.fps = Some(6.0);
    /// let written = notes::create(&[drawing], &Output::at(&note), &options, |warning| eprintln!("{warning}"))?;
    /// assert_eq!(written, [note]);
    /// # Ok::<(), parapara::Error>(())
    /// ```
    pub fn create(
        inputs: &[impl AsRef<Path>],
        output: &Output,
        options: &CreateOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Vec<PathBuf>> {
        Workspace::on_disk().create(inputs, output, options, warn)
    }

    /// [`Workspace::edit`] on the disk.
    pub fn edit(
        input: &Input,
        output: &Output,
        options: &EditOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        Workspace::on_disk().edit(input, output, options, warn)
    }

    /// [`Workspace::repair`] on the disk.
    pub fn repair(input: &Input, output: &Output, options: &RepairOptions, warn: impl Fn(&Error)) -> Result<Repaired> {
        Workspace::on_disk().repair(input, output, options, warn)
    }

    /// [`Workspace::open_damaged`] on the disk.
    pub fn open_damaged(path: &Path) -> Result<Input> {
        Workspace::on_disk().open_damaged(path)
    }

    /// [`Workspace::read_private_key`] on the disk.
    pub fn read_private_key(path: &Path) -> Result<PrivateKey> {
        Workspace::on_disk().read_private_key(path)
    }

    /// [`Workspace::read_public_key`] on the disk.
    pub fn read_public_key(path: &Path) -> Result<PublicKey> {
        Workspace::on_disk().read_public_key(path)
    }
}

/// Patches in the formats xdelta and BPS. `docs/patches.md` describes them.
pub mod patch {
    use super::*;

    /// [`Workspace::make_patch`] on the disk.
    pub fn make(old: &Path, new: &Path, output: &Output, warn: impl Fn(&Error)) -> Result<PathBuf> {
        Workspace::on_disk().make_patch(old, new, output, warn)
    }

    /// [`Workspace::apply_patch`] on the disk.
    pub fn apply(old: &Path, patch: &Path, output: &Output, warn: impl Fn(&Error)) -> Result<PathBuf> {
        Workspace::on_disk().apply_patch(old, patch, output, warn)
    }
}

/// Getting notes back from a card, an image or any dump. `docs/rescue.md` describes how.
pub mod recover {
    use super::*;
    pub use crate::ops::recover::{Event, Finding, Method, State, Summary};

    /// [`Workspace::recover`] on the disk.
    pub fn run(image: &Path, output: &Output, report: impl Fn(Event<'_>)) -> Result<Summary> {
        Workspace::on_disk().recover(image, output, report)
    }
}

/// A file laid out as a folder of editable files with a manifest, and the way back. `docs/unpack.md` has the rules.
pub mod unpacked {
    use super::*;
    pub use crate::model::{PackOptions, UnpackOptions};

    /// [`Workspace::unpack`] on the disk.
    pub fn unpack(
        input: &Input,
        output: &Output,
        options: &UnpackOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        Workspace::on_disk().unpack(input, output, options, warn)
    }

    /// [`Workspace::pack`] on the disk.
    pub fn pack(
        folder: &Path,
        output: &Output,
        options: &PackOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        Workspace::on_disk().pack(folder, output, options, warn)
    }

    /// [`Workspace::replace`] on the disk.
    pub fn replace(
        container: &Input,
        member: &Path,
        replacement: &Path,
        output: &Output,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        Workspace::on_disk().replace(container, member, replacement, output, warn)
    }
}

/// Looking at files in a browser: the page's API, a local server for it, and a static site. `docs/viewer.md` describes
/// them.
#[cfg(feature = "viewer")]
pub mod viewer {
    use super::*;
    #[cfg(any(unix, windows))]
    pub use crate::native::Server;
    use crate::ops::card::Filter;
    pub use crate::service::{Gallery, Reply, Request, Service};

    /// [`Workspace::gallery`] on the disk.
    pub fn gallery(path: &Path, filter: &Filter, output: &Output, progress: impl Fn(usize) + Sync) -> Result<Gallery> {
        Workspace::on_disk().gallery(path, filter, output, progress)
    }

    #[cfg(any(unix, windows))]
    impl Server {
        /// Serves `path` on `port` of the loopback address, or with 0 on any free one.
        pub fn bind(path: &Path, port: u16) -> Result<Self> {
            Self::serving(&Workspace::on_disk(), path, port)
        }

        /// Serves only what is dropped on the page, on any free port.
        #[doc(hidden)]
        pub fn bind_empty() -> Result<Self> {
            Self::serving_nothing(&Workspace::on_disk())
        }
    }
}

/// The page's engine inside a browser, for `bindings/wasm`. It may change in any release.
#[cfg(feature = "worker")]
pub mod worker {
    pub use crate::service::{Clock, Listener, PageFile, Request, Worker, Zip};
}
