//! An order O of a quartic CM field K = Q[x]/(x⁴ + Ax² + B), with its ideals, class group and units, through PARI.
//!
//! The only order that can be built is the maximal one, and these parts assume that O is maximal:
//!
//! - PARI's `nf` does the arithmetic of ideals on its integral basis, and its `bnf` gives the class group and the
//!   units.
//! - Every ideal is invertible, and is a unique product of primes. [`Order::ideals_of_relative_norm`] lists such
//!   products, and [`Order::two_generators`] relies on it too.
//! - O is stable under complex conjugation, and its dual for the trace is the inverse of an ideal, the different.
//! - O holds all roots of unity of K and the fundamental unit of K0. The discriminant 125 identifies Q(ζ5).
//!
//! Outside this file, `shimura.rs` takes each narrow class of K0 to be a relative norm, `cm_order.rs` uses the class
//! numbers of the fields, and `points/listing.rs` takes the CM points of one type to be one orbit of the Shimura group.

use std::fmt;
use std::sync::OnceLock;

use super::cached::cached;
use super::number::{Number, hermite_forms, integer_rows, number_field};
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::pari::{self, Object, Value};
use crate::sys::rational::Rational;

/// A fractional ideal of an [`Order`], held as the columns of its Hermite form on the basis of that order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ideal(Vec<Vec<Rational>>);

impl Ideal {
    /// Reads an ideal from PARI's list of the columns of its Hermite form.
    fn read(columns: Value) -> Result<Self> {
        Ok(Self(columns.each(|column| column.each(Value::rational))?))
    }

    /// Returns the least positive integer whose product with this ideal is integral.
    pub(super) fn denominator(&self) -> Int {
        Rational::over_common_denominator(&self.0.concat()).1
    }

    /// Returns the norm of this ideal to Q.
    pub(super) fn norm(&self) -> El<Q> {
        (0..4).fold(Q.int(1), |norm, i| norm * Q.wrap(self.0[i][i].clone()))
    }
}

impl fmt::Display for Ideal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mat({})", pari::vector(self.0.iter().map(|column| pari::vector(column) + "~")))
    }
}

/// A prime ideal, with its ramification index and residue degree over Q.
pub(crate) struct PrimeIdeal {
    pub(super) ideal: Ideal,
    pub(crate) ramification: usize,
    pub(crate) degree: usize,
}

/// The ways in which an ideal 𝔞 with 𝔞𝔞̄ = (pⁿ) may share its exponents between a prime 𝔭 and its conjugate 𝔭̄ ≠ 𝔭.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exponents {
    /// Any exponents are allowed.
    All,
    /// Only one of 𝔭 and 𝔭̄ divides 𝔞, and there is at least one such pair of primes.
    Extreme,
}

/// The class group of an order, as a product of cyclic groups. It assumes the generalised Riemann hypothesis (GRH).
pub(crate) struct ClassGroup {
    /// PARI's `bnf`, which also holds the generators of the factors and the units.
    data: Object,
    /// The orders of the cyclic factors, the largest first.
    pub(crate) orders: Vec<Int>,
}

impl ClassGroup {
    /// Returns the class number.
    pub(super) fn size(&self) -> Int {
        self.orders.iter().cloned().product()
    }

    /// Returns a basis of the lattice of the exponent vectors of principal ideals.
    pub(super) fn relations(&self) -> Matrix {
        let n = self.orders.len();
        Matrix::from_fn(n, n, |i, j| if i == j { self.orders[i].clone() } else { Int::ZERO })
    }

    /// Proves the class group and the units without GRH, or returns an error if PARI cannot.
    pub(crate) fn certify(&self) -> Result<()> {
        ensure!(self.data.evaluate("bnfcertify(K)")?.int()? == 1, Check, "PARI could not certify a class group");
        Ok(())
    }

    /// Returns a small ideal in the class that has these exponents on the generators.
    pub(super) fn ideal(&self, exponents: &[Int]) -> Result<Ideal> {
        let request = format!("Vec(idealhnf(K,idealfactorback(K,K.gen,{},1)))", pari::vector(exponents));
        Ideal::read(self.data.evaluate(&request)?)
    }

    /// Returns the exponents of the class of an ideal on the generators.
    pub(super) fn logarithm(&self, ideal: &Ideal) -> Result<Vec<Int>> {
        self.data.evaluate(&format!("bnfisprincipal(K,{ideal},0)"))?.each(Value::int)
    }
}

/// An order O of a quartic CM field K.
pub(crate) struct Order {
    /// The field K as a ring, in which to compute with its elements.
    pub(crate) field: Extension<Q>,
    /// A basis of O over Z. It is PARI's, and may change with PARI's version.
    pub(crate) basis: Vec<Number>,
    pub(crate) discriminant: Int,
    /// PARI's `nf` of K.
    data: Object,
    class_group: OnceLock<ClassGroup>,
}

/// Returns a number as a GP expression, which is a polynomial in x.
fn in_gp(x: &Number) -> String {
    format!("Polrev({})", pari::vector(&x.value))
}

/// Reads a polynomial over Q from PARI's list of its coefficients, the constant term first.
fn read_polynomial(coefficients: Value) -> Result<Poly<Q>> {
    Ok(Poly::new(&Q, coefficients.each(|c| Ok(Q.wrap(c.rational()?)))?))
}

/// Returns a basis of an order of Q[x]/(f) that is maximal at the given `primes`, as polynomials in x.
pub(crate) fn maximal_order_at(f: &Poly<Q>, primes: &[Int]) -> Result<Vec<Poly<Q>>> {
    let request = format!("[Vecrev(z)|z<-nfbasis([Polrev({}),{}])]", pari::vector(&f.value), pari::vector(primes));
    pari::evaluate(&request)?.each(read_polynomial)
}

impl Order {
    /// Returns the maximal order of Q[x]/(x⁴ + a·x² + b). PARI must be able to factor the discriminant.
    pub(super) fn maximal(a: &Int, b: &Int) -> Result<Self> {
        let data = Object::new(&format!("nfinit(x^4+{a}*x^2+{b})"))?;
        let field = number_field(a, b);
        let [basis, discriminant] = data.evaluate("[[Vecrev(z)|z<-K.zk],K.disc]")?.tuple()?;
        let basis = basis.each(|x| Ok(field.reduce(&read_polynomial(x)?)))?;
        Ok(Self { field, basis, discriminant: discriminant.int()?, data, class_group: OnceLock::new() })
    }

    /// Returns the class group of this order, which is computed on first use.
    pub(crate) fn class_group(&self) -> Result<&ClassGroup> {
        cached(&self.class_group, || {
            let data = self.data.derive("bnfinit(K,1)")?;
            Ok(ClassGroup { orders: data.evaluate("K.cyc")?.each(Value::int)?, data })
        })
    }

    /// Evaluates a GP expression for an element of the field, in which `K` stands for PARI's `bnf`.
    fn number(&self, expression: &str) -> Result<Number> {
        let value = self.class_group()?.data.evaluate(&format!("Vecrev(lift(nfbasistoalg(K,{expression})))"))?;
        Ok(self.field.reduce(&read_polynomial(value)?))
    }

    /// Evaluates a GP expression for an ideal, in which `K` stands for PARI's `nf`.
    fn ideal(&self, expression: &str) -> Result<Ideal> {
        Ideal::read(self.data.evaluate(&format!("Vec(idealhnf(K,{expression}))"))?)
    }

    /// Returns a generator of an ideal, or `None` if the ideal is not principal.
    pub(super) fn generator(&self, ideal: &Ideal) -> Result<Option<Number>> {
        let principal = self.class_group()?.logarithm(ideal)?.iter().all(Int::is_zero);
        principal.then(|| self.number(&format!("bnfisprincipal(K,{ideal},3)[2]"))).transpose()
    }

    /// Returns an integer and a number that together generate an integral ideal.
    pub(super) fn two_generators(&self, ideal: &Ideal) -> Result<(Int, Number)> {
        let request = format!("my(g=idealtwoelt(K,{ideal}));[g[1],Vecrev(lift(nfbasistoalg(K,g[2])))]");
        let [integer, number] = self.data.evaluate(&request)?.tuple()?;
        Ok((integer.int()?, self.field.reduce(&read_polynomial(number)?)))
    }

    /// Returns the roots of unity in this order: ±1, or the ten of Q(ζ5).
    pub(crate) fn roots_of_unity(&self) -> Result<Vec<Number>> {
        if self.discriminant != 125 {
            return Ok(vec![self.field.int(1), self.field.int(-1)]);
        }
        Ok(self.number("K.tu[2]")?.powers().take(10).collect())
    }

    /// Returns the fundamental unit that is above 1 where 2α² + A is positive. It is real, since the field is
    /// primitive.
    pub(crate) fn fundamental_unit(&self) -> Result<Number> {
        let unit = self.number("K.fu[1]")?;
        let mut associates = self.roots_of_unity()?.into_iter().map(|root| root * &unit);
        let unit =
            associates.find(Number::is_real).ok_or_else(|| error!(Internal, "the fundamental unit is not real"))?;
        // Of the four units (±s ± t·(2α² + A))/2, PARI may give any.
        let unit = &unit * unit.trace_sign();
        let conjugate = self.field.scalar(&(unit.trace() / 2)) - &unit;
        Ok(if unit.lift().coefficient(2).value.numerator().sign() > 0 { unit } else { conjugate })
    }

    /// Returns the unit ideal, which is the order itself.
    pub(super) fn whole(&self) -> Ideal {
        Ideal(Matrix::identity(4).rows().map(|row| row.iter().cloned().map(Rational::from).collect()).collect())
    }

    /// Returns the different 𝔇 of this order over Z.
    pub(super) fn different(&self) -> Result<Ideal> {
        self.ideal("K.diff")
    }

    /// Returns the ideal that some numbers generate.
    pub(super) fn generated_by(&self, generators: &[Number]) -> Result<Ideal> {
        self.ideal(&format!("fold((I,J)->idealadd(K,I,J),{})", pari::vector(generators.iter().map(in_gp))))
    }

    /// Returns the product of two ideals.
    pub(super) fn product(&self, a: &Ideal, b: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("idealmul(K,{a},{b})"))
    }

    /// Returns the product of the `ideals`, each raised to its exponent.
    pub(super) fn product_of_powers(&self, ideals: &[Ideal], exponents: &[i64]) -> Result<Ideal> {
        self.ideal(&format!("idealfactorback(K,{},{})", pari::vector(ideals), pari::vector(exponents)))
    }

    /// Returns the product of an ideal with a number other than 0.
    pub(super) fn scaled(&self, ideal: &Ideal, factor: &Number) -> Result<Ideal> {
        self.ideal(&format!("idealmul(K,{ideal},{})", in_gp(factor)))
    }

    /// Returns the complex conjugate of an ideal.
    pub(super) fn conjugate(&self, ideal: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("nfgaloisapply(K,-x,{ideal})"))
    }

    /// Returns an element of `ideal` that is 1 modulo `coprime`. The two ideals must be integral and coprime.
    pub(super) fn one_modulo(&self, ideal: &Ideal, coprime: &Ideal) -> Result<Number> {
        self.number(&format!("idealaddtoone(K,{ideal},{coprime})[1]"))
    }

    /// Returns the product 𝔞𝔞̄ of an ideal 𝔞 and its complex conjugate.
    pub(super) fn relative_norm(&self, ideal: &Ideal) -> Result<Ideal> {
        self.product(ideal, &self.conjugate(ideal)?)
    }

    /// Returns a basis over Z of an ideal.
    pub(super) fn basis_of(&self, ideal: &Ideal) -> Vec<Number> {
        let (rows, denominator) = Matrix::from_fractions(4, 4, |i, j| ideal.0[i][j].clone());
        let scale = self.field.scalar(&Q.wrap(Rational::new(Int::ONE, denominator)));
        rows.rows().map(|row| Number::combination(row, &self.basis) * &scale).collect()
    }

    /// Returns the entries of the Hermite forms of an ideal and of its conjugate, on the powers of α and scaled to
    /// integers. They do not depend on PARI's basis, so they can serve to sort ideals.
    pub(super) fn hermite_forms(&self, ideal: &Ideal) -> [Vec<Int>; 2] {
        let (rows, _) = integer_rows(&self.basis_of(ideal));
        hermite_forms(&rows)
    }

    /// Tests whether the field holds a root of the polynomial with these coefficients, the constant term first.
    pub(super) fn has_root_of(&self, coefficients: &[Int]) -> Result<bool> {
        let request = format!("#nfroots(subst(K.pol,x,y),Polrev({}))", pari::vector(coefficients));
        Ok(self.data.evaluate(&request)?.int()? > 0)
    }

    /// Returns the prime ideals above a prime number p, in PARI's order.
    pub(crate) fn primes_above(&self, p: &Int) -> Result<Vec<PrimeIdeal>> {
        self.data.evaluate(&format!("[[Vec(idealhnf(K,P)),P.e,P.f]|P<-idealprimedec(K,{p})]"))?.each(|prime| {
            let [ideal, e, f] = prime.tuple()?;
            let small = |n: Value| n.int().map(|n| n.residue(8) as usize);
            Ok(PrimeIdeal { ideal: Ideal::read(ideal)?, ramification: small(e)?, degree: small(f)? })
        })
    }

    /// Returns the integral ideals 𝔞 with 𝔞𝔞̄ = (pⁿ) whose exponents are of the given kind, for a prime number p. Of
    /// two conjugate ideals only one is listed. PARI decides which one, and the order of the list.
    pub(super) fn ideals_of_relative_norm(&self, p: &Int, n: usize, exponents: Exponents) -> Result<Vec<Ideal>> {
        let mut remaining = self.primes_above(p)?;
        let mut primes = Vec::new();
        let mut vectors: Vec<Vec<i64>> = vec![Vec::new()];
        while let Some(PrimeIdeal { ideal, ramification, .. }) = remaining.pop() {
            let conjugate = self.conjugate(&ideal)?;
            remaining.retain(|other| other.ideal != conjugate);
            // The exponents i of the prime and j of its conjugate add up to that of the prime in pⁿ.
            let total = (n * ramification) as i64;
            let choices = match exponents {
                _ if conjugate == ideal => Vec::from_iter((total % 2 == 0).then_some([total / 2, 0])),
                Exponents::Extreme => vec![[total, 0], [0, total]],
                Exponents::All => (0..=total).map(|j| [total - j, j]).collect(),
            };
            let extended = |start: Vec<i64>| choices.iter().map(move |pair| [&start[..], pair].concat());
            vectors = vectors.into_iter().flat_map(extended).collect();
            primes.extend([ideal, conjugate]);
        }
        // Conjugation reverses the list. So an ideal in the middle is its own conjugate.
        let count = if exponents == Exponents::All { vectors.len().div_ceil(2) } else { vectors.len() / 2 };
        vectors[..count].iter().map(|vector| self.product_of_powers(&primes, vector)).collect()
    }
}
