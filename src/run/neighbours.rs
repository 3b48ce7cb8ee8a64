//! Tells solutions with floats apart. A real solution on the border of two parts of the search
//! space is found in both, with values that differ a little.

use std::collections::{BTreeMap, HashMap};

use fzn_lib::{Domain, Model, Value, VarId};

use crate::views::float::encode;

pub struct Neighbours {
    /// The floats that are printed. There is at least one.
    floats: Vec<VarId>,
    precision: f64,
    /// The floats of each solution, by the printed form of its other variables and then by its first float.
    seen: HashMap<Vec<u8>, BTreeMap<i64, Vec<Vec<f64>>>>,
}

impl Neighbours {
    /// `None` if no float is printed.
    pub fn of(model: &Model, precision: f64) -> Option<Self> {
        let is_float = |id: &VarId| matches!(model.variable(*id).domain(), Domain::Float(_));
        let floats: Vec<_> = model.output_variables().filter(is_float).collect();
        (!floats.is_empty()).then(|| Self { floats, precision, seen: HashMap::new() })
    }

    /// Adds a solution unless one within the precision is known, and tells whether it did.
    pub fn insert(&mut self, model: &Model, values: &[Value]) -> bool {
        let float =
            |id: &VarId| if let Value::Float(value) = values[id.index()] { value } else { 0.0 };
        let point: Vec<f64> = self.floats.iter().map(float).collect();
        let (mut rest, mut text) = (values.to_vec(), Vec::new());
        self.floats.iter().for_each(|id| rest[id.index()] = Value::Float(0.0));
        model.write_solution(&rest, &mut text);

        let reach = |value: f64| self.precision * value.abs().max(1.0);
        let is_near =
            |other: &Vec<f64>| point.iter().zip(other).all(|(&a, &b)| (a - b).abs() <= reach(a));
        let (seen, first) = (self.seen.entry(text).or_default(), point[0]);
        let mut window = seen.range(encode(first - reach(first))..=encode(first + reach(first)));
        let is_new = !window.any(|(_, points)| points.iter().any(is_near));
        if is_new {
            seen.entry(encode(first)).or_default().push(point);
        }
        is_new
    }
}
