//! The maximal order of Q[x]/(x⁴ + Ax² + B): its elements in Rust, its ideals through PARI.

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

/// A fractional ideal: the columns of its Hermite form on the integral basis.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ideal(Vec<Vec<Rational>>);

impl Ideal {
    fn read(columns: Value) -> Result<Self> {
        Ok(Self(columns.each(|column| column.each(Value::rational))?))
    }

    /// The least positive integer that makes it integral.
    pub(super) fn denominator(&self) -> Int {
        Rational::over_common_denominator(&self.0.concat()).1
    }

    pub(super) fn norm(&self) -> El<Q> {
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
    pub(super) ideal: Ideal,
    pub(crate) ramification: usize,
    pub(crate) degree: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exponents {
    All,
    Extreme,
}

/// The class group as a product of cyclic groups.
pub(crate) struct ClassGroup {
    data: Object,
    pub(crate) orders: Vec<Int>,
}

impl ClassGroup {
    pub(super) fn size(&self) -> Int {
        self.orders.iter().cloned().product()
    }

    /// The lattice of the exponent vectors of principal ideals.
    pub(super) fn relations(&self) -> Matrix {
        let n = self.orders.len();
        Matrix::from_fn(n, n, |i, j| if i == j { self.orders[i].clone() } else { Int::ZERO })
    }

    /// Proves the class group and the units, without GRH.
    pub(crate) fn certify(&self) -> Result<()> {
        ensure!(self.data.evaluate("bnfcertify(K)")?.int()? == 1, Check, "PARI could not certify a class group");
        Ok(())
    }

    /// A small ideal in the class with these exponents.
    pub(super) fn ideal(&self, exponents: &[Int]) -> Result<Ideal> {
        let request = format!("Vec(idealhnf(K,idealfactorback(K,K.gen,{},1)))", pari::vector(exponents));
        Ideal::read(self.data.evaluate(&request)?)
    }

    pub(super) fn logarithm(&self, ideal: &Ideal) -> Result<Vec<Int>> {
        self.data.evaluate(&format!("bnfisprincipal(K,{ideal},0)"))?.each(Value::int)
    }
}

pub(crate) struct Order {
    pub(crate) field: Extension<Q>,
    pub(crate) basis: Vec<Number>,
    pub(crate) discriminant: Int,
    data: Object,
    class_group: OnceLock<ClassGroup>,
}

fn in_gp(x: &Number) -> String {
    format!("Polrev({})", pari::vector(&x.value))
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
    pub(super) fn maximal(a: &Int, b: &Int) -> Result<Self> {
        let data = Object::new(&format!("nfinit(x^4+{a}*x^2+{b})"))?;
        let field = number_field(a, b);
        let [basis, discriminant] = data.evaluate("[[Vecrev(z)|z<-K.zk],K.disc]")?.tuple()?;
        let basis = basis.each(|x| Ok(field.reduce(&read_polynomial(x)?)))?;
        Ok(Self { field, basis, discriminant: discriminant.int()?, data, class_group: OnceLock::new() })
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
    pub(super) fn generator(&self, ideal: &Ideal) -> Result<Option<Number>> {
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

    pub(super) fn whole(&self) -> Ideal {
        Ideal(Matrix::identity(4).rows().map(|row| row.iter().cloned().map(Rational::from).collect()).collect())
    }

    pub(super) fn different(&self) -> Result<Ideal> {
        self.ideal("K.diff")
    }

    pub(super) fn generated_by(&self, generators: &[Number]) -> Result<Ideal> {
        self.ideal(&format!("fold((I,J)->idealadd(K,I,J),{})", pari::vector(generators.iter().map(in_gp))))
    }

    pub(super) fn product(&self, a: &Ideal, b: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("idealmul(K,{a},{b})"))
    }

    pub(super) fn product_of_powers(&self, ideals: &[Ideal], exponents: &[i64]) -> Result<Ideal> {
        self.ideal(&format!("idealfactorback(K,{},{})", pari::vector(ideals), pari::vector(exponents)))
    }

    pub(super) fn scaled(&self, ideal: &Ideal, factor: &Number) -> Result<Ideal> {
        self.ideal(&format!("idealmul(K,{ideal},{})", in_gp(factor)))
    }

    pub(super) fn conjugate(&self, ideal: &Ideal) -> Result<Ideal> {
        self.ideal(&format!("nfgaloisapply(K,-x,{ideal})"))
    }

    /// An element of an ideal that is 1 modulo a coprime one.
    pub(super) fn one_modulo(&self, ideal: &Ideal, coprime: &Ideal) -> Result<Number> {
        self.number(&format!("idealaddtoone(K,{ideal},{coprime})[1]"))
    }

    /// The product of an ideal and its conjugate.
    pub(super) fn relative_norm(&self, ideal: &Ideal) -> Result<Ideal> {
        self.product(ideal, &self.conjugate(ideal)?)
    }

    pub(super) fn basis_of(&self, ideal: &Ideal) -> Vec<Number> {
        let (rows, denominator) = Matrix::from_fractions(4, 4, |i, j| ideal.0[i][j].clone());
        let scale = self.field.scalar(&Q.wrap(Rational::new(Int::ONE, denominator)));
        rows.rows().map(|row| Number::combination(row, &self.basis) * &scale).collect()
    }

    pub(super) fn hermite_forms(&self, ideal: &Ideal) -> [Vec<Int>; 2] {
        let (rows, _) = integer_rows(&self.basis_of(ideal));
        hermite_forms(&rows)
    }

    /// Whether the field holds a root of the polynomial.
    pub(super) fn has_root_of(&self, coefficients: &[Int]) -> Result<bool> {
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
