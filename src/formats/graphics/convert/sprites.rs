//! Cells as pictures, and their sequences as animations.

use std::collections::HashSet;
use std::io::Write;

use parapara_core::wording::Setting;
use parapara_core::{Animation, Error, Result, phrase};
use parapara_nitro::graphics::{Animations, Cells, Sequence, Step};

use super::atlas::{Atlas, frames_of};
use super::painter::Painter;
use crate::model::{Delivery, GraphicsOptions, Part, Target, animation};
use crate::text::counted;

/// `number` padded with zeros, to at least three digits and enough for `count` names to sort.
fn numbered(number: usize, count: usize) -> String {
    format!("{number:0digits$}", digits = count.saturating_sub(1).to_string().len().max(3))
}

pub(in crate::formats::graphics) fn no_such(
    delivery: &Delivery<'_>,
    noun: &str,
    number: usize,
    count: usize,
) -> Result<()> {
    let problem = format!("there is no {noun} {number}: it has {}, counted from 0", counted(count, noun));
    delivery.nothing("shorter bank", problem)
}

/// The error for `count` cells or animations that were to go into one file. `chooser` is the setting that picks one.
fn too_many(chooser: Setting, count: usize) -> Error {
    Error::request(format!("{} do not fit one file", counted(count, chooser.name()))).advising(phrase!(
        "choose one with {} N, use {}, or give {} a folder",
        chooser,
        Setting::Sheet,
        Setting::Output
    ))
}

fn step_of_cell(number: usize) -> (String, Step) {
    (format!("cell {number}"), Step::new(number as u16, 6))
}

/// Game engines find frames by name, so each sequence gets one of its own.
pub(in crate::formats::graphics) fn sequence_names(bank: &Animations) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |number: usize| {
        let label = bank.labels.as_ref().and_then(|labels| labels.names.get(number));
        let mut name = label.cloned().unwrap_or_else(|| format!("animation {number}"));
        while !taken.insert(name.clone()) {
            name = format!("{name} ({})", taken.len());
        }
        name
    };
    (0..bank.animations.len()).map(name).collect()
}

/// The frames of a sheet of all `animations`, or else of all `cells`, with their names.
pub(in crate::formats::graphics) fn named_steps(cells: &Cells, animations: Option<&Animations>) -> Vec<(String, Step)> {
    let Some(bank) = animations else { return (0..cells.cells.len()).map(step_of_cell).collect() };
    sequence_names(bank).iter().zip(&bank.animations).flat_map(|(name, sequence)| frames_of(name, sequence)).collect()
}

pub(super) fn deliver_cells(cells: &Cells, painter: &Painter<'_>, delivery: &Delivery<'_>) -> Result<()> {
    let count = cells.cells.len();
    let wanted = match painter.options.cell {
        Some(number) if number >= count => return no_such(delivery, "cell", number, count),
        Some(number) => number..number + 1,
        None => 0..count,
    };
    let shown: Vec<usize> = wanted.clone().filter(|&number| !cells.cells[number].objects.is_empty()).collect();
    if painter.options.sheet && !shown.is_empty() {
        let mut atlas = Atlas::new(cells, painter);
        wanted.into_iter().map(step_of_cell).try_for_each(|(name, step)| atlas.add(name, step))?;
        return atlas.deliver(delivery);
    }
    let write = |out: &mut dyn Write, number: usize| {
        painter.sprite(cells, number)?.map_or(Ok(()), |sprite| painter.write(out, &sprite.painting))
    };
    deliver_numbered(&shown, count, painter.options, &write, delivery)
}

/// Delivers the pictures `shown` of a bank of `count`, as one file or as a folder.
pub(in crate::formats::graphics) fn deliver_numbered(
    shown: &[usize],
    count: usize,
    options: &GraphicsOptions,
    write: &dyn Fn(&mut dyn Write, usize) -> Result<()>,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let Some(&last) = shown.last() else { return delivery.nothing("empty cell bank", "there are no objects to draw") };
    if options.cell.is_some() {
        delivery.tagged(format_args!("cell{last}")).of_part(Part::Number(last)).file("png", |out| write(out, last))
    } else if !delivery.asks_for_one_file("png") {
        let names: Vec<_> = shown.iter().map(|&number| numbered(number, count) + ".png").collect();
        delivery.tagged("cells").of_part(Part::NumberedFiles).folder(&names, |at, out| write(out, shown[at]))
    } else if shown.len() == 1 {
        delivery.of_part(Part::Number(last)).file("png", |out| write(out, last))
    } else {
        Err(too_many(Setting::Cell, shown.len()))
    }
}

fn moves(sequence: &Sequence) -> bool {
    let look = |step: &Step| (step.cell, step.angle, step.scale, step.offset);
    sequence.shown().windows(2).any(|pair| look(&pair[0]) != look(&pair[1]))
}

/// Delivers the animations of `bank`. Unless `stills` is set, animations that do not move are left out, because
/// converting the cells gives the same picture.
pub(super) fn deliver_animations<'a>(
    bank: &Animations,
    cells: &'a Cells,
    painter: &Painter<'a>,
    target: Target,
    stills: bool,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let (options, count) = (painter.options, bank.animations.len());
    if let Some(number) = options.animation.filter(|&number| number >= count) {
        return no_such(delivery, "animation", number, count);
    }
    let is_wanted = |&(number, sequence): &(usize, &Sequence)| {
        options.animation.map_or(stills || options.sheet || moves(sequence), |chosen| chosen == number)
    };
    let wanted: Vec<_> = bank.animations.iter().enumerate().filter(is_wanted).collect();
    if wanted.iter().any(|(_, sequence)| sequence.multi_cell) {
        return delivery.nothing(
            "multi-cell animation bank",
            "it animates multi-cells, but is marked as an NANR and not as an NMAR",
        );
    }
    let delivery =
        &options.animation.map_or(delivery.clone(), |number| delivery.tagged(format_args!("animation{number}")));
    if options.sheet {
        let mut atlas = Atlas::new(cells, painter);
        let names = sequence_names(bank);
        wanted.iter().try_for_each(|&(number, sequence)| atlas.add_sequence(names[number].clone(), sequence))?;
        return atlas.deliver(delivery);
    }
    let play = |sequence: &Sequence, delivery: &Delivery<'_>| {
        let Some(mut playback) = painter.playback(sequence, cells)? else {
            return delivery.nothing("empty animation", "there are no objects to draw");
        };
        let info = playback.info();
        painter.spend((info.width * info.height) as u64 * info.durations.len() as u64)?;
        animation::deliver(
            &mut playback,
            &animation::Extras { intro: sequence.intro(), ..Default::default() },
            target,
            delivery,
        )
    };
    deliver_sequences(&wanted, count, options, target, &play, delivery)
}

/// Has `play` deliver the `wanted` sequences of a bank of `count`, as one result or into a folder.
pub(in crate::formats::graphics) fn deliver_sequences(
    wanted: &[(usize, &Sequence)],
    count: usize,
    options: &GraphicsOptions,
    target: Target,
    play: &(dyn Fn(&Sequence, &Delivery<'_>) -> Result<()> + Sync),
    delivery: &Delivery<'_>,
) -> Result<()> {
    let is_one_file = options.animation.is_some() || count == 1;
    if !is_one_file && delivery.asks_for_one_file(target.name()) {
        return Err(too_many(Setting::Animation, count));
    }
    match wanted[..] {
        [] => delivery.nothing("still animation bank", "it holds no animations"),
        [(_, sequence)] if is_one_file => play(sequence, delivery),
        _ => {
            let parts: Vec<_> = wanted.iter().map(|&(number, sequence)| (numbered(number, count), sequence)).collect();
            delivery.tagged("animations").parts(&parts, |(name, _)| name.as_ref(), |part, to| play(part.1, to))
        }
    }
}
