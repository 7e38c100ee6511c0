//! Waves and streams as everyday sound files.

use std::path::{Path, PathBuf};

use parapara_core::Result;
use parapara_core::wording::Setting;
use parapara_nitro::sound::Wave;

use super::recorded::Recorded;
use crate::model::sound::PcmSignal;
use crate::model::{Delivery, Material, Origin, Part, Sharing, Target, sound};

/// `delivery` for a recording that is the input, or else its `member`.
pub(super) fn of_recording<'a>(member: PathBuf, target: Target, delivery: &Delivery<'a>) -> Delivery<'a> {
    delivery.of(matches!(target, Target::Wav | Target::Flac).then(|| Origin { member, ..Origin::default() }))
}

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
        Some((number, Some(wave))) => deliver(wave, &delivery.tagged(number).of_part(Part::Number(number))),
        Some((number, None)) => {
            delivery.nothing("wave archive", format!("it has no wave {number}; they go from 0 to {}", waves.len() - 1))
        }
        None => {
            let named: Vec<_> =
                waves.iter().enumerate().map(|(number, wave)| (format!("{number:03}"), number, wave)).collect();
            delivery.parts(
                &named,
                |(name, ..)| Path::new(name),
                |&(_, number, wave), delivery| deliver(wave, &delivery.of_part(Part::Number(number))),
            )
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
