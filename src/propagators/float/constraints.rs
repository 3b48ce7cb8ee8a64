//! The float constraints as data, and the linear inequalities that follow from them at a node.

use hashbrown::HashMap;

use super::function::Function;
use crate::engine::{Atom, Domains, Learning, Lit, State, Store};
use crate::views::AnyView;
use crate::views::float::{
    AnyFloat, EnclosureOps, FloatView, Form, Interval, IntervalOps, Root, encode,
};

/// An argument counts as fixed once its width is at most this share of its magnitude.
const SETTLED: f64 = 1e-13;
/// An unbounded convex curve gets tangents this far from 0.
const FAR: f64 = 8.0;

#[derive(Default)]
pub struct FloatConstraints {
    pub rows: Vec<Row>,
    pub nonlinear_terms: Vec<NonlinearTerm>,
    /// Bounds as the model wrote them. The domains hold them too, but rounded outwards, which can
    /// be to infinity.
    limits: Vec<Cut>,
}

/// `control → form ≤ 0`
pub struct Row {
    pub control: Lit,
    pub form: Form,
    pub sense: Sense,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    /// The form may not be 0 either.
    Below,
    AtMost,
    /// Another row says the same of the negated form.
    Equal,
}

/// A constraint that is not linear.
#[derive(Clone, Copy)]
pub enum NonlinearTerm {
    Product { x: AnyFloat, y: AnyFloat, z: AnyFloat },
    Curve { function: Function, x: AnyFloat, y: AnyFloat },
}

/// `form ≤ 0`, because the conditions hold.
#[derive(Clone)]
pub struct Cut {
    pub form: Form,
    /// Whether the form is known not to be 0.
    pub is_strict: bool,
    pub conditions: Vec<Atom>,
}

impl FloatConstraints {
    /// The variables of all constraints, with repeats.
    pub fn roots(&self) -> impl Iterator<Item = Root> {
        let of_rows = self.rows.iter().flat_map(|row| {
            row.form.terms_and_residues().map(|term| term.view).chain([row.switch().root()])
        });
        let of_nonlinear_terms = self
            .nonlinear_terms
            .iter()
            .flat_map(|term| term.arguments().into_iter().chain([term.result()]));
        let of_limits = self.limits.iter().flat_map(|limit| limit.form.terms_and_residues());
        of_rows.chain(of_nonlinear_terms.map(AnyFloat::root)).chain(of_limits.map(|term| term.view))
    }

    /// Takes note of `condition → form ≤ 0`, which is enforced elsewhere.
    pub fn note_limit(&mut self, condition: Atom, form: Form) {
        if form.is_continuous() {
            self.limits.push(Cut { form, is_strict: false, conditions: vec![condition] });
        }
    }

    /// The controls of each strict row and each row that says the opposite, as `x < y` and `y ≤ x` do.
    pub fn opposites(&self) -> Vec<[Lit; 2]> {
        let key = |form: &Form, sign: f64| {
            let terms = form.terms.iter().map(|term| (term.view, term.factor));
            let parts = terms.chain([(Root::ZERO, form.constant)]);
            Vec::from_iter(parts.map(|(root, number)| (root, encode(sign * number.mid()))))
        };
        let mut strict: HashMap<_, Vec<&Row>> = HashMap::new();
        for row in self.rows.iter().filter(|row| row.sense == Sense::Below) {
            strict.entry(key(&row.form, -1.0)).or_default().push(row);
        }
        let mut pairs = Vec::new();
        for row in &self.rows {
            for other in strict.get(&key(&row.form, 1.0)).into_iter().flatten() {
                let sum =
                    Form::new(row.form.parts().chain(other.form.parts()).map(|part| (1.0, part)));
                if sum.terms_and_residues().next().is_none() && sum.constant.is_zero() {
                    pairs.push([row.control, other.control]);
                }
            }
        }
        pairs
    }

    /// The rows that are switched on, unless a number in them has overflowed.
    pub fn active_rows(&self, domains: &Domains) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| domains.is_true(row.control) && row.form.is_finite())
    }

    pub fn strict_rows(&self, domains: &Domains) -> impl Iterator<Item = &Row> {
        self.active_rows(domains).filter(|row| row.sense == Sense::Below)
    }

    pub fn active_limits(&self, domains: &Domains) -> impl Iterator<Item = &Cut> {
        self.limits.iter().filter(|limit| limit.conditions.iter().all(|&atom| domains.holds(atom)))
    }

    pub fn is_linear(&self, domains: &Domains) -> bool {
        self.nonlinear_terms.iter().all(|term| term.is_linear(domains))
    }

    /// Whether all is linear, and each row with an open control has a bound to serve as its big M.
    pub fn is_plain(&self, domains: &Domains) -> bool {
        let is_bounded = |row: &Row| {
            domains.is_assigned(row.control) || row.form.range(domains).sup().is_finite()
        };
        self.is_linear(domains) && self.rows.iter().all(is_bounded)
    }

    /// The inequalities of the rows and of the envelopes, except those that the bounds already imply.
    pub fn cuts<L: Learning>(&self, store: &Store<L>) -> Vec<Cut> {
        let mut cuts: Vec<Cut> = self.rows.iter().filter_map(|row| row.cut(store)).collect();
        cuts.extend(self.nonlinear_terms.iter().flat_map(|term| term.cuts(store)));
        cuts.retain(|cut| {
            let most = cut.form.range(store).sup();
            cut.form.is_finite() && (most > 0.0 || (most == 0.0 && cut.is_strict))
        });
        cuts
    }

    /// The linear constraints whose numbers are known exactly.
    pub fn exact_cuts<L: Learning>(&self, store: &Store<L>) -> Vec<Cut> {
        let rows = self.active_rows(store).filter_map(|row| row.cut(store));
        let nonlinear_terms = self.nonlinear_terms.iter().filter(|term| term.is_linear(store));
        let limits = self.active_limits(store);
        let cuts =
            rows.chain(nonlinear_terms.flat_map(|term| term.cuts(store))).chain(limits.cloned());
        cuts.filter(|cut| cut.form.is_exact() && (cut.is_strict || cut.form.is_continuous()))
            .collect()
    }
}

impl Row {
    /// The control as 0 or 1.
    fn switch(&self) -> AnyFloat {
        AnyView::of(self.control).into()
    }

    /// The row as an inequality, unless its control is false. While the control is open, this is the
    /// big-M form, with the form's greatest value at the root as M.
    fn cut<L: Learning>(&self, store: &Store<L>) -> Option<Cut> {
        if store.is_assigned(self.control) {
            let cut = || Cut {
                form: self.form.clone(),
                is_strict: self.sense == Sense::Below,
                conditions: vec![self.control.into()],
            };
            return store.is_true(self.control).then(cut);
        }
        let most = Some(self.form.range(&store.root()).sup()).filter(|most| most.is_finite())?;
        let relief = [(most, self.switch()), (-most, AnyFloat::constant(1.0))];
        let form = Form::new(self.form.parts().map(|part| (1.0, part)).chain(relief));
        Some(Cut { form, is_strict: false, conditions: Vec::new() })
    }
}

impl NonlinearTerm {
    /// A curve gives its argument twice.
    pub fn arguments(self) -> [AnyFloat; 2] {
        match self {
            Self::Product { x, y, .. } => [x, y],
            Self::Curve { x, .. } => [x, x],
        }
    }

    pub fn result(self) -> AnyFloat {
        match self {
            Self::Product { z, .. } => z,
            Self::Curve { y, .. } => y,
        }
    }

    /// Its value at the arguments, and its slope along each.
    pub fn tangent(self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        match self {
            Self::Product { .. } => (x * y, [y, x]),
            Self::Curve { function, .. } => {
                (function.image(x.into()).mid(), [function.slope(x.into()).mid(), 0.0])
            }
        }
    }

    pub fn is_linear(self, state: &impl State) -> bool {
        self.arguments().iter().any(|view| is_settled(view.bounds(state)))
    }

    fn cuts(self, state: &impl State) -> impl Iterator<Item = Cut> {
        let grounds = self.arguments().map(|view| view.grounds(state));
        let cut =
            move |form| Cut { form, is_strict: false, conditions: grounds.as_flattened().to_vec() };
        self.envelope(state).into_iter().map(cut)
    }

    /// Forms that are at most 0 within the bounds of the arguments.
    pub fn envelope(self, state: &impl State) -> Vec<Form> {
        match self {
            Self::Product { x, y, z } => product_envelope(x, y, z, state),
            Self::Curve { function, x, y } => curve_envelope(function, x, y, state),
        }
    }
}

fn is_settled(bounds: Interval) -> bool {
    bounds.is_bounded() && bounds.wid() <= SETTLED * bounds.mag() + f64::MIN_POSITIVE
}

/// The distances from two bounds have a product of known sign (McCormick, 1976).
fn product_envelope(x: AnyFloat, y: AnyFloat, z: AnyFloat, state: &impl State) -> Vec<Form> {
    let settled = [(x, y), (y, x)].into_iter().filter(|(x, _)| is_settled(x.bounds(state)));
    if let Some((x, y)) = settled.min_by_key(|(x, _)| !x.bounds(state).is_singleton()) {
        let form = Form::new([(x.bounds(state), y), ((-1.0).into(), z)]);
        return vec![-&form, form];
    }
    let corners = |view: AnyFloat| {
        let bounds = view.bounds(state);
        [(bounds.inf(), 1.0), (bounds.sup(), -1.0)]
            .into_iter()
            .filter(|(bound, _)| bound.is_finite())
    };
    let plane = |(a, x_side): (f64, f64), (b, y_side): (f64, f64)| {
        let sign = x_side * y_side;
        Form::new([(-sign, z), (sign * b, x), (sign * a, y), (-sign * a, AnyFloat::constant(b))])
    };
    corners(x).flat_map(|a| corners(y).map(move |b| plane(a, b))).collect()
}

fn curve_envelope(function: Function, x: AnyFloat, y: AnyFloat, state: &impl State) -> Vec<Form> {
    let bounds = x.bounds(state);
    let (slopes, (min, max)) = (function.slope(bounds), bounds.bounds());
    let intercept = |at: f64, slope: Interval| function.image(at.into()) - slope * at;
    // `y - slope · x` is at most the intercept for a side of 1, and at least that for -1.
    let line = |side: f64, slope: Interval, intercept: Interval| {
        let most = intercept.is_bounded().then(|| AnyFloat::constant((side * intercept).sup()))?;
        Some(Form::new([(side.into(), y), (-side * slope, x), ((-1.0).into(), most)]))
    };
    let is_bounded = bounds.is_bounded() && slopes.is_bounded();
    if function.is_convex() {
        // A convex curve lies above all its tangents, and below its chord.
        let points =
            if is_bounded { [min, max, bounds.mid(), f64::NAN] } else { [min, max, -FAR, FAR] };
        let slope_at = |at: f64| function.slope(at.into());
        let tangents = points
            .into_iter()
            .filter(|at| at.is_finite())
            .map(|at| line(-1.0, slope_at(at), intercept(at, slope_at(at))));
        let chord = is_bounded.then(|| {
            let rise = function.image(max.into()) - function.image(min.into());
            let slope = (rise.mid() / (max - min)).max(slopes.inf()).min(slopes.sup()).into();
            line(1.0, slope, intercept(min, slope).convex_hull(intercept(max, slope)))
        });
        return tangents.chain(chord).flatten().collect();
    }
    if !is_bounded {
        return Vec::new();
    }
    // From either end, the curve stays between the lines of its least and its greatest slope.
    let (least, greatest) = slopes.bounds();
    let corners =
        [(min, least, -1.0), (min, greatest, 1.0), (max, greatest, -1.0), (max, least, 1.0)];
    let corner =
        |(at, slope, side): (f64, f64, f64)| line(side, slope.into(), intercept(at, slope.into()));
    corners.into_iter().filter_map(corner).collect()
}
