//! Builds a model from what a reader finds: resolves names, checks types and fills the arenas.

mod declarations;
mod fit;
mod operand;
mod sets;
mod symbols;

pub use declarations::{Declaration, DeclaredType};
use hashbrown::HashMap;
pub use operand::{Operand, Scalar};
pub use sets::{Number, SetLiteral};
use symbols::Symbols;

use super::error::{ParseError, Result, unknown};
use crate::model::arena::{Span, compact};
use crate::model::{Argument, ConstraintRecord, Mode, Origin};
use crate::predicates::Spelling;
use crate::types::{Parameter, Type};
use crate::{Annotation, Constraint, Goal, Location, Model, Strength, Term, VarId};

const CONTROL: Parameter = Parameter::variable(Type::Bool);

pub struct Builder {
    /// Complete but for its names and origins, which are held here until the end.
    model: Model,
    symbols: Symbols,
    /// The arguments of the constraint that is being read.
    operands: Vec<Operand>,
    promoted_arrays: HashMap<Span, Span>,
    origins: Vec<Origin>,
    has_goal: bool,
}

impl Builder {
    pub fn new(source_length: usize) -> Self {
        Self {
            model: Model::empty(),
            symbols: Symbols::new(source_length),
            operands: Vec::new(),
            promoted_arrays: HashMap::new(),
            origins: Vec::new(),
            has_goal: false,
        }
    }

    #[inline]
    pub fn resolve(&self, name: &str) -> Option<Operand> {
        self.symbols.meaning(name)
    }

    pub fn variable(&self, name: &str) -> Option<VarId> {
        if let Term::Var(id) = self.resolve(name)?.scalar()?.term { Some(id) } else { None }
    }

    #[cold]
    pub fn unknown_name(&self, name: &str) -> String {
        unknown("name", name, self.symbols.names())
    }

    /// Says where the last constraint comes from.
    pub fn set_origin(&mut self, origin: Origin) {
        if let Some(record) = self.model.constraints.last_mut()
            && origin != Origin::default()
        {
            record.origin = compact(self.origins.len());
            self.origins.push(origin);
        }
    }

    #[inline]
    pub fn push_argument(&mut self, operand: Operand) {
        self.operands.push(operand);
    }

    /// Adds a constraint over the arguments that were pushed since the last.
    pub fn constrain(
        &mut self,
        spelling: Spelling,
        strength: Option<Strength>,
        location: Location,
    ) -> Result<()> {
        let error = |cause| Err(ParseError::new(location, cause));
        let predicate = spelling.predicate;
        let row = predicate.row();
        let given = self.operands.len();
        let mode = spelling.mode(given);
        let wanted = row.parameters.len() + usize::from(mode != Mode::Plain);
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            return error(format!("`{spelling}` takes {wanted} argument{plural}, not {given}"));
        }

        let start = self.model.arguments.len();
        for position in 0..given {
            let operand = self.operands[position];
            let parameter = row.parameters.get(position).copied().unwrap_or(CONTROL);
            let Some(fitted) = self.fit(operand, parameter) else {
                let argument = format!("argument {} of `{spelling}`", position + 1);
                return error(format!("{argument} must be {parameter}, not {operand}"));
            };
            self.model.arguments.push(fitted.argument);
        }
        self.operands.clear();

        let arguments = Span::new(start..start + row.parameters.len());
        let record =
            ConstraintRecord { predicate, mode, strength, arguments, location, origin: u32::MAX };
        if let Some(shape) = row.shape
            && let Err(complaint) = shape(Constraint { model: &self.model, record: &record })
        {
            return error(format!("`{spelling}` {complaint}"));
        }
        self.model.constraints.push(record);
        Ok(())
    }

    /// Adds the constraint that `boolean` has the given value, unless it is that constant.
    pub fn require(&mut self, boolean: Operand, value: bool, location: Location) -> Result<()> {
        if matches!(boolean.argument, Argument::Scalar(term) if term == Term::Bool(value)) {
            return Ok(());
        }
        self.push_argument(boolean);
        self.push_argument(Scalar::bool(value).into());
        self.constrain(Spelling::find("bool_eq").expect("a builtin"), None, location)
    }

    pub fn objective(&self, operand: Operand, location: Location) -> Result<Term> {
        let is_of = |of| operand.kinds.is_within(Parameter::variable(of).accepts);
        match operand.scalar() {
            Some(scalar) if [Type::Int, Type::Float, Type::Bool].into_iter().any(is_of) => {
                Ok(scalar.term)
            }
            _ => Err(ParseError::new(
                location,
                format!("the objective must be a number, not {operand}"),
            )),
        }
    }

    pub fn annotation(&self, operand: Operand) -> Annotation {
        match operand.argument {
            Argument::Scalar(term) => Annotation::Term(term),
            Argument::Array(span) => Annotation::Array(
                self.model.array(span).iter().copied().map(Annotation::Term).collect(),
            ),
        }
    }

    /// What a name means in an annotation, where one that is not declared is an atom.
    pub fn named_annotation(&self, name: &str) -> Annotation {
        match self.resolve(name) {
            Some(operand) => self.annotation(operand),
            None => Annotation::Call { name: name.into(), arguments: Vec::new() },
        }
    }

    pub fn solve(
        &mut self,
        goal: Goal,
        annotations: Vec<Annotation>,
        location: Location,
    ) -> Result<()> {
        if std::mem::replace(&mut self.has_goal, true) {
            return Err(ParseError::new(location, "there is a second solve item"));
        }
        self.model.goal = goal;
        self.model.solve_annotations = annotations;
        self.model.solve_location = location;
        Ok(())
    }

    /// `end` gives the location of the end of the source.
    pub fn finish(self, end: impl FnOnce() -> Location) -> Result<Model> {
        if !self.has_goal {
            return Err(ParseError::new(end(), "the solve item is missing"));
        }
        Ok(Model { names: self.symbols.into_names(), origins: self.origins.into(), ..self.model })
    }
}
