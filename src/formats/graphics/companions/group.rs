//! Gathers the graphics files that are paired together: those of one folder, and of the folders that complete it.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use parapara_core::limits;
use parapara_nitro::graphics::pairing::{self, File, columns_of_cells};

use super::{names, open_graphic};
use crate::model::{Catalogue, CatalogueEntry, Companions, Graphic, Input, Profile, Role, Siblings};
use crate::storage::locked;

/// How many folders on each side are searched for namesakes, and how many archives for a part that is missing.
const NEARBY_FOLDERS: usize = 8;
const NEARBY_ARCHIVES: usize = 2;
/// On disk, the folders nearby may have nothing to do with the game. So many namesakes show that one does.
const MIN_NAMESAKES: usize = 3;

/// The graphics files of one folder, with their names.
struct Folder {
    siblings: Arc<Siblings>,
    files: Vec<(OsString, File)>,
}

/// Reads files, and counts what they take against the limit for one group.
#[derive(Default)]
struct Reader {
    bytes: u64,
}

impl Reader {
    fn file(&mut self, position: usize, input: &Input) -> Option<(OsString, File)> {
        let (mut graphic, name) =
            (open_graphic(input, &Companions::default()).ok()?.0, input.location.as_ref()?.name.clone());
        let profile = Profile::of(&graphic, input.format().is_headerless());
        self.bytes += input.blob.size();
        if self.bytes > limits::JUDGED_BYTES.most {
            match &mut graphic {
                Graphic::Tiles(tiles) => tiles.pixels = Vec::new(),
                Graphic::Screen(screen) => screen.entries = Vec::new(),
                Graphic::Cells(bank) => bank.cells = Vec::new(),
                Graphic::Palette(palette) => palette.colours.truncate(256),
                Graphic::Animations(_) => {}
            }
        }
        if let Graphic::Animations(bank) = &mut graphic {
            // Its profile says all that counts.
            bank.animations = Vec::new();
        }
        let file = File { folder: 0, position, name: names::name_of(input.workspace.formats, &name), profile, graphic };
        Some((name, file))
    }

    fn folder(&mut self, siblings: &Arc<Siblings>) -> Folder {
        let files = siblings.each().enumerate().filter_map(|(position, input)| self.file(position, &input?)).collect();
        Folder { siblings: siblings.clone(), files }
    }

    /// The files of `siblings` that are called like one in `own`, and have a `lacking` role.
    fn namesakes(&mut self, siblings: Arc<Siblings>, own: &HashSet<&str>, lacking: &[Role]) -> Option<Folder> {
        let is_namesake = |name: &OsString| own.contains(&*names::name_of(siblings.workspace.formats, name).key);
        let named = siblings.names().into_iter().enumerate().filter(|(_, name)| is_namesake(name));
        let mut files: Vec<_> =
            named.filter_map(|(position, name)| self.file(position, &siblings.location(&name).open()?)).collect();
        let count = files.len();
        files.retain(|(_, file)| lacking.contains(&file.role()));
        let is_related = !siblings.is_on_disk()
            || (files.len() == count && count >= MIN_NAMESAKES)
            || siblings.path().file_name().is_some_and(names::tells_a_role);
        is_related.then_some(Folder { siblings, files })
    }

    /// All of `siblings`, if it has only `lacking` roles. An archive of palettes alone must be for one nearby.
    fn complement(&mut self, siblings: Arc<Siblings>, lacking: &[Role]) -> Option<Folder> {
        let files = siblings.each().enumerate().filter_map(|(position, input)| self.file(position, &input?));
        let files: Vec<_> =
            files.map(|file| lacking.contains(&file.1.role()).then_some(file)).collect::<Option<_>>()?;
        (files.len() >= MIN_NAMESAKES).then_some(Folder { siblings, files })
    }
}

/// The roles without which the files of `folders` give no finished picture.
fn lacking_roles(folders: &[Folder]) -> Vec<Role> {
    let has = |role: Role| folders.iter().flat_map(|folder| &folder.files).any(|(_, file)| file.role() == role);
    let has_layouts = has(Role::Screen) || has(Role::Cells);
    let needed = [
        (Role::Palette, has(Role::Tiles) || has_layouts),
        (Role::Tiles, has_layouts),
        (Role::Cells, has(Role::Animations)),
    ];
    let mut lacking: Vec<_> =
        needed.into_iter().filter(|&(role, is_needed)| is_needed && !has(role)).map(|(role, _)| role).collect();
    // Where the palettes lie apart from the tiles, the screens and cells may too.
    if !lacking.is_empty() && !has_layouts {
        lacking.extend([Role::Screen, Role::Cells, Role::Animations]);
    }
    lacking
}

/// `own` and its related folders, in the order of their paths. Each of a pair of folders then pairs the same way.
fn gather(own: &Arc<Siblings>) -> Vec<Folder> {
    let mut reader = Reader::default();
    let mut folders = vec![reader.folder(own)];
    let renamed = own.renamed(|name| [names::for_other_formats(name), names::for_other_languages(name)].concat());
    folders.extend(renamed.iter().map(|siblings| reader.folder(siblings)).filter(|folder| !folder.files.is_empty()));
    let lacking = lacking_roles(&folders);
    if !lacking.is_empty() {
        let is_new = |other: &Arc<Siblings>| folders.iter().all(|folder| folder.siblings.path() != other.path());
        let own_names = || folders[0].files.iter().map(|(_, file)| &file.name);
        let found: Vec<_> = if own_names().all(|name| name.is_number()) {
            let nearby = own.nearby_archives(NEARBY_ARCHIVES).into_iter().chain(own.nearby_folders(NEARBY_ARCHIVES));
            nearby.filter(is_new).filter_map(|other| reader.complement(other, &lacking)).collect()
        } else {
            let keys = own_names().map(|name| &*name.key).collect();
            let nearby = own.nearby_folders(NEARBY_FOLDERS).into_iter().chain(own.nearby_archives(NEARBY_ARCHIVES));
            nearby.filter(is_new).filter_map(|other| reader.namesakes(other, &keys, &lacking)).collect()
        };
        folders.extend(found.into_iter().filter(|folder| !folder.files.is_empty()));
    }
    folders.sort_by_cached_key(|folder| own.workspace.files.absolute(&folder.siblings.path()));
    folders
}

/// The files that are paired with those of `own`, and for each its folder and its name.
pub(super) fn files_with(own: &Arc<Siblings>) -> (Vec<File>, Vec<(Arc<Siblings>, OsString)>) {
    let numbered = |(folder, Folder { siblings, files }): (usize, Folder)| {
        files.into_iter().map(move |(name, file)| (File { folder, ..file }, (siblings.clone(), name)))
    };
    gather(own).into_iter().enumerate().flat_map(numbered).unzip()
}

fn make_catalogue(own: &Arc<Siblings>) -> Catalogue {
    let (files, places) = files_with(own);
    let mut related: Option<(Arc<Siblings>, Arc<Path>)> = None;
    let mut entries = Vec::new();
    for (((siblings, name), file), pairing) in places.into_iter().zip(&files).zip(pairing::pair(&files)) {
        let columns = if let Graphic::Cells(bank) = &file.graphic { columns_of_cells(bank) } else { None };
        let folder = (!Arc::ptr_eq(&siblings, own)).then(|| {
            related.take_if(|(known, _)| !Arc::ptr_eq(known, &siblings));
            let (_, path) = related.get_or_insert_with(|| {
                own.remember(&siblings);
                (siblings.clone(), siblings.path().into())
            });
            path.clone()
        });
        entries.push(CatalogueEntry { folder, name, role: file.role(), pairing, columns });
    }
    let named = entries.iter().enumerate().filter(|(_, entry)| entry.folder.is_none());
    Catalogue { by_name: named.map(|(at, entry)| (entry.name.clone(), at)).collect(), entries, versions: Vec::new() }
}

/// The catalogue of a folder, which is made on the first call. A workspace that keeps catalogues may have it already.
pub(super) fn catalogue_of(own: &Arc<Siblings>) -> &Arc<Catalogue> {
    own.catalogue.get_or_init(|| {
        let workspace = &own.workspace;
        let Some(recent) = &workspace.catalogues else { return Arc::new(make_catalogue(own)) };
        let slot = recent.entry(own.path());
        let mut kept = locked(slot.get_or_init(Default::default));
        let is_current =
            |known: &Arc<Catalogue>| known.versions.iter().all(|(path, hash)| workspace.fingerprint_of(path) == *hash);
        let catalogue = kept.take().filter(is_current).unwrap_or_else(|| {
            let own_version = (own.path(), workspace.fingerprint_of(&own.path()));
            let mut catalogue = make_catalogue(own);
            let related: HashSet<_> =
                catalogue.entries.iter().filter_map(|entry| Some(entry.folder.as_ref()?.to_path_buf())).collect();
            catalogue.versions = related
                .into_iter()
                .map(|path| (path.clone(), workspace.fingerprint_of(&path)))
                .chain([own_version])
                .collect();
            Arc::new(catalogue)
        });
        kept.insert(catalogue).clone()
    })
}
