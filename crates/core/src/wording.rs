//! Messages whose references to settings and operations are data, so that each interface can word them for its users.
//!
//! ```
//! use parapara_core::wording::{Setting, Vocabulary};
//! use parapara_core::{Error, phrase};
//!
//! struct Buttons;
//!
//! impl Vocabulary for Buttons {
//!     fn setting(&self, setting: Setting) -> String {
//!         format!("the {} button", setting.name())
//!     }
//! }
//!
//! let error = Error::request("a.mp4 exists").advising(phrase!("use {} to replace it", Setting::Force));
//! assert_eq!(error.worded(&Buttons), "a.mp4 exists; use the force button to replace it");
//! assert_eq!(error.to_string(), "a.mp4 exists; use `force` to replace it");
//! ```

use std::fmt;

/// Declares an enum whose variants each have a name.
macro_rules! named {
    ($(#[$attribute:meta])* $kind:ident { $($variant:ident $name:literal,)* }) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "the manual describes each under its name")]
        pub enum $kind {
            $($variant,)*
        }

        impl $kind {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its name, in lower case.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

named! {
    /// Something that a user can choose: a flag of the program, a control of a page, or a field of some options.
    Setting {
        Animation "animation",
        Append "append",
        Audio "audio",
        Author "author",
        Bank "bank",
        Base "base",
        Bpp "bpp",
        Canvas "canvas",
        Cell "cell",
        Cells "cells",
        Codec "codec",
        Colours "colours",
        Console "console",
        Crop "crop",
        Delete "delete",
        Dither "dither",
        Effect "effect",
        Effects "effects",
        Exact "exact",
        Fade "fade",
        FilesFrom "files_from",
        Folder "folder",
        Force "force",
        Fps "fps",
        Frames "frames",
        From "from",
        Height "height",
        Id "id",
        Insert "insert",
        Interpolate "interpolate",
        Into "into",
        Join "join",
        Key "key",
        Layer "layer",
        LoopPoints "loop_points",
        Loops "loops",
        Loudness "loudness",
        MergeSimilar "merge_similar",
        MinSeconds "min_seconds",
        Name "name",
        Nearest "nearest",
        NoAudio "no_audio",
        NoTags "no_tags",
        Opaque "opaque",
        Output "output",
        Palette "palette",
        ParentAuthor "parent_author",
        ParentId "parent_id",
        Parts "parts",
        RawSound "raw_sound",
        RemoveTrack "remove_track",
        Reverse "reverse",
        RootId "root_id",
        Salvage "salvage",
        Scale "scale",
        Seconds "seconds",
        Sequence "sequence",
        Set "set",
        Share "share",
        Sheet "sheet",
        ShowLayer "show_layer",
        Since "since",
        Sort "sort",
        Split "split",
        StartedBy "started_by",
        Stems "stems",
        Sticker "sticker",
        Thumbnail "thumbnail",
        ThumbnailFrame "thumbnail_frame",
        Tidy "tidy",
        Tiles "tiles",
        To "to",
        Track "track",
        Tracks "tracks",
        Trigger "trigger",
        Trim "trim",
        Until "until",
        Wave "wave",
        Waves "waves",
        Width "width",
        // Later additions come last, so that the released ones keep their numbers.
        FirstTile "first_tile",
        Pairings "pairings",
        PaletteAt "palette_at",
        PaletteRow "palette_row",
        AddColours "add_colours",
        EveryUse "every_use",
        Gain "gain",
        InPlace "in_place",
        Offset "offset",
        Animations "animations",
        DropEscapes "drop_escapes",
        Font "font",
        FontSize "font_size",
        Multicells "multicells",
        Original "original",
        Redraw "redraw",
        Text "text",
        Texture "texture",
        TextureFormat "texture_format",
        TexturePalette "texture_palette",
        AutoFit "auto_fit",
        Brightness "brightness",
        Contrast "contrast",
        Drawing "drawing",
        Duration "duration",
        LoopToAudio "loop_to_audio",
        NoDrawing "no_drawing",
        Paper "paper",
        Start "start",
        Volume "volume",
    }
}

named! {
    /// Something that a user can do, such as a command of the program.
    Operation {
        CardAdd "card add",
        CardReindex "card reindex",
        Check "check",
        Convert "convert",
        Create "create",
        Decompress "decompress",
        Edit "edit",
        Import "import",
        Info "info",
        Pack "pack",
        Recover "recover",
        Repair "repair",
        Unpack "unpack",
        // Later additions come last, so that the released ones keep their numbers.
        PatchApply "patch apply",
        PatchMake "patch make",
    }
}

impl Operation {
    /// This operation with some of its own settings.
    pub fn with(self, arguments: impl Into<Phrase>) -> Phrase {
        Phrase(vec![Piece::Operation(self, Some(arguments.into()))])
    }
}

/// How one interface refers to settings and operations. The defaults are those of [`Display`](fmt::Display).
pub trait Vocabulary {
    /// Whether the user can choose `setting` here. A hint that names one which is not offered is left out.
    fn offers(&self, _setting: Setting) -> bool {
        true
    }

    /// Whether the user can do `operation` here. A hint that names one which is not offered is left out.
    fn offers_operation(&self, _operation: Operation) -> bool {
        true
    }

    /// The words for a setting.
    fn setting(&self, setting: Setting) -> String {
        format!("`{}`", setting.name())
    }

    /// The words for an operation. Its `arguments` have been worded already.
    fn operation(&self, operation: Operation, arguments: Option<&str>) -> String {
        let arguments = arguments.map(|arguments| format!(" with {arguments}")).unwrap_or_default();
        format!("`parapara {}`{arguments}", operation.name())
    }
}

pub(crate) struct DefaultVocabulary;

impl Vocabulary for DefaultVocabulary {}

/// Text that may refer to settings and operations. Any string is one, and [`phrase!`](crate::phrase) makes the rest.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Phrase(Vec<Piece>);

#[derive(Clone, PartialEq, Eq)]
enum Piece {
    Text(String),
    Setting(Setting),
    Operation(Operation, Option<Phrase>),
}

impl Phrase {
    /// `template` with one of `parts` in place of each `{}`. The template is fixed text, so that a file's name can
    /// never be taken for a placeholder.
    pub fn new(template: &'static str, parts: impl IntoIterator<Item = Self>) -> Self {
        let (mut parts, mut pieces) = (parts.into_iter(), Vec::new());
        for text in template.split("{}") {
            pieces.push(Piece::Text(text.into()));
            pieces.extend(parts.next().into_iter().flat_map(|part| part.0));
        }
        Self(pieces)
    }

    /// The settings that it asks for. Those that belong to another operation do not count.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.0.iter().filter_map(|piece| if let Piece::Setting(setting) = piece { Some(*setting) } else { None })
    }

    /// Whether the user of an interface can do all that it asks for.
    pub(crate) fn is_offered(&self, vocabulary: &dyn Vocabulary) -> bool {
        self.0.iter().all(|piece| match piece {
            Piece::Text(_) => true,
            Piece::Setting(setting) => vocabulary.offers(*setting),
            Piece::Operation(operation, _) => vocabulary.offers_operation(*operation),
        })
    }

    /// Its text in the words of one interface.
    pub fn worded(&self, vocabulary: &dyn Vocabulary) -> String {
        let word = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Setting(setting) => vocabulary.setting(*setting),
            Piece::Operation(operation, arguments) => {
                let arguments = arguments.as_ref().map(|arguments| arguments.worded(vocabulary));
                vocabulary.operation(*operation, arguments.as_deref())
            }
        };
        self.0.iter().map(word).collect()
    }
}

impl<T: Into<String>> From<T> for Phrase {
    fn from(text: T) -> Self {
        Self(vec![Piece::Text(text.into())])
    }
}

impl From<Setting> for Phrase {
    fn from(setting: Setting) -> Self {
        Self(vec![Piece::Setting(setting)])
    }
}

impl From<Operation> for Phrase {
    fn from(operation: Operation) -> Self {
        Self(vec![Piece::Operation(operation, None)])
    }
}

impl FromIterator<Phrase> for Phrase {
    fn from_iter<I: IntoIterator<Item = Phrase>>(parts: I) -> Self {
        Self(parts.into_iter().flat_map(|part| part.0).collect())
    }
}

impl fmt::Debug for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_string(), f)
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(&DefaultVocabulary))
    }
}

/// Makes a [`Phrase`](crate::wording::Phrase) of a template and, for each `{}`, a setting, an operation, a string or
/// another phrase.
#[macro_export]
macro_rules! phrase {
    ($template:literal, $($part:expr),+ $(,)?) => {{
        // The compiler checks that there is one part for each placeholder.
        let _ = format_args!($template, $({ stringify!($part) }),+);
        $crate::wording::Phrase::new($template, [$($crate::wording::Phrase::from($part)),+])
    }};
}
