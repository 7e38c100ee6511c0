//! Chooses the set of inks for each frame.

use parapara_core::{Error, Result, Rgba};

use super::exact::{CLEAR, Drawing};
use super::mixture::{Key, MAX_INKS, Mixer};

/// One pixel in this many is looked at. It is prime, so that the samples do not line up in columns.
const STRIDE: usize = 13;

/// What is known of a frame that has to be dithered.
pub(super) struct Scene<'a> {
    pub keys: &'a [Key],
    /// It owes nothing to the frame before.
    pub new: bool,
    pub grey: bool,
    /// It is partly transparent, and was laid on [`Chooser::backdrop`].
    pub laid: bool,
}

/// The allowed sets, and the one in use.
#[derive(Clone)]
pub(super) struct Chooser {
    sets: Vec<Vec<u8>>,
    /// For each set, its place in `mixers`. Sets that differ only in order share one.
    mixer_of: Vec<usize>,
    mixers: Vec<Mixer>,
    current: usize,
}

impl Chooser {
    pub fn new(sets: Vec<Vec<u8>>, palette: &[Rgba]) -> Result<Self> {
        if palette.len() > usize::from(CLEAR) {
            return Err(Error::request("the palette is too large").expected("at most 255 colours", palette.len()));
        }
        if sets.is_empty() {
            return Err(Error::request("there is no set of inks to choose"));
        }
        let (mut mixers, mut mixer_of) = (Vec::<Mixer>::new(), Vec::new());
        for set in &sets {
            if !(1..=MAX_INKS).contains(&set.len()) || set.iter().any(|&ink| usize::from(ink) >= palette.len()) {
                let expected = format!("1 to {MAX_INKS} indices below {}", palette.len());
                return Err(Error::request("a set of inks is unusable").expected(expected, format_args!("{set:?}")));
            }
            let mixer = Mixer::new(set, palette);
            let place = mixers.iter().position(|other| other.inks == mixer.inks).unwrap_or(mixers.len());
            if place == mixers.len() {
                mixers.push(mixer);
            }
            mixer_of.push(place);
        }
        Ok(Self { sets, mixer_of, mixers, current: 0 })
    }

    /// The set in use, paper first.
    pub fn set(&self) -> &[u8] {
        &self.sets[self.current]
    }

    /// The mixtures of the set in use.
    pub fn mixer(&mut self) -> &mut Mixer {
        &mut self.mixers[self.mixer_of[self.current]]
    }

    /// The paper for transparent pictures. Were it the commoner colour, a black drawing would vanish on black.
    pub fn backdrop(&self) -> u8 {
        self.sets[0][0]
    }

    /// Takes a set that has all of a drawing's colours, if there is one.
    pub fn choose_exact(&mut self, drawing: &Drawing) -> bool {
        let merit = |&index: &usize| {
            let paper = self.sets[index][0];
            let behind = drawing.counts[usize::from(CLEAR)] > 0 && paper == self.backdrop();
            (behind, drawing.counts[usize::from(paper)], index == self.current)
        };
        let best = (0..self.sets.len()).rev().filter(|&index| drawing.fits(&self.sets[index])).max_by_key(merit);
        self.current = best.unwrap_or(self.current);
        best.is_some()
    }

    /// Takes the set that comes nearest, and says whether its colours differ from those before.
    pub fn choose(&mut self, scene: &Scene) -> bool {
        let allowed: Vec<usize> =
            (0..self.sets.len()).filter(|&index| !scene.laid || self.sets[index][0] == self.backdrop()).collect();
        let before = self.mixer_of[self.current];
        let costs: Vec<_> = (0..self.mixers.len()).map(|place| self.cost(place, scene)).collect();
        let best =
            allowed.iter().map(|&index| self.mixer_of[index]).min_by_key(|&place| costs[place]).unwrap_or(before);

        let mut amounts = [0; 256];
        let mixer = &mut self.mixers[best];
        for &key in scene.keys.iter().step_by(STRIDE) {
            for (ink, share) in mixer.mix(key).parts() {
                amounts[usize::from(mixer.inks[ink])] += u64::from(share);
            }
        }
        let amount = |&index: &usize| {
            let paper = self.sets[index][0];
            amounts[usize::from(paper)] * if !scene.new && paper == self.set()[0] { 3 } else { 2 }
        };
        let papers = allowed.into_iter().rev().filter(|&index| self.mixer_of[index] == best);
        self.current = papers.max_by_key(amount).unwrap_or(self.current);
        best != before
    }

    /// How badly a group of inks suits a frame. Grey asks for black and white before all else.
    fn cost(&mut self, place: usize, scene: &Scene) -> (usize, u64) {
        let in_use = place == self.mixer_of[self.current];
        let mixer = &mut self.mixers[place];
        let error: u64 = scene.keys.iter().step_by(STRIDE).map(|&key| u64::from(mixer.mix(key).error().pow(2))).sum();
        // A change of pens is seen as a flash, so it has to be worth it. Even a cut may be only fast movement.
        let weight = match (in_use, scene.new) {
            (true, false) => 6,
            (true, true) => 8,
            (false, _) => 10,
        };
        let lacking = if scene.grey { MAX_INKS - mixer.neutrals() } else { 0 };
        (lacking, error * weight + u64::from(!in_use))
    }
}
