//! Lists of paths, as `find`, a shell or an editor wrote them.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, limits, phrase};

use crate::storage::Folder;
use crate::text::{encoding, path_from_bytes};

/// The paths of a list, read as they are needed.
pub(super) struct PathList {
    reader: BufReader<Box<dyn Read + Send>>,
    /// The bytes that end an entry.
    separators: &'static [u8],
    ended: bool,
    files: Arc<dyn Folder>,
}

impl PathList {
    /// Opens the list at `path`. `-` is standard input.
    pub fn open(files: &Arc<dyn Folder>, path: &Path) -> Result<Self> {
        let mut decoded = encoding::decoding(files.stream(path)?)?;
        let mut start = Vec::new();
        decoded.by_ref().take(4096).read_to_end(&mut start)?;
        // A binary file is refused, because any bytes can be read as paths, and one of those paths would be `/`.
        let is_binary = |pair: &[u8]| pair == [0, 0] || (pair[0] < b' ' && !b"\0\t\r\n".contains(&pair[0]));
        if start.windows(2).any(is_binary) {
            return Err(Error::request("not a list of paths, but a binary file")
                .advising(phrase!("name it without {}", Setting::FilesFrom)));
        }
        // A list with zero bytes comes from `find -print0` or the like, where a line end may be part of a name.
        let separators: &[u8] = if start.contains(&0) { b"\0" } else { b"\r\n" };
        let reader = BufReader::new(Box::new(io::Cursor::new(start).chain(decoded)) as _);
        Ok(Self { reader, separators, ended: false, files: files.clone() })
    }

    fn read_entry(&mut self) -> Result<Vec<u8>> {
        let mut entry = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            let end = buffer.iter().position(|byte| self.separators.contains(byte));
            let used = end.map_or(buffer.len(), |end| end + 1);
            entry.extend(&buffer[..end.unwrap_or(used)]);
            self.reader.consume(used);
            self.ended = used == 0;
            limits::LISTED_PATH_BYTES.check(entry.len() as u64)?;
            if self.ended || end.is_some() {
                return Ok(entry);
            }
        }
    }
}

impl Iterator for PathList {
    type Item = Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            match self.read_entry() {
                Ok(entry) if entry.trim_ascii().is_empty() => {}
                Ok(entry) => return Some(Ok(path_of(&*self.files, &entry))),
                Err(error) => {
                    self.ended = true;
                    return Some(Err(error));
                }
            }
        }
        None
    }
}

/// The path that one entry names. Spaces and quotes around it, which editors and Windows add, are removed, unless a
/// file really has that name.
fn path_of(files: &dyn Folder, entry: &[u8]) -> PathBuf {
    let trimmed = entry.trim_ascii();
    let bare = trimmed.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(trimmed);
    // In a list, `-` is a file's name.
    let from_bytes = |name: &[u8]| path_from_bytes(if name == b"-" { b"./-" } else { name });
    let exact = from_bytes(entry);
    if bare == entry || files.exists(&exact) { exact } else { from_bytes(bare) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::storage::Memory;

    fn read(bytes: Vec<u8>) -> Vec<PathBuf> {
        let memory = Memory::default();
        memory.insert("list".as_ref(), bytes.into());
        PathList::open(&(Arc::new(memory) as _), "list".as_ref()).unwrap().map(Result::unwrap).collect()
    }

    #[test]
    fn every_ordinary_way_of_saving_gives_the_same_paths() {
        let utf16 = "\u{FEFF}a b.ppm\r\nうご.ppm\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let texts = [
            "a b.ppm\nうご.ppm",
            "\u{FEFF}\"a b.ppm\"\r\n\r\nうご.ppm \r\n",
            "a b.ppm\0うご.ppm\0",
            "a b.ppm\rうご.ppm",
        ];
        for bytes in texts.map(Vec::from).into_iter().chain([utf16]) {
            assert_eq!(read(bytes), ["a b.ppm", "うご.ppm"].map(PathBuf::from));
        }
    }

    #[test]
    fn short_names_between_zeros_are_no_utf16() {
        assert_eq!(read(b"abc\0d\0e\0".to_vec()), ["abc", "d", "e"].map(PathBuf::from));
    }

    #[test]
    fn a_line_end_is_part_of_a_name_between_zeros() {
        assert_eq!(read(b"a\nb\0".to_vec()), [PathBuf::from("a\nb")]);
    }
}
