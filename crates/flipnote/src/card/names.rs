//! The names of a card's folders and files.

use parapara_core::Result;

use crate::ppm::Filename;
use crate::{Author, ConsoleId, Region};

/// The game code `KGU` in hexadecimal. A letter for the region follows.
const APP_CODE: &str = "4B4755";

/// The folder under `private/ds/app` that the consoles of a region use.
pub fn app_folder(region: Region) -> &'static str {
    match region {
        Region::Japan => "4B47554A",
        Region::Americas => "4B475545",
        Region::Europe => "4B475556",
    }
}

/// Whether a folder of this name is Flipnote Studio's, for any region.
pub fn is_app_folder(name: &str) -> bool {
    name.len() == 8 && name.to_ascii_uppercase().starts_with(APP_CODE) && name.bytes().all(|b| b.is_ascii_hexdigit())
}

/// The region whose consoles use a folder of this name.
pub fn app_region(name: &str) -> Option<Region> {
    let regions = [Region::Japan, Region::Americas, Region::Europe];
    regions.into_iter().find(|&region| app_folder(region).eq_ignore_ascii_case(name))
}

/// What a list's paths start with, for notes in this folder of a card.
pub fn entry_prefix(app_folder: &str) -> String {
    format!("sdmc:/private/ds/app/{}/", app_folder.to_ascii_uppercase())
}

/// What the names of one note and of the GIFs made of it share on any card, if `name` starts like one of them.
pub fn note_key(name: &str) -> Option<String> {
    let key = name.get(1..24)?.to_ascii_uppercase();
    Filename::parse(&format!("0{key}")).ok().map(|_| key)
}

/// What a folder inside Flipnote Studio's own is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FolderKind {
    /// `001` and so on, where the console saves by default.
    Numbered,
    /// One that the user named.
    User,
    /// `YYYYMMDD/NNN`: a copy of the console's memory.
    Backup,
    /// `gif`: exported pictures.
    Gif,
    /// `ugo/NNN`, in the console's save.
    Console,
}

impl FolderKind {
    /// The kind of the folder at `path`, which is seen from Flipnote Studio's folder and written with `/`.
    pub fn of(path: &str) -> Self {
        let is_digits = |name: &str, count| name.len() == count && name.bytes().all(|byte| byte.is_ascii_digit());
        match path.split_once('/') {
            Some((first, _)) if is_digits(first, 8) => Self::Backup,
            Some((first, _)) if first.eq_ignore_ascii_case("ugo") => Self::Console,
            None if is_digits(path, 3) => Self::Numbered,
            _ if path.split('/').next().is_some_and(|first| first.eq_ignore_ascii_case("gif")) => Self::Gif,
            _ => Self::User,
        }
    }

    /// `numbered`, `user`, `backup`, `gif` or `console`.
    pub fn name(self) -> &'static str {
        ["numbered", "user", "backup", "gif", "console"][self as usize]
    }
}

/// The byte of a console's address from which the first character of each name on its card follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NameSeed(u8);

impl From<ConsoleId> for NameSeed {
    fn from(console: ConsoleId) -> Self {
        Self(console.mac_tail()[0])
    }
}

impl NameSeed {
    /// The name on the card, with its extension, of the note whose header holds `filename`.
    pub fn file_name(self, filename: &str) -> Result<String> {
        Ok(Filename::parse(filename)?.on_disk(Some(ConsoleId(u64::from(self.0) << 16))) + ".ppm")
    }

    /// The seeds that best explain the names on a card, given each file's name and its note's current author.
    ///
    /// A few names leave several seeds, and the seed of an author among them then wins. There is none unless one
    /// explains most of the names.
    pub fn infer<'a>(notes: impl IntoIterator<Item = (&'a str, &'a Author)>) -> Vec<Self> {
        const MAX_NOTES: usize = 200;
        // Copies from servers have the header's own first character, which says nothing.
        let is_evidence = |(name, author): &(&str, &Author)| {
            note_key(name).is_some_and(|key| Some(key) == note_key(&author.filename))
                && !name.as_bytes()[..1].eq_ignore_ascii_case(&author.filename.as_bytes()[..1])
        };
        let evidence: Vec<_> = notes.into_iter().filter(is_evidence).take(MAX_NOTES).collect();
        let score = |seed: Self| {
            let fits = |(name, author): &&(&str, &Author)| {
                seed.file_name(&author.filename).is_ok_and(|expected| expected.eq_ignore_ascii_case(name))
            };
            let is_own = |(_, author): &&(&str, &Author)| author.id.parse::<ConsoleId>().map(Self::from) == Ok(seed);
            (evidence.iter().filter(fits).count(), evidence.iter().filter(is_own).count())
        };
        let scores: Vec<_> = (0..=u8::MAX).map(|seed| (Self(seed), score(Self(seed)))).collect();
        let best = scores.iter().map(|&(_, score)| score).max().filter(|(fits, _)| 2 * fits > evidence.len());
        scores.into_iter().filter(|&(_, score)| Some(score) == best).map(|(seed, _)| seed).collect()
    }
}
