//! Ordinary curves in characteristic 2.
//!
//! Over the algebraic closure each is y² + y = a·x + b/x + c/(x + 1) with abc ≠ 0, and the symmetric
//! functions (s1, s2, s3) of a, b, c classify them [Igusa 1960].

use super::Equation;
use super::invariants::Igusa;
use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};

/// How the cubic form h of an ordinary curve y² + h·y = f factors, which is also how Frobenius permutes the a, b and c
/// of its normal form. The number of a shape is the degree over which h splits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// The form h has three rational roots.
    Split = 1,
    /// The form h has one rational root and two conjugate ones.
    LinearAndQuadratic = 2,
    /// The form h has no rational root.
    Irreducible = 3,
}

impl Shape {
    pub(crate) const ALL: [Self; 3] = [Self::Split, Self::LinearAndQuadratic, Self::Irreducible];

    /// Returns the degree of the extension over which h splits.
    pub(crate) fn splitting_degree(self) -> usize {
        self as usize
    }

    /// Returns the permutation by which Frobenius acts on the three roots of h. A rational root comes first.
    pub(crate) fn permutation(self) -> [usize; 3] {
        match self {
            Self::Split => [0, 1, 2],
            Self::LinearAndQuadratic => [0, 2, 1],
            Self::Irreducible => [1, 2, 0],
        }
    }

    /// Returns the number of rational Möbius maps that preserve the set of roots of h.
    pub(crate) fn symmetries(self) -> usize {
        match self {
            Self::Split => 6,
            Self::LinearAndQuadratic => 2,
            Self::Irreducible => 3,
        }
    }
}

/// A curve in characteristic 2 whose Jacobian is ordinary, with its point of the moduli space.
pub(crate) struct OrdinaryCurve {
    pub(crate) equation: Equation<BinaryField>,
    pub(crate) moduli: Moduli,
}

/// The point (s1, s2, s3) of the moduli space that belongs to the curve y² + y = a·x + b/x + c/(x + 1). The s_i are the
/// elementary symmetric functions of a, b and c, and s3 ≠ 0.
#[derive(Clone)]
pub(crate) struct Moduli<F: Ring = BinaryField> {
    pub(crate) s1: El<F>,
    pub(crate) s2: El<F>,
    pub(crate) s3: El<F>,
}

impl<F: Ring> PartialEq for Moduli<F> {
    fn eq(&self, other: &Self) -> bool {
        self.s1 == other.s1 && self.s2 == other.s2 && self.s3 == other.s3
    }
}

impl std::fmt::Debug for Moduli {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Moduli").field("s1", &self.s1).field("s2", &self.s2).field("s3", &self.s3).finish()
    }
}

impl<F: Ring> Moduli<F> {
    /// Returns Igusa's invariants of this point, scaled to J2 = 1. [`Self::from_igusa`] states the formulas.
    pub(crate) fn igusa(&self) -> Igusa<F> {
        let Self { s1, s2, s3 } = self;
        let j8 = s2.square() + s1.pow(6) + s1.pow(8);
        Igusa { j2: s1.ring.int(1), j4: s1.square(), j6: s1.pow(4), j8, j10: s3.square() }
    }
}

impl<F: FiniteField> Moduli<F> {
    pub(crate) fn new([s1, s2, s3]: [El<F>; 3]) -> Self {
        Self { s1, s2, s3 }
    }

    pub(crate) fn to_array(&self) -> [El<F>; 3] {
        [&self.s1, &self.s2, &self.s3].map(El::clone)
    }

    /// Returns the moduli of the curve with these invariants in characteristic 2, or `None` unless it is smooth and
    /// ordinary.
    ///
    /// It inverts J4/J2² = s1², J8/J2⁴ = s2² + s1⁶ + s1⁸ and J10/J2⁵ = s3² [Igusa 1960, p. 623]. The second is
    /// misprinted in [GHKRW, §5].
    pub(crate) fn from_igusa(Igusa { j2, j4, j8, j10, .. }: &Igusa<F>) -> Option<Self> {
        let field = &j2.ring;
        let scale = j2.inverse().filter(|_| !j10.is_zero())?;
        let s1 = field.sqrt(&(j4 * scale.square()))?;
        let s2 = field.sqrt(&(j8 * scale.pow(4)))? + s1.pow(3) + s1.pow(4);
        let s3 = field.sqrt(&(j10 * scale.pow(5)))?;
        Some(Self { s1, s2, s3 })
    }

    pub(crate) fn field(&self) -> &F {
        &self.s1.ring
    }

    /// Returns the monic cubic whose roots are the a, b, c of the normal form.
    pub(crate) fn cubic(&self) -> Poly<F> {
        Poly::new(self.field(), [self.s3.clone(), self.s2.clone(), self.s1.clone(), self.field().int(1)])
    }

    /// Returns those of the a, b, c of the normal form that lie in the field, with their multiplicities.
    pub(crate) fn rational_roots(&self) -> Vec<El<F>> {
        let mut roots = self.cubic().roots();
        // A double root drops out of the sum, and only a triple root is alone with s2 = s1².
        match roots.as_slice() {
            [a, b] => roots.push(&self.s1 + a + b),
            [a] if *a == self.s1 && a.square() == self.s2 => roots = vec![a.clone(); 3],
            _ => {}
        }
        roots
    }

    /// Returns the shape of the curve of [`Self::equation`], which the number of rational a, b, c determines.
    pub(crate) fn shape(&self) -> Shape {
        match self.rational_roots().len() {
            0 => Shape::Irreducible,
            1 => Shape::LinearAndQuadratic,
            _ => Shape::Split,
        }
    }

    /// Returns a curve with these moduli over the same field: the normal form itself if a, b, c are rational.
    pub(crate) fn equation(&self) -> Equation<F> {
        let x = Poly::variable(self.field());
        if let [a, b, c] = &self.rational_roots()[..] {
            let h = &x * (&x + 1);
            // g/h = a·x + b/x + c/(x + 1).
            let g = (&x * &h).scaled(a) + (&x + 1).scaled(b) + x.scaled(c);
            return Equation { f: g * &h, h };
        }
        // The cubic itself serves as h, with the value θ at its root θ.
        let h = self.cubic();
        Equation { f: numerator(&h, &x) * &h, h }
    }
}

impl Moduli {
    /// Returns the image of this point under a map of fields.
    pub(crate) fn map(&self, image: impl Fn(&El<BinaryField>) -> El<BinaryField>) -> Self {
        Self::new([&self.s1, &self.s2, &self.s3].map(image))
    }

    /// Returns the images of this point under the powers of Frobenius, each once. The point itself comes last.
    fn conjugates(&self) -> impl Iterator<Item = Self> {
        let square = |point: &Self| point.map(El::square);
        std::iter::successors(Some(square(self)), move |point| (point != self).then(|| square(point)))
    }

    /// Returns the degree over F_2 of the field of moduli, which s1, s2 and s3 generate.
    pub(crate) fn degree(&self) -> usize {
        self.conjugates().count()
    }

    /// Returns whether the two points are over the same model of a field, and a power of Frobenius takes one to the
    /// other.
    pub(crate) fn is_conjugate(&self, other: &Self) -> bool {
        self.field().modulus() == other.field().modulus() && self.conjugates().any(|point| point == *other)
    }

    /// Returns a conjugate of this point over the standard model of its field of moduli.
    pub(crate) fn descended(&self) -> Self {
        let subfield = BinaryField::of_degree(self.degree());
        let embedding = subfield.embed_into(self.field());
        self.map(|s| embedding.preimage(s, &subfield))
    }
}

/// Returns the g for which y² + y = g/h has the moduli a(θ), where θ runs over the roots of the monic, squarefree cubic
/// h. The Möbius map to the normal form gives a(θ) = g(θ)·√disc(h)/h′(θ)³.
///
/// Derived here: a(θ) is the residue g(θ)/h′(θ) times the derivative √disc(h)/h′(θ)² at θ of the map that takes the
/// roots to 0, 1 and ∞. In characteristic 2, √disc(h) = h2·h1 + h0.
pub(crate) fn numerator<F: Ring>(h: &Poly<F>, a: &Poly<F>) -> Poly<F> {
    let root_of_discriminant = h.coefficient(2) * h.coefficient(1) + h.coefficient(0);
    (a * h.derivative().pow(3)).modulo(h).map(h.base(), |c| c / &root_of_discriminant)
}

/// Returns the root of c of degree 2^count, in a finite field of characteristic 2.
pub(super) fn iterated_sqrt<F: FiniteField>(c: &El<F>, count: usize) -> El<F> {
    (0..count).fold(c.clone(), |c, _| c.ring.sqrt(&c).expect("squaring is a bijection"))
}
