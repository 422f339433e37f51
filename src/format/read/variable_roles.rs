//! Which name plays which role in the equation of a curve: x, y, the third coordinate z, or the generator of the field.
//!
//! The degrees that decide this are read off the formula as it is written, before anything cancels.

use super::base_field::{Origin, Presentation};
use super::evaluate::integer;
use super::paste::Paste;
use super::syntax::{Expression, Kind, Source};
use crate::error::Result;

/// The name that plays each role in the equation y² + h(x)·y = f(x), or `None` where no name does. Any other name in
/// the equation is an error.
#[derive(Default)]
pub(super) struct VariableRoles {
    /// This name is the variable x of f and h.
    pub(super) x: Option<String>,
    /// This name is the ordinate y.
    pub(super) y: Option<String>,
    /// This name is the third coordinate of a homogeneous equation, which is set to 1.
    pub(super) z: Option<String>,
    /// This name is the generator of the base field.
    pub(super) generator: Option<String>,
    /// This says whether two names that differ only in case, such as X and x, are different names.
    minds_case: bool,
}

/// The least and the greatest weighted degree among the terms of a formula.
#[derive(Clone, Copy, PartialEq)]
struct Weights {
    least: usize,
    greatest: usize,
}

impl Weights {
    /// These are the weights of the formula zero, which has no terms.
    const NONE: Self = Self { least: usize::MAX, greatest: 0 };
    /// These are the weights of a formula that is not a polynomial, of which nothing is known.
    const ANY: Self = Self { least: 0, greatest: usize::MAX };

    /// Returns the weights of a formula whose terms all have the given weight.
    fn exactly(weight: usize) -> Self {
        Self { least: weight, greatest: weight }
    }

    /// Returns the weights of the sum of two formulas with the weights `self` and `other`.
    fn of_sum(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    /// Returns the weights of the product of two formulas with the weights `self` and `other`.
    fn of_product(self, other: Self) -> Self {
        if self == Self::NONE || other == Self::NONE {
            return Self::NONE;
        }
        Self { least: self.least.saturating_add(other.least), greatest: self.greatest.saturating_add(other.greatest) }
    }

    /// Returns the weights of the n-th power of a formula with these weights.
    fn of_power(self, n: usize) -> Self {
        Self { least: self.least.saturating_mul(n), greatest: self.greatest.saturating_mul(n) }
    }

    /// Returns the weights of `formula` as it is written, when the function `weight` gives the weight of each name.
    fn of(formula: &Expression, source: &Source, weight: &dyn Fn(&str) -> usize) -> Self {
        let constant = Self::exactly(0);
        let of = |part: &Expression| Self::of(part, source, weight);
        match &formula.kind {
            Kind::Number(number) if number.is_zero() => Self::NONE,
            Kind::Number(_) | Kind::Generator => constant,
            Kind::Name(name) => Self::exactly(weight(name)),
            Kind::Product(factors) => factors.iter().fold(constant, |product, (divides, factor)| match of(factor) {
                own if *divides && own != constant => Self::ANY,
                own => product.of_product(own),
            }),
            Kind::Power(parts) => match of(&parts[0]) {
                base if base == constant => constant,
                base => {
                    integer(source, &parts[1]).ok().and_then(|n| n.to_usize()).map_or(Self::ANY, |n| base.of_power(n))
                }
            },
            Kind::Polynomial { coefficients, variable } => {
                let x = of(variable);
                coefficients.iter().rev().fold(Self::NONE, |sum, c| sum.of_product(x).of_sum(of(c)))
            }
            _ => formula.parts().into_iter().map(of).fold(Self::NONE, Self::of_sum),
        }
    }
}

/// Removes and returns the first name that satisfies the test, or returns `None` if none does.
fn take(names: &mut Vec<String>, test: impl Fn(&str) -> bool) -> Option<String> {
    names.iter().position(|name| test(name)).map(|index| names.remove(index))
}

impl VariableRoles {
    /// Returns whether `name` plays the given role, which is one of the fields `x`, `y`, `z` and `generator`.
    pub(super) fn plays(&self, name: &str, role: &Option<String>) -> bool {
        role.as_ref().is_some_and(|own| self.are_same(own, name))
    }

    /// Returns whether two spellings are the same name in this equation.
    fn are_same(&self, first: &str, second: &str) -> bool {
        if self.minds_case { first == second } else { first.eq_ignore_ascii_case(second) }
    }

    /// Returns whether the formula is homogeneous when the name `z` is the third coordinate: of weight 6 in the
    /// weighted projective plane P(1,3,1), or as a plane curve of degree 5 or 6.
    fn is_homogeneous(&self, paste: &Paste, z: &str) -> bool {
        let has_weight = |formula: &Expression, weight_of_y: usize, total: usize| {
            let weight = |name: &str| match name {
                _ if self.plays(name, &self.y) => weight_of_y,
                _ => usize::from(self.plays(name, &self.x) || self.are_same(name, z)),
            };
            [Weights::exactly(total), Weights::NONE].contains(&Weights::of(formula, &paste.source, &weight))
        };
        match paste.formula.items() {
            [f, h] => has_weight(f, 3, 6) && has_weight(h, 3, 3),
            [equation] if self.y.is_some() => {
                has_weight(equation, 3, 6) || has_weight(equation, 1, 5) || has_weight(equation, 1, 6)
            }
            [f] => has_weight(f, 3, 6),
            _ => false,
        }
    }

    /// Returns the one of `names` that is the ordinate: y itself, or in an equation in other letters the only name of
    /// degree 2. Returns `None` if there is no such name.
    fn ordinate(&self, paste: &Paste, names: &[String]) -> Option<String> {
        let degree = |name: &str| {
            Weights::of(&paste.formula, &paste.source, &|other| self.are_same(name, other).into()).greatest
        };
        let y = names.iter().find(|name| name.eq_ignore_ascii_case("y"));
        let is_equation = matches!(paste.formula.kind, Kind::Equation(_));
        if !is_equation || y.is_some_and(|y| degree(y) <= 2) {
            return y.cloned();
        }
        match names.iter().filter(|name| degree(name) == 2).collect::<Vec<_>>()[..] {
            [only] if y.is_none() || names.len() == 2 => Some(only.clone()),
            _ => y.cloned(),
        }
    }

    /// Decides the role of each name in the formula of a curve over the field `base`. Fails if it cannot be told which
    /// of two names is the generator, or whether a name is a coordinate or the generator.
    pub(super) fn of_curve(paste: &Paste, base: &Presentation) -> Result<Self> {
        let mut names: Vec<String> = paste.formula.names().into_iter().map(|(name, _)| name).collect();
        names.sort();
        let has_twin = |name: &String| names.iter().any(|other| other != name && other.eq_ignore_ascii_case(name));
        let mut roles = Self { minds_case: base.modulus.is_some() && names.iter().any(has_twin), ..Self::default() };
        if !roles.minds_case {
            names.sort_by_key(|name| name.to_lowercase());
            names.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        }

        // A modulus is often written in x, and then says nothing about the name of the generator.
        let may_generate = |name: &str| !paste.variables.iter().any(|variable| variable == name);
        let own = base.generator_variable().filter(|own| roles.minds_case || !["x", "y", "X", "Y"].contains(own));
        roles.generator =
            take(&mut names, |name| own.is_some_and(|own| roles.are_same(own, name)) && may_generate(name));
        roles.y = roles.ordinate(paste, &names);
        take(&mut names, |name| roles.plays(name, &roles.y));
        let has_x = names.iter().any(|name| name.eq_ignore_ascii_case("x"));
        roles.x = take(&mut names, |name| name.eq_ignore_ascii_case("x"))
            .or_else(|| take(&mut names, |name| !may_generate(name)))
            .or_else(|| take(&mut names, |name| name.len() > 1 || !name.eq_ignore_ascii_case("z")))
            .or_else(|| names.pop());

        // Beside x, a letter such as t or a is a parameter or a generator, whatever the degrees are.
        let may_be_z = |name: &str| !has_x || ["z", "Z", "w", "W"].contains(&name);
        roles.z = take(&mut names, |name| may_be_z(name) && roles.is_homogeneous(paste, name));
        if roles.generator.is_some() || paste.formula.has_generator() {
            return Ok(roles);
        }
        if let Some(z) = roles.z.as_ref().filter(|_| names.is_empty() && base.origin == Origin::Given)
            && let Some(own) = base.generator_variable()
        {
            return paste.fail(format!(
                "`{z:.20}` may be a coordinate or the generator; set it to 1, or write the generator as in the \
                 modulus, which now has `{own:.20}`"
            ));
        }
        if let [other, ..] = &names[..]
            && let Some(x) = roles.x.as_ref().filter(|x| !has_x && may_generate(x) && base.modulus.is_some())
        {
            return paste.fail(format!("either `{x:.20}` or `{other:.20}` may be the generator; call the variable x"));
        }
        // Any one other name may stand for the generator, unless the text has named that, or it is an x or y.
        if paste.field.generator.as_ref().is_none_or(|declared| declared.contains('.')) {
            roles.generator = take(&mut names, |name| may_generate(name) && !["x", "y", "X", "Y"].contains(&name));
        }
        Ok(roles)
    }
}
