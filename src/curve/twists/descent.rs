//! Galois descent of six points on a line, from the quadratic extension K of a finite field k of odd characteristic.
//!
//! Let f be a sextic over K, and σ Frobenius over k. A *datum* is a Möbius map M for which f∘M is a multiple of σ(f).
//! If M·σ(N) = N, then f∘N is a multiple of a sextic over k; and by Hilbert's theorem 90 there is such an N. Every
//! model over k arises so. Two data give the same model, up to a Möbius map over k and a factor, exactly if they are M
//! and g·M·σ(g)⁻¹ for a symmetry g of f. The rational symmetries of f∘N are the N⁻¹·g·N for the g that fix M.

use super::moebius::Moebius;
use super::quadratic::Quadratic;
use super::twist::Cover;
use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::{Context, fixed_random};
use crate::curve::Equation;
use crate::error::{Result, bail, ensure};

/// A Möbius map over the quadratic extension K of the field F.
type MapOverK<F> = Moebius<Extension<F>>;

/// A sextic f over the quadratic extension K of k, whose point of the moduli space is rational over k.
pub(super) struct Model<F: Ring> {
    pub(super) f: Poly<Extension<F>>,
    /// Generators of a finite group of Möbius maps that holds every symmetry of f, and every map that takes f to a
    /// multiple of its conjugate.
    pub(super) generators: Vec<MapOverK<F>>,
}

/// The models over k of a sextic, one of each class, and its number of symmetries over the algebraic closure.
pub(super) struct Descended<F: Ring> {
    pub(super) covers: Vec<Cover<F>>,
    pub(super) geometric_symmetries: usize,
}

impl<F: FiniteField> Model<F> {
    /// Returns the models of f over k, one for each class of descent data. If f is itself over k, it is the first.
    pub(super) fn descend(&self, quadratic: &Quadratic<F>, context: &Context) -> Result<Descended<F>> {
        let Self { f, generators } = self;
        let group = Moebius::group(&quadratic.field, generators);
        let conjugate = f.map(&quadratic.field, |c| quadratic.conjugate(&c));
        let symmetries: Vec<_> = group.iter().filter(|g| g.takes(f, f)).collect();
        let mut data: Vec<_> = group.iter().filter(|m| m.takes(f, &conjugate)).collect();
        let mut covers = Vec::new();
        while let Some(&datum) = data.first() {
            context.heartbeat()?;
            let mut stabiliser = Vec::new();
            for &g in &symmetries {
                let equivalent = g.times(datum).times(&g.map(|c| quadratic.conjugate(c)).adjugate());
                data.retain(|other| !other.is_same_map(&equivalent));
                if equivalent.is_same_map(datum) {
                    stabiliser.push(g);
                }
            }
            covers.push(Tower::splitting(quadratic, datum)?.cover(f, datum, &stabiliser)?);
        }
        Ok(Descended { covers, geometric_symmetries: symmetries.len() })
    }
}

/// An extension L of the quadratic extension K of the field F.
type Top<F> = Extension<Extension<F>>;

/// A tower of finite fields k ⊂ K ⊂ L, where K is quadratic, with the Frobenius σ over k.
struct Tower<'a, F: Ring> {
    quadratic: &'a Quadratic<F>,
    top: Top<F>,
    /// The image under σ of the generator of L over K.
    frobenius: El<Top<F>>,
}

impl<'a, F: FiniteField> Tower<'a, F> {
    /// Returns the tower whose top holds a matrix N with M·σ(N) = N as maps, for the descent datum M. Its degree over K
    /// is the order of the symmetry M·σ(M).
    fn splitting(quadratic: &'a Quadratic<F>, datum: &MapOverK<F>) -> Result<Self> {
        let Quadratic { field, non_residue } = quadratic;
        let base = quadratic.base();
        let norm = datum.times(&datum.map(|c| quadratic.conjugate(c)));
        let x = Poly::variable(base);
        let over_quadratic = |modulus: &Poly<F>| modulus.map(field, |c| field.scalar(&c));
        let mut random = fixed_random();
        let mut elements = std::iter::repeat_with(|| base.random(&mut random));
        let modulus = match Moebius::group(field, &[norm]).len() {
            1 => over_quadratic(&x),
            2 => {
                // c + √ν is a square in K only if its norm is one in k.
                let c =
                    elements.find(|c| !base.is_residue(&(c.square() - non_residue))).expect("the sequence has no end");
                over_quadratic(&(x.square() - Poly::constant(&c))) - Poly::constant(&field.generator())
            }
            3 => over_quadratic(Extension::of_degree(base, 3).modulus()),
            5 if base.int(5).is_zero() => {
                // A polynomial of Artin and Schreier is irreducible unless it has a root.
                let mut candidates = elements.map(|c| x.pow(5) - &x - Poly::constant(&c));
                over_quadratic(&candidates.find(|m| m.roots().is_empty()).expect("the sequence has no end"))
            }
            order => bail!(Internal, "a twist of a curve needs an extension of degree {}", 2 * order),
        };
        let top = Extension::new(&modulus);
        let frobenius = top.generator().pow_big(&base.order());
        Ok(Self { quadratic, top, frobenius })
    }

    /// Returns the degree of L over k.
    fn degree(&self) -> usize {
        2 * self.top.degree()
    }

    /// Returns the image σ(z) of an element of L under the Frobenius over k.
    fn conjugate(&self, z: &El<Top<F>>) -> El<Top<F>> {
        z.lift().evaluate(&self.frobenius, |c| self.top.scalar(&self.quadratic.conjugate(&c)))
    }

    /// Returns a multiple over k of a nonzero vector over L that has one. It takes one coordinate of each entry, at the
    /// same place.
    fn rational(&self, vector: &[El<Top<F>>]) -> Vec<El<F>> {
        let coordinate = |z: &El<Top<F>>, place: usize| z.lift().coefficient(place / 2).lift().coefficient(place % 2);
        let is_used = |&place: &usize| vector.iter().any(|z| !coordinate(z, place).is_zero());
        let place = (0..self.degree()).find(is_used).unwrap_or(0);
        vector.iter().map(|z| coordinate(z, place)).collect()
    }

    /// Returns the matrices X, M·σ(X), M·σ(M·σ(X)), … without end, where X is `start`.
    fn orbit(&self, m: &Moebius<Top<F>>, start: Moebius<Top<F>>) -> impl Iterator<Item = Moebius<Top<F>>> {
        std::iter::successors(Some(start), |x| Some(m.times(&x.map(|z| self.conjugate(z)))))
    }

    /// Returns a multiple of the matrix M for which M·σ(M)·σ²(M)·…, over the Galois group of L, is the identity.
    ///
    /// That product is a scalar c of k. For z·M/r, with r in k, it is c·Norm(z)/rⁿ, where n is the degree.
    fn cocycle(&self, m: &Moebius<Top<F>>) -> Moebius<Top<F>> {
        let base = self.quadratic.base();
        let mut random = fixed_random();
        let mut multiple = m.clone();
        loop {
            let product =
                self.orbit(&multiple, multiple.clone()).nth(self.degree() - 1).expect("the sequence has no end");
            let c = product.0[0].lift().coefficient(0).lift().coefficient(0);
            if c == base.int(1) {
                return multiple;
            }
            let squares = (Poly::variable(base).pow(self.top.degree()) - Poly::constant(&c)).roots();
            if let Some(inverse) = squares.iter().find_map(|square| base.sqrt(square)?.inverse()) {
                let factor = self.top.scalar(&self.quadratic.field.scalar(&inverse));
                return multiple.map(|entry| entry * &factor);
            }
            let z = self.top.random(&mut random);
            multiple = m.map(|entry| entry * &z);
        }
    }

    /// Returns an invertible matrix N for which M·σ(N) is a multiple of N. The sum over the orbit of almost any matrix
    /// is one.
    fn hilbert_90(&self, m: &Moebius<Top<F>>) -> Moebius<Top<F>> {
        let m = self.cocycle(m);
        let mut random = fixed_random();
        // The first starts keep the sextic if M is the identity, and its zero coefficients if M is diagonal.
        let simple = [Moebius::identity(&self.top), Moebius::scaling(&self.top.random(&mut random))];
        let others = std::iter::repeat_with(|| Moebius([(); 4].map(|()| self.top.random(&mut random))));
        let sum = |start| self.orbit(&m, start).take(self.degree()).reduce(|sum, x| sum.plus(&x));
        simple.into_iter().chain(others).filter_map(sum).find(Moebius::is_invertible).expect("the sequence has no end")
    }

    /// Returns the model over k of the sextic f that belongs to a descent datum. `stabiliser` lists the symmetries of f
    /// that fix the datum; each is computed over k, and checked.
    fn cover(&self, f: &Poly<Extension<F>>, datum: &MapOverK<F>, stabiliser: &[&MapOverK<F>]) -> Result<Cover<F>> {
        let base = self.quadratic.base();
        let n = self.hilbert_90(&datum.map(|c| self.top.scalar(c)));
        let moved = n.pull_back(&f.map(&self.top, |c| self.top.scalar(&c)));
        let sextic = Poly::new(base, self.rational(&moved.coefficients().collect::<Vec<_>>()));
        let mut is_own_twist = false;
        for g in stabiliser {
            let entries = self.rational(&n.adjugate().times(&g.map(|c| self.top.scalar(c))).times(&n).0);
            let image = Moebius(std::array::from_fn(|i| entries[i].clone())).pull_back(&sextic);
            let is_symmetry = image.scaled(&sextic.leading()) == sextic.scaled(&image.leading());
            ensure!(is_symmetry && !image.is_zero(), Check, "an automorphism of a twist is not rational");
            // A lift multiplies y by the square root of image/sextic.
            is_own_twist = is_own_twist || !base.is_residue(&(image.leading() * sextic.leading()));
        }
        Ok(Cover { equation: Equation::plain(sextic), symmetries: stabiliser.len(), is_own_twist })
    }
}
