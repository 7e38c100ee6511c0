//! The types through which format handlers and operations talk to each other, so that neither has to name the other.

mod companion;
mod console_export;
mod delivery;
mod encode;
pub(crate) mod extensions;
mod font;
mod format;
mod graphics;
mod handler;
mod import;
mod input;
mod magic;
mod member;
mod notes;
mod options;
mod origin;
mod output;
mod parts;
pub(crate) mod pictures;
mod registry;
mod report;
mod target;
mod workspace;
mod wrapper;

pub(crate) use companion::{CompanionChoice, Offer, folder_likeness, name_likeness};
pub use console_export::export_warning;
pub(crate) use console_export::{CONSOLE_EXPORT, is_console_export};
pub use delivery::Event;
pub(crate) use delivery::{Content, Delivery, Place, Provenance, Recipient, Run, RunState, WriteNth};
pub(crate) use encode::{LOUDNESS_RANGE, MIX_RATE, Material, Sharing, animation, note, recoding, sound, video};
pub use format::Format;
pub(crate) use format::{FormatEntry, Kind, Probe};
pub use graphics::Doubt;
pub(crate) use graphics::{
    Catalogue, CatalogueEntry, Graphic, GraphicFormat, Paired, PairingEntry, Pairings, Profile, RecentCatalogues, Role,
    Site, setting_of,
};
pub(crate) use handler::{Handler, Make, Play, SetValues, Update};
pub(crate) use import::{Changed, ChangedFile, Import, NewContent, NewFiles};
pub use import::{ImportOptions, RecordingOptions};
pub(crate) use input::{EarlierResultTest, Location, OUTPUT_FOLDER, Siblings, common_folder, number_in};
pub use input::{Found, Input, Inputs};
pub(crate) use magic::{ORDINARY_PICTURE, extension_by_magic, is_zip_like, ordinary_picture_extension};
pub(crate) use member::{Member, RecentMembers};
pub use notes::{Colours, Finish, Look};
pub(crate) use notes::{Drawn, FrameMaker, aseprite, at_rate, is_about, pointing_to_repair};
pub use options::{Companions, SoundOptions};
pub(crate) use options::{Conversion, GraphicsOptions, NoteOptions, ResultOptions, TextureOptions};
pub(crate) use origin::{Origin, Part};
pub use output::Output;
pub(crate) use output::Writer;
pub(crate) use parts::{Compression, MemberFile, Packing, STORED_FOLDER, Unpacking, manifest, packed_in_memory};
pub use parts::{PackOptions, UnpackOptions};
pub(crate) use pictures::{NoteInLayers, PictureSource, Reel, Sampler, Still, Window};
pub(crate) use registry::{Foreign, Identity, Recognises, Registry};
pub(crate) use report::ReportJson;
pub use report::{CheckOptions, Description, Report};
pub use target::Target;
pub(crate) use target::Targets;
pub use workspace::Workspace;
pub(crate) use wrapper::Wrapper;
