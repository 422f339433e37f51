//! Elliptic curves of known order over prime fields, and the check of a class polynomial through one.

use super::lifts::j_invariant;
use super::order::QuadraticOrder;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::{Context, Random};
use crate::curve::Equation;
use crate::curve::elliptic::EllipticGroup;
use crate::curve::group::Group;
use crate::curve::orders::factors::factor_orders;
use crate::error::{Result, bail, ensure, error};
use crate::sys::finite::modular::ModularPolynomial;
use crate::sys::int::Int;
use crate::sys::pari;

/// The class number up to which a Hilbert class polynomial takes less than a second.
const QUICK_CLASS_NUMBER: usize = 500;

/// An elliptic curve y² = x³ + a·x + b over F_p, with its number of points.
pub(crate) struct EllipticCurve {
    /// The coefficients b, a, 0 and 1 of the right side, from the constant term.
    pub(crate) f: Vec<Int>,
    /// The j-invariant.
    pub(crate) j: Int,
    /// The number of points over F_p.
    pub(crate) order: Int,
    /// The largest prime factor of the number of points that was found, or `None` if none was.
    pub(crate) subgroup_order: Option<Int>,
    /// A note for the user on what is unknown, if the number of points could not be factored completely.
    pub(crate) left_out: Option<String>,
}

/// The Frobenius π = (t + v·√D)/2 of an elliptic curve over F_p with CM by the discriminant D, up to a unit. Its norm
/// is the prime p. For a supersingular curve π is √−p, which is stored as t = v = 0.
pub(crate) struct WeilNumber {
    pub(crate) p: Int,
    t: Int,
    v: Int,
}

impl WeilNumber {
    /// Returns π = (t + v·√D)/2 with its norm p, which is not tested for being prime. Returns `None` if t is zero, or
    /// if π is not in the order.
    fn new(order: &QuadraticOrder, t: Int, v: Int) -> Option<Self> {
        // 4p = t² − v²·D
        let fourfold = &t * &t - &v * &v * order.discriminant;
        (fourfold.residue(4) == 0 && !t.is_zero()).then(|| Self { p: &fourfold >> 2, t, v })
    }

    /// Returns the Frobenius of an ordinary curve over F_p with CM by the order. Fails with `OutOfReach` if there is no
    /// such curve.
    pub(crate) fn of_prime(order: &QuadraticOrder, p: &Int) -> Result<Self> {
        let d = order.discriminant;
        let ordinary = Self::by_cornacchia(order, p).filter(|pi| !p.divides(&pi.t));
        ordinary.ok_or_else(|| {
            error!(OutOfReach, "no ordinary curve over F_{p} has CM by discriminant {d}: 4p is not t^2 + {}*v^2", -d)
        })
    }

    /// Returns the Frobenius, up to a unit, of a curve over F_p that comes from the order and is to have this number of
    /// `points`. It is supersingular if p does not split in the field.
    ///
    /// Fails if no twist has that number of points. For a supersingular curve and a small class number, that is left to
    /// [`build`].
    pub(crate) fn with_points(order: &QuadraticOrder, p: &Int, points: &Int) -> Result<Self> {
        // The reduction is supersingular just if p does not split in the field [Deuring 1941]. For p ≥ 5, t is then 0.
        let (_, prime_to_conductor) = Int::from(order.discriminant).remove(&(p * p));
        if prime_to_conductor.kronecker(p) != 1 {
            // Only the class polynomial tells whether there is a curve over F_p at all, so a quick one is waited for.
            ensure!(
                *points == p + 1 || order.class_number <= QUICK_CLASS_NUMBER,
                Input,
                "no curve has that order; any is supersingular, and so has p + 1 points if it is defined over F_p at all"
            );
            return Ok(Self { p: p.clone(), t: Int::ZERO, v: Int::ZERO });
        }
        let pi = Self::of_prime(order, p)?;
        let mut orders = pi.orders(order);
        orders.sort();
        ensure!(orders.contains(points), Input, "no curve has that order; the orders are {}", pari::vector(&orders));
        Ok(pi)
    }

    fn is_supersingular(&self) -> bool {
        self.t.is_zero()
    }

    /// Returns a π of norm p in the order, or `None` if there is none with a trace other than zero. It solves
    /// 4p = t² + |D|·v² by Cornacchia's algorithm [Cohen 1996, Algorithm 1.5.3].
    fn by_cornacchia(order: &QuadraticOrder, p: &Int) -> Option<Self> {
        let d = order.discriminant;
        // Euclid's algorithm on 2p and a root of D modulo 4p, down to the first remainder of at most 2√p.
        let root = Int::from(d).sqrt_mod_prime(p)?;
        let has_parity_of_d = root.bit(0) == (d % 2 != 0);
        let mut t = if has_parity_of_d { root } else { p - root };
        let mut previous = p * 2;
        while &t * &t > p * 4 {
            let remainder = previous.modulo(&t);
            previous = std::mem::replace(&mut t, remainder);
        }
        // v² = (4p − t²)/|D|
        let v = (p * 4 - &t * &t).div(&(-d).into()).root(2);
        Self::new(order, t, v).filter(|pi| pi.p == *p)
    }

    /// Returns the least value that the part at 2 and 3 of the number of points can have, for a curve with CM by the
    /// order. It tries all t and v up to 48 in π = (t + v·√D)/2, as representatives of their residue classes.
    fn least_cofactor(order: &QuadraticOrder) -> Int {
        let part_at_2_and_3 = |n: Int| {
            let (_, odd) = n.remove(&2.into());
            let (_, rest) = odd.remove(&3.into());
            n.div(&rest)
        };
        let classes = (1..=48).flat_map(|t| (1..=48).filter_map(move |v| Self::new(order, t.into(), v.into())));
        let orders = classes.filter(|pi| pi.p.gcd(&6.into()) == 1).flat_map(|pi| pi.orders(order));
        orders.filter(|n| !n.is_zero()).map(part_at_2_and_3).min().unwrap_or(Int::ONE)
    }

    /// Returns a random π in the order whose norm is a prime p of this many `bits`, and for which some twist has a
    /// prime times the [least cofactor](Self::least_cofactor) as its number of points.
    ///
    /// If the size is too small to find one, any π of such a norm is returned. If there is none of those either, it
    /// fails with `OutOfReach`.
    pub(crate) fn of_size(order: &QuadraticOrder, bits: usize, context: &Context) -> Result<Self> {
        let cofactor = Self::least_cofactor(order);
        // t² + |D|·v² = 4p < 2^(bits + 2)
        let bound = Int::power_of_two(bits + 2);
        let t_bound = bound.root(2);
        let v_bound = bound.div(&(-order.discriminant).into()).root(2) + 1;
        let is_suitable = |pi: &Self| pi.p.bits() == bits && pi.p >= 7 && pi.p.is_probable_prime();

        let mut random = context.random(0);
        let mut fallback = None;
        let stage = context.stage("searching for a prime", 0)?;
        for _ in 0..1000 * bits * bits {
            let t = Int::random_below(&t_bound, &mut random);
            let v = Int::random_below(&v_bound, &mut random);
            let Some(pi) = Self::new(order, t, v).filter(is_suitable) else { continue };
            stage.advance(1)?;
            let is_good = |n: &Int| cofactor.divides(n) && *n != pi.p && n.div(&cofactor).is_probable_prime();
            if pi.orders(order).iter().any(is_good) {
                return Ok(pi);
            }
            fallback = Some(pi);
        }
        fallback.ok_or_else(|| {
            error!(
                OutOfReach,
                "found no prime of {bits} bits for discriminant {}; ask for more bits", order.discriminant
            )
        })
    }

    /// Returns the numbers of points of all twists of a curve with this Frobenius π. They are the norms of ζ·π − 1, for
    /// the roots of unity ζ in the quadratic `order`.
    fn orders(&self, order: &QuadraticOrder) -> Vec<Int> {
        let Self { p, t, v } = self;
        if self.is_supersingular() {
            return vec![p + 1];
        }
        // The traces of π times the units other than ±1, up to sign.
        let others = match order.discriminant {
            -3 => vec![&(t + v * 3) >> 1, &(t - v * 3) >> 1],
            -4 => vec![v * 2],
            _ => Vec::new(),
        };
        others.iter().chain([t]).flat_map(|t| [p + 1 - t, p + 1 + t]).collect()
    }
}

/// Returns the number of points of the curve, which is expected to be one of the `orders`. Returns `None` if it is none
/// of them, or if random points do not single one out.
///
/// Over a field of up to 16 bits the points are counted. Otherwise random points of the curve and of its quadratic
/// twist rule out orders until one is left.
fn order_among(curve: &Equation<PrimeField>, orders: &[Int], random: &mut Random) -> Option<Int> {
    let field = curve.field();
    if field.order().bits() <= 16 {
        let points_above = |x: El<PrimeField>| field.count_quadratic_roots(&field.int(0), &curve.f.at(&x));
        let count = Int::from(field.elements().map(points_above).sum::<usize>() + 1);
        return orders.contains(&count).then_some(count);
    }
    let group = EllipticGroup(curve.clone());
    let twist = EllipticGroup(weierstrass(curve.f.coefficient(1), curve.f.coefficient(0), &field.non_residue()));
    // The orders of a curve and of its twist add up to 2p + 2.
    let total = field.order() * 2 + 2;
    let mut left = orders.to_vec();
    for _ in 0..64 {
        let point = group.random(random);
        let point_on_twist = twist.random(random);
        left.retain(|n| group.is_killed_by(&point, n) && twist.is_killed_by(&point_on_twist, &(&total - n)));
        if left.len() <= 1 {
            return left.pop();
        }
    }
    None
}

/// Returns y² = x³ + a·c²·x + b·c³, which is the quadratic twist of y² = x³ + a·x + b by c.
fn weierstrass(a: El<PrimeField>, b: El<PrimeField>, c: &El<PrimeField>) -> Equation<PrimeField> {
    Equation::plain(Poly::new(&c.ring, [b * c.pow(3), a * c.square(), c.ring.int(0), c.ring.int(1)]))
}

/// Returns a curve with the invariant j. As c runs through the units of F_p, it runs through all twists.
fn twist_with_invariant(j: &El<PrimeField>, c: El<PrimeField>) -> Equation<PrimeField> {
    let field = &j.ring;
    if j.is_zero() {
        // y² = x³ + c
        return weierstrass(field.int(0), c, &field.int(1));
    }
    let Some(inverse) = (field.int(1728) - j).inverse() else {
        // y² = x³ + c·x
        return weierstrass(c, field.int(0), &field.int(1));
    };
    // With k = j/(1728 − j), the curve y² = x³ + 3k·x + 2k has the invariant 1728·k/(k + 1) = j.
    let k = j * inverse;
    weierstrass(&k * 3, k * 2, &c)
}

/// Returns a curve over F_p whose Frobenius is `pi` up to a unit, from a root of the class `polynomial` of the order.
/// That is the polynomial of j, or of the function u on X0(8) if `on_x08` is set.
///
/// It takes the twist with the `wanted` number of points, or else the one with the largest subgroup of prime order,
/// avoiding one with exactly p points. For an ordinary curve, it is an error unless the polynomial splits into linear
/// factors modulo p.
pub(crate) fn build(
    order: &QuadraticOrder,
    polynomial: &[Int],
    on_x08: bool,
    pi: &WeilNumber,
    wanted: Option<&Int>,
    context: &Context,
) -> Result<EllipticCurve> {
    let field = PrimeField::new(&pi.p);
    let mut random = context.random(1);
    let orders = pi.orders(order);
    let mut roots = ModularPolynomial::new(polynomial, &pi.p).roots(context.random(2), context)?;
    if pi.is_supersingular() {
        let p = &pi.p;
        ensure!(
            roots.total > 0,
            OutOfReach,
            "no curve over F_{p} comes from this discriminant: the curves are supersingular, and the polynomial has no root modulo {p}"
        );
    } else {
        // Distinct ordinary curves with CM by one order stay distinct modulo p.
        ensure!(roots.total + 1 == polynomial.len(), Check, "the class polynomial does not split modulo {}", pi.p);
    }
    let root = roots.next_root()?.map(|root| field.big(&root));
    let j = root.and_then(|root| if on_x08 { j_invariant(&root) } else { Some(root) });
    let j = j.ok_or_else(|| error!(Check, "a root of the polynomial is a cusp modulo {}", pi.p))?;

    let allowed = orders.iter().filter(|n| wanted.is_none_or(|wanted| wanted == *n));
    let allowed: Vec<(Int, Vec<Int>)> = allowed.map(|n| (n.clone(), Vec::new())).collect();
    let factors = factor_orders(&allowed, &pi.p, context)?;
    let rated = allowed.iter().map(|(n, _)| n).zip(&factors);
    let (best, factors) = rated.max_by_key(|(n, factors)| (**n != pi.p, factors.largest_prime())).ok_or_else(|| {
        error!(Input, "no curve has that order; any is supersingular, so the orders are {}", pari::vector(&orders))
    })?;
    let subgroup_order = factors.largest_prime().cloned();
    let left_out = match subgroup_order {
        Some(_) => factors.unfactored_part(),
        None => Some("the subgroup order and the cofactor: no prime factor of the order was found".into()),
    };
    for c in field.elements().skip(1).take(2000) {
        let curve = twist_with_invariant(&j, c);
        match order_among(&curve, &orders, &mut random) {
            Some(order) if order == *best => {
                return Ok(EllipticCurve { f: curve.f.value, j: j.value, order, subgroup_order, left_out });
            }
            Some(_) => {}
            None => break,
        }
    }
    bail!(Check, "a root of the class polynomial modulo {} gives no curve of the predicted order", pi.p)
}

/// Checks that a class polynomial splits modulo one prime, and that a root gives a curve of the predicted order. It is
/// the polynomial of j, or of the function u on X0(8) if `on_x08` is set.
///
/// The prime has the form t² + 64·|D|, so that Frobenius acts on the 8-torsion as a scalar.
pub(crate) fn check(order: &QuadraticOrder, polynomial: &[Int], on_x08: bool, context: &Context) -> Result<()> {
    let mut candidates = (1i64 << 20..).filter_map(|t| WeilNumber::new(order, (2 * t).into(), 16.into()));
    let pi = candidates.find(|pi| pi.p.is_probable_prime()).expect("the form takes prime values");
    build(order, polynomial, on_x08, &pi, None, context).map(drop)
}
