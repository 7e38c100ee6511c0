//! A card's or a disk's device as a source of bytes.
//!
//! By others' reports, seeking to the end of a device gives 0 on macOS and fails on Windows, and both read only whole
//! sectors. So the size is found by reading if need be, and every read is of whole sectors.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Mutex, PoisonError};

use parapara_core::{Error, Result, Source, limits};

const SECTOR_SIZES: [u64; 3] = [512, 2048, 4096];
/// Some drivers also want the buffer to start on a multiple of the sector's size.
const ALIGNMENT: usize = 4096;
/// A sector that cannot be read may be past the end, or only bad. To tell which, the sectors at these distances after
/// it are tried: if any can be read, the end has not been reached.
const STEPS_PAST_DAMAGE: [u64; 8] = [0, 1, 8, 64, 1 << 9, 1 << 12, 1 << 15, 1 << 18];

pub(super) struct Device<R> {
    reader: Mutex<R>,
    sector: u64,
    size: u64,
}

impl<R: Read + Seek> Device<R> {
    pub fn new(mut reader: R) -> Result<Self> {
        let stated = reader.seek(SeekFrom::End(0)).unwrap_or(0);
        let mut device = Self { reader: Mutex::new(reader), sector: SECTOR_SIZES[0], size: stated };
        let reads_with = |sector: u64| {
            STEPS_PAST_DAMAGE
                .iter()
                .any(|step| device.read_sectors(step * sector, sector, |read| !read.is_empty()).unwrap_or(false))
        };
        device.sector = SECTOR_SIZES.into_iter().find(|&sector| reads_with(sector)).unwrap_or(SECTOR_SIZES[0]);
        if stated == 0 {
            device.size = device.measure()?;
        }
        Ok(device)
    }

    /// Finds the device's size by reading: doubles a guess until it is past the end, and then bisects.
    fn measure(&self) -> Result<u64> {
        let bytes_in = |sector: u64| self.read_sectors(sector * self.sector, self.sector, <[u8]>::len);
        let is_inside =
            |sector: u64| STEPS_PAST_DAMAGE.iter().any(|step| bytes_in(sector + step).is_ok_and(|read| read > 0));
        if !is_inside(0) {
            // A card reader with no card in it gives its error here.
            return Ok(bytes_in(0).map(|_| 0)?);
        }
        let (mut inside, mut outside) = (0, 1);
        while is_inside(outside) {
            limits::DEVICE_BYTES.check(outside * self.sector)?;
            (inside, outside) = (outside, 2 * outside);
        }
        while outside - inside > 1 {
            let middle = inside.midpoint(outside);
            (inside, outside) = if is_inside(middle) { (middle, outside) } else { (inside, middle) };
        }
        Ok(inside * self.sector + bytes_in(inside).map_or(self.sector, |read| read as u64))
    }

    /// Reads up to `length` bytes from `start`, and passes what was read to `take`. Both numbers must be multiples of
    /// the sector size.
    fn read_sectors<T>(&self, start: u64, length: u64, take: impl FnOnce(&[u8]) -> T) -> io::Result<T> {
        let mut room = vec![0; length as usize + ALIGNMENT];
        let padding = room.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let (buffer, mut filled) = (&mut room[padding..][..length as usize], 0);
        let mut reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        reader.seek(SeekFrom::Start(start))?;
        // A read that ends in the middle of a sector has reached the end of the device.
        while filled < buffer.len() && (filled as u64).is_multiple_of(SECTOR_SIZES[0]) {
            match reader.read(&mut buffer[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(take(&buffer[..filled]))
    }
}

impl<R: Read + Seek + Send> Source for Device<R> {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.check_range(&(offset..offset.saturating_add(buffer.len() as u64)), "data")?;
        let skipped = offset % self.sector;
        let length = (skipped + buffer.len() as u64).next_multiple_of(self.sector);
        let copy =
            |read: &[u8]| read.get(skipped as usize..)?.get(..buffer.len()).map(|part| buffer.copy_from_slice(part));
        let copied = self.read_sectors(offset - skipped, length, copy)?;
        copied.ok_or_else(|| Error::from(io::Error::from(io::ErrorKind::UnexpectedEof)))
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use parapara_flipnote::{ConsoleId, Timestamp, ppm};

    use super::*;
    use crate::model::{Output, Workspace};
    use crate::storage::{Blob, Memory};

    #[derive(Debug, Clone, Copy, PartialEq)]
    enum System {
        Linux,
        /// Its end is at 0, and a read past the real one gives nothing.
        MacOs,
        /// Seeking to the end fails, as does a read that passes it.
        Windows,
    }

    /// Refuses every read that is not of whole sectors.
    struct Fake {
        system: System,
        sector: usize,
        bytes: Vec<u8>,
        bad: Range<usize>,
        position: usize,
    }

    impl Fake {
        fn new(system: System, sector: usize, bytes: Vec<u8>) -> Self {
            Self { system, sector, bytes, bad: 0..0, position: 0 }
        }
    }

    impl Seek for Fake {
        fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
            self.position = match (to, self.system) {
                (SeekFrom::Start(offset), _) => offset as usize,
                (SeekFrom::End(0), System::Linux) => self.bytes.len(),
                (SeekFrom::End(0), System::MacOs) => 0,
                _ => return Err(io::ErrorKind::InvalidInput.into()),
            };
            Ok(self.position as u64)
        }
    }

    impl Read for Fake {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let (start, end) = (self.position, self.position + buffer.len());
            let is_aligned = [start, end, buffer.as_ptr().addr()].iter().all(|at| at.is_multiple_of(self.sector));
            let is_bad = start < self.bad.end && end > self.bad.start;
            if !is_aligned || is_bad || (self.system == System::Windows && end > self.bytes.len()) {
                return Err(io::ErrorKind::InvalidInput.into());
            }
            let count = self.bytes.get(start..).unwrap_or_default().read(buffer)?;
            self.position += count;
            Ok(count)
        }
    }

    const SYSTEMS: [System; 3] = [System::Linux, System::MacOs, System::Windows];

    #[test]
    fn any_size_is_found_and_any_range_is_read() {
        for (system, sector) in SYSTEMS.into_iter().flat_map(|system| [(system, 512), (system, 4096)]) {
            for sectors in [1, 2, 3, 64, 777] {
                let bytes: Vec<_> = (0..sectors * sector).map(|at| (at % 251) as u8).collect();
                let (device, size) = (Device::new(Fake::new(system, sector, bytes.clone())).unwrap(), bytes.len());
                assert_eq!(device.size(), size as u64, "{system:?}, {sectors} of {sector}");
                for range in [0..size, 3..10, size / 2 - 1..size / 2 + 1, size - 1..size] {
                    assert_eq!(device.read_range(range.start as u64..range.end as u64, "").unwrap(), bytes[range]);
                }
            }
        }
    }

    #[test]
    fn a_note_at_the_end_of_a_device_is_found_on_every_system() {
        let mut draft = ppm::Draft::new("Tester", ConsoleId(0x5123_4560_00AB_CDEF), Timestamp(0)).unwrap();
        draft.push(ppm::Frame::default());
        let note = draft.to_bytes().unwrap();
        let card = [vec![0; 75 * 4096 - note.len()], note.clone()].concat();
        for (system, sector) in SYSTEMS.into_iter().flat_map(|system| [(system, 512), (system, 4096)]) {
            let memory = Memory::default();
            let workspace = Workspace::in_memory().with_files(memory.clone());
            let recover = |bytes| {
                let device = Device::new(Fake::new(system, sector, bytes))?;
                memory.insert("card".as_ref(), Blob::over(std::sync::Arc::new(device)));
                workspace.recover("card".as_ref(), &Output::at("found"), |_| {})
            };
            assert!(recover(Vec::new()).is_err(), "{system:?}");
            let summary = recover(card.clone()).unwrap();
            assert_eq!((summary.saved(), summary.unreadable.len()), (1, 0), "{system:?}");
            assert_eq!(workspace.read(&workspace.files_in("found")[0]).unwrap(), note);
        }
    }

    #[test]
    fn bad_sectors_are_not_taken_for_the_end() {
        for (system, bad) in SYSTEMS.into_iter().flat_map(|system| [(system, 0..3), (system, 500..600)]) {
            let fake = Fake { bad: bad.start * 512..bad.end * 512, ..Fake::new(system, 512, vec![1; 2000 * 512]) };
            assert_eq!(Device::new(fake).unwrap().size(), 2000 * 512, "{system:?}");
        }
    }
}
