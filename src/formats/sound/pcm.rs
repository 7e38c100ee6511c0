//! Waves and streams as everyday sound files.

use std::path::Path;

use parapara_core::Result;
use parapara_core::wording::Setting;
use parapara_nitro::sound::Wave;

use super::recorded::Recorded;
use crate::model::sound::PcmSignal;
use crate::model::{Delivery, Material, Sharing, Target, sound};

pub(super) fn deliver_waves(
    waves: &[Result<Wave>],
    chosen: Option<usize>,
    target: Target,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let deliver = |wave: &Result<Wave>, delivery: &Delivery<'_>| {
        deliver(wave.as_ref().map_err(Clone::clone)?, None, target, delivery)
    };
    delivery.uses(&[Setting::Wave]);
    match chosen.map(|number| (number, waves.get(number))) {
        _ if waves.is_empty() => delivery.nothing("empty wave archive", "it has no waves"),
        Some((number, Some(wave))) => deliver(wave, &delivery.tagged(number)),
        Some((number, None)) => {
            delivery.nothing("wave archive", format!("it has no wave {number}; they go from 0 to {}", waves.len() - 1))
        }
        None => {
            let named: Vec<_> = waves.iter().enumerate().map(|(number, wave)| (format!("{number:03}"), wave)).collect();
            delivery.parts(&named, |(name, _)| Path::new(name), |(_, wave), delivery| deliver(wave, delivery))
        }
    }
}

pub(super) fn deliver(
    recording: &impl Recorded,
    title: Option<&str>,
    target: Target,
    delivery: &Delivery<'_>,
) -> Result<()> {
    if title.is_some() {
        delivery.uses(&[Setting::NoTags]);
    }
    let (sharing, delivery) = &Sharing::new(Material::Recording, target, delivery);
    sound::deliver(sharing, delivery, |write| {
        let (mut piece, mut signal) = PcmSignal::new(recording.pcm());
        piece.title = title.map(Into::into);
        piece.repeat =
            recording.fields().loop_start.map(|start| start as u64..piece.length).filter(|repeat| !repeat.is_empty());
        write(piece, &mut signal)
    })
}
