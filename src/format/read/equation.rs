//! The equation of a curve of genus 2, from a text.

use super::coefficients::Coefficients;
use super::evaluate::{Atom, Evaluator, ValueSize, WORKING_DEGREE};
use super::paste::{Paste, Role};
use super::syntax::Expression;
use super::variable_roles::VariableRoles;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::{Poly, Polynomials};
use crate::arith::ring::Ring;
use crate::curve::Equation;
use crate::error::{Result, bail, ensure};

/// The ring F\[x\]\[y\], in which the equation of a curve is computed.
type Plane<F> = Polynomials<Polynomials<F>>;

impl<F: GroundField> Coefficients<'_, F> {
    /// Returns the size of the polynomial g in x and y, by which the limits of an evaluator judge it.
    fn size_in_plane(g: &Poly<Polynomials<F>>) -> ValueSize {
        let mut all = ValueSize { degree: g.degree(), ..ValueSize::default() };
        for f in g.coefficients() {
            all.degree = all.degree.max(f.degree());
            for one in f.coefficients().map(|c| Self::size(&c)) {
                all.terms += one.terms + 1;
                all.bits = all.bits.max(one.bits);
            }
        }
        all
    }

    /// Returns the polynomial in x that `formula` states, as a formula or as the list of its coefficients from the
    /// constant term.
    fn in_x(&self, evaluator: &Evaluator<Plane<F>>, formula: &Expression) -> Result<Poly<F>> {
        let values: Vec<_> = formula.items().iter().map(|item| evaluator.evaluate(item)).collect::<Result<_>>()?;
        let is_plain = values.iter().all(|g| g.degree() == 0 && (values.len() == 1 || g.coefficient(0).degree() == 0));
        ensure!(is_plain, Input, "expected polynomials in x, or lists of coefficients");
        Ok(match &values[..] {
            [single] => single.coefficient(0),
            _ => Poly::new(self.field, values.iter().map(|g| g.coefficient(0).coefficient(0))),
        })
    }

    /// Returns the equation y² + h·y = f that the text states, before its genus and smoothness are checked.
    fn equation(&self, paste: &Paste) -> Result<Equation<F>> {
        let roles = VariableRoles::of_curve(paste, self.presentation)?;
        let line = Polynomials(self.field.clone());
        let plane = Polynomials(line.clone());
        let generator = |name: Option<&str>| self.generator(name).map(|t| Poly::constant(&Poly::constant(&t)));
        let atom = |atom: Atom<_>| match atom {
            Atom::Name(name) if roles.plays(name, &roles.y) => Ok(Poly::variable(&line)),
            Atom::Name(name) if roles.plays(name, &roles.x) => Ok(Poly::constant(&Poly::variable(self.field))),
            Atom::Name(name) if roles.plays(name, &roles.z) => Ok(plane.int(1)),
            Atom::Name(name) if roles.plays(name, &roles.generator) => generator(roles.generator.as_deref()),
            Atom::Generator => generator(None),
            Atom::Sqrt(_) => self.square_root(),
            other => other.unexpected(),
        };
        let evaluator = Evaluator::new(&paste.source, plane.clone(), WORKING_DEGREE, &Self::size_in_plane, &atom);
        Ok(match paste.formula.items() {
            [f, h] => Equation { f: self.in_x(&evaluator, f)?, h: self.in_x(&evaluator, h)? },
            [equation] if roles.y.is_some() => {
                let g = evaluator.difference(equation)?;
                let Some(scale) = g.leading().inverse().filter(|_| g.degree() == 2) else {
                    bail!(Input, "the curve must have the form y^2 + h(x)*y = f(x)")
                };
                Equation { f: -g.coefficient(0) * &scale, h: g.coefficient(1) * scale }
            }
            _ => Equation::plain(self.in_x(&evaluator, &paste.formula)?),
        })
    }

    /// Reads a smooth curve y² + h·y = f of genus 2. The text is an equation, affine or homogeneous; or f alone, for
    /// y² = f; or the pair f, h. Each of f and h may be a polynomial or a list of coefficients.
    pub(crate) fn curve(&self, paste: &Paste) -> Result<Equation<F>> {
        paste.require(Role::Curve, "a curve")?;
        self.presentation.check(paste)?;
        self.smooth_of_genus_two(self.equation(paste)?)
    }

    /// Returns `curve`, and fails unless it is smooth and the greater of deg f and 2·deg h is 5 or 6.
    pub(crate) fn smooth_of_genus_two(&self, curve: Equation<F>) -> Result<Equation<F>> {
        let degree = curve.f.degree().max(2 * curve.h.degree());
        ensure!(
            (5..=6).contains(&degree),
            Input,
            "not a model of genus 2: the greater of deg f and 2*deg h is {degree}, and must be 5 or 6"
        );
        let assumes_two = self.presentation.description.assumes_two();
        let hint = if assumes_two { " in characteristic 2; for another, give the prime" } else { "" };
        ensure!(!curve.igusa().j10.is_zero(), Input, "the curve is singular{hint}");
        Ok(curve)
    }
}
