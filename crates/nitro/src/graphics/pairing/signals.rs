//! The evidence for a choice, and how much each kind counts.

macro_rules! signals {
    ($($(#[$doc:meta])* $name:ident = $judged:literal => $weight:literal,)*) => {
        /// One kind of evidence. Its value is 1 or 0 unless it says otherwise.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Signal { $($(#[$doc])* $name,)* }

        impl Signal {
            pub const ALL: &[Self] = &[$(Self::$name,)*];
        }

        impl Signals {
            /// The weights as they were set by judgement, from which the fitting starts.
            pub const JUDGED: Self = Self([$($judged,)*]);
        }

        /// The weights in use, as natural logarithms of odds. `cargo test --lib fitting -- --ignored --nocapture` fits them again.
        pub const WEIGHTS: Signals = Signals([$($weight,)*]);
    };
}

// Each has its judged weight, and then the fitted one.
signals! {
    /// The names are equal, but for what tells the format.
    SameName = 5.0 => 5.0,
    /// They are equal but for a language, or a word for sprites or backgrounds.
    SameStem = 3.0 => 3.0,
    /// The share of the names that is a common start.
    SameStart = 3.0 => 3.1,
    /// The share of their words that both have.
    SameWords = 2.0 => 2.1,
    /// No other candidate has a longer common start.
    ClosestName = 1.0 => 1.3,
    /// 1 if the name says sprite or background and is right, and -1 if it is wrong.
    NamedKind = 2.0 => 2.0,

    /// The logarithm of the distance in the folder.
    Distance = -0.3 => -1.2,
    /// The logarithm of how many runs of the candidate's role lie between.
    RunsBetween = -1.0 => -1.6,
    /// The candidate comes first.
    Earlier = 0.3 => 0.7,
    /// It has the same place in its run as the user has among the users beside that run.
    Aligned = 0.7 => 0.9,
    /// The same, and the run has one file for each of those users.
    Parallel = 3.0 => 2.6,
    /// Both lie in one repeat of a pattern of roles.
    SameRepeat = 1.0 => 1.5,
    /// It lies in another folder.
    Elsewhere = -2.0 => -1.7,
    /// The logarithm of how far it lies from the matching place in a parallel folder.
    Drift = -0.3 => 0.0,

    /// The previous user chose the same file.
    Shared = 1.5 => 1.6,
    /// The previous picture has the same tiles, and chose the same palette.
    SharedWithTiles = 3.0 => 2.3,
    /// The previous picture is alike, and chose the same row.
    SharedRow = 1.0 => 2.2,
    /// The previous user chose the file just before this one.
    Next = 2.5 => 2.5,
    /// The previous user chose one that is two or three before.
    Skipping = 1.0 => 1.3,
    /// The share of nearby users whose choice lies at the same distance from them.
    UsualOffset = 1.0 => 0.9,
    /// The share of nearby users whose choice lies on the same side.
    UsualSide = 1.0 => 2.3,
    /// The chance that nothing else uses the candidate.
    Unclaimed = 1.0 => 1.9,

    /// It has exactly the tiles or cells that are needed.
    ExactSize = 2.0 => 2.0,
    /// It has too few: 1 and the share that is missing.
    TooSmall = -3.0 => -3.2,
    /// The logarithm of how much more it has than is needed.
    Spare = -0.5 => -0.4,
    /// The mapping modes differ.
    OtherMapping = -3.0 => -3.0,
    /// The tiles or the colours fit only if they are loaded further on.
    Moved = -1.5 => -2.6,
    /// A moved palette ends at the last row, or, for half as much, starts at the first that is used.
    Flush = 2.0 => 1.9,
    /// How well the tiles continue across their edges, times how many edges say so.
    Seams = 1.0 => 1.2,

    /// The share of the picture whose colours are missing, or lie in a blank row.
    MissingColours = -5.0 => -5.2,
    /// The share of its colour numbers that repeat the colour of another.
    EqualColours = -4.0 => -3.4,
    /// The logarithm of how far apart touching colours are, beside any two of the picture's.
    Contrast = -3.0 => -1.9,
    /// The logarithm of how far apart touching colours are.
    Roughness = -0.5 => 0.0,
    /// The same as `Contrast` across the edges between palette rows, times how many edges say so.
    RowSeams = -1.0 => -0.8,
    /// How far the middle one of three pixels strays from a blend of the others, from 0 to 1.
    Detour = -3.0 => -3.4,
    /// How much lighter a sprite's outline is than the rest of it, from -1 to 1.
    LightOutline = -2.0 => -1.5,
    /// The share of the colours of the used rows that nothing uses.
    UnusedColours = -1.0 => -1.5,
    /// The pictures of these tiles use exactly the rows that the palette fills.
    ExactRows = 1.0 => 0.2,
    /// The logarithm of how many filled rows they do not use.
    UnusedRows = -0.3 => -0.5,
    /// It is the palette's first filled row.
    FirstRow = 1.0 => 0.2,
    /// Other palettes nearby have this very row.
    CommonRow = -1.0 => -1.5,
}

/// A value for each [`Signal`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Signals(pub [f32; Signal::ALL.len()]);

impl Signals {
    pub const NONE: Self = Self([0.0; Signal::ALL.len()]);

    pub fn add(&mut self, signal: Signal, value: impl Into<f32>) {
        self.0[signal as usize] += value.into();
    }

    pub fn add_all(&mut self, other: &Self, factor: f32) {
        self.0.iter_mut().zip(other.0).for_each(|(own, value)| *own += factor * value);
    }

    pub fn score(&self, weights: &Self) -> f32 {
        self.0.iter().zip(weights.0).map(|(value, weight)| value * weight).sum()
    }
}

impl std::ops::Index<Signal> for Signals {
    type Output = f32;

    fn index(&self, signal: Signal) -> &f32 {
        &self.0[signal as usize]
    }
}
