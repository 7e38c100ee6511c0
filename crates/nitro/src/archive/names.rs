//! The table of file and folder names that NARCs and ROMs share.

use parapara_core::{Error, Reader, Result, limits};

const ROOT_ID: usize = 0xF000;
const MAX_FOLDERS: usize = 0x1000;
const ENTRY: usize = 8;
const IS_FOLDER: u8 = 0x80;

/// The names of an archive. They are bytes in no stated encoding, and may be anything: `..`, slashes, repeats.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NameTable {
    /// Never empty. No folder is listed twice, and no file named twice.
    folders: Vec<Folder>,
}

/// One folder of a [`NameTable`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Folder {
    /// The id of its first file. The others follow.
    pub first_file: usize,
    /// Its files and folders, in stored order.
    pub items: Vec<Item>,
}

/// A file or a folder inside a [`Folder`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Item {
    /// From 1 to 127 bytes.
    pub name: Vec<u8>,
    /// For a folder, its index in the table.
    pub folder: Option<usize>,
}

impl Folder {
    /// The id and name of each of its files.
    pub fn files(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (self.first_file..).zip(self.items.iter().filter(|item| item.folder.is_none()).map(|item| &item.name[..]))
    }

    /// The index and name of each of its folders.
    pub fn folders(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.items.iter().filter_map(|item| Some((item.folder?, &item.name[..])))
    }
}

/// The table of an archive without names.
impl Default for NameTable {
    fn default() -> Self {
        Self { folders: vec![Folder::default()] }
    }
}

impl NameTable {
    /// The table of `folders`, the root first, for an archive of `count` files.
    pub fn new(folders: Vec<Folder>, count: usize) -> Result<Self> {
        if folders.is_empty() {
            return Ok(Self::default());
        }
        Self::parse(&Self { folders }.to_bytes()?, 0, count)
    }

    /// Reads the table of an archive with `count` files. Errors count offsets as if it lay at `base`.
    pub(super) fn parse(table: &[u8], base: usize, count: usize) -> Result<Self> {
        Self::walk(table, count).map_err(|error| match error.field() {
            Some((field, offset)) => error.clone().at_u64(field, base as u64 + offset),
            None => error,
        })
    }

    fn walk(table: &[u8], count: usize) -> Result<Self> {
        let total = usize::from(Reader::at(table, 6).u16("folder count")?);
        let most = MAX_FOLDERS.min(table.len() / ENTRY);
        if !(1..=most).contains(&total) {
            let error = Error::malformed("no table can have that many").at("folder count", 6);
            return Err(error.expected(format_args!("1 to {most}"), total));
        }
        let mut folders = vec![Folder::default(); total];
        let (mut reached, mut named) = (vec![false; total], vec![false; count]);
        reached[0] = true;
        let mut waiting = vec![(0, 0)];
        while let Some((index, depth)) = waiting.pop() {
            limits::FOLDER_DEPTH.check(depth)?;
            let mut entry = Reader::at(table, index * ENTRY);
            let mut list = Reader::at(table, entry.size("list offset")?);
            let mut id = usize::from(entry.u16("first file")?);
            folders[index].first_file = id;
            // Some writers leave out the end mark of the last list.
            while list.position() != table.len() {
                let (offset, lead) = (list.position(), list.u8("name length")?);
                if lead == 0 {
                    break;
                }
                let wrong = |problem: String| Err(Error::malformed(problem).at("name", offset));
                let name = list.bytes(usize::from(lead & !IS_FOLDER), "name")?.to_vec();
                let folder = (lead & IS_FOLDER != 0).then(|| list.u16("folder id")).transpose()?;
                let folder = folder.map(|id| usize::from(id).wrapping_sub(ROOT_ID));
                match folder.map_or(named.get_mut(id), |child| reached.get_mut(child)) {
                    Some(seen @ false) => *seen = true,
                    Some(_) if folder.is_some() => return wrong("a folder is inside itself, or listed twice".into()),
                    Some(_) => return wrong(format!("file {id} is named twice")),
                    None if folder.is_some() => return wrong(format!("its folder is not among the table's {total}")),
                    None => return wrong(format!("file {id} is named, but there are only {count}")),
                }
                id += usize::from(folder.is_none());
                waiting.extend(folder.map(|child| (child, depth + 1)));
                folders[index].items.push(Item { name, folder });
            }
        }
        Ok(Self { folders })
    }

    pub(super) fn to_bytes(&self) -> Result<Vec<u8>> {
        let total = self.folders.len();
        if total > MAX_FOLDERS {
            return Err(Error::over_limit("too many folders").expected(format_args!("at most {MAX_FOLDERS}"), total));
        }
        let (mut parents, mut lists, mut offsets) = (vec![ROOT_ID; total], Vec::new(), Vec::new());
        for (index, folder) in self.folders.iter().enumerate() {
            offsets.push((total * ENTRY + lists.len()) as u32);
            for Item { name, folder } in &folder.items {
                check_length(name, folder.is_some())?;
                lists.push(name.len() as u8 | folder.map_or(0, |_| IS_FOLDER));
                lists.extend(name);
                if let Some(child) = *folder {
                    *parents.get_mut(child).ok_or_else(|| no_folder(child))? = ROOT_ID + index;
                    lists.extend(((ROOT_ID + child) as u16).to_le_bytes());
                }
            }
            lists.push(0);
        }
        parents[0] = total;
        let mut table = Vec::new();
        for ((folder, offset), parent) in self.folders.iter().zip(offsets).zip(parents) {
            let first = u16::try_from(folder.first_file).map_err(|_| Error::over_limit("a file id passes 65535"))?;
            table.extend(offset.to_le_bytes());
            table.extend([first, parent as u16].map(u16::to_le_bytes).as_flattened());
        }
        Ok([table, lists].concat())
    }

    /// The folders, the root first.
    pub fn folders(&self) -> &[Folder] {
        &self.folders
    }

    /// Whether nothing has a name.
    pub fn is_empty(&self) -> bool {
        self.folders[0].items.is_empty()
    }

    /// Adds an empty folder to the folder `parent` of an archive with `count` files, and gives its index.
    pub fn add_folder(&mut self, parent: usize, name: &[u8], count: usize) -> Result<usize> {
        check_length(name, true)?;
        let index = self.folders.len();
        let items = &mut self.folders.get_mut(parent).ok_or_else(|| no_folder(parent))?.items;
        items.push(Item { name: name.into(), folder: Some(index) });
        self.folders.push(Folder { first_file: count, items: Vec::new() });
        Ok(index)
    }

    /// Adds a file to the folder `parent` of an archive with `count` files, and gives its id. Later ids rise by one.
    pub fn add_file(&mut self, parent: usize, name: &[u8], count: usize) -> Result<usize> {
        check_length(name, false)?;
        let folder = self.folders.get_mut(parent).ok_or_else(|| no_folder(parent))?;
        let last = folder.items.iter().rposition(|item| item.folder.is_none());
        // A folder without files is free to start where it disturbs no other.
        let first = last.map_or(count, |_| folder.first_file);
        let id = first + folder.files().count();
        folder.items.insert(last.map_or(0, |last| last + 1), Item { name: name.into(), folder: None });
        if id < count {
            self.folders.iter_mut().filter(|other| other.first_file >= id).for_each(|other| other.first_file += 1);
        }
        self.folders[parent].first_file = first;
        Ok(id)
    }

    /// Forgets the file `id`, named or not. Later ids fall by one.
    pub fn remove_file(&mut self, id: usize) {
        self.remove_files(&[id]);
    }

    /// The same for several at once. `ids` are in rising order.
    #[doc(hidden)]
    pub fn remove_files(&mut self, ids: &[usize]) {
        for folder in &mut self.folders {
            let mut own = folder.first_file..;
            folder
                .items
                .retain(|item| item.folder.is_some() || own.next().is_some_and(|id| ids.binary_search(&id).is_err()));
            folder.first_file -= ids.partition_point(|&id| id < folder.first_file);
        }
    }

    /// Removes the folder `index` if it is empty and not the root, and tells whether it did. Later indices fall by one.
    pub fn remove_folder(&mut self, index: usize) -> bool {
        if index == 0 || self.folders.get(index).is_none_or(|folder| !folder.items.is_empty()) {
            return false;
        }
        self.folders.remove(index);
        for folder in &mut self.folders {
            folder.items.retain(|item| item.folder != Some(index));
            let children = folder.items.iter_mut().filter_map(|item| item.folder.as_mut());
            children.filter(|child| **child > index).for_each(|child| *child -= 1);
        }
        true
    }
}

/// A file's empty name would read as the end of its list.
fn check_length(name: &[u8], is_folder: bool) -> Result<()> {
    if name.len() < usize::from(IS_FOLDER) && (is_folder || !name.is_empty()) {
        return Ok(());
    }
    let problem = format!("an archive cannot hold the name {:?}", String::from_utf8_lossy(name));
    Err(Error::request(problem).expected("1 to 127 bytes", name.len()))
}

fn no_folder(index: usize) -> Error {
    Error::request(format!("there is no folder {index}"))
}
