//! Chooses the set of inks for each frame.

use parapara_core::{Error, Result, Rgba};

use super::exact::{CLEAR, Drawing};
use super::hue::Hues;
use super::mixture::{Key, MAX_INKS, Mixer, is_neutral};
use super::planes::{FRACTION, split};

/// One pixel in this many is looked at. It is prime, so that the samples do not line up in columns.
const STRIDE: usize = 13;
/// A black pen would not show on paper that is darker than this.
const DARK: i16 = 40 << FRACTION;

/// What is known of a frame that has to be dithered.
pub(super) struct Scene<'a> {
    pub keys: &'a [Key],
    /// It owes nothing to the frame before.
    pub new: bool,
    pub grey: bool,
    /// Paper shows beside it or through it.
    pub bare: bool,
}

/// The allowed sets, and the one in use.
#[derive(Clone)]
pub(super) struct Chooser {
    sets: Vec<Vec<u8>>,
    /// For each set, its place in `mixers`. Sets that differ only in order share one.
    mixer_of: Vec<usize>,
    mixers: Vec<Mixer>,
    current: usize,
    /// The papers that may be picked for the clip, each with its brightness: white and black, if there are such.
    plain_papers: Vec<(u8, i16)>,
    /// The clip's paper, once a picture has settled it. Bars and transparent parts show it, and must not flash.
    paper: Option<u8>,
}

impl Chooser {
    pub fn new(sets: Vec<Vec<u8>>, palette: &[Rgba]) -> Result<Self> {
        if palette.len() > usize::from(CLEAR) {
            return Err(Error::request("the palette is too large").expected("at most 255 colours", palette.len()));
        }
        if sets.is_empty() {
            return Err(Error::request("there is no set of inks to choose"));
        }
        for set in &sets {
            if !(1..=MAX_INKS).contains(&set.len()) || set.iter().any(|&ink| usize::from(ink) >= palette.len()) {
                let expected = format!("1 to {MAX_INKS} indices below {}", palette.len());
                return Err(Error::request("a set of inks is unusable").expected(expected, format_args!("{set:?}")));
            }
        }
        let colour = |ink: &u8| palette[usize::from(*ink)];
        let hues = Hues::of(sets.iter().flatten().map(colour));
        let (mut mixers, mut mixer_of) = (Vec::<Mixer>::new(), Vec::new());
        for set in &sets {
            let mixer = Mixer::new(set, palette, hues.clone());
            let place = mixers.iter().position(|other| other.inks == mixer.inks).unwrap_or(mixers.len());
            if place == mixers.len() {
                mixers.push(mixer);
            }
            mixer_of.push(place);
        }
        let papers = || sets.iter().map(|set| set[0]);
        let has_plain = papers().any(|paper| is_neutral(colour(&paper)));
        let plain_papers = papers().filter(|paper| !has_plain || is_neutral(colour(paper)));
        let plain_papers = plain_papers.map(|paper| (paper, split(colour(&paper))[0])).collect();
        Ok(Self { sets, mixer_of, mixers, current: 0, plain_papers, paper: None })
    }

    /// The set in use, paper first.
    pub fn set(&self) -> &[u8] {
        &self.sets[self.current]
    }

    /// The mixtures of the set in use.
    pub fn mixer(&mut self) -> &mut Mixer {
        &mut self.mixers[self.mixer_of[self.current]]
    }

    /// The set with black and white, and its mixtures, that has the paper in use.
    pub fn grey(&mut self) -> Option<(&[u8], &mut Mixer)> {
        let suits =
            |&index: &usize| self.sets[index][0] == self.set()[0] && self.mixers[self.mixer_of[index]].neutrals() > 1;
        let index = (0..self.sets.len()).find(suits)?;
        Some((&self.sets[index], &mut self.mixers[self.mixer_of[index]]))
    }

    pub fn paper(&self) -> Option<u8> {
        self.paper
    }

    pub fn has_dark_paper(&self) -> bool {
        self.plain_papers.iter().any(|&(paper, brightness)| Some(paper) == self.paper && brightness < DARK)
    }

    /// Settles the paper for a transparent picture. Were it the commoner colour, a black drawing would vanish on black.
    pub fn settle_behind(&mut self, is_drawn_light: bool) {
        let darkest = self.plain_papers.iter().min_by_key(|(_, brightness)| brightness);
        self.paper = Some(darkest.filter(|_| is_drawn_light).unwrap_or(&self.plain_papers[0]).0);
    }

    /// The paper that transparent pictures are laid on.
    pub fn backdrop(&self) -> u8 {
        self.paper.unwrap_or(self.plain_papers[0].0)
    }

    /// Takes a set that has all of a drawing's colours. A drawing that leaves no paper `bare` may have its own paper.
    pub fn choose_exact(&mut self, drawing: &Drawing, bare: bool) {
        let merit = |&index: &usize| {
            let paper = self.sets[index][0];
            let is_the_clips = bare && (Some(paper) == self.paper || (drawing.is_clear() && paper == self.backdrop()));
            (is_the_clips, drawing.counts[usize::from(paper)], index == self.current)
        };
        let best = (0..self.sets.len()).rev().filter(|&index| drawing.fits(&self.sets[index])).max_by_key(merit);
        self.current = best.unwrap_or(self.current);
        if bare && !drawing.is_clear() {
            self.paper.get_or_insert(self.sets[self.current][0]);
        }
    }

    /// Takes the set that comes nearest, and says whether its colours differ from those before.
    pub fn choose(&mut self, scene: &Scene) -> bool {
        let may_be_paper = |ink: u8| match self.paper {
            Some(paper) => ink == paper,
            None => self.plain_papers.iter().any(|&(paper, _)| paper == ink),
        };
        let is_usual: Vec<bool> = self.sets.iter().map(|set| may_be_paper(set[0])).collect();
        let (before, places) = (self.mixer_of[self.current], self.mixers.len());
        // Red and blue on black need black paper. That is worth a change only where no paper shows, and if it gains much.
        let mut cost = |place: usize| {
            let has_paper = self.mixer_of.iter().zip(&is_usual).any(|(&own, &is_usual)| own == place && is_usual);
            let (lacking, error) = (has_paper || !scene.bare).then(|| self.cost(place, scene))?;
            Some((lacking, error * if has_paper { 1 } else { 3 }, place))
        };
        let best = (0..places).filter_map(&mut cost).min().map_or(before, |(.., place)| place);

        let mut amounts = [0; 256];
        let mixer = &mut self.mixers[best];
        for &key in scene.keys.iter().step_by(STRIDE).filter(|_| self.paper.is_none()) {
            for (ink, share) in mixer.mix(key).parts() {
                amounts[usize::from(mixer.inks[usize::from(ink)])] += u64::from(share);
            }
        }
        let papers = (0..self.sets.len()).rev().filter(|&index| self.mixer_of[index] == best);
        let merit = |&index: &usize| (is_usual[index], amounts[usize::from(self.sets[index][0])]);
        self.current = papers.max_by_key(merit).unwrap_or(self.current);
        self.paper.get_or_insert(self.sets[self.current][0]);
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
