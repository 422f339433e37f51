//! Derived functions as data: the tables that a result stores, and the checks that make them safe to use.

use std::fmt;
use std::io::{self, Read, Write};

use super::form::{Form, Monomial, degree};
use crate::arith::cyclotomic::{Cyclotomic, CyclotomicNumber, over_common_denominator};
use crate::arith::lattice::cosets::Cosets;
use crate::arith::linear;
use crate::arith::ring::{Q, Ring};
use crate::cm::ResidueMatrix;
use crate::error::{Result, ensure, error};
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::rational::Rational;

/// The orders that the root of unity ζ may have.
const ZETA_ORDERS: [usize; 5] = [8, 16, 24, 40, 48];
/// The most monomials, which is one more than the number of functions.
const MOST_MONOMIALS: usize = 9;
/// The greatest degree of a monomial.
const MOST_DEGREE: usize = 8;
/// The most bits of an integer in the tables. Derived tables need fewer than ten, and the limit keeps the inverses of
/// their matrices cheap.
const MOST_BITS: usize = 20;
/// The most theta null points that may share the values of all monomials.
const MOST_POINTS: usize = 16;

/// A number of Z\[ζ\], by its coefficients on 1, ζ, ζ², ….
pub(super) type Coefficient = Vec<Int>;

/// The tables that define the functions i1, i2, i3, … of a component, as docs/conventions.md describes them.
///
/// Four linear forms y1, …, y4 are taken of the theta null point (a : b : c : d). The forms Q, F1, F2, … are linear
/// combinations of some monomials in the y. The function ik is Fk divided by the power of Q that has the same degree,
/// and may have the generator z of the reflex field as a further factor.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FunctionTables {
    /// The four vectors of the level structure, by their coordinates modulo 16 on the Hermite basis of O_K.
    pub(crate) reference: Vec<Vec<Int>>,
    /// The order of the root of unity ζ.
    pub(crate) zeta_order: Int,
    /// For each y, its coefficients of a, b, c and d.
    pub(crate) linear_forms: Vec<Vec<Coefficient>>,
    /// For each monomial, the exponents of the four y.
    pub(crate) monomials: Vec<Vec<Int>>,
    /// For each of Q, F1, F2, …, the numerator of its coefficient of each monomial.
    pub(crate) forms: Vec<Vec<Coefficient>>,
    /// For each of Q, F1, F2, …, the denominator of its coefficients.
    pub(crate) denominators: Vec<Int>,
    /// For each of Q, F1, F2, …, 1 if its function has the factor z, and otherwise 0.
    pub(crate) times_z: Vec<Int>,
}

/// The tables are written in the order of their fields, in result files and between the ranks of an MPI job.
impl Serialise for FunctionTables {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.reference.write(out)?;
        self.zeta_order.write(out)?;
        self.linear_forms.write(out)?;
        self.monomials.write(out)?;
        self.forms.write(out)?;
        self.denominators.write(out)?;
        self.times_z.write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        Ok(Self {
            reference: Serialise::read(input, budget)?,
            zeta_order: Serialise::read(input, budget)?,
            linear_forms: Serialise::read(input, budget)?,
            monomials: Serialise::read(input, budget)?,
            forms: Serialise::read(input, budget)?,
            denominators: Serialise::read(input, budget)?,
            times_z: Serialise::read(input, budget)?,
        })
    }
}

/// The functions of a component. Their values determine the theta null point up to a few diagonal maps of the y.
pub(crate) struct DerivedFunctions {
    pub(crate) tables: FunctionTables,
    /// The level structure on which the theta null point is taken.
    pub(crate) reference: ResidueMatrix,
    pub(crate) cyclotomic: Cyclotomic,
    /// The coefficients of a, b, c and d in each y.
    pub(crate) linear_forms: Vec<Vec<CyclotomicNumber>>,
    pub(super) monomials: Vec<Monomial>,
    /// The forms Q, F1, F2, …, in the variables y.
    pub(crate) forms: Vec<Form>,
    /// For each form, whether its function has the factor z.
    pub(crate) is_times_z: Vec<bool>,
    /// The coefficients of the y in each of a, b, c and d.
    pub(super) to_null_point: Vec<Vec<CyclotomicNumber>>,
    /// The coefficients of Q, F1, F2, … in each monomial.
    pub(super) to_monomials: Vec<Vec<CyclotomicNumber>>,
    /// The lattice of the exponents of those monomials in y2/y1, y3/y1 and y4/y1 whose values the functions give.
    pub(super) known_ratios: Cosets,
    /// For each row of the Hermite form of that lattice, the powers of the monomials that multiply to it.
    pub(super) ratios_in_monomials: Vec<Vec<i64>>,
}

/// Returns the entries of a table with four columns, or `None` unless they all lie between 0 and `most`.
fn small_rows(rows: &[Vec<Int>], most: usize) -> Option<Vec<[usize; 4]>> {
    let entries = |row: &Vec<Int>| row.iter().map(|n| n.to_usize().filter(|&n| n <= most)).collect::<Option<Vec<_>>>();
    rows.iter().map(|row| entries(row)?.try_into().ok()).collect()
}

/// Returns the Hermite form of the lattice of exponents of y2, y3 and y4 in the products of powers of the monomials
/// that have degree 0, and for each of its rows the powers that give it. Returns `None` if its rank is below 3.
fn ratios(monomials: &[Monomial]) -> Option<(Matrix, Vec<Vec<i64>>)> {
    // The columns are the degree, three exponents, and the powers. The rows of degree 0 follow the first.
    let entry = |i: usize, j: usize| match j {
        0 => degree(&monomials[i]),
        1..4 => monomials[i][j],
        _ => usize::from(i + 4 == j),
    };
    let form = Matrix::from_fn(monomials.len(), 4 + monomials.len(), |i, j| entry(i, j).into()).hermite();
    let rows = || form.rows().skip(1).take(3);
    let powers = rows().map(|row| row[4..].iter().map(Int::to_i64).collect()).collect::<Option<_>>()?;
    let lattice: Matrix = rows().map(|row| row[1..4].to_vec()).collect();
    (lattice.row_count() == 3 && !lattice.determinant().is_zero()).then_some((lattice, powers))
}

impl DerivedFunctions {
    /// Returns the functions that the tables define. The error, of the kind `Check`, says which table is malformed or
    /// beyond a limit. It is not checked here that the symmetries of the reference fix the functions.
    pub(crate) fn new(tables: FunctionTables) -> Result<Self> {
        let wrong = |name: &str| error!(Check, "the functions of a component have a wrong `{name}`");
        let reference = small_rows(&tables.reference, 15).and_then(|rows| <[_; 4]>::try_from(rows).ok());
        let reference = reference.ok_or_else(|| wrong("reference"))?.map(|row| row.map(|entry| entry as u8));
        let order = tables.zeta_order.to_usize().filter(|order| ZETA_ORDERS.contains(order));
        let cyclotomic = Cyclotomic::new(order.ok_or_else(|| wrong("zeta_order"))?);

        let is_small =
            |c: &Coefficient| c.len() <= cyclotomic.field.degree() && c.iter().all(|n| n.bits() <= MOST_BITS);
        let square_matrix = |rows: &[Vec<Coefficient>], size: usize| {
            let fits = rows.len() == size && rows.iter().all(|row| row.len() == size && row.iter().all(is_small));
            let numbers = |row: &Vec<Coefficient>| row.iter().map(|c| cyclotomic.element(c)).collect::<Vec<_>>();
            fits.then(|| rows.iter().map(numbers).collect::<Vec<_>>())
        };
        let linear_forms = square_matrix(&tables.linear_forms, 4).ok_or_else(|| wrong("linear_forms"))?;
        let to_null_point = linear::inverse(&linear_forms).ok_or_else(|| wrong("linear_forms"))?;

        let are_few = |monomials: &Vec<Monomial>| {
            monomials.len() <= MOST_MONOMIALS && monomials.iter().all(|m| (1..=MOST_DEGREE).contains(&degree(m)))
        };
        let monomials = small_rows(&tables.monomials, MOST_DEGREE).filter(are_few).ok_or_else(|| wrong("monomials"))?;
        let ratios = ratios(&monomials).filter(|(lattice, _)| lattice.determinant() <= Int::from(MOST_POINTS));
        let (lattice, ratios_in_monomials) = ratios.ok_or_else(|| wrong("monomials"))?;

        let is_positive = |n: &Int| n.sign() > 0 && n.bits() <= MOST_BITS;
        if tables.denominators.len() != monomials.len() || !tables.denominators.iter().all(is_positive) {
            return Err(wrong("denominators"));
        }
        let is_times_z: Vec<bool> = tables.times_z.iter().map(|flag| *flag == 1).collect();
        if is_times_z.len() != monomials.len() || is_times_z[0] || !tables.times_z.iter().all(|n| *n == 0 || *n == 1) {
            return Err(wrong("times_z"));
        }
        let mut rows = square_matrix(&tables.forms, monomials.len()).ok_or_else(|| wrong("forms"))?;
        for (row, denominator) in rows.iter_mut().zip(&tables.denominators) {
            let denominator = cyclotomic.element(std::slice::from_ref(denominator));
            row.iter_mut().for_each(|c| *c = &*c / &denominator);
        }
        let to_monomials = linear::inverse(&rows).ok_or_else(|| wrong("forms"))?;
        let forms: Vec<Form> = rows.into_iter().map(|row| monomials.iter().copied().zip(row).collect()).collect();
        let of_q = forms[0].degree();
        let is_homogeneous = |form: &Form| form.0.keys().all(|monomial| degree(monomial) == form.degree());
        ensure!(
            of_q > 0 && forms.iter().all(|form| is_homogeneous(form) && form.degree().is_multiple_of(of_q)),
            Check,
            "the forms of a component are not homogeneous, of degrees that the first divides"
        );
        let known_ratios = Cosets::new(&lattice)?;
        Ok(Self {
            tables,
            reference,
            cyclotomic,
            linear_forms,
            monomials,
            forms,
            is_times_z,
            to_null_point,
            to_monomials,
            known_ratios,
            ratios_in_monomials,
        })
    }

    /// Returns the number of functions.
    pub(crate) fn count(&self) -> usize {
        self.forms.len() - 1
    }

    /// Returns whether any function has the factor z, so that the way back to a curve needs z².
    pub(crate) fn has_z(&self) -> bool {
        self.is_times_z.contains(&true)
    }

    /// Returns the degree of the denominator Q in the theta null point, which is twice its weight.
    pub(crate) fn degree_of_denominator(&self) -> usize {
        self.forms[0].degree()
    }

    /// Returns the power of Q in the denominator of each function.
    pub(crate) fn pole_orders(&self) -> Vec<usize> {
        self.forms[1..].iter().map(|form| form.degree() / self.degree_of_denominator()).collect()
    }

    /// Returns the number of theta null points at which the functions have given general values.
    pub(crate) fn fibre_size(&self) -> usize {
        self.known_ratios.count()
    }

    /// Returns a positive number c for which c·Q, and c^j·F for each function F/Q^j, have coefficients in Z\[ζ\] as
    /// forms in the theta null point. It is the least one at the primes up to 7.
    pub(crate) fn integral_scale(&self) -> Rational {
        let y: Vec<Form> = self.linear_forms.iter().map(|form| Form::linear(form)).collect();
        let content = |form: &Form| {
            let coefficients: Vec<CyclotomicNumber> = form.substituted(&y).0.into_values().collect();
            let (numerators, denominator) = over_common_denominator(&coefficients);
            Q.wrap(Rational::new(numerators.concat().iter().fold(Int::ZERO, |common, c| common.gcd(c)), denominator))
        };
        // Any multiple of all denominators serves. Each small prime is then taken out as far as every form allows.
        let mut scale = Q.big(&self.tables.denominators.iter().fold(Int::ONE, |common, own| common.lcm(own)));
        let orders = [1].into_iter().chain(self.pole_orders());
        let contents: Vec<_> = self.forms.iter().map(content).zip(orders).collect();
        for prime in [2, 3, 5, 7].map(Int::from) {
            let spare =
                contents.iter().map(|(own, order)| (own * scale.pow(*order)).valuation(&prime) as usize / order);
            scale = &scale / Q.big(&prime.pow(spare.min().unwrap_or(0)));
        }
        scale.value
    }

    /// Returns a checksum of the tables, by which the checkpoints of a job tell one choice of functions from another.
    pub(crate) fn fingerprint(&self) -> u32 {
        let mut bytes = Vec::new();
        self.tables.write(&mut bytes).expect("a vector takes all bytes");
        crc32fast::hash(&bytes)
    }
}

impl fmt::Debug for DerivedFunctions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tables.fmt(f)
    }
}

impl PartialEq for DerivedFunctions {
    fn eq(&self, other: &Self) -> bool {
        self.tables == other.tables
    }
}
