//! Sequences of cells, and of multi-cells: NANR and NMAR.

use std::collections::HashMap;

use parapara_core::{Error, Result, Within};
use serde::{Deserialize, Serialize};

use super::Labels;
use crate::framing::{Block, Put, Shape, count16, is_default, one_of};
use crate::{Framing, Residue};

const SHAPE: Shape<3> = Shape { magics: &[b"RNAN"], blocks: [b"KNBA", b"LBAL", b"TXEU"], data_size_at: None };
const MULTI_SHAPE: Shape<3> = Shape { magics: &[b"RAMN"], ..SHAPE };
const SEQUENCES_START: usize = 0x18;
const FILLER: u16 = 0xBEEF;
/// A scale of 1.
const UNSCALED: [i32; 2] = [4096; 2];

/// What the steps of a sequence can state.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Element {
    /// Only a cell.
    #[default]
    Cell = 0,
    /// A cell that is scaled, turned and moved.
    Transformed = 1,
    /// A cell that is moved.
    Moved = 2,
}

/// The order in which steps are shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PlayMode {
    /// Forwards, once.
    Once = 1,
    /// Forwards, again and again.
    #[default]
    Loop = 2,
    /// Forwards and then backwards, once.
    ThereAndBack = 3,
    /// Forwards and then backwards, again and again.
    ThereAndBackLoop = 4,
}

/// One frame of a sequence. Scale, rotation and movement apply in that order, about the cell's origin.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The number of the cell.
    pub cell: u16,
    /// In 1/60 s; 0 occurs.
    pub duration: u16,
    /// Clockwise, with 65,536 to the turn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub angle: u16,
    /// Across and down, with 4,096 for 1.
    #[serde(default = "unscaled", skip_serializing_if = "is_unscaled")]
    pub scale: [i32; 2],
    /// Right and down, in pixels.
    #[serde(default, skip_serializing_if = "is_default")]
    pub offset: [i16; 2],
    /// A value for the game's own use.
    #[serde(default, skip_serializing_if = "is_default")]
    pub user: Option<u32>,
}

fn unscaled() -> [i32; 2] {
    UNSCALED
}

fn is_unscaled(scale: &[i32; 2]) -> bool {
    *scale == UNSCALED
}

impl Step {
    /// A cell as it is.
    pub fn new(cell: u16, duration: u16) -> Self {
        Self { cell, duration, angle: 0, scale: UNSCALED, offset: [0; 2], user: None }
    }

    fn data(&self, element: Element) -> Result<Vec<u8>> {
        let (cell, offset) = (self.cell.to_le_bytes(), self.offset.map(i16::to_le_bytes).concat());
        let is_plain = self.angle == 0 && self.scale == UNSCALED;
        match element {
            Element::Cell if is_plain && self.offset == [0; 2] => Ok(cell.into()),
            Element::Moved if is_plain => Ok([&cell[..], &FILLER.to_le_bytes(), &offset].concat()),
            Element::Transformed => {
                Ok([&cell[..], &self.angle.to_le_bytes(), self.scale.map(i32::to_le_bytes).as_flattened(), &offset]
                    .concat())
            }
            _ => {
                Err(Error::request("its animation's element cannot state this").advising("set that to \"transformed\""))
            }
        }
    }
}

/// One animation.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sequence {
    /// The order of play.
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub mode: PlayMode,
    /// What its steps can state.
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub element: Element,
    /// The step to which a loop goes back.
    #[serde(default, skip_serializing_if = "is_default")]
    pub loop_start: u16,
    /// Whether its steps name multi-cells, of an NMCR, instead of cells.
    #[serde(default, skip_serializing_if = "is_default")]
    pub multi_cell: bool,
    /// A value for the game's own use.
    #[serde(default, skip_serializing_if = "is_default")]
    pub user: Option<u32>,
    /// Its frames.
    pub frames: Vec<Step>,
}

/// A bank of animations.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Animations {
    /// The animations.
    pub animations: Vec<Sequence>,
    /// Their names, if the file has any.
    #[serde(default)]
    pub labels: Option<Labels>,
    /// The rest of the file.
    #[serde(default)]
    pub framing: Framing,
}

/// Where the parts of the first block start.
struct Parts<'a> {
    block: Block<'a>,
    sequences: usize,
    steps: usize,
    data: usize,
    /// 0 if there are none.
    users: usize,
}

impl Animations {
    /// One more than the highest cell that a frame shows.
    #[doc(hidden)]
    pub fn cells_needed(&self) -> usize {
        let steps = self.animations.iter().flat_map(|sequence| &sequence.frames);
        steps.map(|step| usize::from(step.cell) + 1).max().unwrap_or(0)
    }

    /// Whether a file that starts with `head` is an NANR.
    pub fn recognises(head: &[u8]) -> bool {
        SHAPE.recognises(head)
    }

    /// Whether a file that starts with `head` is an NMAR, which is laid out like an NANR.
    #[doc(hidden)]
    pub fn recognises_nmar(head: &[u8]) -> bool {
        MULTI_SHAPE.recognises(head)
    }

    /// Reads an NANR.
    pub fn parse(data: &[u8]) -> Result<Self> {
        Self::read(&SHAPE, data)
    }

    #[doc(hidden)]
    pub fn parse_nmar(data: &[u8]) -> Result<Self> {
        Self::read(&MULTI_SHAPE, data)
    }

    fn read(shape: &Shape<3>, data: &[u8]) -> Result<Self> {
        let (framing, block, [_, names, extra]) = shape.read(data)?;
        let reader = &mut block.at(4);
        let (sequences, steps, step_data) =
            (reader.size("animations' offset")?, reader.size("frames' offset")?, reader.size("data offset")?);
        let parts = Parts { block, sequences, steps, data: step_data, users: block.at(20).size("user offset")? };
        // Sequences could share their steps, but the file's own count has 16 bits.
        let mut room = usize::from(u16::MAX);
        let count = block.at(0).u16("animation count")?.into();
        let read = |index: usize| parts.sequence(index, &mut room).within(format_args!("animation {index}"));
        let mut bank = Self {
            animations: (0..count).map(read).collect::<Result<_>>()?,
            labels: Labels::read(names, extra),
            framing,
        };
        bank.framing.residue = Residue::between(&bank.write(shape)?, data);
        Ok(bank)
    }

    /// The NANR. Equal frames share their data, as in the games' files.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.write(&SHAPE)
    }

    #[doc(hidden)]
    pub fn to_nmar(&self) -> Result<Vec<u8>> {
        self.write(&MULTI_SHAPE)
    }

    fn write(&self, shape: &Shape<3>) -> Result<Vec<u8>> {
        let (mut sequences, mut steps, mut data, mut placed) = (Vec::new(), Vec::new(), Vec::new(), HashMap::new());
        for (index, sequence) in self.animations.iter().enumerate() {
            let target = 1 + u16::from(sequence.multi_cell);
            let head =
                [count16(sequence.frames.len(), "frames")?, sequence.loop_start, sequence.element as u16, target];
            head.into_iter().for_each(|word| sequences.put16(word));
            sequences.put32(sequence.mode as u32);
            sequences.put_size(steps.len());
            for (number, step) in sequence.frames.iter().enumerate() {
                let item = step.data(sequence.element).within(format_args!("animations[{index}].frames[{number}]"))?;
                steps.put_size(*placed.entry(item).or_insert_with_key(|item| {
                    data.extend_from_slice(item);
                    data.len() - item.len()
                }));
                steps.put16(step.duration);
                steps.put16(FILLER);
            }
            data.pad(0xCC);
        }
        let (users, mut body) = (self.user_part(), Vec::new());
        body.put16(count16(self.animations.len(), "animations")?);
        body.put16(count16(steps.len() / 8, "frames")?);
        let (steps_start, data_start) =
            (SEQUENCES_START + sequences.len(), SEQUENCES_START + sequences.len() + steps.len());
        let users_start = if users.is_empty() { 0 } else { data_start + data.len() };
        [SEQUENCES_START, steps_start, data_start, 0, users_start].into_iter().for_each(|word| body.put_size(word));
        let [names, extra] = Labels::write(self.labels.as_ref())?;
        shape.write(&self.framing, [Some([body, sequences, steps, data, users].concat()), names, extra])
    }

    /// Empty if nothing has a user value.
    fn user_part(&self) -> Vec<u8> {
        let steps = self.animations.iter().flat_map(|sequence| &sequence.frames);
        let values: Vec<_> =
            self.animations.iter().map(|sequence| sequence.user).chain(steps.map(|step| step.user)).collect();
        if values.iter().all(Option::is_none) {
            return Vec::new();
        }
        let (count, total) = (self.animations.len(), values.len() - self.animations.len());
        let (mut part, mut pointers) = (b"TAAU".to_vec(), 8 + 12 * count);
        let first_value = pointers + 4 * total;
        [16 + 16 * count + 8 * total, 1 << 16 | count, 8].into_iter().for_each(|word| part.put_size(word));
        for (index, sequence) in self.animations.iter().enumerate() {
            let head = usize::from(FILLER) << 16 | sequence.frames.len();
            [head, first_value + 4 * index, pointers].into_iter().for_each(|word| part.put_size(word));
            pointers += 4 * sequence.frames.len();
        }
        (count..values.len()).for_each(|index| part.put_size(first_value + 4 * index));
        values.into_iter().for_each(|value| part.put32(value.unwrap_or(0)));
        part
    }
}

impl Parts<'_> {
    fn sequence(&self, index: usize, room: &mut usize) -> Result<Sequence> {
        let reader = &mut self.block.at(self.sequences + 16 * index);
        let (count, loop_start) = (usize::from(reader.u16("frame count")?), reader.u16("loop start")?);
        *room = room.checked_sub(count).ok_or_else(|| Error::over_limit("more than 65535 frames in all"))?;
        let (offset, code) = (reader.position(), usize::from(reader.u16("element")?));
        let element =
            one_of(&[Element::Cell, Element::Transformed, Element::Moved], code, "element", offset, "0 to 2")?;
        let multi_cell = reader.u16("target")? == 2;
        let (offset, code) = (reader.position(), reader.size("play mode")?);
        // 0 is taken as playing once.
        let modes =
            [PlayMode::Once, PlayMode::Once, PlayMode::Loop, PlayMode::ThereAndBack, PlayMode::ThereAndBackLoop];
        let mode = one_of(&modes, code, "play mode", offset, "1 to 4")?;
        let first = self.steps.saturating_add(reader.size("frames' offset")?);
        let mut frames: Vec<Step> =
            (0..count).map(|step| self.step(first + 8 * step, element)).collect::<Result<_>>()?;
        let mut user = None;
        if self.users != 0 {
            let follow = |at: usize| self.block.at_sum(&[self.users, 8, at]).size("user value");
            user = Some(follow(follow(8 + 12 * index + 4)?)? as u32);
            let pointers = follow(8 + 12 * index + 8)?;
            for (number, step) in frames.iter_mut().enumerate() {
                step.user = Some(follow(follow(pointers + 4 * number)?)? as u32);
            }
        }
        Ok(Sequence { mode, element, loop_start, multi_cell, user, frames })
    }

    fn step(&self, entry: usize, element: Element) -> Result<Step> {
        let reader = &mut self.block.at(entry);
        let (data, duration) = (&mut self.block.at_sum(&[self.data, reader.size("frame")?]), reader.u16("duration")?);
        let mut step = Step::new(data.u16("cell")?, duration);
        if element == Element::Cell {
            return Ok(step);
        }
        let angle = data.u16("angle")?;
        if element == Element::Transformed {
            (step.angle, step.scale) = (angle, [data.u32("scale")? as i32, data.u32("scale")? as i32]);
        }
        step.offset = [data.u16("x")? as i16, data.u16("y")? as i16];
        Ok(step)
    }
}
