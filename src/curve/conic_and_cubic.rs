//! Mestre's conic and cubic, over any field of characteristic 0 or at least 7.
//!
//! Three quadratic covariants of the sextic satisfy a conic, on which a cubic cuts out the six branch
//! points; the coefficients of both are polynomials in Clebsch's invariants [Mestre 1991]. For a curve with
//! an extra involution the three are dependent, and the third is replaced by the Jacobian of the other
//! two [Cardona–Quer 2005].

use super::invariants::Clebsch;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};

/// A symmetric multilinear form in three variables x, y, z, which have the indices 0, 1, 2. It lists one coefficient
/// for each sorted list of indices.
pub(crate) struct Form<F: Ring, const DEGREE: usize>(Vec<([usize; DEGREE], El<F>)>);

impl<F: Ring, const DEGREE: usize> Form<F, DEGREE> {
    /// Returns the coefficient with these indices, in any order.
    pub(crate) fn get(&self, mut indices: [usize; DEGREE]) -> &El<F> {
        indices.sort_unstable();
        &self.0.iter().find(|(own, _)| *own == indices).expect("every coefficient is listed").1
    }

    /// Returns this form with c·z² in place of z². The form must be even in z.
    pub(crate) fn twisted(&self, c: &El<F>) -> Self {
        let entry = |(indices, value): &([usize; DEGREE], El<F>)| {
            (*indices, if indices.ends_with(&[2, 2]) { value * c } else { value.clone() })
        };
        Self(self.0.iter().map(entry).collect())
    }

    /// Returns the value of the multilinear form at these vectors of polynomials.
    pub(crate) fn at(&self, vectors: [&[Poly<F>; 3]; DEGREE]) -> Poly<F> {
        let term = |k: usize| {
            let indices: [usize; DEGREE] = std::array::from_fn(|place| k / 3usize.pow(place as u32) % 3);
            let coefficient = Poly::constant(self.get(indices));
            vectors.iter().zip(indices).fold(coefficient, |product, (vector, i)| product * &vector[i])
        };
        (1..3usize.pow(DEGREE as u32)).fold(term(0), |sum, k| sum + term(k))
    }
}

/// Returns Mestre's conic L and cubic M for Clebsch's invariants A, B, C, D [Mestre 1991].
pub(crate) fn mestre_forms<F: Ring>(Clebsch { a, b, c, d }: &Clebsch<F>) -> (Form<F, 2>, Form<F, 3>) {
    let l11 = c * 2 + a * b / 3;
    let l12 = (b.square() + a * c) * 2 / 3;
    let l23 = b * &l12 / 2 + c * &l11 / 3;
    let l33 = b * d / 2 + c * &l12 / 3;
    let m111 = d * 2 + c * (a.square() - b * 6) * 2 / 9;
    let m112 = (b.pow(3) * 2 + a * b * c * 4 + c.square() * 12 + a * d * 3) / 9;
    let m113 = (a * (b.pow(3) * 3 + a * b * c * 4 + c.square() * 18) + b * (b * c * 12 + d * 9)) / 27;
    let m123 = (b.pow(4) * 6
        + a * b.square() * c * 12
        + (a * c).square() * 4
        + b * c.square() * 12
        + d * (a * b * 9 + c * 36))
        / 54;
    let m133 = (a * b * (b.pow(3) * 3 + a * b * c * 4 + c.square() * 26)
        + c * (b.pow(3) * 16 + c.square() * 24)
        + d * (b.square() * 9 + a * c * 6))
        / 54;
    let m222 = (b.pow(4) * 9 + a * b.square() * c * 18 + (a * c).square() * 8 + b * c.square() * 6 - c * d * 9) / 27;
    let m223 = (d * (b.square() * 27 + a * c * 24) - c * (b.pow(3) * 2 + a * b * c * 4 + c.square() * 12)) / 54;
    let m233 = b * &m222 / 6 + d.square() / 2;
    let m333 = d * (b.pow(3) * 9 + a * b * c * 12 + c.square() * 18) / 36 - c * &m222 / 6;
    let conic =
        vec![([0, 0], l11), ([0, 1], l12), ([0, 2], d.clone()), ([1, 1], d.clone()), ([1, 2], l23), ([2, 2], l33)];
    let cubic = vec![
        ([0, 0, 0], m111),
        ([0, 0, 1], m112),
        ([0, 0, 2], m113.clone()),
        ([0, 1, 1], m113),
        ([0, 1, 2], m123),
        ([0, 2, 2], m133),
        ([1, 1, 1], m222),
        ([1, 1, 2], m223),
        ([1, 2, 2], m233),
        ([2, 2, 2], m333),
    ];
    (Form(conic), Form(cubic))
}

/// Returns the conic and the cubic of a curve with an extra involution, from Mestre's conic L and cubic.
///
/// They are the forms for the covariants y1, y2, z, where −2z² = L22·y1² − 2·L12·y1·y2 + L11·y2². For such a curve the
/// coefficients that are odd in z vanish. The choice of covariants is that of [Cardona–Quer 2005]; the coefficients
/// with z² follow from the relation above.
pub(crate) fn involution_forms<F: Ring>(conic: &Form<F, 2>, cubic: &Form<F, 3>) -> (Form<F, 2>, Form<F, 3>) {
    let l11 = conic.get([0, 0]);
    let l12 = conic.get([0, 1]);
    let l22 = conic.get([1, 1]);
    let conic_entry = |(indices, value): &([usize; 2], El<F>)| match indices {
        [2, 2] => (*indices, (l11 * l22 - l12.square()) / 2),
        [_, 2] => (*indices, value.ring.int(0)),
        _ => (*indices, value.clone()),
    };
    let cubic_entry = |(indices, value): &([usize; 3], El<F>)| match *indices {
        [i @ (0 | 1), 2, 2] => {
            (*indices, l12 * cubic.get([i, 0, 1]) - (l22 * cubic.get([i, 0, 0]) + l11 * cubic.get([i, 1, 1])) / 2)
        }
        [_, _, 2] => (*indices, value.ring.int(0)),
        _ => (*indices, value.clone()),
    };
    (Form(conic.0.iter().map(conic_entry).collect()), Form(cubic.0.iter().map(cubic_entry).collect()))
}

impl<F: Ring> Form<F, 2> {
    /// Returns the determinant of the matrix of this conic, which is zero exactly if the conic is singular.
    pub(crate) fn determinant(&self) -> El<F> {
        let l = |i: usize, j: usize| self.get([i % 3, j % 3]);
        let term = |j: usize| l(0, j) * (l(1, j + 1) * l(2, j + 2) - l(1, j + 2) * l(2, j + 1));
        term(0) + term(1) + term(2)
    }
}

impl<F: Ring> Form<F, 3> {
    /// Returns this cubic along the parametrisation of the conic L by the lines through its point P, toward the moving
    /// point V that `direction` gives.
    pub(crate) fn along(&self, conic: &Form<F, 2>, point: &[Poly<F>; 3], direction: &[Poly<F>; 3]) -> Poly<F> {
        // Such a line meets the conic again at L(V, V)·P − 2·L(P, V)·V.
        let along = conic.at([direction, direction]);
        let across = conic.at([point, direction]) * 2;
        let moving = [0, 1, 2].map(|i| &along * &point[i] - &across * &direction[i]);
        self.at([&moving, &moving, &moving])
    }
}
