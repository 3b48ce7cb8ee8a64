//! Collects the constraints of a network, and the Booleans that stand for their parts.

use hashbrown::HashMap;

use super::groups::Group;
use super::measures::Measure;
use super::node::{Body, Measured, Node, NodeId};
use crate::problem::{Affine, Control, Domain, Linear, Literal, Problem, SetVar, Var};
use crate::ranges::Range;
use crate::table::Table;

/// A bound that is missing, or beyond `WIDEST_ARGUMENT`, is put this far from a value near 0.
const FAR: i64 = 1 << 30;
/// Arguments and sums stay below these magnitudes, so that computing with them cannot overflow.
const WIDEST_ARGUMENT: i64 = 1 << 44;
const WIDEST_SUM: i64 = 1 << 59;

/// Local search does not apply: the problem has floats or huge numbers, or would grow too large.
#[derive(Debug)]
pub struct Unfit;

pub type Outcome<T = ()> = Result<T, Unfit>;

pub struct Builder {
    /// Those of the problem's variables come first. All are bounded.
    pub domains: Table<Var, Domain>,
    pub nodes: Table<NodeId, Node>,
    /// The constraints that have moves of their own, which keep them satisfied.
    pub groups: Vec<(NodeId, Group)>,
    /// For each set, the values of its universe in ascending order, with a Boolean for each.
    pub members: Table<SetVar, Vec<(i64, Var)>>,
    /// The Booleans that stand for parts of constraints, each with the constraint that defines it.
    pub auxiliaries: Vec<(NodeId, Var)>,
    equalities: HashMap<(Var, i64), Literal>,
    /// How many more variables and arguments there may be.
    room: u64,
}

impl Builder {
    pub fn new(problem: &Problem, room: u64) -> Outcome<Self> {
        let bounded = |var: Var| {
            let (domain, hull) = (&problem.domains[var], problem.domains[var].hull());
            if problem.is_eliminated[var] {
                return Ok(Domain::single(0));
            }
            let anchor = domain.any_value().clamp(-WIDEST_ARGUMENT, WIDEST_ARGUMENT);
            let min = if hull.min < -WIDEST_ARGUMENT { anchor - FAR } else { hull.min };
            let max = if hull.max > WIDEST_ARGUMENT { anchor + FAR } else { hull.max };
            let part = domain.intersection(&Range::new(min, max).into());
            if part.is_empty() { Err(Unfit) } else { Ok(part) }
        };
        let mut builder = Self {
            domains: problem.domains.keys().map(bounded).collect::<Outcome<_>>()?,
            nodes: Table::default(),
            groups: Vec::new(),
            members: Table::default(),
            auxiliaries: Vec::new(),
            equalities: HashMap::new(),
            room,
        };
        for universe in problem.universes.values() {
            let values = builder.values_of(universe.as_ref().unwrap_or(&Domain::default()))?;
            let members =
                values.into_iter().map(|value| (value, builder.domains.push(Domain::boolean())));
            builder.members.push(members.collect());
        }
        Ok(builder)
    }

    pub fn spend(&mut self, size: u64) -> Outcome {
        self.room = self.room.checked_sub(size).ok_or(Unfit)?;
        Ok(())
    }

    pub fn values_of(&mut self, domain: &Domain) -> Outcome<Vec<i64>> {
        self.spend(domain.size())?;
        Ok(domain.ranges().flat_map(Range::values).collect())
    }

    /// The greatest magnitude of a view.
    fn reach(&self, view: Affine) -> i128 {
        let Range { min, max } = self.domains[view.var].hull();
        i128::from(view.scale).abs() * i128::from(max.max(-min)) + i128::from(view.offset).abs()
    }

    /// `Σ weight · view ∈ allowed`
    pub fn sum(
        &mut self,
        weighted: impl IntoIterator<Item = (i64, Affine)>,
        allowed: &Domain,
    ) -> Outcome<Body> {
        let weighted = Vec::from_iter(weighted);
        let reach = weighted.iter().fold(0_i128, |sum, &(weight, view)| {
            sum.saturating_add(self.reach(view).saturating_mul(i128::from(weight).abs()))
        });
        self.spend(1 + weighted.len() as u64)?;
        if reach >= i128::from(WIDEST_SUM / 2) {
            return Err(Unfit);
        }
        // Far ends become missing ones, so that an inequality stays one.
        let near = allowed.intersection(&Range::new(-WIDEST_SUM, WIDEST_SUM).into());
        let opened = near.ranges().map(|Range { min, max }| {
            let min = if min == -WIDEST_SUM { i64::MIN } else { min };
            Range::new(min, if max == WIDEST_SUM { i64::MAX } else { max })
        });
        Ok(Body::Sum {
            linear: Linear::new(weighted, &opened.collect()).ok_or(Unfit)?,
            activity: 0,
        })
    }

    /// The number of true literals lies in `allowed`.
    pub fn count(
        &mut self,
        literals: impl IntoIterator<Item = Literal>,
        allowed: &Domain,
    ) -> Outcome<Body> {
        self.sum(literals.into_iter().map(|literal| (1, literal.into())), allowed)
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) -> Outcome<Body> {
        self.count(literals, &Domain::at_least(1))
    }

    /// `x - y ∈ allowed`
    pub fn difference(&mut self, x: Affine, y: Affine, allowed: &Domain) -> Outcome<Body> {
        self.sum([(1, x), (-1, y)], allowed)
    }

    /// The weights of the true literals add up to `total`.
    pub fn total(
        &mut self,
        weighted: impl IntoIterator<Item = (i64, Literal)>,
        total: Affine,
    ) -> Outcome<Body> {
        let terms = weighted.into_iter().map(|(weight, literal)| (weight, literal.into()));
        self.sum(terms.chain([(-1, total)]), &Domain::single(0))
    }

    /// `item ∈ allowed` for those items whose bounds do not settle it.
    pub fn confine(
        &mut self,
        items: impl IntoIterator<Item = Affine>,
        allowed: &Domain,
    ) -> Outcome<Vec<Body>> {
        let mut bodies = Vec::new();
        for item in items {
            let body = self.sum([(1, item)], allowed)?;
            if !matches!(&body, Body::Sum { linear, .. }
                if linear.activity(&self.domains).domain().is_subset(&linear.allowed))
            {
                bodies.push(body);
            }
        }
        Ok(bodies)
    }

    pub fn measured(
        &mut self,
        measure: impl Measure + 'static,
        views: impl IntoIterator<Item = Affine>,
    ) -> Outcome<Body> {
        let views = Vec::from_iter(views);
        self.spend(1 + views.len() as u64)?;
        if views.iter().any(|&view| self.reach(view) >= i128::from(WIDEST_ARGUMENT)) {
            return Err(Unfit);
        }
        let measure = Box::new(measure);
        Ok(Body::Global(Box::new(Measured { views, arguments: Vec::new(), measure, cost: 1 })))
    }

    pub fn add(&mut self, control: Control, mut body: Body) -> NodeId {
        if let Body::Sum { linear, .. } = &body
            && let [term] = linear.terms[..]
            && control != Control::ALWAYS
            && let allowed = linear.allowed.divided(term.coefficient)
            && is_atom(&allowed)
        {
            body = Body::Atom { var: term.var, allowed };
        }
        self.nodes.push(Node { body, control, output: None })
    }

    /// Adds the conjunction of the bodies.
    pub fn add_all(&mut self, control: Control, mut bodies: Vec<Body>) -> Outcome {
        if control.fails_if != Literal::FALSE && bodies.len() != 1 {
            let failures = Vec::from_iter(bodies.into_iter().map(|body| !self.truth(body)));
            bodies = vec![self.count(failures, &Domain::at_most(0))?];
        }
        bodies.into_iter().for_each(|body| _ = self.add(control, body));
        Ok(())
    }

    /// A literal that is true exactly if the body holds.
    pub fn truth(&mut self, body: Body) -> Literal {
        if let Body::Sum { linear, .. } = &body
            && linear.terms.is_empty()
        {
            return linear.allowed.contains(0).into();
        }
        let var = self.domains.push(Domain::boolean());
        let node = self.add(Control::exactly_if(var.literal()), body);
        self.auxiliaries.push((node, var));
        var.literal()
    }

    pub fn any(&mut self, literals: impl IntoIterator<Item = Literal>) -> Outcome<Literal> {
        let open =
            Vec::from_iter(literals.into_iter().filter(|&literal| literal != Literal::FALSE));
        Ok(match open[..] {
            _ if open.contains(&Literal::TRUE) => Literal::TRUE,
            [only] => only,
            _ => self.clause(open).map(|body| self.truth(body))?,
        })
    }

    pub fn all(&mut self, literals: impl IntoIterator<Item = Literal>) -> Outcome<Literal> {
        Ok(!self.any(literals.into_iter().map(|literal| !literal))?)
    }

    pub fn within(&mut self, view: Affine, allowed: &Domain) -> Outcome<Literal> {
        self.sum([(1, view)], allowed).map(|body| self.truth(body))
    }

    /// The literal of `view = value`. All constraints share it.
    pub fn equals(&mut self, view: Affine, value: i64) -> Outcome<Literal> {
        self.spend(1)?;
        let Some(value) =
            view.preimage(value).filter(|&value| self.domains[view.var].contains(value))
        else {
            return Ok(Literal::FALSE);
        };
        if let Some(&literal) = self.equalities.get(&(view.var, value)) {
            return Ok(literal);
        }
        let literal = self.within(view.var.into(), &Domain::single(value))?;
        self.equalities.insert((view.var, value), literal);
        Ok(literal)
    }
}

fn is_atom(allowed: &Domain) -> bool {
    match *allowed.as_slice() {
        [Range::ALL] => false,
        [Range { min, max }] => min == max || min == i64::MIN || max == i64::MAX,
        _ => allowed.lacks_only().is_some(),
    }
}
