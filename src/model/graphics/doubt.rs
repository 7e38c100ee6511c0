//! The ways in which a picture may not be what the game shows.

/// Why a picture may not be what the game shows. If several apply, it has the last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Doubt {
    /// Its companions, its palette row or its width are a weak guess, or it needs more tiles than it has.
    Doubtful,
    /// It has one colour throughout, or none.
    Blank,
    /// It has no palette, or one that lacks some of its colours.
    Grey,
}

impl Doubt {
    /// `doubtful`, `blank` or `grey`.
    pub fn name(self) -> &'static str {
        ["doubtful", "blank", "grey"][self as usize]
    }
}
