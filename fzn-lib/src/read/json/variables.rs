//! The section `variables`.

use hashbrown::HashMap;

use super::expression::{name, number};
use super::reader::Reader;
use super::section::Section;
use super::tape::{Json, Node};
use crate::model::DomainId;
use crate::read::builder::{Declaration, DeclaredType, Number, Operand, Scalar};
use crate::read::error::{ParseError, Result, quoted};
use crate::types::Type;
use crate::{Location, ranges};

/// What is declared of a variable, apart from its name and value.
#[derive(Clone, Copy)]
struct Header {
    location: Location,
    declared_type: DeclaredType,
    /// Only in JSON can a Boolean have a domain.
    may_be_false: bool,
    may_be_true: bool,
}

/// An alias whose target is not declared yet. The members of a JSON object may come in any order.
struct PendingAlias {
    name: String,
    header: Header,
    target_offset: usize,
}

impl Reader<'_> {
    pub(super) fn variables(&mut self, section: &Section<'_>) -> Result<()> {
        let mut pending_by_target = HashMap::<String, Vec<PendingAlias>>::new();
        section.each_member(|key, variable| {
            let own_name = self.string(key)?;
            let header = self.header(key, variable)?;
            let value = variable.get("rhs");
            if let Some(value) = value
                && let Some(target) = name(value)
                && self.builder.resolve(target).is_none()
            {
                let alias =
                    PendingAlias { name: own_name.into(), header, target_offset: value.offset() };
                pending_by_target.entry_ref(target).or_default().push(alias);
                return Ok(());
            }
            let value = value.map(|value| self.operand(value)).transpose()?;
            self.variable(own_name, header, value)
        })?;
        self.resolve_aliases(pending_by_target)
    }

    fn resolve_aliases(&mut self, mut by_target: HashMap<String, Vec<PendingAlias>>) -> Result<()> {
        let mut targets: Vec<String> = by_target.keys().cloned().collect();
        targets.sort_unstable();
        while let Some(target) = targets.pop() {
            let Some(value) = self.builder.resolve(&target) else {
                continue;
            };
            for alias in by_target.remove(&target).unwrap_or_default() {
                self.variable(&alias.name, alias.header, Some(value))?;
                targets.push(alias.name);
            }
        }
        let unresolved =
            by_target.iter().map(|(target, aliases)| (aliases[0].target_offset, target));
        match unresolved.min() {
            Some((offset, target)) => {
                Err(ParseError::at(self.text, offset, self.builder.unknown_name(target)))
            }
            None => Ok(()),
        }
    }

    fn header(&mut self, key: Json<'_>, variable: Json<'_>) -> Result<Header> {
        let type_name = self.member(variable, "type")?;
        let of = match self.string(type_name)? {
            "bool" => Type::Bool,
            "int" => Type::Int,
            "float" => Type::Float,
            "set of int" => Type::Set,
            other => return Err(self.error(type_name, format!("unknown type {}", quoted(other)))),
        };
        let mut header = Header {
            location: self.location(key),
            declared_type: DeclaredType::unbounded(of),
            may_be_false: true,
            may_be_true: true,
        };
        let Some(domain) = variable.get("domain") else {
            return Ok(header);
        };
        self.set_literal(domain, if of == Type::Bool { truth_value } else { number })?;
        let text = self.text;
        let has_floats =
            || ParseError::at(text, domain.offset(), "expected a domain without floats");
        header.declared_type = DeclaredType::Domain(match of {
            Type::Bool => {
                let values = self.set.as_ints().ok_or_else(has_floats)?;
                header.may_be_false = ranges::contains(values, 0);
                header.may_be_true = ranges::contains(values, 1);
                DomainId::Bool
            }
            Type::Int => DomainId::Int(self.builder.int_set(&mut self.set).ok_or_else(has_floats)?),
            Type::Float => DomainId::Float(self.builder.float_set(&mut self.set)),
            _ => DomainId::Set(self.builder.int_set(&mut self.set).ok_or_else(has_floats)?),
        });
        Ok(header)
    }

    fn variable(&mut self, name: &str, header: Header, value: Option<Operand>) -> Result<()> {
        let Header { location, declared_type, may_be_false, may_be_true } = header;
        let declaration =
            Declaration { name, location, declared_type, is_variable: true, array_length: None };
        let is_fixed = !(may_be_false && may_be_true);
        let Some(value) = value.or(is_fixed.then(|| Scalar::bool(may_be_true).into())) else {
            return self.builder.declare(declaration);
        };
        self.builder.define(declaration, value)?;
        if !may_be_false {
            self.builder.require(value, true, location)?;
        }
        if !may_be_true {
            self.builder.require(value, false, location)?;
        }
        Ok(())
    }
}

/// A bound of a Boolean domain, as 0 or 1.
fn truth_value(json: Json<'_>) -> Option<Number> {
    match json.node() {
        Node::Bool(value) => Some(Number::Int(i64::from(*value))),
        _ => number(json),
    }
}
