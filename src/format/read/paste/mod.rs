//! What a pasted text means: one formula, and what the text says about it.
//!
//! The statements are gone through in order. Assigned names are replaced by their values, and [`calls`] carries out the
//! functions, until only arithmetic is left. The last statement then gives the [`Paste`]. Nothing is dropped on the
//! way: the fields that are named are handed to the reader, and a statement that is not used is an error.

mod calls;

#[cfg(test)]
mod tests;

use super::field_facts::{FieldFacts, NO_NUMBER_FIELDS};
use super::syntax::{Expression, Kind, Names, Source, Statement, Target, size_in_name, statements};
use crate::error::Result;

/// The tree of an assigned value may be at most this deep after substitution.
const MAX_TREE_DEPTH: usize = 250;

/// What a text says that its formula is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The text does not say what the formula is, so a reader may take it as what it expects.
    Formula,
    /// The formula defines a number field.
    NumberField,
    /// The formula defines a curve.
    Curve,
    /// The value is Q, Z or a finite field, and the formula is its generator.
    BaseField,
    /// The value is a ring of polynomials, and the formula is its variable.
    PolynomialRing,
}

/// The value of a statement, or of a part of one.
#[derive(Clone)]
struct Object {
    /// This is what the text says that the formula is.
    role: Role,
    /// This is the formula, in which no call and no assigned name is left.
    formula: Expression,
    /// These facts are known about the field of the coefficients.
    field: FieldFacts,
}

/// A name that the text has defined, with its value.
struct Binding {
    name: String,
    object: Object,
    /// This is the `x` of a definition `f(x) = …`, and `None` for any other.
    parameter: Option<String>,
    /// The statement of this index defined the name.
    statement: usize,
}

/// The names that the statements of a text have defined so far.
struct Scope<'a> {
    source: &'a Source,
    /// These are the definitions in order. A later one hides an earlier one of the same name.
    bindings: Vec<Binding>,
    /// These names are declared as variables of polynomial rings.
    variables: Vec<String>,
    /// The list says, for each statement up to the current one, whether something has referred to it.
    is_used: Vec<bool>,
}

/// A text, read as far as is possible without knowing what it should be.
pub(crate) struct Paste {
    /// This is the text, which counts the work and shows the place of an error.
    pub(super) source: Source,
    /// This is what the text says that the formula is.
    pub(super) role: Role,
    /// This is the value of the last statement, in which no call and no assigned name is left.
    pub(super) formula: Expression,
    /// The text states these facts about the field of the coefficients.
    pub(super) field: FieldFacts,
    /// The text declares these names as variables of polynomial rings, so none of them is the generator.
    pub(super) variables: Vec<String>,
}

impl Role {
    /// Returns the words by which a message names a value of this role.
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
    /// Returns the base field with these facts, as a value at this position in the text.
    fn base_field(field: FieldFacts, position: usize) -> Self {
        Self { role: Role::BaseField, formula: Kind::Generator.at(position), field }
    }

    /// Returns `formula` as a plain formula over the field of this object.
    fn element(&self, formula: Expression) -> Self {
        Self { role: Role::Formula, formula, field: self.field.clone() }
    }
}

impl Binding {
    /// Returns whether the name stands for the generator of a field.
    fn is_generator(&self) -> bool {
        self.object.role == Role::Formula && matches!(self.object.formula.kind, Kind::Generator)
    }
}

impl Scope<'_> {
    /// Returns an error with this cause that points at the expression `place`.
    fn fail<T>(&self, place: &Expression, cause: impl std::fmt::Display) -> Result<T> {
        Err(self.source.error(place.position, cause))
    }

    /// Defines `name` as `object`, on behalf of the current statement. The `parameter` is the x of `f(x) = …`.
    fn bind(&mut self, name: &str, object: Object, parameter: Option<String>) {
        self.bindings.push(Binding { name: name.into(), object, parameter, statement: self.is_used.len() - 1 });
    }

    /// Returns the latest definition of `name`, or `None` if it has none.
    fn binding(&self, name: &str) -> Option<&Binding> {
        self.bindings.iter().rfind(|binding| binding.name == name)
    }

    /// Returns the value of the expression `place` if it is a defined name, and otherwise `None`. The statement that
    /// defined the name then counts as used.
    fn look_up(&mut self, place: &Expression) -> Result<Option<Object>> {
        let Some(binding) = place.name().and_then(|name| self.binding(name)) else { return Ok(None) };
        self.source.charge(4 * binding.object.formula.size(), place.position)?;
        let object = binding.object.clone();
        let statement = binding.statement;
        self.is_used[statement] = true;
        Ok(Some(object))
    }

    /// Returns the facts that two parts of the text state about the field, taken together. If they contradict each
    /// other, the error points at `place`.
    fn join(&self, first: &FieldFacts, second: &FieldFacts, place: &Expression) -> Result<FieldFacts> {
        let cost = |field: &FieldFacts| {
            field.modulus.as_ref().map_or(0, |f| 8 * f.degree())
                + field.characteristic.as_ref().map_or(0, |p| p.bits() / 8)
        };
        self.source.charge(cost(first) + cost(second), place.position)?;
        first.and(second).or_else(|cause| self.fail(place, cause))
    }

    /// Replaces the defined names and the calls in `formula` by their values, and adds what those say about the field
    /// of coefficients to `field`. Fails if such a value is a ring, a field or a curve.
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

    /// Returns the value of an expression that must be a plain formula, with its names and calls replaced.
    fn formula(&mut self, expression: &Expression) -> Result<Object> {
        self.source.charge(expression.size(), expression.position)?;
        let mut object = Object { role: Role::Formula, formula: expression.clone(), field: FieldFacts::default() };
        self.expand(&mut object.formula, &mut object.field)?;
        Ok(object)
    }

    /// Returns the value of any expression: a formula, a ring, a field or a curve.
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

    /// Defines the name on the left side `target` as `object`, and with it the names of its generators or variables.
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

    /// Carries out the statements, and returns the value of the last. An earlier one to which nothing refers is an
    /// error, unless it only names a field or a variable; its facts about the field then count too.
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
    /// Reads a text, where `names` holds what the caller knows about the names in it.
    fn read(text: &str, names: Names) -> Result<Self> {
        let source = Source::new(text)?;
        let mut scope = Scope { source: &source, bindings: Vec::new(), variables: Vec::new(), is_used: Vec::new() };
        let Object { role, formula, field } = scope.run(statements(&source, names)?)?;
        let generator = scope.bindings.into_iter().find(Binding::is_generator).map(|binding| binding.name);
        let variables = scope.variables;
        Ok(Self { source, role, formula, field: FieldFacts { generator, ..field }, variables })
    }

    /// Reads a text in which each word is one name.
    pub(super) fn new(text: &str) -> Result<Self> {
        Self::read(text, Names::default())
    }

    /// Reads the text of a curve or of invariants, in which a word such as `xy` is a product. The argument `generator`
    /// is the variable of the modulus, if one was given.
    pub(crate) fn over_base_field(text: &str, generator: Option<&str>) -> Result<Self> {
        let symbols = generator.map(String::from).into_iter().collect();
        Self::read(text, Names { symbols, splits_words: true, ..Names::default() })
    }

    /// Returns an error with this cause that points at the start of the formula.
    pub(super) fn fail<T>(&self, cause: impl std::fmt::Display) -> Result<T> {
        Err(self.source.error(self.formula.position, cause))
    }

    /// Fails unless the text is a plain formula or has the given role. The message calls the expected thing `wanted`.
    pub(super) fn require(&self, role: Role, wanted: &str) -> Result<()> {
        if self.role == role || self.role == Role::Formula {
            return Ok(());
        }
        self.fail(format!("expected {wanted}, but found {}", self.role.description()))
    }

    /// Fails unless the text is a plain formula or has the given role, and names no field other than Q. The message
    /// calls the expected thing `wanted`.
    pub(super) fn require_over_q(&self, role: Role, wanted: &str) -> Result<()> {
        self.require(role, wanted)?;
        if self.field.allows_rationals() {
            return Ok(());
        }
        self.fail(format!("expected {wanted} over Q, but the text names another field, {}", self.field))
    }
}
