//! From commands to text.

use std::collections::BTreeMap;

use parapara_core::Reader;

use super::assemble::{encode, septets};
use super::names;
use crate::sound::command::{self, ALLOCATE, CALL, Command, END, JUMP, OPEN_TRACK, Operand, RETURN, Width};
use crate::sound::{Effect, Playing};

const BYTES_PER_LINE: usize = 12;

#[derive(Clone, Copy)]
enum Item {
    /// With the bytes of its length, if that has more than it needs.
    Command(Command, Option<usize>),
    Byte(u8),
    Padding,
}

pub(super) fn text(commands: &[u8], effects: Option<&[Effect]>) -> String {
    let entries: Vec<(u32, String)> = match effects {
        Some(effects) => {
            effects.iter().enumerate().filter_map(|(n, effect)| Some((effect.start?, format!("effect_{n}")))).collect()
        }
        None => vec![(0, "track_0".into())],
    };
    let items = items(commands, &reached(commands, entries.iter().map(|&(start, _)| start as usize).collect()));
    let labels = Labels::new(&items, commands.len(), entries);

    let mut lines = Vec::new();
    for (number, effect) in effects.unwrap_or_default().iter().enumerate() {
        let Playing { bank, volume, channel_priority, player_priority, player } = effect.playing;
        let start = effect.start.map_or_else(|| "none".into(), |start| labels.text(start));
        lines.push(format!(
            "effect {start}, bank {bank}, volume {volume}, channel_priority {channel_priority}, \
             player_priority {player_priority}, player {player} ; {number}"
        ));
    }
    let mut run = 0;
    for &(start, item) in &items {
        if let Some(label) = labels.names.get(&start) {
            lines.push(format!("{}{label}:", if lines.is_empty() { "" } else { "\n" }));
            run = 0;
        }
        match (item, lines.last_mut()) {
            (Item::Byte(byte), Some(line)) if run % BYTES_PER_LINE > 0 => *line += &format!(", 0x{byte:02X}"),
            (Item::Byte(byte), _) => lines.push(format!("    bytes 0x{byte:02X}")),
            (Item::Command(command, size), _) => lines.push(format!("    {}", command_text(command, size, &labels))),
            (Item::Padding, _) => lines.push("    align".into()),
        }
        run = if matches!(item, Item::Byte(_)) { run + 1 } else { 0 };
    }
    lines.join("\n") + "\n"
}

fn read_at(commands: &[u8], start: usize) -> Option<(Command, usize)> {
    let reader = &mut Reader::at(commands, start);
    Command::read(reader).ok().map(|command| (command, reader.position()))
}

fn target(command: Command) -> Option<u32> {
    match (command.code, command.last) {
        (OPEN_TRACK | JUMP | CALL, Operand::Value(target)) => Some(target),
        _ => None,
    }
}

/// For each byte, whether a command that can run starts there.
fn reached(commands: &[u8], mut pending: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; commands.len()];
    while let Some(start) = pending.pop() {
        if let (Some(seen @ false), Some((command, end))) = (reached.get_mut(start), read_at(commands, start)) {
            *seen = true;
            pending.extend(target(command).map(|target| target as usize));
            // With nothing to return to, a return is ignored; but no real sequence relies on that.
            pending.extend((command.conditional || !matches!(command.code, JUMP | RETURN | END)).then_some(end));
        }
    }
    reached
}

/// Every byte belongs to one item.
fn items(commands: &[u8], reached: &[bool]) -> Vec<(usize, Item)> {
    let (mut items, mut start, mut after_prefix) = (Vec::new(), 0, false);
    let is_aligned = commands.len().is_multiple_of(4);
    while let rest @ [byte, ..] = &commands[start..] {
        if is_aligned && rest.len() < 4 && !reached[start..].contains(&true) && rest.iter().all(|&byte| byte == 0) {
            break;
        }
        let is_code = reached[start] || after_prefix;
        let exact = read_at(commands, start).filter(|_| is_code || *byte == END).and_then(|(command, end)| {
            let stored = &commands[start..end];
            let size = match (command::operands(command.code).1, command.last) {
                (Some(Width::Variable), Operand::Value(value)) => {
                    let extra = stored.len().checked_sub(encode(command, None).len())?;
                    (extra > 0).then(|| septets(value) + extra)
                }
                _ => None,
            };
            (encode(command, size) == stored).then_some((Item::Command(command, size), end))
        });
        // A prefix that has no effect stands alone, so that the jump behind it still has a label.
        after_prefix = is_code && exact.is_none() && (command::RANDOM..=command::IF).contains(byte);
        let (item, end) = exact.unwrap_or((Item::Byte(*byte), start + 1));
        items.push((start, item));
        start = end;
    }
    items.extend(is_aligned.then_some((start, Item::Padding)));
    items
}

struct Labels {
    /// By the start of their item.
    names: BTreeMap<usize, String>,
    size: usize,
}

impl Labels {
    fn new(items: &[(usize, Item)], size: usize, entries: Vec<(u32, String)>) -> Self {
        let jumps = items.iter().filter_map(|(_, item)| match *item {
            Item::Command(command, _) => Some((target(command)?, command)),
            _ => None,
        });
        let (tracks, others): (Vec<_>, Vec<_>) = jumps.partition(|(_, command)| command.code == OPEN_TRACK);
        let tracks = tracks.into_iter().map(|(target, command)| (target, format!("track_{}", command.first)));
        let others = others
            .into_iter()
            .map(|(target, command)| (target, if command.code == CALL { "phrase" } else { "label" }.to_owned()));
        let (mut names, mut uses) = (BTreeMap::new(), BTreeMap::<String, usize>::new());
        for (target, stem) in entries.into_iter().chain(tracks).chain(others).filter(|(at, _)| (*at as usize) < size) {
            let start = items[items.partition_point(|&(start, _)| start <= target as usize) - 1].0;
            names.entry(start).or_insert_with(|| {
                let count = *uses.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(1);
                if count == 1 && stem.contains('_') { stem } else { format!("{stem}_{count}") }
            });
        }
        Self { names, size }
    }

    fn text(&self, target: u32) -> String {
        let target = target as usize;
        match self.names.range(..=target).next_back().filter(|_| target < self.size) {
            Some((&start, name)) if start == target => name.clone(),
            Some((start, name)) => format!("{name}+{}", target - start),
            None => format!("0x{target:X}"),
        }
    }
}

fn command_text(command: Command, size: Option<usize>, labels: &Labels) -> String {
    let Command { conditional, code, first, last } = command;
    let (has_first, width) = command::operands(code);
    let last = width.map(|width| match (last, width) {
        (Operand::Random(least, most), _) => format!("random({least}, {most})"),
        (Operand::Variable(number), _) => format!("var({number})"),
        (Operand::Value(target), Width::Offset) => labels.text(target),
        (Operand::Value(mask), _) if code == ALLOCATE => format!("0b{mask:016b}"),
        (Operand::Value(value), Width::Byte) if names::is_signed(code) => (value as i8).to_string(),
        (Operand::Value(value), _) if names::is_signed(code) => (value as i16).to_string(),
        (Operand::Value(value), _) => size.map_or_else(|| value.to_string(), |size| format!("{value}~{size}")),
    });
    let (name, key) =
        if code < 0x80 { ("note".into(), Some(names::of_key(code))) } else { (names::of_code(code), None) };
    let first = has_first.then(|| if code >> 4 == 0xB { format!("var({first})") } else { first.to_string() });
    let operands: Vec<_> = [key, first, last].into_iter().flatten().collect();
    format!("{}{name} {}", if conditional { "if " } else { "" }, operands.join(", ")).trim_end().into()
}
