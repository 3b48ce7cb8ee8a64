//! Linear constraints: atoms, clauses, cardinality, and the unit sum under scale views.

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use super::sum::{Addend, Relation, Sum};
use super::uniform::with_views;
use crate::engine::{IntVar, LIMIT, Learning, Lit, State};
use crate::problem::Strength;
use crate::problem::{Comparison, Domain};
use crate::propagators::{AtLeast, Equal, Precedence, SumAtMost, SumEqual, SumNotEqual};
use crate::ranges::Range;
use crate::views::{AnyVar, AnyView, BoolAsInt, Either, Number, Scale, View, Views, Wide};
use ethnum::I256;
use smallvec::SmallVec;

/// A sum is computed in `i64` if its constant and all its terms together stay below this.
const NARROW: I256 = I256::new(1 << 61);
/// A longer equation becomes two inequalities, each of which sleeps for as long as it has slack.
const LONGEST_JOINT_EQUATION: usize = 4;

impl<L: Learning> Loader<'_, L> {
    /// Compares `Σ weight · view` with 0.
    pub fn linear(
        &mut self,
        control: Control,
        terms: impl IntoIterator<Item = (i64, AnyView)>,
        comparison: Comparison,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        self.sum(control, Sum::new(terms, comparison, &self.engine.store), strength)
    }

    /// `Σ weight · view ∈ allowed`, for a modest domain.
    pub fn sum_within(
        &mut self,
        control: Control,
        terms: impl Iterator<Item = (i64, AnyView)> + Clone,
        allowed: &Domain,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let (sign, bound, comparison) = match *allowed.as_slice() {
            [Range { min: i64::MIN, max }] if max < i64::MAX => (1, max, Comparison::LessEqual),
            [Range { min, max: i64::MAX }] if min > i64::MIN => (-1, min, Comparison::LessEqual),
            [Range { min, max }] if min == max => (1, min, Comparison::Equal),
            _ if let Some(value) = allowed.lacks_only() => (1, value, Comparison::NotEqual),
            _ => {
                let terms = Vec::from_iter(terms);
                self.sum_outside_if(control.holds_if, &terms, &allowed.complement())?;
                return self.sum_outside_if(control.fails_if, &terms, allowed);
            }
        };
        let terms = terms.chain([(-1, AnyView::constant(bound))]);
        let terms = terms
            .map(|(weight, view)| if sign < 0 { negated(weight, view) } else { (weight, view) });
        let sum = Sum::new(terms, comparison, &self.engine.store);
        self.sum(control, sum, strength)
    }

    /// `control → Σ weight · view ∉ forbidden`: the sum lies below or above each of its ranges.
    fn sum_outside_if(
        &mut self,
        control: Lit,
        terms: &[(i64, AnyView)],
        forbidden: &Domain,
    ) -> Result<(), Abort> {
        if self.is_false(control) {
            return Ok(());
        } else if let [(1, view)] = *terms {
            return self.member(Control::only_if(control), view, forbidden.complement().as_slice());
        }
        for gap in forbidden.ranges() {
            let sides = Domain::from(gap).complement();
            if gap == Range::ALL {
                self.clause([!control])?;
            } else if sides.is_interval() || gap.size() == 1 {
                self.sum_within(Control::only_if(control), terms.iter().copied(), &sides, None)?;
            } else {
                let switches = self.choices(control, 2)?;
                for (switch, side) in switches.into_iter().zip(sides.ranges()) {
                    self.sum_within(
                        Control::only_if(switch),
                        terms.iter().copied(),
                        &side.into(),
                        None,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn sum(&mut self, control: Control, sum: Sum, strength: Option<Strength>) -> Result<(), Abort> {
        if strength == Some(Strength::Domain) && self.engine.store.is_true(control.holds_if) {
            self.prune_values(&sum)?;
        }
        if !self.is_false(control.fails_if) {
            self.sum_if(control.fails_if, sum.clone().negated())?;
        }
        self.sum_if(control.holds_if, sum)
    }

    /// Compares `Σ weight · view` with 0, unconditionally.
    pub(super) fn compare(
        &mut self,
        terms: impl IntoIterator<Item = (i64, AnyView)>,
        comparison: Comparison,
    ) -> Result<(), Abort> {
        self.linear(Control::ALWAYS, terms, comparison, None)
    }

    /// A literal that `tie` ties to the comparison. If that is an atom, it is the atom's.
    pub(super) fn indicator(
        &mut self,
        tie: fn(Lit) -> Control,
        terms: impl IntoIterator<Item = (i64, AnyView)> + Clone,
        comparison: Comparison,
    ) -> Result<Lit, Abort> {
        if let Some(atom) = Sum::new(terms.clone(), comparison, &self.engine.store).atom() {
            return Ok(self.lit(atom));
        }
        let lit = self.engine.store.new_bool();
        self.linear(tie(lit), terms, comparison, None)?;
        Ok(lit)
    }

    /// A literal that is true exactly if `x = y`.
    pub(super) fn is_equal(&mut self, x: AnyView, y: AnyView) -> Result<Lit, Abort> {
        self.indicator(Control::exactly_if, [(1, x), (-1, y)], Comparison::Equal)
    }

    /// `control → x = y`
    pub(super) fn equal_if(&mut self, control: Lit, x: AnyView, y: AnyView) -> Result<(), Abort> {
        self.linear(Control::only_if(control), [(1, x), (-1, y)], Comparison::Equal, None)
    }

    /// `control → sum`
    pub(super) fn sum_if(&mut self, control: Lit, sum: Sum) -> Result<(), Abort> {
        if self.is_false(control) {
            return Ok(());
        }
        if let Some(atom) = sum.atom() {
            return self.imply(control, atom);
        }
        if let (Lit::TRUE, Relation::AtMost, 2) = (control, sum.relation, sum.terms.len())
            && sum.constant == 1
            && sum.is_unit()
            && let Some(&[a, b]) = lits_of(&sum).as_deref()
        {
            return self.clause([!a, !b]);
        }
        if let [Addend { var: Either::Right(boolean), .. }, _] = sum.terms[..] {
            return (0..=1).try_for_each(|value| {
                let rest = sum.given_first(value).atom();
                self.clause([(!control).into(), !boolean.equal_to(value)].into_iter().chain(rest))
            });
        }
        match sum.relation {
            Relation::AtMost => self.at_most_if(control, sum),
            Relation::Equal => self.equation_if(control, sum),
            Relation::NotEqual => self.instantiate(control, &sum),
        }
    }

    fn equation_if(&mut self, control: Lit, sum: Sum) -> Result<(), Abort> {
        if sum.terms.len() == 2
            && let Some(&[x, y]) = self.as_views(&sum).as_deref()
        {
            with_views!(self.uniform([x, -y])?, |views| self
                .engine
                .post(Equal::new(control, [views[0], views[1]])));
            return Ok(());
        }
        let is_short = sum.terms.len() <= LONGEST_JOINT_EQUATION && self.reach(&sum) < NARROW;
        if is_short && control == Lit::TRUE && lits_of(&sum).is_none() {
            self.post_equation(&sum);
            return Ok(());
        }
        self.at_most_if(control, sum.clone().mirrored())?;
        self.at_most_if(control, Sum { relation: Relation::AtMost, ..sum })
    }

    fn post_equation(&mut self, sum: &Sum) {
        let (value, engine) = (sum.constant.as_i64(), &mut self.engine);
        match ints_of(sum).filter(|_| sum.is_unit()).as_deref() {
            Some(&[x, y, z]) => engine.post(SumEqual { terms: [x, y, z], value }),
            Some(&[x, y, z, w]) => engine.post(SumEqual { terms: [x, y, z, w], value }),
            _ => engine.post(SumEqual { terms: scaled(sum.vars(), sum), value }),
        }
    }

    fn at_most_if(&mut self, control: Lit, sum: Sum) -> Result<(), Abort> {
        let Some(lits) = lits_of(&sum) else { return self.instantiate(control, &sum) };
        let factors = || sum.terms.iter().map(|term| term.factor);
        let (total, least) = (factors().sum::<i128>(), factors().min().unwrap_or(0));
        let negations = lits.iter().map(|&lit| !lit);
        if sum.constant >= total {
            Ok(())
        } else if sum.constant < 0 {
            self.clause([!control])
        } else if sum.constant >= total - least {
            self.clause(negations.chain([!control]))
        } else if sum.constant < least {
            lits.iter().try_for_each(|&lit| self.imply(control, !lit))
        } else if total == lits.len() as i128 && self.engine.store.is_true(control) {
            let count = lits.len() - sum.constant.as_usize();
            self.engine.post(AtLeast { lits: negations.collect(), count });
            Ok(())
        } else {
            self.instantiate(control, &sum)
        }
    }

    /// Adds domain consistency to a small equation of three terms, as a table. MiniZinc asks for it
    /// on the index arithmetic of arrays with several dimensions.
    fn prune_values(&mut self, sum: &Sum) -> Result<(), Abort> {
        let is_ternary = sum.relation == Relation::Equal && sum.terms.len() == 3;
        if !is_ternary || self.reach(sum) >= NARROW {
            return Ok(());
        }
        let Some(mut views) = self.as_views(sum) else { return Ok(()) };
        views.sort_by_key(|&view| self.size(view));
        if self.size(views[0]).saturating_mul(self.size(views[1]))
            > self.engine.tuning.most_paired_indices
        {
            return Ok(());
        }
        let (xs, ys) = (self.values(views[0]), self.values(views[1]));
        let rows: Vec<i64> =
            xs.iter().flat_map(|&x| ys.iter().flat_map(move |&y| [x, y, -x - y])).collect();
        self.table(&views, &rows)
    }

    /// Views that add up to 0 exactly when the terms add up to the constant, if they are in range.
    fn as_views(&self, sum: &Sum) -> Option<Vec<AnyView>> {
        let only_flips_signs = sum.constant == 0 && sum.is_unit();
        (only_flips_signs || self.reach(sum) < NARROW).then(|| {
            let offsets = std::iter::once(-sum.constant.as_i64()).chain(std::iter::repeat(0));
            let view =
                |(term, offset): (&Addend, i64)| AnyView::new(term.factor as i64, term.var, offset);
            sum.terms.iter().zip(offsets).map(view).collect()
        })
    }

    /// A bound on every partial sum, with room for each term to pass its bounds by one step.
    fn reach(&self, sum: &Sum) -> I256 {
        let reach =
            |term: &Addend| I256::from(term.factor) * (i128::from(self.magnitude(term.var)) + 1);
        sum.terms.iter().map(reach).sum::<I256>() + sum.constant.abs()
    }

    /// Posts the sum's propagator over the cheapest views, in the narrowest number type.
    fn instantiate(&mut self, control: Lit, sum: &Sum) -> Result<(), Abort> {
        let reach = self.reach(sum);
        if reach >= NARROW {
            return self.instantiate_wide(control, sum, reach);
        }
        match (ints_of(sum), lits_of(sum)) {
            (Some(vars), _) if sum.is_unit() => match vars[..] {
                [x, y] if sum.relation == Relation::AtMost && !self.needs_justification => {
                    let (lag, origin) = (-sum.constant.as_i64(), self.engine.origin());
                    let precedence = Precedence { control, before: x, lag, after: -y, origin };
                    self.gathered.precedences.push(precedence);
                }
                [x, y] => self.post_sum(control, [x, y], sum),
                [x, y, z] => self.post_sum(control, [x, y, z], sum),
                _ => self.post_sum(control, vars.into_boxed_slice(), sum),
            },
            (Some(vars), _) => self.post_sum(control, scaled(vars, sum), sum),
            (_, Some(lits)) => {
                self.post_sum(control, scaled(lits.into_iter().map(BoolAsInt), sum), sum)
            }
            _ => self.post_sum(control, scaled(sum.vars(), sum), sum),
        }
        Ok(())
    }

    /// Infinity must exceed what the finite values add up to, and the infinities' sum must fit.
    fn instantiate_wide(&mut self, control: Lit, sum: &Sum, reach: I256) -> Result<(), Abort> {
        let factors: I256 = sum.terms.iter().map(|term| I256::from(term.factor)).sum();
        let is_unbounded = sum.terms.iter().any(|term| self.magnitude(term.var) == LIMIT);
        let fits = |infinity: I256, greatest: I256| match is_unbounded {
            true => reach < infinity / 4 && factors < greatest / infinity / 4,
            false => reach < greatest / 4,
        };
        if fits(i128::INFINITY.into(), i128::MAX.into()) {
            self.post_sum(control, widened::<i128>(sum), sum);
        } else if fits(I256::INFINITY, I256::MAX) {
            self.post_sum(control, widened::<I256>(sum), sum);
        } else {
            let cause = "the coefficients of this sum over unbounded variables are too large";
            return Err(self.unsupported(cause));
        }
        Ok(())
    }

    fn post_sum<T: Views>(&mut self, control: Lit, terms: T, sum: &Sum) {
        let constant = Number::narrowed(sum.constant);
        if sum.relation == Relation::NotEqual {
            self.engine.post(SumNotEqual { control, terms, value: constant });
            return;
        }
        let is_long = !T::IS_SHORT
            && sum.terms.len() >= self.engine.tuning.long_sum
            && self.reach(sum) < NARROW;
        let propagator = SumAtMost::new(control, terms, constant);
        let propagator =
            match is_long && sum.terms.iter().all(|term| u32::try_from(term.factor).is_ok()) {
                true => propagator.with_incremental_slack(&mut self.engine.store),
                false => propagator,
            };
        self.engine.post(propagator);
    }
}

/// The opposite term. The least weight has no opposite, so there the view is negated.
fn negated(weight: i64, view: AnyView) -> (i64, AnyView) {
    weight.checked_neg().map_or_else(|| (weight, -view), |opposite| (opposite, view))
}

fn ints_of(sum: &Sum) -> Option<SmallVec<[IntVar; 4]>> {
    sum.terms
        .iter()
        .map(|term| if let Either::Left(var) = term.var { Some(var) } else { None })
        .collect()
}

fn lits_of(sum: &Sum) -> Option<SmallVec<[Lit; 4]>> {
    sum.terms
        .iter()
        .map(|term| if let Either::Right(BoolAsInt(lit)) = term.var { Some(lit) } else { None })
        .collect()
}

/// The sum's factors on `views`, which stand for its variables.
fn scaled<V: View>(views: impl IntoIterator<Item = V>, sum: &Sum) -> Box<[Scale<V>]> {
    let scale =
        |(view, term): (V, &Addend)| Scale { view, factor: Number::narrowed(term.factor.into()) };
    views.into_iter().zip(&sum.terms).map(scale).collect()
}

fn widened<N: Number>(sum: &Sum) -> Box<[Scale<Wide<AnyVar, N>>]> {
    scaled(sum.vars().map(Wide::new), sum)
}
