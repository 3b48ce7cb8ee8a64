//! The JSON format: serde streams each variable, array and constraint onto a tape, to be read there.

mod expression;
mod reader;
mod screen;
mod section;
mod tape;
mod variables;

use reader::Reader;
use section::Section;
use tape::Json;

use super::error::{ParseError, Result, quoted, unknown_constraint};
use crate::model::Origin;
use crate::predicates::Spelling;
use crate::{Goal, Model, Strength, Term};

pub(super) fn read(text: &str) -> Result<Model> {
    let text = &*screen::screen(text)?;
    let sections = section::split(text)?;
    let find = |key| find_section(text, &sections, key);
    let mut reader = Reader::new(text);
    if let Some(section) = find("variables")? {
        reader.variables(section)?;
    }
    if let Some(section) = find("arrays")? {
        section.each_member(|name, array| reader.array(name, array))?;
    }
    if let Some(section) = find("constraints")? {
        section.each_element(|constraint| reader.constraint(constraint))?;
    }
    if let Some(section) = find("output")? {
        section.each_element(|name| reader.output(name))?;
    }
    if let Some(section) = find("solve")? {
        section.whole(|solve| reader.solve(solve))?;
    }
    reader.builder.finish(|| reader.locator.locate(text.trim_ascii_end().len()))
}

fn find_section<'a>(
    text: &str,
    sections: &'a [Section<'a>],
    key: &str,
) -> Result<Option<&'a Section<'a>>> {
    let mut matching = sections.iter().filter(|section| section.key == key);
    match (matching.next(), matching.next()) {
        (first, None) => Ok(first),
        (_, Some(second)) => {
            Err(ParseError::at(text, second.offset(), format!("there is a second `{key}`")))
        }
    }
}

impl Reader<'_> {
    fn array(&mut self, name: Json<'_>, array: Json<'_>) -> Result<()> {
        let location = self.location(name);
        let value = self.operand(self.member(array, "a")?)?;
        self.builder.define_untyped_array(self.string(name)?, location, value)
    }

    fn constraint(&mut self, constraint: Json<'_>) -> Result<()> {
        let id = self.member(constraint, "id")?;
        let name = self.string(id)?;
        let spelling =
            Spelling::find(name).ok_or_else(|| self.error(id, unknown_constraint(name)))?;
        for argument in self.elements(self.member(constraint, "args")?)? {
            let operand = self.operand(argument)?;
            self.builder.push_argument(operand);
        }
        let (mut strength, mut origin) = (None, Origin::default());
        for annotation in constraint.get("ann").into_iter().flat_map(Json::children) {
            strength = annotation.as_str().and_then(Strength::from_annotation).or(strength);
            if let Some(slot) = annotation.get("id").and_then(|id| origin.slot(id.as_str()?)) {
                let argument = annotation.get("args").and_then(|list| list.children().next());
                *slot =
                    argument.and_then(|argument| Some(argument.get("string")?.as_str()?.into()));
            }
        }
        if origin.path.is_some() {
            origin.defined =
                constraint.get("defines").and_then(|name| self.builder.variable(name.as_str()?));
        }
        let location = self.location(id);
        self.builder.constrain(spelling, strength, location)?;
        self.builder.set_origin(origin);
        Ok(())
    }

    fn output(&mut self, name: Json<'_>) -> Result<()> {
        let location = self.location(name);
        self.builder.output(self.string(name)?, None, location)
    }

    fn solve(&mut self, solve: Json<'_>) -> Result<()> {
        let method = self.member(solve, "method")?;
        let goal = match self.string(method)? {
            "satisfy" => Goal::Satisfy,
            "minimize" => Goal::Minimize(self.objective(solve)?),
            "maximize" => Goal::Maximize(self.objective(solve)?),
            other => return Err(self.error(method, format!("unknown method {}", quoted(other)))),
        };
        let annotations = self.annotations(solve.get("ann"))?;
        let location = self.location(solve);
        self.builder.solve(goal, annotations, location)
    }

    fn objective(&mut self, solve: Json<'_>) -> Result<Term> {
        let objective = self.member(solve, "objective")?;
        let (operand, location) = (self.operand(objective)?, self.location(objective));
        self.builder.objective(operand, location)
    }
}
