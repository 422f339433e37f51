//! What each function does with its arguments. An argument that is not understood is an error.

use super::{Object, Role, Scope};
use crate::arith::poly::Poly;
use crate::error::Result;
use crate::format::read::evaluate::{integer, univariate};
use crate::format::read::field_facts::{FieldFacts, MAX_DEGREE, NO_NUMBER_FIELDS};
use crate::format::read::syntax::{Expression, Function, Kind, stem};
use crate::sys::int::Int;

/// A cyclotomic polynomial or field may have at most this order.
const MAX_CYCLOTOMIC_ORDER: usize = 100;

/// This message refuses an extension of an extension field.
const NO_TOWERS: &str = "the modulus must be over the prime field; towers are not supported";

/// These options change how a system computes or prints, and not the object, so they are passed over.
const IDLE_OPTIONS: [&str; 8] =
    ["check", "proof", "cached", "impl", "implementation", "check_squarefree", "check_irreducible", "sparse"];

/// The arguments of a call, sorted by their meaning.
#[derive(Default)]
struct Arguments<'a> {
    /// These are the arguments that count by their place, in order.
    positional: Vec<&'a Expression>,
    /// The call gives this name to the generator or variable.
    name: Option<&'a str>,
    /// This is the value of the option `modulus=` of a finite field.
    modulus: Option<&'a Expression>,
}

/// Returns the expression for the polynomial in `variable` with these coefficients, from the constant term.
fn polynomial(coefficients: Vec<Expression>, variable: Expression) -> Expression {
    let position = variable.position;
    Kind::Polynomial { coefficients, variable: Box::new(variable) }.at(position)
}

/// Returns the argument if there is exactly one, and otherwise the list of the arguments at this position.
fn gathered(arguments: &[&Expression], position: usize) -> Expression {
    match arguments {
        [single] => (*single).clone(),
        _ => Kind::List(arguments.iter().copied().cloned().collect()).at(position),
    }
}

impl Scope<'_> {
    /// Returns whether an argument of `function` only names a generator: it is in quotes, or is a name without a value.
    /// The n of `GF(2, n)` is no such name.
    fn is_label(&self, function: Function, argument: &Expression) -> bool {
        let is_quoted = "'\":".contains(self.source.peek(argument.position));
        argument
            .name()
            .is_some_and(|name| is_quoted || (function != Function::FiniteField && self.binding(name).is_none()))
    }

    /// Sorts the arguments of a call of `function` by their meaning, and fails for an option that is not supported.
    fn sorted<'a>(&self, function: Function, arguments: &'a [Expression]) -> Result<Arguments<'a>> {
        // The h of a curve and the modulus of `Mod` may be a bare variable.
        let takes_name = !matches!(function, Function::Curve | Function::Mod | Function::Over | Function::Apply);
        let mut sorted = Arguments::default();
        for (index, argument) in arguments.iter().enumerate() {
            match argument.labelled().filter(|_| index > 0) {
                Some(("name" | "names" | "var", value)) if takes_name => {
                    sorted.name = value.items().first().and_then(Expression::name);
                }
                Some(("modulus", value)) if function == Function::FiniteField && sorted.modulus.is_none() => {
                    sorted.modulus = Some(value);
                }
                Some(("h", value)) if function == Function::Curve => sorted.positional.push(value),
                Some((option, _)) if IDLE_OPTIONS.contains(&option) => {}
                Some((option, _)) => return self.fail(argument, format!("the option `{option:.20}` is not supported")),
                None if takes_name && index > 0 && sorted.name.is_none() && self.is_label(function, argument) => {
                    sorted.name = argument.name();
                }
                None => sorted.positional.push(argument),
            }
        }
        Ok(sorted)
    }

    /// Returns the value of an expression that must be an integer, and not an element of a finite field.
    fn integer(&mut self, expression: &Expression) -> Result<Int> {
        let object = self.formula(expression)?;
        if !object.field.allows_rationals() {
            return self.fail(expression, "expected an integer");
        }
        integer(self.source, &object.formula)
    }

    /// Returns the facts of the field of q elements, and counts the work of finding them against the limit.
    pub(super) fn field_of_size(&self, q: &Int, place: &Expression) -> Result<FieldFacts> {
        self.source.charge(64 * q.bits(), place.position)?;
        FieldFacts::of_size(q)
    }

    /// Returns the facts of the field that a modulus defines. The coefficients may state the characteristic.
    fn field_of_modulus(&self, modulus: &Object) -> Result<FieldFacts> {
        if modulus.field.degree.is_some_and(|n| n > 1) {
            return self.fail(&modulus.formula, NO_TOWERS);
        }
        let characteristic = modulus.field.characteristic.clone().filter(|_| modulus.field.is_finite());
        let field = FieldFacts::of_modulus(univariate(self.source, &modulus.formula, MAX_DEGREE)?)?;
        Ok(FieldFacts { characteristic, ..field })
    }

    /// Returns the value of an expression that must be Q, Z, a finite field, or a polynomial ring over one of them.
    fn base_field(&mut self, expression: &Expression) -> Result<Object> {
        let object = self.object(expression)?;
        match object.role {
            Role::BaseField | Role::PolynomialRing => Ok(object),
            Role::NumberField => self.fail(expression, NO_NUMBER_FIELDS),
            _ => self.fail(expression, "the base field must be Q or a finite field, such as GF(7)"),
        }
    }

    /// Returns the ring of polynomials over `base` in the named variable, or in x if none is named.
    fn polynomial_ring(&mut self, base: &Expression, variable: Option<&str>) -> Result<Object> {
        let formula = Kind::Name(variable.unwrap_or("x").into()).at(base.position);
        self.variables.extend(variable.map(String::from));
        Ok(Object { role: Role::PolynomialRing, formula, field: self.base_field(base)?.field })
    }

    /// Returns whether an expression builds a polynomial ring, or is a name for one.
    pub(super) fn is_polynomial_ring(&self, expression: &Expression) -> bool {
        let binding = expression.name().and_then(|name| self.binding(name));
        matches!(expression.kind, Kind::Call(Function::Adjoin | Function::PolynomialRing, _))
            || binding.is_some_and(|binding| binding.object.role == Role::PolynomialRing)
    }

    /// Returns whether an expression is a name whose value is a list.
    fn is_list(&self, expression: &Expression) -> bool {
        let binding = expression.name().and_then(|name| self.binding(name));
        binding.is_some_and(|own| own.object.role == Role::Formula && matches!(own.object.formula.kind, Kind::List(_)))
    }

    /// Returns the value of `list[index]`. Magma and GP count from 1 and Sage from 0, so this fails unless the text
    /// shows whose it is.
    fn item(&mut self, list: &Expression, index: &Expression) -> Result<Object> {
        let object = self.formula(list)?;
        let items = object.formula.items();
        let first = if self.source.contains(":=") {
            1
        } else if let Some(name) = list.name()
            && let Some(end) =
                [0, items.len()].into_iter().position(|end| self.source.contains(&format!("{name}[{end}]")))
        {
            // Only Sage has an item 0, and only GP one whose number is the length of the list.
            end as i64
        } else {
            return self.fail(index, "Sage counts the items of a list from 0, and GP from 1; write the item out");
        };
        match (self.integer(index)? - first).to_usize().and_then(|place| items.get(place)) {
            Some(item) => Ok(object.element(item.clone())),
            None => self.fail(index, format!("the list has only {} items", items.len())),
        }
    }

    /// Returns the field that `F[t]/(f)`, `ext<F | f>` or `ext<F | n>` builds. The argument `base` is F or F\[t\], and
    /// `modulus` is the polynomial f or the degree n.
    pub(super) fn quotient(&mut self, base: &Expression, modulus: &Expression) -> Result<Object> {
        let ground = self.base_field(base)?.field;
        if ground.degree.is_some_and(|n| n > 1) {
            return self.fail(base, NO_TOWERS);
        }
        let mut modulus = self.formula(modulus)?;
        modulus.field = self.join(&modulus.field, &ground, base)?;
        if !ground.is_finite() {
            return Ok(Object { role: Role::NumberField, ..modulus });
        }
        let field = match modulus.formula.names().first() {
            None => ground.of_degree(&integer(self.source, &modulus.formula)?)?,
            Some(_) => self.field_of_modulus(&modulus)?,
        };
        Ok(Object::base_field(field, base.position))
    }

    /// Returns the facts that these calls state: `GF(q)`, `GF(p, n)` or `GF((p, n))`, each perhaps with a modulus; or
    /// `GF(f)` for a polynomial f over F_p.
    fn finite_field(&mut self, arguments: &Arguments, place: &Expression) -> Result<FieldFacts> {
        let mut numbers = Vec::new();
        let mut moduli = Vec::new();
        for (index, argument) in arguments.positional.iter().enumerate() {
            let object = self.formula(argument)?;
            if object.formula.names().is_empty() && (index == 0 || object.formula.items().len() == 1) {
                numbers.extend(object.formula.items().iter().map(|item| integer(self.source, item)));
            } else {
                moduli.push(object);
            }
        }
        if let Some(modulus) = arguments.modulus.filter(|modulus| modulus.name() != Some("conway")) {
            moduli.push(self.formula(modulus)?);
        }
        let mut field = match &numbers.into_iter().collect::<Result<Vec<_>>>()?[..] {
            [] => FieldFacts::default(),
            [q] => self.field_of_size(q, place)?,
            [p, n] => FieldFacts::of_characteristic(p.clone())?.of_degree(n)?,
            _ => return self.fail(place, "expected GF(q) or GF(p, n)"),
        };
        for modulus in &moduli {
            if modulus.formula.name().is_some() {
                return self.fail(&modulus.formula, "this name has no value; write out the degree or the modulus");
            }
            field = self.join(&field, &self.field_of_modulus(modulus)?, place)?;
        }
        if field.is_finite() { Ok(field) } else { self.fail(place, "the size of the field is missing") }
    }

    /// Returns the value of `Mod(a, p)` for a prime p, or of `Mod(a, f)` for a polynomial f, whose variable then
    /// becomes the generator.
    fn residue(&mut self, value: &Expression, modulus: &Expression) -> Result<Object> {
        let mut object = self.object(value)?;
        let modulus = self.formula(modulus)?;
        let field = match modulus.formula.names().first() {
            None => FieldFacts::of_characteristic(integer(self.source, &modulus.formula)?)?,
            Some((variable, _)) => {
                object.formula.make_generator(variable);
                self.field_of_modulus(&modulus)?
            }
        };
        Ok(Object { field: self.join(&object.field, &field, value)?, ..object })
    }

    /// Returns `value` as an element of `ring`. A list is taken as the coefficients of a polynomial in the variable or
    /// generator of the ring.
    fn element(&mut self, ring: &Object, value: &Expression) -> Result<Object> {
        let Object { mut formula, field, .. } = self.formula(value)?;
        if let Kind::List(coefficients) = formula.kind {
            formula = polynomial(coefficients, Expression { position: value.position, ..ring.formula.clone() });
        }
        Ok(Object { role: Role::Formula, formula, field: self.join(&field, &ring.field, value)? })
    }

    /// Returns the value of `head(value)` or `head!value`: an element of a ring, a number field Q(α), or f(x) after a
    /// definition `f(x) = …`.
    fn applied(&mut self, head: &Expression, value: &Expression) -> Result<Object> {
        let parameter = head.name().and_then(|name| self.binding(name)).map(|binding| binding.parameter.clone());
        let object = self.object(head)?;
        let is_list = matches!(value.kind, Kind::List(_));
        match object.role {
            Role::BaseField if !object.field.is_finite() => {
                let inner = self.formula(value)?;
                let is_irrational = inner.formula.any(&mut |part| matches!(part.kind, Kind::Name(_) | Kind::Sqrt(_)));
                let is_field = is_irrational && object.field == FieldFacts::rationals();
                let role = if is_field { Role::NumberField } else { Role::Formula };
                Ok(Object { role, field: self.join(&inner.field, &object.field, value)?, ..inner })
            }
            Role::BaseField | Role::PolynomialRing => self.element(&object, value),
            // The R of the LMFDB's R![1, 2, 3], copied without its definition.
            Role::Formula if parameter.is_none() && (is_list || matches!(value.kind, Kind::Number(_))) => {
                if !head.name().is_some_and(|name| name.starts_with(['R', 'P'])) {
                    return self.fail(head, "this ring is not defined");
                }
                self.element(&object.element(Kind::Name("x".into()).at(head.position)), value)
            }
            Role::Formula if value.name().is_some() && parameter.flatten().as_deref() == value.name() => Ok(object),
            _ => self.fail(head, "this is not a ring that the text defines; for a product, write *"),
        }
    }

    /// Returns the cyclotomic polynomial Φn in `variable`, where n is the value of `order`.
    fn cyclotomic(&mut self, order: &Expression, variable: Expression) -> Result<Object> {
        let Some(n) = self.integer(order)?.to_usize().filter(|n| (1..=MAX_CYCLOTOMIC_ORDER).contains(n)) else {
            return self.fail(order, format!("the order must be between 1 and the limit of {MAX_CYCLOTOMIC_ORDER}"));
        };
        self.source.charge(16 * n * n, order.position)?;
        let coefficients = Poly::cyclotomic(n).to_ints().unwrap_or_default();
        let coefficients = coefficients.into_iter().map(|c| Kind::Number(c).at(order.position)).collect();
        self.formula(&polynomial(coefficients, variable))
    }

    /// Returns the polynomial in `variable` with the coefficients in `list`. The function says whether they start at
    /// the constant term, as for `Polrev`, or at the leading term, as for `Pol`.
    fn with_coefficients(&mut self, function: Function, list: &Expression, mut variable: Expression) -> Result<Object> {
        let Object { formula, mut field, .. } = self.object_as(list, Role::Formula)?;
        let mut coefficients = formula.items().to_vec();
        if function == Function::FromLeadingTerm {
            coefficients.reverse();
        }
        self.expand(&mut variable, &mut field)?;
        Ok(Object { role: Role::Formula, formula: polynomial(coefficients, variable), field })
    }

    /// Returns the value of an expression in the given role. Fails unless it has that role or is a plain formula.
    fn object_as(&mut self, expression: &Expression, role: Role) -> Result<Object> {
        let object = self.object(expression)?;
        if object.role == role || object.role == Role::Formula {
            return Ok(Object { role, ..object });
        }
        self.fail(&object.formula, format!("{} has no place here", object.role.description()))
    }

    /// Returns the value of a call of `function` with these arguments. The expression `place` is the whole call.
    pub(super) fn call(&mut self, function: Function, arguments: &[Expression], place: &Expression) -> Result<Object> {
        let position = place.position;
        let arguments = self.sorted(function, arguments)?;
        let variable = Kind::Name(arguments.name.unwrap_or("x").into()).at(position);
        match (function, &arguments.positional[..]) {
            (Function::Rationals, []) => Ok(Object::base_field(FieldFacts::rationals(), position)),
            (Function::Integers, []) => Ok(Object::base_field(FieldFacts::default(), position)),
            (Function::Integers, [p]) => {
                Ok(Object::base_field(FieldFacts::of_characteristic(self.integer(p)?)?.of_degree(&Int::ONE)?, position))
            }
            (Function::FiniteField, _) => {
                let field = Object::base_field(self.finite_field(&arguments, place)?, position);
                if let Some(name) = arguments.name {
                    self.bind(name, field.element(field.formula.clone()), None);
                }
                Ok(field)
            }
            (Function::FieldGenerator, [_]) => {
                let field = FieldFacts { is_from_gp: true, ..self.finite_field(&arguments, place)? };
                Ok(Object { role: Role::Formula, formula: Kind::Generator.at(position), field })
            }
            (Function::Extension, [Expression { kind: Kind::Call(Function::Over, parts), .. }]) => {
                self.quotient(&parts[1], &parts[0])
            }
            (Function::Generator, [ring]) => Ok(Object { role: Role::Formula, ..self.base_field(ring)? }),
            (Function::ElementOfUnnamedField, [value]) => {
                let object = self.formula(value)?;
                Ok(Object { field: FieldFacts { is_unnamed_finite: true, ..object.field }, ..object })
            }
            (Function::QuadraticField, [radicand]) => {
                let constant = Kind::Number(-self.integer(radicand)?);
                let coefficients = [constant, Kind::Number(Int::ZERO), Kind::Number(Int::ONE)].map(|c| c.at(position));
                Ok(Object { role: Role::NumberField, ..self.formula(&polynomial(coefficients.into(), variable))? })
            }
            (Function::Adjoin, [list, index]) if self.is_list(list) => self.item(list, index),
            (Function::Adjoin, [base]) if arguments.name.is_some_and(|name| stem(name) == "zeta") => {
                self.applied(base, &variable)
            }
            (Function::PolynomialRing | Function::Adjoin, [base]) => self.polynomial_ring(base, arguments.name),
            (Function::Adjoin, [base, name]) if name.name().is_some() => self.polynomial_ring(base, name.name()),
            (Function::Adjoin, [base, generator]) => self.applied(base, generator),
            (Function::PolynomialRing, [base, Expression { kind: Kind::Number(_) | Kind::Name(_), .. }]) => {
                self.polynomial_ring(base, arguments.name)
            }
            (Function::RingVariable, [base]) => {
                Ok(Object { role: Role::Formula, ..self.polynomial_ring(base, arguments.name)? })
            }
            (Function::Apply, [head, values @ ..]) => self.applied(head, &gathered(values, position)),
            (Function::Over, [value, base]) => {
                // The field comes first, since it may name its generator.
                let field = self.base_field(base)?.field;
                let object = self.object(value)?;
                Ok(Object { field: self.join(&object.field, &field, base)?, ..object })
            }
            (Function::Mod, [value, modulus]) => self.residue(value, modulus),
            (Function::NumberFieldWithFlag, [f, Expression { kind: Kind::Number(_), .. }])
                if !matches!(f.kind, Kind::Number(_)) =>
            {
                self.object_as(f, Role::NumberField)
            }
            (Function::NumberField | Function::NumberFieldWithFlag, values @ [_, ..]) => {
                self.object_as(&gathered(values, position), Role::NumberField)
            }
            (Function::Curve, values @ [_, ..]) => self.object_as(&gathered(values, position), Role::Curve),
            (Function::CyclotomicField, [order]) => {
                Ok(Object { role: Role::NumberField, ..self.cyclotomic(order, variable)? })
            }
            (Function::CyclotomicPolynomial, [order]) => self.cyclotomic(order, variable),
            (Function::CyclotomicPolynomial, [order, variable]) => self.cyclotomic(order, (*variable).clone()),
            (Function::FromConstantTerm | Function::FromLeadingTerm, [list]) => {
                self.with_coefficients(function, list, variable)
            }
            (Function::FromConstantTerm, [base, list]) => {
                let ring = self.polynomial_ring(base, arguments.name)?;
                let f = self.with_coefficients(function, list, variable)?;
                Ok(Object { field: self.join(&f.field, &ring.field, base)?, ..f })
            }
            _ => self.fail(place, "these arguments are not understood"),
        }
    }
}
