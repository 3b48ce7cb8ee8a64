//! Clauses of three or more literals, end to end in one array.

use super::rating::Rating;
use crate::engine::{Key, Lit};
use crate::origin::Origin;
use crate::table::key;

key! {
    /// Where a clause starts in the [`Arena`].
    pub struct ClauseRef
}

impl ClauseRef {
    const BINARY: u32 = 1 << 31;

    /// Stands in a watch for a binary clause, which has no place in the arena, and holds its origin.
    pub fn binary(origin: Origin) -> Self {
        Self(Self::BINARY | origin.packed())
    }

    #[inline(always)]
    pub fn is_binary(self) -> bool {
        self.0 & Self::BINARY != 0
    }

    pub fn binary_origin(self) -> Option<Origin> {
        self.is_binary().then(|| Origin::unpacked(self.0 & !Self::BINARY))
    }
}

/// The words before a clause's literals.
#[derive(Clone, Copy)]
enum Header {
    Activity,
    Rating,
    /// Where the last search for a literal to watch ended.
    Cursor,
    Length,
}

const HEADER: usize = 4;

pub struct Cursor<'a>(&'a mut Lit);

impl Cursor<'_> {
    /// Searches round from where it found the last one, so that a branch reads a long clause only
    /// once (Gent, 2013).
    #[inline(always)]
    pub fn find(self, lits: &mut [Lit], is_wanted: impl Fn(Lit) -> bool) -> Option<&mut Lit> {
        let (before, after) = lits.split_at(self.0.index());
        let found = match after.iter().position(|&lit| is_wanted(lit)) {
            Some(place) => before.len() + place,
            None => before.iter().position(|&lit| is_wanted(lit))?,
        };
        *self.0 = Lit::from_index(found);
        lits.get_mut(found)
    }
}

/// Header words are stored as literals, so that a clause is a plain slice.
#[derive(Debug, Default)]
pub struct Arena {
    words: Vec<Lit>,
}

impl Arena {
    pub fn push(&mut self, lits: &[Lit], rating: Rating, activity: f32) -> ClauseRef {
        let clause = self.end();
        let header = [activity.to_bits() as usize, rating.packed() as usize, 0, lits.len()];
        self.words.extend(header.map(Lit::from_index));
        self.words.extend_from_slice(lits);
        clause
    }

    /// Where the next clause will start.
    pub fn end(&self) -> ClauseRef {
        ClauseRef::from_index(self.words.len())
    }

    /// The clauses from `first` on.
    pub fn clauses_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let within =
            |start: usize| (start < self.words.len()).then(|| ClauseRef::from_index(start));
        std::iter::successors(within(first.index()), move |&clause| within(self.span(clause).end))
    }

    /// Moves the clauses from `first` on into an arena of their own, where they start at 0.
    pub fn split_off(&mut self, first: ClauseRef) -> Self {
        Self { words: self.words.drain(first.index()..).collect() }
    }

    #[inline(always)]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[self.span(clause)]
    }

    /// The literals, and the cursor.
    #[inline(always)]
    pub fn lits_mut(&mut self, clause: ClauseRef) -> (&mut [Lit], Cursor<'_>) {
        let (header, rest) = self.words[clause.index()..].split_at_mut(HEADER);
        (
            &mut rest[..header[Header::Length as usize].index()],
            Cursor(&mut header[Header::Cursor as usize]),
        )
    }

    pub fn rating(&self, clause: ClauseRef) -> Rating {
        Rating::unpacked(self.header(clause, Header::Rating) as u32)
    }

    pub fn set_rating(&mut self, clause: ClauseRef, rating: Rating) {
        self.words[clause.index() + Header::Rating as usize] =
            Lit::from_index(rating.packed() as usize);
    }

    /// Has a nogood go at the next reduction, since another has replaced it.
    pub fn discard(&mut self, clause: ClauseRef) {
        self.set_rating(clause, Rating::WORTHLESS);
        self.set_activity(clause, 0.0);
    }

    pub fn activity(&self, clause: ClauseRef) -> f32 {
        f32::from_bits(self.header(clause, Header::Activity) as u32)
    }

    pub fn set_activity(&mut self, clause: ClauseRef, activity: f32) {
        self.words[clause.index() + Header::Activity as usize] =
            Lit::from_index(activity.to_bits() as usize);
    }

    #[inline(always)]
    fn header(&self, clause: ClauseRef, word: Header) -> usize {
        self.words[clause.index() + word as usize].index()
    }

    #[inline(always)]
    fn span(&self, clause: ClauseRef) -> std::ops::Range<usize> {
        let start = clause.index() + HEADER;
        start..start + self.header(clause, Header::Length)
    }
}
