//! Figures whose parts each play an animation of their own: NMCR.

use parapara_core::{Error, Result, limits};
use serde::{Deserialize, Serialize};

use crate::framing::{Put, Shape, count16, is_default, one_of};
use crate::{Framing, Residue};

const SHAPE: Shape<1> = Shape { magics: &[b"RCMN"], blocks: [b"KBCM"], data_size_at: None };
const LIST_START: usize = 0x14;
const ENTRY: usize = 8;
const VISIBLE: u8 = 1 << 5;

/// The time by which a node plays.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Clock {
    /// That since the frame of the whole began.
    #[default]
    Restart = 0,
    /// That since the animation of the whole began.
    Continue = 1,
    /// The console's library takes this as `Restart`.
    Pause = 2,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Node {
    /// The number of an animation in the NANR.
    pub animation: u16,
    pub x: i16,
    pub y: i16,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "crate::any_case::deserialize")]
    pub clock: Clock,
    /// It is kept, but the console's library draws the node all the same.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MultiCell {
    /// The first is on top.
    pub nodes: Vec<Node>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MultiCells {
    pub multicells: Vec<MultiCell>,
    /// Values for the game's own use, as they are stored.
    #[serde(default, skip_serializing_if = "crate::Hex::is_empty")]
    user: crate::Hex,
    #[serde(default)]
    pub framing: Framing,
}

impl MultiCells {
    pub fn recognises(head: &[u8]) -> bool {
        SHAPE.recognises(head)
    }

    pub fn parse(data: &[u8]) -> Result<Self> {
        let (framing, block, _) = SHAPE.read(data)?;
        let (count, reader) = (block.at(0).u16("multi-cell count")?, &mut block.at(4));
        let (list, nodes) = (&mut block.at(reader.size("list's offset")?), reader.size("nodes' offset")?);
        let user = Some(block.at(16).size("user offset")?).filter(|&offset| offset > 0);
        let user = crate::Hex(user.map(|offset| block.at(offset).rest().into()).unwrap_or_default());
        let (mut bank, mut total) = (Self { multicells: Vec::new(), user, framing }, 0);
        for _ in 0..count {
            let (count, _) = (list.u16("node count")?, list.u16("slot count")?);
            total += ENTRY as u64 * u64::from(count);
            limits::OBJECT_SHARING.check(total / data.len() as u64)?;
            let reader = &mut block.at_sum(&[nodes, list.size("first node")?]);
            let node = |_| {
                let (animation, x, y) = (reader.u16("animation")?, reader.u16("x")? as i16, reader.u16("y")? as i16);
                let (at, [flags, _slot]) = (reader.position(), reader.array("node's attributes")?);
                let clocks = [Clock::Restart, Clock::Continue, Clock::Pause];
                let clock = one_of(&clocks, (flags & 15).into(), "clock", at, "0 to 2")?;
                Ok(Node { animation, x, y, clock, hidden: flags & VISIBLE == 0 })
            };
            bank.multicells.push(MultiCell { nodes: (0..count).map(node).collect::<Result<_>>()? });
        }
        bank.framing.residue = Residue::between(&bank.to_bytes()?, data);
        Ok(bank)
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (mut list, mut nodes) = (Vec::new(), Vec::new());
        for multicell in &self.multicells {
            // Nodes that play one animation by one clock share a slot in the console's memory.
            let (mut slots, first) = (Vec::new(), nodes.len());
            for &Node { animation, x, y, clock, hidden } in &multicell.nodes {
                let slot = slots.iter().position(|&own| own == (animation, clock)).unwrap_or(slots.len());
                slots.extend((slot == slots.len()).then_some((animation, clock)));
                let slot =
                    u8::try_from(slot).map_err(|_| Error::over_limit("a multi-cell plays more than 256 animations"))?;
                [animation, x as u16, y as u16].into_iter().for_each(|word| nodes.put16(word));
                nodes.extend([clock as u8 | if hidden { 0 } else { VISIBLE }, slot]);
            }
            list.put16(count16(multicell.nodes.len(), "nodes")?);
            list.put16(slots.len() as u16);
            list.put_size(first);
        }
        let (mut body, nodes_start) = (Vec::new(), LIST_START + list.len());
        body.put16(count16(self.multicells.len(), "multi-cells")?);
        body.put16(0xBEEF);
        let user = if self.user.is_empty() { 0 } else { nodes_start + nodes.len() };
        [LIST_START, nodes_start, 0, user].into_iter().for_each(|word| body.put_size(word));
        SHAPE.write(&self.framing, [Some([body, list, nodes, self.user.0.clone()].concat())])
    }
}
