//! The maximal order of Q[x]/(x⁴ + Ax² + B): its elements in Rust, its ideals through PARI.

use std::fmt;
use std::sync::OnceLock;

use super::cached::cached;
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::pari::{self, Object, Value};
use crate::sys::rational::Rational;

/// An element of a quartic CM field, as a polynomial in a purely imaginary α.
pub(crate) type Number = El<Extension<Q>>;

pub(super) fn number_field(a: &Int, b: &Int) -> Extension<Q> {
    Extension::new(&Poly::from_ints(&Q, &[b.clone(), Int::ZERO, a.clone(), Int::ZERO, Int::ONE]))
}

/// The coefficients of some elements of a number field, one row each, times their common denominator.
pub(crate) fn integer_rows(numbers: &[Number]) -> Matrix {
    let degree = numbers[0].ring.degree();
    let mut coefficients = Vec::new();
    for x in numbers.iter().map(Number::lift) {
        coefficients.extend((0..degree).map(|i| x.coefficient(i).value));
    }
    let (entries, _) = Rational::over_common_denominator(&coefficients);
    Matrix::from_fn(numbers.len(), degree, |i, j| entries[degree * i + j].clone())
}

impl Number {
    pub(crate) fn conjugate(&self) -> Self {
        let signed = self.lift().coefficients().zip([1, -1, 1, -1]).map(|(c, sign)| c * sign).collect::<Vec<_>>();
        self.ring.reduce(&Poly::new(&Q, signed))
    }

    pub(crate) fn is_real(&self) -> bool {
        *self == self.conjugate()
    }

    /// The trace to Q.
    pub(crate) fn trace(&self) -> El<Q> {
        // Tr(1) = 4 and Tr(α²) = −2A, and the odd powers of α have trace 0.
        let x = self.lift();
        let a = self.ring.modulus().coefficient(2);
        x.coefficient(0) * 4 - x.coefficient(2) * a * 2
    }

    /// For a real element, its norm from the real subfield to Q.
    pub(crate) fn real_norm(&self) -> El<Q> {
        let a = self.ring.modulus().coefficient(2);
        let b = self.ring.modulus().coefficient(0);
        // N(u + v·α²) = u² − A·uv + B·v².
        let x = self.lift();
        let u = x.coefficient(0);
        let v = x.coefficient(2);
        &u * (&u - &v * a) + v.square() * b
    }

    /// The sign of the trace. For a real element of positive norm, it is the sign of both conjugates.
    pub(super) fn trace_sign(&self) -> i64 {
        self.trace().value.numerator().sign()
    }

    /// For a real element, whether its two conjugates have opposite signs.
    pub(super) fn has_mixed_signs(&self) -> bool {
        self.real_norm().value.numerator().sign() < 0
    }

    /// The norm to Q.
    pub(crate) fn norm(&self) -> El<Q> {
        (self * self.conjugate()).real_norm()
    }

    pub(crate) fn combination(weights: &[Int], basis: &[Self]) -> Self {
        let ring = &basis[0].ring;
        weights.iter().zip(basis).fold(ring.int(0), |sum, (weight, x)| sum + ring.big(weight) * x)
    }

    /// The coordinates on a basis of the field, if they are integers.
    pub(crate) fn coordinates_on(&self, basis: &[Self]) -> Option<Vec<Int>> {
        let all = integer_rows(&[basis, std::slice::from_ref(self)].concat());
        let (inverse, denominator) = Matrix::from_fn(4, 4, |i, j| all[i][j].clone()).inverse()?;
        inverse.combine(&all[4]).iter().map(|c| denominator.divides(c).then(|| c.div(&denominator))).collect()
    }

    /// The lesser of the Hermite forms of a lattice and of its conjugate, on the powers of α and scaled to integers.
    pub(super) fn hermite_form_up_to_conjugation(basis: &[Self]) -> Vec<Int> {
        let entries = |basis: &[Self]| integer_rows(basis).hermite().rows().flatten().cloned().collect::<Vec<_>>();
        entries(basis).min(entries(&basis.iter().map(Self::conjugate).collect::<Vec<_>>()))
    }

    /// The Gram matrix of the form Tr(weight·x·x̄), scaled to integers.
    fn gram_matrix(basis: &[Self], weight: &Self) -> Matrix {
        let n = basis.len();
        let duals: Vec<Self> = basis.iter().map(|x| x.conjugate() * weight).collect();
        let gram: Vec<Rational> = (0..n * n).map(|k| (&basis[k / n] * &duals[k % n]).trace().value).collect();
        let (gram, _) = Rational::over_common_denominator(&gram);
        Matrix::from_fn(n, n, |i, j| gram[i * n + j].clone())
    }

    /// An LLL-reduced basis of a lattice, for the form Tr(weight·x·x̄) with a totally positive weight.
    pub(crate) fn reduced_basis(basis: &[Self], weight: &Self) -> Result<Vec<Self>> {
        let change = Self::gram_matrix(basis, weight).reduce_gram()?;
        Ok(change.rows().map(|row| Self::combination(row, basis)).collect())
    }

    fn to_pari(&self) -> String {
        format!("Polrev({})", pari::vector(&self.value))
    }
}

/// A fractional ideal: the columns of its Hermite form on the integral basis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ideal(Vec<Vec<Rational>>);

impl Ideal {
    fn read(columns: Value) -> Result<Self> {
        Ok(Self(columns.each(|column| column.each(Value::rational))?))
    }

    /// The least positive integer that makes it integral.
    pub(super) fn denominator(&self) -> Int {
        Rational::over_common_denominator(&self.0.concat()).1
    }

    pub(crate) fn norm(&self) -> El<Q> {
        (0..4).fold(Q.int(1), |norm, i| norm * Q.wrap(self.0[i][i].clone()))
    }
}

impl fmt::Display for Ideal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mat({})", pari::vector(self.0.iter().map(|column| pari::vector(column) + "~")))
    }
}

/// A prime ideal, with its ramification index and residue degree.
pub(crate) struct PrimeIdeal {
    pub(crate) ideal: Ideal,
    pub(crate) ramification: usize,
    pub(crate) degree: usize,
}

/// The class group as a product of cyclic groups.
pub(crate) struct ClassGroup {
    data: Object,
    pub(crate) orders: Vec<Int>,
}

impl ClassGroup {
    /// The lattice of the exponent vectors of principal ideals.
    pub(crate) fn relations(&self) -> Matrix {
        let n = self.orders.len();
        Matrix::from_fn(n, n, |i, j| if i == j { self.orders[i].clone() } else { Int::ZERO })
    }

    /// Proves the class group and the units, without GRH.
    pub(crate) fn certify(&self) -> Result<()> {
        ensure!(self.data.evaluate("bnfcertify(K)")?.int()? == 1, Check, "PARI could not certify a class group");
        Ok(())
    }

    /// A small ideal in the class with these exponents.
    pub(crate) fn ideal(&self, exponents: &[Int]) -> Result<Ideal> {
        let request = format!("Vec(idealhnf(K,idealfactorback(K,K.gen,{},1)))", pari::vector(exponents));
        Ideal::read(self.data.evaluate(&request)?)
    }

    pub(crate) fn logarithm(&self, ideal: &Ideal) -> Result<Vec<Int>> {
        self.data.evaluate(&format!("bnfisprincipal(K,{ideal},0)"))?.each(Value::int)
    }
}

pub(crate) struct Order {
    pub(crate) a: Int,
    pub(crate) b: Int,
    pub(crate) field: Extension<Q>,
    pub(crate) basis: Vec<Number>,
    pub(crate) discriminant: Int,
    data: Object,
    class_group: OnceLock<ClassGroup>,
}

fn read_polynomial(coefficients: Value) -> Result<Poly<Q>> {
    Ok(Poly::new(&Q, coefficients.each(|c| Ok(Q.wrap(c.rational()?)))?))
}

/// A basis of an order of Q[x]/(f) that is maximal at the given `primes`, as polynomials in x.
pub(crate) fn maximal_order_at(f: &Poly<Q>, primes: &[Int]) -> Result<Vec<Poly<Q>>> {
    let request = format!("[Vecrev(z)|z<-nfbasis([Polrev({}),{}])]", pari::vector(&f.value), pari::vector(primes));
    pari::evaluate(&request)?.each(read_polynomial)
}

impl Order {
    pub(super) fn new(a: &Int, b: &Int) -> Result<Self> {
        let data = Object::new(&format!("nfinit(x^4+{a}*x^2+{b})"))?;
        let field = number_field(a, b);
        let [basis, discriminant] = data.evaluate("[[Vecrev(z)|z<-K.zk],K.disc]")?.tuple()?;
        let basis = basis.each(|x| Ok(field.reduce(&read_polynomial(x)?)))?;
        Ok(Self {
            a: a.clone(),
            b: b.clone(),
            field,
            basis,
            discriminant: discriminant.int()?,
            data,
            class_group: OnceLock::new(),
        })
    }

    pub(crate) fn class_group(&self) -> Result<&ClassGroup> {
        cached(&self.class_group, || {
            let data = self.data.derive("bnfinit(K,1)")?;
            Ok(ClassGroup { orders: data.evaluate("K.cyc")?.each(Value::int)?, data })
        })
    }

    fn number(&self, expression: &str) -> Result<Number> {
        let value = self.class_group()?.data.evaluate(&format!("Vecrev(lift(nfbasistoalg(K,{expression})))"))?;
        Ok(self.field.reduce(&read_polynomial(value)?))
    }

    fn ideal(&self, expression: &str) -> Result<Ideal> {
        Ideal::read(self.data.evaluate(&format!("Vec(idealhnf(K,{expression}))"))?)
    }

    /// A generator, if the ideal is principal.
    pub(crate) fn generator(&self, ideal: &Ideal) -> Result<Option<Number>> {
        let principal = self.class_group()?.logarithm(ideal)?.iter().all(Int::is_zero);
        principal.then(|| self.number(&format!("bnfisprincipal(K,{ideal},3)[2]"))).transpose()
    }

    /// An integer and a number that together generate an integral ideal.
    pub(super) fn two_generators(&self, ideal: &Ideal) -> Result<(Int, Number)> {
        let request = format!("my(g=idealtwoelt(K,{ideal}));[g[1],Vecrev(lift(nfbasistoalg(K,g[2])))]");
        let [integer, number] = self.data.evaluate(&request)?.tuple()?;
        Ok((integer.int()?, self.field.reduce(&read_polynomial(number)?)))
    }

    /// The two roots of unity, or the ten of Q(ζ5).
    pub(crate) fn roots_of_unity(&self) -> Result<Vec<Number>> {
        if self.discriminant != 125 {
            return Ok(vec![self.field.int(1), self.field.int(-1)]);
        }
        Ok(self.number("K.tu[2]")?.powers().take(10).collect())
    }

    /// The fundamental unit that is above 1 where 2α² + A is positive. It is real, since the field is primitive.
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

    pub(crate) fn whole(&self) -> Ideal {
        Ideal(Matrix::identity(4).rows().map(|row| row.iter().cloned().map(Rational::from).collect()).collect())
    }

    pub(crate) fn different(&self) -> Result<Ideal> {
        self.ideal("K.diff")
    }

    pub(crate) fn generated_by(&self, generators: &[Number]) -> Result<Ideal> {
        self.ideal(&format!("fold((I,J)->idealadd(K,I,J),{})", pari::vector(generators.iter().map(Number::to_pari))))
    }

    pub(crate) fn product(&self, a: &Ideal, b: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("idealmul(K,{a},{b})"))
    }

    pub(super) fn power(&self, ideal: &Ideal, exponent: usize) -> Result<Ideal> {
        match exponent {
            1 => Ok(ideal.clone()),
            _ => self.ideal(&format!("idealpow(K,{ideal},{exponent})")),
        }
    }

    pub(crate) fn quotient(&self, a: &Ideal, b: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("idealdiv(K,{a},{b})"))
    }

    pub(crate) fn scaled(&self, ideal: &Ideal, factor: &Number) -> Result<Ideal> {
        self.ideal(&format!("idealmul(K,{ideal},{})", factor.to_pari()))
    }

    pub(crate) fn conjugate(&self, ideal: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("nfgaloisapply(K,-x,{ideal})"))
    }

    /// An element of an ideal that is 1 modulo a coprime one.
    pub(super) fn one_modulo(&self, ideal: &Ideal, coprime: &Ideal) -> Result<Number> {
        self.number(&format!("idealaddtoone(K,{ideal},{coprime})[1]"))
    }

    /// The product of an ideal and its conjugate.
    pub(crate) fn relative_norm(&self, ideal: &Ideal) -> Result<Ideal> {
        self.product(ideal, &self.conjugate(ideal)?)
    }

    pub(crate) fn basis_of(&self, ideal: &Ideal) -> Vec<Number> {
        let term = |(c, x): (&Rational, &Number)| self.field.scalar(&Q.wrap(c.clone())) * x;
        let mut basis = Vec::new();
        for column in &ideal.0 {
            let terms = column.iter().zip(&self.basis).map(term);
            basis.push(terms.fold(self.field.int(0), |sum, x| sum + x));
        }
        basis
    }

    /// Whether the field holds a root of the polynomial.
    pub(crate) fn has_root_of(&self, coefficients: &[Int]) -> Result<bool> {
        let request = format!("#nfroots(subst(K.pol,x,y),Polrev({}))", pari::vector(coefficients));
        Ok(self.data.evaluate(&request)?.int()? > 0)
    }

    pub(crate) fn primes_above(&self, p: &Int) -> Result<Vec<PrimeIdeal>> {
        self.data.evaluate(&format!("[[Vec(idealhnf(K,P)),P.e,P.f]|P<-idealprimedec(K,{p})]"))?.each(|prime| {
            let [ideal, e, f] = prime.tuple()?;
            let small = |n: Value| n.int().map(|n| n.residue(8) as usize);
            Ok(PrimeIdeal { ideal: Ideal::read(ideal)?, ramification: small(e)?, degree: small(f)? })
        })
    }
}
