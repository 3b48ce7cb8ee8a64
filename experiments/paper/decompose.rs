//! Rewrites a model as a solver without views would need it: sums of more than two terms get unit
//! coefficients, and intersections and differences become unions. Offsets and Boolean conversions
//! are separate constraints in FlatZinc already, and stay so if the solver recovers no views.

use std::collections::HashMap;
use std::fmt::Write;

use fzn_lib::{Constraint, Domain, Model, Reification, Term};

struct Rewriter<'a> {
    model: &'a Model,
    variables: Vec<fzn_lib::Variable<'a>>,
    /// A range that contains the universe of every set variable.
    everything: String,
    complements: HashMap<String, String>,
    introduced: usize,
    declarations: String,
    constraints: String,
}

pub fn rewrite(text: &str) -> String {
    let model = Model::parse(text.as_bytes()).expect("MiniZinc wrote this");
    let ends = model.variables().flat_map(|variable| match variable.domain() {
        Domain::Set(ranges) => {
            ranges.iter().flat_map(|range| [*range.start(), *range.end()]).collect()
        }
        _ => Vec::new(),
    });
    let (min, max) = ends.fold((1, 0), |(min, max), end| (end.min(min), end.max(max)));
    let mut rewriter = Rewriter {
        model: &model,
        variables: model.variables().collect(),
        everything: format!("{min}..{max}"),
        complements: HashMap::new(),
        introduced: 0,
        declarations: String::new(),
        constraints: String::new(),
    };
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for constraint in model.constraints() {
        if let Some(replacement) = rewriter.replacement(constraint) {
            lines[constraint.location().line as usize - 1] = format!("constraint {replacement};");
        }
    }
    let first = lines.iter().position(|line| line.starts_with("constraint")).unwrap_or(0);
    lines.insert(first, rewriter.declarations + &rewriter.constraints);
    lines.join("\n")
}

impl Rewriter<'_> {
    fn replacement(&mut self, constraint: Constraint) -> Option<String> {
        let name = constraint.predicate().name();
        match name {
            _ if !matches!(constraint.reification(), Reification::Plain) => None,
            "int_lin_eq" | "int_lin_le" if constraint.array(0)?.len() > 2 => {
                let terms = constraint.array(0)?.iter().zip(constraint.array(1)?);
                let terms: Vec<_> =
                    terms.map(|(&weight, &term)| self.product(weight, term)).collect();
                let (ones, bound) =
                    (vec!["1"; terms.len()].join(","), self.name(constraint.scalar(2)?));
                Some(format!("{name}([{ones}], [{}], {bound})", terms.join(",")))
            }
            "set_intersect" | "set_diff" => {
                let [x, y, z] = [0, 1, 2].map(|position| constraint.scalar(position));
                let y = if name == "set_diff" { self.name(y?) } else { self.complement(y?) };
                Some(format!("set_union({}, {y}, {})", self.complement(x?), self.complement(z?)))
            }
            _ => None,
        }
    }

    fn name(&self, term: Term) -> String {
        match term {
            Term::Var(id) => self.variables[id.index()].name().to_owned(),
            Term::Int(value) => value.to_string(),
            Term::Set(id) => {
                let members =
                    self.model.set(id).iter().cloned().flatten().map(|member| member.to_string());
                format!("{{{}}}", members.collect::<Vec<_>>().join(","))
            }
            other => panic!("{other:?} is in no sum and no set constraint"),
        }
    }

    fn declare(&mut self, domain: &str) -> String {
        self.introduced += 1;
        _ = writeln!(self.declarations, "var {domain}: part{};", self.introduced);
        format!("part{}", self.introduced)
    }

    fn product(&mut self, weight: Term, term: Term) -> String {
        let (Term::Int(factor), Term::Var(id)) = (weight, term) else {
            panic!("MiniZinc folds constants")
        };
        let Domain::Int([first, .., last] | [first @ last]) = self.variables[id.index()].domain()
        else {
            panic!("a sum is over integers")
        };
        if factor == 1 {
            return self.name(term);
        }
        let (a, b) = (factor * first.start(), factor * last.end());
        let (product, x) = (self.declare(&format!("{}..{}", a.min(b), a.max(b))), self.name(term));
        _ = writeln!(self.constraints, "constraint int_lin_le([{factor},-1], [{x},{product}], 0);");
        _ = writeln!(
            self.constraints,
            "constraint int_lin_le([{},1], [{x},{product}], 0);",
            -factor
        );
        product
    }

    fn complement(&mut self, term: Term) -> String {
        let (set, everything) = (self.name(term), self.everything.clone());
        if !self.complements.contains_key(&set) {
            let complement = self.declare(&format!("set of {everything}"));
            _ = writeln!(
                self.constraints,
                "constraint set_diff({everything}, {set}, {complement});"
            );
            self.complements.insert(set.clone(), complement);
        }
        self.complements[&set].clone()
    }
}
