//! From any quartic polynomial to the normal form [D,A,B].
//!
//! The field is K0(√−δ), where δ is a root of y² − Ay + B. However large A and B are, they are large only
//! by squares: A² − 4B is D times a square, and the ideal (δ) is 𝔞𝔟² with a squarefree 𝔞 that divides the
//! relative discriminant. So only squarefree parts are needed, and no factorisation. A shortest vector of
//! the lattice √−δ·𝔟⁻¹ is then a small generator, and PARI sees no other. The formulas are derived here.

use super::cm_field::CmField;
use super::number::{Number, integer_rows, number_field};
use super::order::Order;
use super::squarefree::{SquarefreePart, coprime_base, fundamental_discriminant, squarefree_part};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Error, Result, bail, ensure, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::pari::{self, Value};
use crate::sys::rational::Rational;
use crate::sys::zpoly;

/// The discriminant of a field may be at most 10 to this power. Beyond that, its class group takes PARI too long.
const DISCRIMINANT_DIGITS: usize = 28;
/// The discriminant of the real subfield may be at most 10 to this power. Beyond that, its units take PARI too long.
const REAL_DISCRIMINANT_DIGITS: usize = 8;

/// If A has at most this many bits, PARI factors the discriminant of the polynomial at once.
const SMALL_BITS: usize = 32;

/// The message for a quartic field that is not a CM field.
const NOT_CM: &str = "not a CM field: it is not a totally imaginary quadratic extension of a real quadratic field";
/// The message for a quartic CM field that is not primitive.
const BIQUADRATIC: &str = "the field is biquadratic, so its CM surfaces are not simple, and g2cm has neither its \
    class polynomials nor its curves over number fields; it has the Hilbert class polynomials of \
    its imaginary quadratic subfields, and for Q(zeta8) the twists of y^2 = x^5 + x over prime fields";

impl CmField {
    /// Returns the field of x⁴ + a·x² + b, brought to normal form.
    pub fn new(a: impl Into<Int>, b: impl Into<Int>) -> Result<Self> {
        Self::from_even_polynomial(&a.into(), &b.into())
    }

    /// Returns the field of a quartic polynomial, from its five coefficients with the constant term first.
    pub fn from_coefficients(coefficients: &[Int]) -> Result<Self> {
        Self::from_polynomial(&Poly::from_ints(&Q, coefficients))
    }

    /// Returns the field that a quartic polynomial defines, in normal form. It is an error if that is no primitive CM
    /// field, or is beyond the limits on the discriminants.
    pub(crate) fn from_polynomial(f: &Poly<Q>) -> Result<Self> {
        ensure!(f.degree() == 4, Input, "not a quartic field: the degree is {}", f.degree());
        let (integral, _) = Rational::over_common_denominator(&f.value);
        ensure!(zpoly::is_irreducible(&integral)?, Input, "the polynomial is reducible, so it defines no field");

        // Shift to x⁴ + px² + qx + r. If x is a root in a CM field, z = (x + x̄)² is rational and is the
        // one root of the resolvent that is not negative, and x − x̄ has an even minimal polynomial.
        let f = f.monic();
        let shift = Poly::variable(&Q) - Poly::constant(&(f.coefficient(3) / 4));
        let f = f.evaluate(&shift, |c| Poly::constant(&c));
        let [p, q, r] = [2, 1, 0].map(|i| f.coefficient(i));
        let resolvent = [-q.square(), p.square() - &r * 4, &p * 2, Q.int(1)].map(|c| c.value);
        let roots = pari::evaluate(&format!("nfroots(,Polrev({}))", pari::vector(resolvent)))?.each(Value::rational)?;
        let z = roots.iter().filter(|z| z.numerator().sign() >= 0).max_by_key(|z| z.numerator().sign());
        let z = Q.wrap(z.ok_or_else(|| error!(Input, "{NOT_CM}"))?.clone());

        // Derived here: with s² = z, the quartic is (x² − sx + n)(x² + sx + n′), and (x − x̄)² is z − 4n or z − 4n′.
        // From n + n′ = p + z and n·n′ = r follow A = 2z + 4p and B = 16r − z·(3z + 4p).
        let a = &z * 2 + &p * 4;
        let b = r * 16 - &z * (&z * 3 + p * 4);
        ensure!(a.value.numerator().sign() > 0, Input, "{NOT_CM}");
        ensure!(roots.len() < 3, Input, "{BIQUADRATIC}");
        let scale = Q.big(&a.value.denominator().lcm(b.value.denominator())).square();
        Self::from_even_polynomial((a * &scale).value.numerator(), (b * scale.square()).value.numerator())
    }

    /// Returns the field of x⁴ + a·x² + b in normal form, or an error that says why it is not served.
    fn from_even_polynomial(a: &Int, b: &Int) -> Result<Self> {
        let coefficients = [b.clone(), Int::ZERO, a.clone(), Int::ZERO, Int::ONE];
        ensure!(zpoly::is_irreducible(&coefficients)?, Input, "the polynomial is reducible, so it defines no field");
        let real = a * a - b * 4;
        ensure!(b.exact_sqrt().is_none() || (real.sign() > 0 && a.sign() < 0), Input, "{BIQUADRATIC}");
        ensure!(a.sign() > 0 && b.sign() > 0 && real.sign() > 0, Input, "{NOT_CM}");

        let real_discriminant = real_discriminant(&real)?;
        let (a, b) =
            if a.bits() <= SMALL_BITS { (a.clone(), b.clone()) } else { small_generator(a, b, &real_discriminant)? };
        let mut order = Order::maximal(&a, &b)?;
        let (least_a, least_b) = least_imaginary(&order.basis)?;
        if least_a != a || least_b != b {
            order = Order::maximal(&least_a, &least_b)?;
        }
        if order.discriminant > Int::from(10).pow(DISCRIMINANT_DIGITS) {
            return Err(above_the_limit());
        }
        Ok(Self::with_order([real_discriminant, least_a, least_b], order))
    }

    /// Returns the normal form `[D,A,B]` of the reflex field, which may be beyond the limits on input.
    pub(crate) fn reflex_normal_form(&self) -> Result<[Int; 3]> {
        let (a, b) = least_imaginary(&self.reflex()?.basis)?;
        Ok([fundamental_discriminant(self.reflex_radicand()), a, b])
    }
}

/// Returns the error for a field whose discriminant is too large.
fn above_the_limit() -> Error {
    error!(Input, "the discriminant of the field is above the limit of 10^{DISCRIMINANT_DIGITS}")
}

/// Returns the discriminant of Q(√radicand), or an error if it is above the limit. The limit is within the reach of the
/// sieve of [`squarefree_part`], so a refusal is proved.
fn real_discriminant(radicand: &Int) -> Result<Int> {
    let limit = Int::from(10).pow(REAL_DISCRIMINANT_DIGITS);
    if let SquarefreePart::Found(part) = squarefree_part(radicand, &limit) {
        let discriminant = fundamental_discriminant(part);
        if discriminant <= limit {
            return Ok(discriminant);
        }
    }
    bail!(Input, "the discriminant of the real subfield is above the limit of 10^{REAL_DISCRIMINANT_DIGITS}")
}

/// The largest integers whose squares divide c and N(δ1), where δ = −α² is an integer c times a primitive δ1 of K0.
struct SquareRoots {
    of_content: Int,
    of_norm: Int,
}

impl SquareRoots {
    /// Finds the two roots from the content c, the norm N(δ1) and the discriminant d of K0.
    ///
    /// It returns an error as soon as the discriminant of the field, a multiple of d²·N(𝔞) for the squarefree part 𝔞 of
    /// (δ), is seen to be above the limit; and also if a factor that matters cannot be split.
    fn new(content: &Int, norm: &Int, d: &Int) -> Result<Self> {
        let mut remaining_bound = Int::from(10).pow(DISCRIMINANT_DIGITS).div(&(d * d));
        let mut content_part = Int::ONE;
        let mut norm_part = Int::ONE;
        let mut hidden_bits = None;
        for factor in coprime_base(&[content.clone(), norm.clone(), d.clone()]) {
            let in_content = content.remove(&factor).0 % 2;
            let in_norm = norm.remove(&factor).0 % 2;
            // The exponent in N(𝔞) of a prime that divides this factor to an odd power. If it does so in N(δ1),
            // just one prime ideal above it divides 𝔞. Otherwise all do, unless it is the square of an ideal.
            let exponent = match (in_content, in_norm) {
                (0, 0) => continue,
                (_, 1) => 1,
                _ if factor.divides(d) => 0,
                _ => 2,
            };
            let bound = if exponent == 0 { d.clone() } else { remaining_bound.root(exponent) };
            match squarefree_part(&factor, &bound) {
                SquarefreePart::Found(part) => {
                    remaining_bound = remaining_bound.div(&part.pow(exponent));
                    content_part = content_part * part.pow(in_content);
                    norm_part = norm_part * part.pow(in_norm);
                }
                SquarefreePart::AboveBound => return Err(above_the_limit()),
                SquarefreePart::Hidden { bits } => hidden_bits = Some(bits),
            }
        }
        if let Some(bits) = hidden_bits {
            bail!(
                OutOfReach,
                "could not factor a number of {bits} bits in the discriminant of the polynomial, so the field is not \
                 known, nor whether it is within the limit of 10^{DISCRIMINANT_DIGITS}; give a smaller generator, \
                 or D,A,B"
            );
        }
        Ok(Self { of_content: content.div(&content_part).root(2), of_norm: norm.div(&norm_part).root(2) })
    }
}

/// Returns the (A, B) of a generator of about the size of the discriminant, for the field of x⁴ + a·x² + b, whose real
/// subfield has the discriminant d.
fn small_generator(a: &Int, b: &Int, d: &Int) -> Result<(Int, Int)> {
    let field = number_field(a, b);
    let alpha = field.generator();
    // With A² − 4B = f²·D and ω = (D + √D)/2, δ = −α² = (A − f·√D)/2 = x − f·ω.
    let f = (a * a - b * 4).div(d).root(2);
    let root_of_d = (alpha.square() * 2 + field.big(a)) / field.big(&f);
    let x = &(a + &f * d) >> 1;
    let content = x.gcd(&f);
    let roots = SquareRoots::new(&content, &b.div(&content.pow(2)), d)?;

    // The ideal of δ1 = δ/content is spanned by its norm and ω − r, where r = x/f modulo that norm. So the
    // root of its square part is spanned by s and ω − r, and the inverse of this by 1 and (ω′ − r)/s.
    let s = &roots.of_norm;
    let inverse = f.div(&content).inverse_mod(s).ok_or_else(|| error!(Internal, "δ/content is not primitive"))?;
    let r = (x.div(&content) * inverse).modulo(s);
    let conjugate_omega = (field.big(d) - root_of_d) / 2;
    let first = alpha / field.big(&roots.of_content);
    let second = &first * (conjugate_omega - field.big(&r)) / field.big(s);
    least_in_lattice(&[first, second])
}

/// Returns the least (A, B) for which x⁴ + Ax² + B has a root in the order with this basis. Such a root is purely
/// imaginary, and A is a definite form on the lattice of those elements.
fn least_imaginary(basis: &[Number]) -> Result<(Int, Int)> {
    let (rows, _) = integer_rows(basis);
    let kernel = Matrix::from_fn(4, 2, |i, j| rows[i][2 * j].clone()).kernel();
    let imaginary: Vec<Number> = kernel.rows().map(|row| Number::combination(row, basis)).collect();
    least_in_lattice(&imaginary)
}

/// Returns the least (A, B) for which x⁴ + Ax² + B has a root in the lattice with this basis, which must consist of two
/// purely imaginary integers.
fn least_in_lattice(basis: &[Number]) -> Result<(Int, Int)> {
    let [u, v] = &Number::reduced_basis(basis, &basis[0].ring.int(1))?[..] else {
        bail!(Internal, "the imaginary elements do not have rank 2")
    };
    let integer = |x: El<Q>| x.value.to_int().ok_or_else(|| error!(Internal, "an imaginary element is not integral"));
    let polynomial = |x: &Number| -> Result<_> { Ok((integer(-x.square().trace() / 2)?, integer(x.norm())?)) };
    let mut least = polynomial(u)?;
    for x in [v.clone(), u + v, u - v] {
        least = least.min(polynomial(&x)?);
    }
    Ok(least)
}
