//! Finds the smoothest speed and the best dithering that keep a clip within the console's limits.
//!
//! The sources are decoded and dithered once, and each picture is kept in every shading. A choice is then tried by adding
//! up the exact sizes of its frames, which takes milliseconds.

use std::rc::Rc;

use parapara_core::wording::{Phrase, Setting};
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::ppm::Thrift;
use parapara_flipnote::{AnyDraft, AnyFrame, Track};
use parapara_media::import::{Dither, Shading};

use super::builder::NoteBuilder;
use super::job::{Job, Pace};
use crate::model::{Colours, Drawn, FrameMaker, Reel, Sampler};
use crate::ops::notes::sound;

/// Frames a second from which movement looks smooth. Colour is given up before this speed is.
const SMOOTH: f64 = 12.0;
/// Frames a second below which movement is hard to follow. All tones are given up before this speed is.
const JERKY: f64 = 6.0;
/// Video that is faster than this is read at half its rate or less, since no note shows more.
const FASTEST_READ: f64 = 30.5;

/// One picture in each shading that makes a difference.
struct Shot<F> {
    usual: Drawn<F>,
    others: Vec<(Shading, Drawn<F>)>,
}

/// The clip at one pace.
struct Cut<F> {
    pace: Pace,
    /// Each picture with the number of its source and the frames that it fills.
    shots: Vec<(usize, Rc<Shot<F>>, usize)>,
    frames: usize,
    /// From the time of the present source to pictures, and from those to frames.
    samplers: [Sampler; 2],
}

#[derive(Clone, Copy)]
struct Choice {
    cut: usize,
    shading: Shading,
    patience: u8,
}

/// What was read of the sources.
struct Footage<F> {
    /// From the fastest. Those with more frames than a note holds are left out.
    cuts: Vec<Cut<F>>,
    shadings: Vec<Shading>,
    music: Vec<i16>,
    /// The sound of each source, where that is the music.
    sounds: Vec<Option<Vec<i16>>>,
}

/// Fills `builder` with the best note that fits. If none does and the note may be split, it gives the pace for that instead.
pub(super) fn fit<D: AnyDraft>(
    job: &Job<'_>,
    reel: &mut Reel<'_, D::Frame>,
    pace: Pace,
    builder: &mut NoteBuilder<'_, '_, D>,
) -> Result<Option<Pace>> {
    let refusal = match read::<D>(job, reel, pace)? {
        Ok(footage) => {
            let fitting = |choice| frames::<D>(job, &footage, choice).map(|frames| (choice, frames));
            match footage.choices().into_iter().find_map(fitting) {
                Some((choice, frames)) => {
                    tell(job, pace, footage.cuts[choice.cut].pace, choice);
                    return fill(builder, footage, choice, &frames).map(|()| None);
                }
                None => {
                    "the pictures overfill a console's memory meter at every speed and dithering that was tried".into()
                }
            }
        }
        Err(refusal) => refusal,
    };
    if !job.options.split {
        let advice = phrase!(
            "take a part with {} and {}, or make several notes with {}",
            Setting::Start,
            Setting::Duration,
            Setting::Split
        );
        return Err(Error::over_limit(refusal).advising(advice));
    }
    let smooth = if pace.fps > SMOOTH && !job.has_only_stills() { D::speed_of(SMOOTH)?.into() } else { pace };
    (job.warn)(&Error::request(format!("it does not fit one note, and is split at {} frames a second", smooth.fps)));
    Ok(Some(smooth))
}

/// Reads every source. It stops with the reason as soon as it is clear that nothing can fit.
fn read<D: AnyDraft>(
    job: &Job<'_>,
    reel: &mut Reel<'_, D::Frame>,
    pace: Pace,
) -> Result<Result<Footage<D::Frame>, Phrase>> {
    let (look, max_music) = (&job.options.settings.look, D::max_samples(Track::Bgm));
    let music_seconds = max_music as f64 / f64::from(D::SAMPLE_RATE);
    // Parts that move well are better than one note that hardly moves.
    let slowest = if job.options.split { SMOOTH } else { 0.0 };
    let moves = !job.has_only_stills();
    let slower = D::SPEEDS.iter().rev().filter(|speed| moves && (slowest..pace.fps).contains(&speed.fps()));
    let cut = |pace: Pace| Cut {
        pace,
        shots: Vec::new(),
        frames: 0,
        samplers: [pace.fps, pace.speed.fps()].map(Sampler::new),
    };
    let mut cuts: Vec<_> = [pace].into_iter().chain(slower.map(|&speed| speed.into())).map(cut).collect();
    let (has_meter, is_auto) = (D::Frame::default().as_dsi().is_some(), look.dither == Dither::Auto);
    let shadings = [
        (Shading::Grey, look.colours == Colours::default() && look.dither != Dither::Diffusion),
        (Shading::Flat, is_auto),
    ];
    let shadings: Vec<_> =
        shadings.into_iter().filter(|&(_, is_free)| is_free && has_meter).map(|(shading, _)| shading).collect();

    let music = job.music::<D>(music_seconds + 1.0)?;
    let (mut sounds, mut time, mut music_end, mut refusal) = (Vec::new(), 0.0, music.len(), None);
    if job.options.split && job.options.loop_to_audio && music_end > max_music {
        return Ok(Err(Phrase::default()));
    }
    for (number, source) in job.sources.iter().enumerate() {
        sounds.push(job.sound_of::<D>(source, reel, music_seconds + 1.0)?);
        if let Some(sound) = &sounds[number] {
            let now = sound::samples_in::<D>(time);
            music_end = if sound.is_empty() { music_end.min(now) } else { now + sound.len() };
        }
        // Each slower speed then picks from the video's own frames, and not from those that another speed has picked.
        reel.fps = source.fps().filter(|&own| own <= FASTEST_READ && job.options.fps.is_none()).unwrap_or(pace.fps);
        cuts.iter_mut().for_each(|cut| cut.samplers[0] = Sampler::new(cut.pace.fps));
        let read = source.read(reel, &mut |seconds, maker, draw| {
            job.cancel.check()?;
            time += seconds;
            let counts: Vec<_> =
                cuts.iter_mut().map(|cut| cut.frames_for((!source.is_still()).then_some(seconds))).collect();
            if counts.iter().any(|&count| count > 0) {
                let shot = Rc::new(Shot::new(draw(maker)?, maker, &shadings)?);
                let taking = cuts.iter_mut().zip(counts).filter(|&(_, count)| count > 0);
                taking.for_each(|(cut, count)| cut.shots.push((number, shot.clone(), count)));
            }
            cuts.retain(|cut| cut.frames <= D::MAX_FRAMES);
            if cuts.is_empty() {
                refusal = Some(format!("it has more than a note's {} frames at every speed", D::MAX_FRAMES).into());
            } else if music_end.min(sound::samples_in::<D>(time)) > max_music {
                refusal = Some(format!("it is longer than the {music_seconds:.0} s of music that a note holds").into());
            }
            refusal.as_ref().map_or(Ok(()), |_| Err(Error::request("there is no need to read on")))
        });
        match refusal.take() {
            Some(refusal) => return Ok(Err(refusal)),
            None => read?,
        }
    }
    Ok(Ok(Footage { cuts, shadings, music, sounds }))
}

impl<F: AnyFrame> Shot<F> {
    fn new(usual: Drawn<F>, maker: &mut FrameMaker<F>, shadings: &[Shading]) -> Result<Self> {
        let mut others = Vec::new();
        for &shading in shadings {
            others.extend(
                maker.shaded(shading)?.filter(|other| other.frame != usual.frame).map(|other| (shading, other)),
            );
        }
        Ok(Self { usual, others })
    }

    fn shaded(&self, shading: Shading) -> &Drawn<F> {
        self.others.iter().find(|(own, _)| *own == shading).map_or(&self.usual, |(_, drawn)| drawn)
    }
}

impl<F> Cut<F> {
    /// The frames that the next picture fills. A still has no `seconds`.
    fn frames_for(&mut self, seconds: Option<f64>) -> usize {
        let pictures = seconds.map_or(1, |seconds| self.samplers[0].frames_for(seconds));
        let frames = (0..pictures).map(|_| self.samplers[1].frames_for(1.0 / self.pace.fps)).sum();
        self.frames += frames;
        frames
    }
}

impl<F> Footage<F> {
    /// Every choice, from the best.
    fn choices(&self) -> Vec<Choice> {
        let mut choices = Vec::new();
        for (cut, Cut { pace: Pace { fps, .. }, .. }) in self.cuts.iter().enumerate() {
            let is_last_resort = cut + 1 == self.cuts.len();
            for shading in [Shading::Usual].iter().chain(&self.shadings).copied() {
                for (step, patience) in Thrift::PATIENCES.into_iter().enumerate() {
                    // A speed above the smooth one is not worth any colour, or any trails.
                    let is_whole = shading == Shading::Usual && step + 1 < Thrift::PATIENCES.len();
                    if is_whole || *fps <= SMOOTH || is_last_resort {
                        choices.push(Choice { cut, shading, patience });
                    }
                }
            }
        }
        // The sort is stable, so all else stays in the order of speed, shading and patience.
        choices.sort_by_key(|choice| match self.cuts[choice.cut].pace.fps {
            fps if fps < JERKY => 2,
            _ => u8::from(choice.shading == Shading::Flat),
        });
        choices
    }
}

/// The frame for each shot of a choice; `None` if the note would not fit.
fn frames<D: AnyDraft>(job: &Job<'_>, footage: &Footage<D::Frame>, choice: Choice) -> Option<Vec<Drawn<D::Frame>>> {
    let cut = &footage.cuts[choice.cut];
    let total = cut.frames.max(job.frames_to_fill::<D>(footage.music.len(), cut.pace.speed.fps()));
    if total > D::MAX_FRAMES || job.cancel.check().is_err() {
        return None;
    }
    let (mut thrift, mut frames, mut costs) = (Thrift::new(choice.patience), Vec::<Drawn<_>>::new(), Vec::new());
    let mut size = 0;
    for (_, shot, count) in &cut.shots {
        let drawn = shot.shaded(choice.shading).spared(&mut thrift);
        costs.push(Thrift::cost(&drawn.frame, frames.last().map(|before| &before.frame)));
        if *count > 1 {
            costs.resize(costs.len() + count - 1, Thrift::cost(&drawn.frame, Some(&drawn.frame)));
        }
        size += costs[costs.len() - count..].iter().sum::<usize>();
        if size > Thrift::MEMORY_METER {
            return None;
        }
        frames.push(drawn);
    }
    // In a repeat, the first frame follows the last.
    if let Some((first, last)) = frames.first().zip(frames.last()) {
        costs[0] = Thrift::cost(&first.frame, Some(&last.frame));
    }
    size += costs.iter().cycle().take(total - cut.frames).sum::<usize>();
    (size <= Thrift::MEMORY_METER).then_some(frames)
}

fn fill<D: AnyDraft>(
    builder: &mut NoteBuilder<'_, '_, D>,
    footage: Footage<D::Frame>,
    choice: Choice,
    frames: &[Drawn<D::Frame>],
) -> Result<()> {
    let cut = &footage.cuts[choice.cut];
    builder.draft.set_speed(cut.pace.speed)?;
    builder.start_music(footage.music)?;
    let mut shots = cut.shots.iter().zip(frames).peekable();
    for (number, sound) in footage.sounds.into_iter().enumerate() {
        sound.map_or(Ok(()), |sound| builder.start_music(sound))?;
        while let Some(((.., count), drawn)) = shots.next_if(|((source, ..), _)| *source == number) {
            (0..*count).try_for_each(|_| builder.push(drawn))?;
        }
    }
    // A slow speed rounds the length up, which must not let in more music than fits.
    builder.cut_music_to_limit()
}

/// Warns of what was given up.
fn tell(job: &Job<'_>, wanted: Pace, chosen: Pace, Choice { shading, patience, .. }: Choice) {
    let losses = [
        (chosen.fps != wanted.fps)
            .then(|| format!("plays at {} frames a second instead of {}", chosen.fps, wanted.fps)),
        (shading == Shading::Grey).then(|| "is in black and white".into()),
        (shading == Shading::Flat).then(|| "has flat colours with no dithering".into()),
        (patience > Thrift::PATIENCES[0]).then(|| "redraws faint changes a little late".into()),
    ];
    let losses: Vec<String> = losses.into_iter().flatten().collect();
    if !losses.is_empty() {
        (job.warn)(&Error::request(format!("to fit a console, the note {}", losses.join(", and "))));
    }
    let settings = &job.options.settings;
    if chosen.speed != wanted.speed && (!settings.triggers.is_empty() || settings.thumbnail_frame.is_some()) {
        let (trigger, thumbnail, fps) = (Setting::Trigger, Setting::ThumbnailFrame, chosen.speed.fps().to_string());
        (job.warn)(&Error::request(phrase!("{} and {} count the frames at {} a second", trigger, thumbnail, fps)));
    }
}
