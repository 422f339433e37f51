//! The exact polynomials of a set of CM points.

use std::cmp::Ordering;
use std::io::{self, Read, Write};
use std::sync::{Arc, OnceLock};

use super::polynomial::Polynomial;
use super::symmetry::Symmetry;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::derived::{DerivedFunctions, FunctionTables};
use crate::cm::CoefficientField;
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::sys::int::Int;

/// Returns the name that files and messages give to polynomial k of a component: H1, H2hat, H3hat and so on.
pub(crate) fn polynomial_name(k: usize) -> String {
    if k == 0 { "H1".into() } else { format!("H{}hat", k + 1) }
}

/// Returns the values of all functions at the point with this root of H1: the root, and then Ĥk(root)/H1′(root).
/// The `images` are the coefficients of H1 and of the Hecke forms in the ring of the root, from the constant term.
/// `None` means that H1′ is not known to be a unit at the root.
pub(crate) fn values_at_root<R: Ring>(images: &[Vec<El<R>>], root: &El<R>) -> Option<Vec<El<R>>> {
    let inverse_slope = root.ring.taylor_coefficients(&images[0], root, 2)[1].inverse()?;
    let others = images[1..].iter().map(|hat| &root.ring.taylor_coefficients(hat, root, 1)[0] * &inverse_slope);
    Some([root.clone()].into_iter().chain(others).collect())
}

/// The polynomials of a set of CM points with invariants (i1, i2, i3): H1 = ∏(x − i1) and
/// Ĥk = Σ ik·H1/(x − i1). At a root of H1, ik = Ĥk/H1′. This form of interpolation is that of [GHKRW, §7.2].
///
/// For theta class invariants of a field that is ordinary at 2, only half of the coefficients are held. The others are
/// computed, and then kept, when a polynomial is first asked for. For those of any other field, a component has
/// [functions of its own](Self::formulas), and may have [more than three polynomials](Self::polynomials).
#[derive(Clone, Debug)]
pub struct Component {
    /// H1, and then the Hecke form Ĥk of each further function; or the upper half of these polynomials.
    /// Either way the last coefficients are the leading ones.
    pub(crate) polynomials: Vec<Polynomial>,
    /// Whether a curve that the user gave lies on this component.
    pub(crate) has_curve: bool,
    /// The functions of this component, if they are derived from the field.
    pub(crate) functions: Option<Arc<DerivedFunctions>>,
    half: Option<Half>,
}

/// What is needed to compute the whole polynomials from their upper half, and those polynomials once they are known.
#[derive(Clone, Debug)]
struct Half {
    degree: usize,
    field: CoefficientField,
    whole: OnceLock<Vec<Polynomial>>,
}

impl Component {
    /// Returns the component that has these whole polynomials.
    pub(crate) fn new(polynomials: Vec<Polynomial>) -> Self {
        Self { polynomials, has_curve: false, functions: None, half: None }
    }

    /// Returns the component of so many points whose symmetric polynomials have this upper half.
    pub(crate) fn of_upper_half(polynomials: Vec<Polynomial>, degree: usize, field: &CoefficientField) -> Self {
        Self { half: Some(Half { degree, field: field.clone(), whole: OnceLock::new() }), ..Self::new(polynomials) }
    }

    /// Returns H1, whose roots are the values of the first function at the CM points.
    pub fn h1(&self) -> &Polynomial {
        &self.whole()[0]
    }

    /// Returns the Hecke form Ĥ2 of the second function. It has as many coefficients as H1 has roots.
    pub fn h2_hat(&self) -> &Polynomial {
        &self.whole()[1]
    }

    /// Returns the Hecke form Ĥ3 of the third function. It has as many coefficients as H1 has roots.
    pub fn h3_hat(&self) -> &Polynomial {
        &self.whole()[2]
    }

    /// Returns H1, and then the Hecke form of each further function. There are three or more.
    pub fn polynomials(&self) -> &[Polynomial] {
        self.whole()
    }

    /// Returns the functions of this component, if they are derived from the field.
    pub(crate) fn derived(&self) -> Option<&DerivedFunctions> {
        self.functions.as_deref()
    }

    /// Returns the number of CM points, which is the degree of H1.
    pub fn degree(&self) -> usize {
        self.half.as_ref().map_or(self.polynomials[0].len().saturating_sub(1), |half| half.degree)
    }

    /// Returns whether a curve that was given in the request lies on this component.
    pub fn contains_curve(&self) -> bool {
        self.has_curve
    }

    /// Returns the symmetry that gives the other coefficients, if only the upper half is held.
    pub(crate) fn symmetry(&self) -> Option<Symmetry> {
        self.half.as_ref().map(|half| Symmetry { degree: half.degree })
    }

    /// Returns H1 and the Hecke forms with all their coefficients.
    pub(crate) fn whole(&self) -> &[Polynomial] {
        let Some(Half { degree, field, whole }) = &self.half else { return &self.polynomials };
        // They are computed outside of the cell: a thread that waits for parallel work may take a task that asks again.
        if whole.get().is_none() {
            let _ = whole.set(Symmetry { degree: *degree }.unfold(&self.polynomials, field));
        }
        whole.get().expect("the cell was filled")
    }

    /// Returns the component with only the upper half of its polynomials, which must have the symmetry.
    pub(crate) fn folded(self, field: &CoefficientField) -> Self {
        if self.half.is_some() {
            return self;
        }
        let upper = Symmetry { degree: self.degree() }.fold(&self.polynomials);
        Self { has_curve: self.has_curve, ..Self::of_upper_half(upper, self.degree(), field) }
    }

    /// Brings the numerators into memory, as [`Self::whole`] and the exact arithmetic need them.
    pub(crate) fn load(&self) -> Result<()> {
        Ok(self.polynomials.iter().flat_map(|f| &f.coordinates).try_for_each(|list| list.load())?)
    }

    /// Returns the numerator of the leading coefficient of H1, which is rational.
    pub(crate) fn leading_numerator(&self) -> Result<Int> {
        let h1 = &self.polynomials[0];
        Ok(h1.coordinate(0).entry(h1.len() - 1)?.into_owned())
    }

    /// Returns the coefficient of x^(n−1) in H1, for the degree n, as a constant polynomial.
    pub(super) fn second_coefficient(&self) -> Result<Polynomial> {
        let h1 = &self.polynomials[0];
        h1.term(h1.len() - 2)
    }

    /// Applies an automorphism of the field of the coefficients. Every automorphism commutes with the symmetry.
    pub(crate) fn under(mut self, automorphism: impl Fn(Polynomial) -> Polynomial) -> Self {
        self.half.iter_mut().for_each(|half| drop(half.whole.take()));
        Self { polynomials: self.polynomials.into_iter().map(automorphism).collect(), ..self }
    }

    /// Returns the component that has `image(k, f)` in the place of each whole polynomial f, whose number is k.
    fn map(&self, image: impl Fn(usize, &Polynomial) -> Polynomial) -> Self {
        let polynomials = self.whole().iter().enumerate().map(|(k, f)| image(k, f)).collect();
        Self { has_curve: self.has_curve, functions: self.functions.clone(), ..Self::new(polynomials) }
    }

    /// Returns the component with all its coefficients held, and not only the upper half.
    pub(crate) fn unfolded(&self) -> Self {
        self.map(|_, f| f.clone())
    }

    /// Returns the component with each polynomial multiplied by numerator/denominator.
    pub(super) fn scaled(&self, numerator: &Int, denominator: &Int) -> Self {
        self.map(|_, f| f.scaled(numerator, denominator))
    }

    /// Returns the degree over Q of the least field of the tower that holds the coefficients.
    pub(crate) fn field_degree(&self) -> usize {
        self.polynomials.iter().map(Polynomial::field_degree).max().unwrap_or(1)
    }

    /// Returns the polynomials of some functions, given those of the functions times 2^shifts\[k\].
    pub(crate) fn unscaled(self, shifts: &[usize]) -> Result<Self> {
        // Each polynomial is a sum of products of degree − 1 roots with one value of its own function.
        let of_roots = shifts[0] * (self.degree() - 1);
        let rescaled = self.polynomials.into_iter().zip(shifts).map(|(f, own)| f.rescaled(shifts[0], of_roots + own));
        Ok(Self { polynomials: rescaled.collect::<Result<_>>()?, ..self })
    }

    /// Appends the Hecke form z²·H1′ of the constant z² = u + v·w, if a function of the component has the factor z. The
    /// way back to a curve needs z², which a root no longer determines once the polynomials are taken from Q(w) to Q.
    pub(super) fn add_form_of_z_squared(&mut self, z_squared: [Int; 2], field: &CoefficientField) {
        if self.derived().is_some_and(DerivedFunctions::has_z) {
            let derivative = self.h1().rearranged(self.degree(), |i| i + 1, |i| (i + 1).into(), Int::ONE);
            self.polynomials.push(derivative.times(&Polynomial::new(z_squared.map(|c| vec![c]), Int::ONE), field));
        }
    }

    /// Returns the union of these points with their conjugates under the σ that negates the last generator of the
    /// field. It has the polynomials H1·σ(H1) and Ĥ·σ(H1) + σ(Ĥ)·H1, which lie over the next smaller field.
    pub(crate) fn norm(&self, field: &CoefficientField) -> Self {
        self.map(|k, f| f.trace_form(self.h1(), field, if k == 0 { 1 } else { 2 }))
    }

    /// Returns the union of some disjoint sets of points. For two sets, H1 = H1_a·H1_b and Ĥ = Ĥ_a·H1_b + Ĥ_b·H1_a.
    pub(crate) fn join_all(mut components: Vec<Self>, field: &CoefficientField) -> Self {
        if components.len() == 1 {
            return components.remove(0);
        }
        let upper = components.split_off(components.len() / 2);
        let [a, b] = [components, upper].map(|half| Self::join_all(half, field));
        let union = a.map(|k, f| match k {
            0 => f.times(b.h1(), field),
            _ => f.times(b.h1(), field).plus(&b.whole()[k].times(a.h1(), field)),
        });
        Self { has_curve: a.has_curve || b.has_curve, ..union }
    }

    /// Joins the components that have the same functions. That leaves one, or one for each genus of derived functions.
    pub(crate) fn join_each_genus(mut components: Vec<Self>, field: &CoefficientField) -> Vec<Self> {
        let mut unions = Vec::new();
        while let Some(functions) = components.first().map(|first| first.functions.clone()) {
            unions.push(Self::join_all(components.extract_if(.., |own| own.functions == functions).collect(), field));
        }
        unions
    }

    /// Returns what components are compared by. Their field is left out, since only those over one field are compared.
    fn key(&self) -> (Option<&FunctionTables>, &[Polynomial], bool, usize) {
        (self.derived().map(|functions| &functions.tables), &self.polynomials, self.has_curve, self.degree())
    }
}

impl PartialEq for Component {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Component {}

impl Ord for Component {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Component {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// This form carries a component to the other ranks of an MPI job, each of which derives any functions itself. Result
/// files have a form of their own.
impl Serialise for Component {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        usize::from(self.has_curve).write(out)?;
        self.polynomials.write(out)?;
        self.degree().write(out)?;
        self.half.as_ref().map(|half| half.field.squares.clone()).write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let has_curve = usize::read(input, budget)? != 0;
        let polynomials = Serialise::read(input, budget)?;
        let degree = usize::read(input, budget)?;
        let field = Option::read(input, budget)?.map(|squares| CoefficientField { squares });
        let half = field.map(|field| Half { degree, field, whole: OnceLock::new() });
        Ok(Self { polynomials, has_curve, functions: None, half })
    }
}
