//! Brings a propagator's arguments to one view type, the cheapest of a small closed set.

use super::abort::Abort;
use super::loader::Loader;
use crate::engine::{IntVar, Learning, Lit};
use crate::ranges::Range;
use crate::views::{Affine, AnyView, BoolAsInt, Either, Offset, View};

pub type Shifted = Offset<IntVar>;

pub enum Uniform {
    Plain(Box<[IntVar]>),
    Shifted(Box<[Shifted]>),
    Scaled(Box<[Affine]>),
}

/// Instantiates `$body` for each view type of a [`Uniform`]: a closure that is generic in its
/// argument.
macro_rules! with_views {
    ($uniform:expr, |$views:ident| $body:expr) => {
        match $uniform {
            $crate::load::uniform::Uniform::Plain($views) => $body,
            $crate::load::uniform::Uniform::Shifted($views) => $body,
            $crate::load::uniform::Uniform::Scaled($views) => $body,
        }
    };
}
pub(super) use with_views;

impl<L: Learning> Loader<'_, L> {
    pub(super) fn uniform(
        &mut self,
        views: impl IntoIterator<Item = AnyView>,
    ) -> Result<Uniform, Abort> {
        let views: Box<[Affine]> =
            views.into_iter().map(|view| self.affine(view)).collect::<Result<_, _>>()?;
        Ok(if views.iter().any(|view| view.factor() != 1) {
            Uniform::Scaled(views)
        } else if views.iter().any(|view| view.offset != 0) {
            Uniform::Shifted(
                views.iter().map(|view| Offset { view: view.var(), offset: view.offset }).collect(),
            )
        } else {
            Uniform::Plain(views.iter().map(|view| view.var()).collect())
        })
    }

    /// The same values over an integer variable.
    pub(super) fn affine(&mut self, view: AnyView) -> Result<Affine, Abort> {
        if let Some(value) = self.fixed(view) {
            return Ok(Affine::new(1, self.constant(value), 0));
        }
        let var = match view.var() {
            Either::Left(var) => var,
            Either::Right(BoolAsInt(lit)) => self.integer_for(lit)?,
        };
        Ok(Affine::new(view.factor(), var, view.offset))
    }

    /// The same values with an offset at most. The larger propagators are instantiated only for
    /// these, so a scaled view gets a variable of its own.
    pub(super) fn shifted(&mut self, mut view: AnyView) -> Result<Shifted, Abort> {
        if view.factor() != 1 && self.fixed(view).is_none() {
            let unscaled = self.new_int(self.bounds(view));
            self.equal_if(Lit::TRUE, view, unscaled)?;
            view = unscaled;
        }
        let view = self.affine(view)?;
        Ok(Offset { view: view.var(), offset: view.offset })
    }

    pub(super) fn all_shifted(
        &mut self,
        views: impl IntoIterator<Item = AnyView>,
    ) -> Result<Box<[Shifted]>, Abort> {
        views.into_iter().map(|view| self.shifted(view)).collect()
    }

    /// A variable that is fixed to `value`.
    pub(super) fn constant(&mut self, value: i64) -> IntVar {
        let store = &mut self.engine.store;
        *self.constants.entry(value).or_insert_with(|| store.new_int(Range::single(value)))
    }

    fn integer_for(&mut self, lit: Lit) -> Result<IntVar, Abort> {
        if let Some(&var) = self.booleans.get(&lit) {
            return Ok(var);
        }
        let var = self.engine.store.new_int(Range::new(0, 1));
        self.booleans.insert(lit, var);
        self.imply_both_ways(lit.into(), var.at_least(1))?;
        Ok(var)
    }

    /// If all views lie within two consecutive values, a literal for each that is true if it takes the
    /// greater. These can replace the views in a constraint that a common offset leaves unchanged.
    pub(super) fn as_booleans(
        &mut self,
        views: impl Iterator<Item = AnyView> + Clone,
    ) -> Option<Vec<Lit>> {
        let hull = self.hull(views.clone())?;
        (hull.size() <= 2).then(|| views.map(|view| self.lit(view.at_least(hull.max))).collect())
    }
}
