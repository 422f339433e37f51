//! What a pasted text means: one formula, and what the text says about it.
//!
//! Assignments are substituted and calls are carried out, until only arithmetic is left. Nothing is dropped on the
//! way: the fields that are named are handed to the reader, and a statement that is not used is an error.

mod calls;

#[cfg(test)]
mod tests;

use super::field_facts::{FieldFacts, NO_NUMBER_FIELDS};
use super::syntax::expression::{Expression, Kind};
use super::syntax::functions::size_in_name;
use super::syntax::parser::Names;
use super::syntax::statements::{Statement, Target, statements};
use super::syntax::tokens::Source;
use crate::error::Result;

/// The depth that substitution may give to a tree.
const MAX_TREE_DEPTH: usize = 250;

/// What a text says that its formula is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Formula,
    NumberField,
    Curve,
    /// Q, Z or a finite field. Its formula is the generator.
    BaseField,
    /// Its formula is the variable.
    PolynomialRing,
}

/// The value of a statement, or of a part of one.
#[derive(Clone)]
struct Object {
    role: Role,
    formula: Expression,
    /// The field of the coefficients.
    field: FieldFacts,
}

struct Binding {
    name: String,
    object: Object,
    parameter: Option<String>,
    statement: usize,
}

/// The names that are defined so far.
struct Scope<'a> {
    source: &'a Source,
    bindings: Vec<Binding>,
    /// The declared variables of polynomial rings.
    variables: Vec<String>,
    /// For each statement up to the current one, whether something has referred to it.
    is_used: Vec<bool>,
}

/// A text, read as far as is possible without knowing what it should be.
pub(crate) struct Paste {
    pub(super) source: Source,
    pub(super) role: Role,
    pub(super) formula: Expression,
    pub(super) field: FieldFacts,
    pub(super) variables: Vec<String>,
}

impl Role {
    fn description(self) -> &'static str {
        match self {
            Self::Formula => "a formula",
            Self::NumberField => "a number field",
            Self::Curve => "a curve",
            Self::BaseField => "a base field",
            Self::PolynomialRing => "a polynomial ring",
        }
    }
}

impl Object {
    fn base_field(field: FieldFacts, position: usize) -> Self {
        Self { role: Role::BaseField, formula: Kind::Generator.at(position), field }
    }

    /// A formula over the same field.
    fn element(&self, formula: Expression) -> Self {
        Self { role: Role::Formula, formula, field: self.field.clone() }
    }
}

impl Binding {
    fn is_generator(&self) -> bool {
        self.object.role == Role::Formula && matches!(self.object.formula.kind, Kind::Generator)
    }
}

impl Scope<'_> {
    fn fail<T>(&self, place: &Expression, cause: impl std::fmt::Display) -> Result<T> {
        Err(self.source.error(place.position, cause))
    }

    fn bind(&mut self, name: &str, object: Object, parameter: Option<String>) {
        self.bindings.push(Binding { name: name.into(), object, parameter, statement: self.is_used.len() - 1 });
    }

    fn binding(&self, name: &str) -> Option<&Binding> {
        self.bindings.iter().rfind(|binding| binding.name == name)
    }

    fn look_up(&mut self, place: &Expression) -> Result<Option<Object>> {
        let Some(binding) = place.name().and_then(|name| self.binding(name)) else { return Ok(None) };
        self.source.charge(4 * binding.object.formula.size(), place.position)?;
        let object = binding.object.clone();
        let statement = binding.statement;
        self.is_used[statement] = true;
        Ok(Some(object))
    }

    /// The facts of two parts of the text.
    fn join(&self, first: &FieldFacts, second: &FieldFacts, place: &Expression) -> Result<FieldFacts> {
        let cost = |field: &FieldFacts| {
            field.modulus.as_ref().map_or(0, |f| 8 * f.degree())
                + field.characteristic.as_ref().map_or(0, |p| p.bits() / 8)
        };
        self.source.charge(cost(first) + cost(second), place.position)?;
        first.and(second).or_else(|cause| self.fail(place, cause))
    }

    /// Replaces the defined names and the calls in a formula by their values, and gathers the fields that they name.
    fn expand(&mut self, formula: &mut Expression, field: &mut FieldFacts) -> Result<()> {
        let object = match &formula.kind {
            Kind::Name(_) => self.look_up(formula)?,
            Kind::Call(function, arguments) => Some(self.call(*function, arguments, formula)?),
            _ => return formula.parts_mut().into_iter().try_for_each(|part| self.expand(part, field)),
        };
        if let Some(object) = object {
            if object.role != Role::Formula {
                return self.fail(formula, format!("{} has no place here", object.role.description()));
            }
            *field = self.join(field, &object.field, formula)?;
            *formula = object.formula;
        }
        Ok(())
    }

    fn formula(&mut self, expression: &Expression) -> Result<Object> {
        self.source.charge(expression.size(), expression.position)?;
        let mut object = Object { role: Role::Formula, formula: expression.clone(), field: FieldFacts::default() };
        self.expand(&mut object.formula, &mut object.field)?;
        Ok(object)
    }

    /// Any value, and not only a formula.
    fn object(&mut self, expression: &Expression) -> Result<Object> {
        if let Some(object) = self.look_up(expression)? {
            return Ok(object);
        }
        let base_field = |field| Ok(Object::base_field(field, expression.position));
        match &expression.kind {
            Kind::Name(name) if ["Q", "QQ", "q", "qq"].contains(&name.as_str()) => base_field(FieldFacts::rationals()),
            Kind::Name(name) if ["Z", "ZZ"].contains(&name.as_str()) => base_field(FieldFacts::default()),
            Kind::Name(name) => match size_in_name(name) {
                Some(q) => base_field(self.field_of_size(&q, expression)?),
                None => self.formula(expression),
            },
            Kind::Call(function, arguments) => self.call(*function, arguments, expression),
            Kind::Product(factors) => match &factors[..] {
                [(_, ring), (true, modulus)] if self.is_polynomial_ring(ring) => self.quotient(ring, modulus),
                _ => self.formula(expression),
            },
            _ => self.formula(expression),
        }
    }

    fn assign(&mut self, target: Target, mut object: Object, place: &Expression) -> Result<()> {
        if object.formula.depth() > MAX_TREE_DEPTH {
            return self.fail(place, "nested deeper than the limit");
        }
        match (object.role, &target.generators[..]) {
            (Role::PolynomialRing, variables) => {
                for name in variables.iter().rev() {
                    self.source.charge(1000, place.position)?;
                    object.formula = Kind::Name(name.clone()).at(place.position);
                    self.bind(name, object.element(object.formula.clone()), None);
                    self.variables.push(name.clone());
                }
            }
            (Role::BaseField, [name]) => self.bind(name, object.element(object.formula.clone()), None),
            (_, []) | (Role::NumberField, [_]) => {}
            (role, _) => return self.fail(place, format!("too many names for {}", role.description())),
        }
        if matches!(object.role, Role::BaseField | Role::PolynomialRing) {
            // Sage calls the generator F.0, and Magma F.1.
            for index in 0..2 {
                self.bind(&format!("{}.{index}", target.name), object.element(object.formula.clone()), None);
            }
        }
        self.bind(&target.name, object, target.parameter);
        Ok(())
    }

    /// The value of the last statement. An earlier one to which nothing refers may still name the field.
    fn run(&mut self, statements: Vec<Statement>) -> Result<Object> {
        let mut values = Vec::new();
        for Statement { target, value } in statements {
            self.is_used.push(false);
            let object = self.object(&value)?;
            let name = target.as_ref().map(|target| target.name.clone()).unwrap_or_default();
            if let Some(target) = target {
                self.assign(target, object.clone(), &value)?;
            }
            values.push((name, value, object));
        }
        let (_, _, mut last) = values.pop().expect("a text has a statement");
        for ((name, place, object), _) in values.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used) {
            if object.role == Role::NumberField && last.role == Role::Curve {
                return self.fail(place, NO_NUMBER_FIELDS);
            }
            if !matches!(object.formula.kind, Kind::Generator | Kind::Name(_)) {
                return self.fail(place, format!("`{name:.20}` is defined, but the last statement does not use it"));
            }
            last.field = self.join(&last.field, &object.field, place)?;
        }
        Ok(last)
    }
}

impl Paste {
    fn read(text: &str, names: Names) -> Result<Self> {
        let source = Source::new(text)?;
        let mut scope = Scope { source: &source, bindings: Vec::new(), variables: Vec::new(), is_used: Vec::new() };
        let Object { role, formula, field } = scope.run(statements(&source, names)?)?;
        let generator = scope.bindings.into_iter().find(Binding::is_generator).map(|binding| binding.name);
        let variables = scope.variables;
        Ok(Self { source, role, formula, field: FieldFacts { generator, ..field }, variables })
    }

    pub(super) fn new(text: &str) -> Result<Self> {
        Self::read(text, Names::default())
    }

    /// Reads a text in which `xy` is a product. `generator` is the variable of the modulus.
    pub(crate) fn over_base_field(text: &str, generator: Option<&str>) -> Result<Self> {
        let symbols = generator.map(String::from).into_iter().collect();
        Self::read(text, Names { symbols, splits_words: true, ..Names::default() })
    }

    pub(super) fn fail<T>(&self, cause: impl std::fmt::Display) -> Result<T> {
        Err(self.source.error(self.formula.position, cause))
    }

    /// Refuses a text that says it is something else than `wanted`.
    pub(super) fn require(&self, role: Role, wanted: &str) -> Result<()> {
        if self.role == role || self.role == Role::Formula {
            return Ok(());
        }
        self.fail(format!("expected {wanted}, but found {}", self.role.description()))
    }

    /// As [`Self::require`], for something whose coefficients are rational.
    pub(super) fn require_over_q(&self, role: Role, wanted: &str) -> Result<()> {
        self.require(role, wanted)?;
        if self.field.allows_rationals() {
            return Ok(());
        }
        self.fail(format!("expected {wanted} over Q, but the text names another field, {}", self.field))
    }
}
