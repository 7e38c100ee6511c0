//! Builds files byte by byte, sharing nothing with the writer, and lies when asked to.

/// First bytes: white paper, a black pen over a red one.
pub const DIFFERENCE: u8 = 0b10_011;
pub const KEY: u8 = DIFFERENCE | 0x80;
pub const SHIFTED: u8 = DIFFERENCE | 0x40;

/// A frame from its first bytes and its lines, ascending: number through both layers, type and data.
pub fn frame(start: &[u8], lines: &[(usize, u8, &[u8])]) -> Vec<u8> {
    let mut types = [0; 96];
    lines.iter().for_each(|(number, line_type, _)| types[number / 4] |= line_type << (number % 4 * 2));
    [start, &types].into_iter().chain(lines.iter().map(|line| line.2)).collect::<Vec<_>>().concat()
}

#[derive(Clone, Default)]
pub struct Raw {
    pub frame_count: usize,
    pub offsets: Vec<u32>,
    pub area: Vec<u8>,
    pub flags: u16,
    pub effects: Vec<u8>,
    pub padding: u8,
    pub speeds: [u8; 2],
    pub tracks: [Vec<u8>; 4],
    pub ending: Vec<u8>,
    /// Bytes written over the finished file.
    pub lies: Vec<(usize, Vec<u8>)>,
}

impl Raw {
    pub fn of(frames: &[Vec<u8>]) -> Self {
        let mut raw = Self { frame_count: frames.len(), flags: 0x40, ending: vec![0; 144], ..Self::default() };
        for frame in frames {
            raw.offsets.push(raw.area.len() as u32);
            raw.area.extend(frame);
            raw.effects.push(0);
        }
        raw
    }

    pub fn lying(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.lies.push((offset, bytes.to_vec()));
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut file = b"PARA".to_vec();
        file.extend((8 + 4 * self.offsets.len() as u32 + self.area.len() as u32).to_le_bytes());
        file.extend((self.tracks.concat().len() as u32).to_le_bytes());
        file.extend((self.frame_count as u16 - 1).to_le_bytes());
        file.push(0x24);
        file.resize(0x6A0, 0);
        file.extend((4 * self.offsets.len() as u16).to_le_bytes());
        file.extend([0; 4]);
        file.extend(self.flags.to_le_bytes());
        file.extend(self.offsets.iter().flat_map(|offset| offset.to_le_bytes()));
        file.extend(self.area.iter().chain(&self.effects));
        file.resize(file.len().next_multiple_of(4), self.padding);
        file.extend(self.tracks.iter().flat_map(|track| (track.len() as u32).to_le_bytes()));
        file.extend(self.speeds.into_iter().chain([self.padding; 14]));
        file.extend(self.tracks.concat().iter().chain(&self.ending));
        self.lies.iter().for_each(|(offset, bytes)| file[*offset..][..bytes.len()].copy_from_slice(bytes));
        file
    }
}

/// A note that plays, with everything that no console writes.
pub fn odd_note() -> Raw {
    let frames = [
        // Not a key frame, pen 0, and lines stored in wasteful ways.
        frame(&[0b00_001], &[(0, 1, &[0xC0, 0, 0, 0, 0, 7]), (1, 3, &[0; 32]), (200, 1, &[0; 4])]),
        frame(&[DIFFERENCE | 0x20, 3, 0xFF], &[(9, 2, &[0x80, 0, 0, 0, 0xFF])]),
        frame(&[KEY | 0x60], &[(5, 3, &[0x5A; 32])]),
        frame(&[DIFFERENCE], &[(6, 1, &[0, 0, 0, 1, 9])]),
    ];
    let mut raw = Raw { frame_count: 5, flags: 0x8F05, padding: 0xEE, speeds: [2, 9], ..Raw::default() };
    for frame in frames.iter().rev() {
        raw.area.extend(b"gap");
        raw.offsets.insert(0, raw.area.len() as u32);
        raw.area.extend(frame);
    }
    raw.area.extend(b"tail");
    raw.offsets.extend([raw.offsets[3], 0xDEAD_BEEF]);
    raw.effects = vec![1, 0, 0xF2, 0, 7];
    raw.tracks = [vec![9, 9, 128, 2, 0x17, 0x9A], vec![0, 0, 3, 2, 0x71], vec![1, 2, 3, 4], vec![5]];
    raw.ending = (1..=200).collect();
    raw.lying(8, &[0; 4])
        .lying(0x10, &[2, 0, 77, 0, b'A', 0, 0, 0, b'x', 0])
        .lying(0x40, &[0x00, 0xD8])
        .lying(0x9E, b"..thumbnail")
        .lying(0x6A2, &[1, 2, 3, 4])
}
