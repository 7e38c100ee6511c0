//! FAT images to give the program: made in memory, or by dosfstools and mtools.

use std::io::{Cursor, Write};
use std::process::Command;

use fatfs::{FatType, FileSystem, FormatVolumeOptions, FsOptions};
use parapara::flipnote::ppm::{Draft, Frame, Layer};
use parapara::flipnote::{Timestamp, Track};

use crate::support::{Desk, ID, Ran, SAVED, tone};

/// A note of many clusters, with a filename of its own for each `seed`.
pub fn long_note(seed: usize) -> Vec<u8> {
    let mut draft = Draft::new("Tester", ID, Timestamp(SAVED.0 + 1000 * seed as u32)).unwrap();
    for number in 0..8 {
        let ink = |x: usize, y: usize| (x * x + y * (7 + seed) + number * x * y).is_multiple_of(5);
        draft.push(Frame { layers: [Layer::from_fn(ink), Layer::from_fn(|_, _| false)], ..Frame::default() });
    }
    draft.set_track(Track::Bgm, &tone(8180)).unwrap();
    draft.to_bytes().unwrap()
}

pub struct Image(pub Vec<u8>);

impl Image {
    /// An empty volume with clusters of 512 bytes.
    pub fn new(bits: u8) -> Self {
        let (kind, size) = match bits {
            12 => (FatType::Fat12, 1 << 20),
            16 => (FatType::Fat16, 4 << 20),
            _ => (FatType::Fat32, 34 << 20),
        };
        let mut bytes = vec![0; size];
        let options = FormatVolumeOptions::new().fat_type(kind).bytes_per_cluster(512);
        fatfs::format_volume(Cursor::new(&mut bytes), options).unwrap();
        Self(bytes)
    }

    fn mount(&mut self) -> FileSystem<Cursor<&mut Vec<u8>>> {
        FileSystem::new(Cursor::new(&mut self.0), FsOptions::new()).unwrap()
    }

    pub fn with(mut self, path: &str, bytes: impl AsRef<[u8]>) -> Self {
        let system = self.mount();
        path.match_indices('/').for_each(|(end, _)| drop(system.root_dir().create_dir(&path[..end]).unwrap()));
        system.root_dir().create_file(path).unwrap().write_all(bytes.as_ref()).unwrap();
        drop(system);
        self
    }

    pub fn without(mut self, path: &str) -> Self {
        self.mount().root_dir().remove(path).unwrap();
        self
    }

    /// FAT16, with `note` as `split.ppm` in two parts around a live file.
    pub fn fragmented(note: &[u8]) -> Self {
        Self::new(16).with("gap", [1; 5000]).with("wall", [0xFF; 9000]).without("gap").with("split.ppm", note)
    }

    pub fn find(&self, bytes: &[u8]) -> usize {
        memchr::memmem::find(&self.0, bytes).unwrap()
    }

    pub fn word(&self, offset: usize) -> usize {
        u16::from_le_bytes([self.0[offset], self.0[offset + 1]]).into()
    }

    pub fn set_word(mut self, offset: usize, value: u16) -> Self {
        self.0[offset..][..2].copy_from_slice(&value.to_le_bytes());
        self
    }

    /// Sets an entry in the first table of FAT16.
    pub fn link(self, cluster: usize, next: u16) -> Self {
        let table = 512 * self.word(0xE);
        self.set_word(table + 2 * cluster, next)
    }

    /// Zeroes the first `copies` tables of FAT12 or FAT16.
    pub fn wipe_tables(mut self, copies: usize) -> Self {
        let (start, size) = (512 * self.word(0xE), 512 * self.word(0x16));
        self.0[start..][..copies * size].fill(0);
        self
    }
}

/// `volumes` behind an MBR or a GPT, from sector 64 on.
pub fn partitioned(gpt: bool, volumes: &[&[u8]]) -> Vec<u8> {
    let mut image = vec![0; 64 * 512];
    image[510..512].copy_from_slice(&[0x55, 0xAA]);
    for (index, volume) in volumes.iter().enumerate() {
        let sector = (image.len() as u32 / 512).to_le_bytes();
        let mut put = |offset: usize, bytes: &[u8]| image[offset..][..bytes.len()].copy_from_slice(bytes);
        if gpt {
            put(450, &[0xEE, 0, 0, 0, 1]);
            put(512, b"EFI PART");
            put(512 + 72, &[2, 0, 0, 0, 0, 0, 0, 0, 128, 0, 0, 0, 128]);
            put(1024 + 128 * index, &[0xA2; 16]);
            put(1024 + 128 * index + 32, &sector);
        } else {
            put(450 + 16 * index, &[0x06]);
            put(454 + 16 * index, &sector);
        }
        image.extend(*volume);
    }
    image
}

/// Runs another program on the desk, and requires success.
#[track_caller]
pub fn tool(desk: &Desk, line: &str) -> Ran {
    let mut words = line.split_whitespace();
    Ran::expecting(0, Command::new(words.next().unwrap()).args(words).current_dir(desk.path("")))
}
