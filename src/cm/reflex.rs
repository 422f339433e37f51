//! The reflex field and the type norm.
//!
//! If ±α, ±α′ are the roots of the field's polynomial, β = α + α′ generates the reflex field, and the
//! type norm of ξ(β) is ξ(α + α′)·ξ(α − α′), which lies in K. Its product with its conjugate is N(ξ).

use super::cached::cached;
use super::cm_field::CmField;
use super::frobenius::Frobenius;
use super::order::{Ideal, Number, Order};
use super::shimura::{Class, cosets};
use crate::arith::ring::Ring;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// The Weil numbers N_Φ(ξ)/μ, for ξ in an ideal of the reflex field whose type norm is (μ).
/// Those of norm p² belong to the primes of degree 1 in one ideal class.
#[derive(Clone)]
pub(crate) struct WeilFamily {
    field: CmField,
    /// A reduced basis of the ideal.
    pub(crate) basis: Vec<Number>,
    inverse_generator: Number,
}

impl WeilFamily {
    pub(crate) fn frobenius(&self, coordinates: &[Int]) -> Frobenius {
        let xi = Number::combination(coordinates, &self.basis);
        let pi = self.field.type_norm(&xi) * &self.inverse_generator;
        Frobenius::of_number(&pi)
    }

    /// For each coordinate, the base 2 logarithm of the size at which q has about `bits` bits.
    /// The norm of ξ is at most Tr(ξξ̄)²/16, by the inequality of the arithmetic and geometric means.
    pub(crate) fn radii(&self, bits: usize) -> [f64; 4] {
        let ideal_norm = self.inverse_generator.norm().value.denominator().log2() / 2.0;
        let length = |x: &Number| (x * x.conjugate()).trace().value.numerator().log2() / 2.0;
        [0, 1, 2, 3].map(|i| (bits as f64 + ideal_norm) / 4.0 + 1.0 - length(&self.basis[i]))
    }
}

impl CmField {
    /// β² = −A + 2αα′ and (αα′)² = B, so β is a root of x⁴ + 2A·x² + A² − 4B.
    pub(crate) fn reflex(&self) -> Result<&Order> {
        let Order { a, b, .. } = self.order();
        cached(&self.0.reflex, || Order::new(&(a * 2), &(a * a - b * 4)))
    }

    fn type_norm(&self, xi: &Number) -> Number {
        let field = &self.order().field;
        let alpha = field.generator();
        // α′² = −α² − A.
        let other_square = -(alpha.square() + field.big(&self.order().a));
        // Horner's rule for ξ(α + α′) = even + odd·α′.
        let mut even = field.int(0);
        let mut odd = field.int(0);
        for c in xi.lift().coefficients().rev() {
            let next_even = &even * &alpha + &odd * &other_square + field.scalar(&c);
            odd = even + odd * &alpha;
            even = next_even;
        }
        // (even + odd·α′)·(even − odd·α′).
        even.square() - odd.square() * other_square
    }

    /// The type norm is a quadratic map, so its values at a basis and at the sums of two generate them all.
    fn type_norm_class(&self, ideal: &Ideal) -> Result<Class> {
        let basis = self.reflex()?.basis_of(ideal);
        let sums = (0..4).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| &basis[i] + &basis[j]);
        let norms: Vec<Number> = sums.chain(basis.iter().cloned()).map(|xi| self.type_norm(&xi)).collect();
        Ok(Class { ideal: self.order().generated_by(&norms)?, norm: self.order().field.scalar(&ideal.norm()) })
    }

    /// Row i holds the exponents in the Shimura group of the type norm of generator i of the reflex class group.
    fn type_norm_map(&self) -> Result<Vec<Vec<Int>>> {
        let group = self.reflex()?.class_group()?;
        let shimura = self.shimura()?;
        let image = |row| shimura.logarithm(self.order(), &self.type_norm_class(&group.ideal(row)?)?);
        Matrix::identity(group.orders.len()).rows().map(image).collect()
    }

    /// The lattice of the exponents of type norms. Its cosets are the Galois orbits of CM points, by the main theorem
    /// of complex multiplication [GHKRW, §3.2 and §3.3].
    pub(super) fn type_norm_lattice(&self) -> Result<&Matrix> {
        cached(&self.0.type_norms, || {
            let mut rows = self.type_norm_map()?;
            rows.extend(self.shimura()?.relations.rows().map(<[Int]>::to_vec));
            Ok(Matrix::from_rows(&rows).hermite())
        })
    }

    /// The orders of the cyclic factors of the subgroup of type norms.
    pub(crate) fn type_norm_group(&self) -> Result<Vec<Int>> {
        Ok(self.type_norm_lattice()?.preimage(&self.shimura()?.relations).elementary_divisors())
    }

    /// The degree of each irreducible component over the real reflex field.
    pub(crate) fn component_degree(&self) -> Result<usize> {
        let degree: Int = self.type_norm_group()?.into_iter().product();
        degree.to_usize().ok_or_else(|| error!(OutOfReach, "the components of {self} have degree {degree}"))
    }

    fn families_of(&self, basis: &[Number], generator: &Number) -> Result<Vec<WeilFamily>> {
        let basis = Number::reduced_basis(basis, &basis[0].ring.int(1))?;
        let family = |root: Number| WeilFamily {
            field: self.clone(),
            basis: basis.clone(),
            inverse_generator: root / generator,
        };
        Ok(self.order().roots_of_unity()?.into_iter().map(family).collect())
    }

    /// The families of the principal class, which need no class group. The first is N_Φ(ξ) itself.
    pub(crate) fn principal_families(&self) -> Result<Vec<WeilFamily>> {
        self.families_of(&self.reflex()?.basis, &self.order().field.int(1))
    }

    /// The families of the other classes in the kernel of the type norm, up to fourth powers. Those change no
    /// residues, since μ⁴ is the type norm of N_Φ(μ)²/(μμ̄), where the inner norm goes from K to the reflex field.
    pub(super) fn other_families(&self) -> Result<Vec<WeilFamily>> {
        let mut families = Vec::new();
        let reflex = self.reflex()?;
        let group = reflex.class_group()?;
        if group.orders.is_empty() {
            return Ok(families);
        }
        let kernel = Matrix::from_rows(&self.type_norm_map()?).preimage(&self.shimura()?.relations);
        let mut ignored: Vec<Vec<Int>> = kernel.rows().map(|row| row.iter().map(|x| x * 4).collect()).collect();
        ignored.extend(group.relations().rows().map(<[Int]>::to_vec));
        for exponents in cosets(&kernel, &Matrix::from_rows(&ignored).hermite()).iter().skip(1) {
            let ideal = group.ideal(exponents)?;
            let generator = self.order().trivialise(&self.type_norm_class(&ideal)?)?;
            let generator = generator.ok_or_else(|| error!(Internal, "a type norm in the kernel is not trivial"))?;
            families.extend(self.families_of(&reflex.basis_of(&ideal), &generator)?);
        }
        Ok(families)
    }
}
