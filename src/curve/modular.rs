//! Absolute invariants from the Siegel modular forms ψ4, ψ6, χ10 and χ12, over Z_q or over C.
//!
//! In the ten even theta constants [Streng 2014, §7.1], the forms are
//!
//! ```text
//! ψ4  = 2⁻²·Σ θ⁸                                               = 1 + 240·(q1 + q3) + …
//! ψ6  = 2⁻²·Σ ±(θθ′θ″)⁴, over the 60 syzygous triples          = 1 − 504·(q1 + q3) + …
//! χ10 = 2⁻¹²·∏ θ²                                              = (q2 − 2 + 1/q2)·q1·q3 + …
//! χ12 = 2⁻¹⁵·Σ ∏ θ⁴, over the complements of the 15 Göpel sets = (q2 + 10 + 1/q2)·q1·q3 + …
//! ```
//!
//! These expansions fix the normalisation, which is that of the [FLINT manual]. For a suitable model of the curve,
//! I4 = 4·ψ4, I6′ = 4·ψ6, I10 = 2¹²·χ10 and I2·I10 = 2¹⁵·χ12.

use super::invariants::{AbsoluteInvariants, Igusa, streng};
use crate::arith::ring::{El, Ring};

/// The values of the Siegel modular forms ψ4, ψ6, χ10 and χ12 at one point. All four are units at a canonical lift.
pub(crate) struct ModularForms<R: Ring> {
    pub(crate) psi4: El<R>,
    pub(crate) psi6: El<R>,
    pub(crate) chi10: El<R>,
    pub(crate) chi12: El<R>,
}

impl AbsoluteInvariants {
    /// Returns the exponents of the powers of 2 that make the three absolute invariants integral at a canonical lift.
    /// Streng's invariants are 2⁻⁸·ψ4·ψ6/χ10, 2⁻⁵·ψ4²·χ12/χ10² and 2⁻¹⁴·ψ4⁵/χ10².
    pub(crate) const fn shifts(self) -> [usize; 3] {
        match self {
            Self::Streng => [8, 5, 14],
            Self::Igusa => [0; 3],
        }
    }
}

impl<R: Ring> ModularForms<R> {
    /// Returns the four forms at the theta null point (a : b : c : d) = (1 : 2x₁ : 2x₂ : 2x₃) of level 2, from the
    /// elementary symmetric functions e1, e2, e3 of the x_i².
    ///
    /// Derived here. If a, b, c, d are the θ_(k,0) at 2τ, the duplication formula gives the ten even θ² at τ: they are
    /// a² ± b² ± c² ± d² with an even number of minus signs, 2(ab ± cd), 2(ac ± bd) and 2(ad ± bc). Put
    /// P₁ = a²b² + c²d², P₂ = a²c² + b²d², P₃ = a²d² + b²c², and
    ///
    /// ```text
    /// p = a⁴ + b⁴ + c⁴ + d⁴,   E = (abcd)²,   Q = P₁² + P₂² + P₃²,   R = P₁P₂P₃,   N = Q − 8E.
    /// ```
    ///
    /// Expanding the definitions of the forms gives these identities of polynomials:
    ///
    /// ```text
    /// ψ4     = p² + 12·Q + 96·E
    /// ψ6     = p·(p² − 36·Q + 576·E) + 432·R
    /// 64·χ10 = (2pE − R)·(p² − 4·N)
    /// 64·χ12 = E·(p²·(256·E − p² − 8·Q) + 48·N²) + R·(2p·(p² − 4·Q − 64·E) + 48·R)
    /// ```
    ///
    /// At our point E = 64·e3, Q = 16·q, R = 64·r and N = 16·n, with q, r and n integral. The constants below are those
    /// above times these powers of 2: 6144 = 96·64, 36864 = 576·64, 27648 = 432·64, 12288 = 48·16², and so on.
    pub(crate) fn of_theta_point([e1, e2, e3]: &[El<R>; 3]) -> Self {
        let ring = &e1.ring;
        // Σ x_i⁴ = e1² − 2·e2
        let fourth = ring.linear(&[(1, &e1.square()), (-2, e2)]);
        // Σ (x_j·x_k)⁴ = e2² − 2·e1·e3
        let mixed = ring.linear(&[(1, &e2.square()), (-2, &(e1 * e3))]);
        // p = 1 + 16·Σ x_i⁴
        let p = &fourth * 16 + 1;
        let p_squared = p.square();
        let p_e3 = &p * e3;
        // q = Σ x_i⁴ + 24·e3 + 16·Σ (x_j·x_k)⁴
        let q = ring.linear(&[(1, &fourth), (24, e3), (16, &mixed)]);
        // r = p·e3 + 64·e3² + 4·Σ (x_j·x_k)⁴
        let r = ring.linear(&[(1, &p_e3), (64, &e3.square()), (4, &mixed)]);
        // n = q − 32·e3
        let n = ring.linear(&[(1, &q), (-32, e3)]);

        // ψ4 = p² + 192·q + 6144·e3
        let psi4 = ring.linear(&[(1, &p_squared), (192, &q), (6144, e3)]);

        // ψ6 = p·(p² − 576·q + 36864·e3) + 27648·r
        let bracket = ring.linear(&[(1, &p_squared), (-576, &q), (36864, e3)]);
        let psi6 = ring.linear(&[(1, &(&p * bracket)), (27648, &r)]);

        // χ10 = (2p·e3 − r)·(p² − 64·n)
        let chi10 = ring.linear(&[(2, &p_e3), (-1, &r)]) * ring.linear(&[(1, &p_squared), (-64, &n)]);

        // χ12 = e3·(p²·(16384·e3 − p² − 128·q) + 12288·n²) + r·(2p·(p² − 64·q − 4096·e3) + 3072·r)
        let bracket = ring.linear(&[(-1, &p_squared), (-128, &q), (16384, e3)]);
        let factor_of_e3 = ring.linear(&[(1, &(&p_squared * bracket)), (12288, &n.square())]);
        let bracket = ring.linear(&[(1, &p_squared), (-64, &q), (-4096, e3)]);
        let factor_of_r = ring.linear(&[(2, &(&p * bracket)), (3072, &r)]);
        let chi12 = ring.dot([(e3, &factor_of_e3), (&r, &factor_of_r)]);

        Self { psi4, psi6, chi10, chi12 }
    }

    /// Returns the four forms at the theta null point (a : b : c : d), by the identities that
    /// [`Self::of_theta_point`] states. It divides only by 64, so it serves where a is not known to be a unit.
    pub(crate) fn of_null_point(point: &[El<R>; 4]) -> Self {
        let [a, b, c, d] = point.each_ref().map(El::square);
        let ring = &a.ring;
        let [ab, cd] = [&a * &b, &c * &d];
        let [p1, p2, p3] = [&ab + &cd, ring.dot([(&a, &c), (&b, &d)]), ring.dot([(&a, &d), (&b, &c)])];
        let sum = &p1 + &p2 + &p3;
        let p = (&a + &b + &c + &d).square() - &sum * 2;
        let e = ab * cd;
        let p1_p2 = &p1 * &p2;
        let q = (&p1 + &p2).square() + p3.square() - &p1_p2 * 2;
        let r = p1_p2 * p3;
        let n = &q - &e * 8;
        let p_squared = p.square();

        let psi4 = ring.linear(&[(1, &p_squared), (12, &q), (96, &e)]);
        let psi6 = &p * ring.linear(&[(1, &p_squared), (-36, &q), (576, &e)]) + &r * 432;
        let chi10 = (&p * &e * 2 - &r) * (&p_squared - &n * 4);
        let factor_of_e = &p_squared * ring.linear(&[(256, &e), (-1, &p_squared), (-8, &q)]) + n.square() * 48;
        let factor_of_r = &p * ring.linear(&[(2, &p_squared), (-8, &q), (-128, &e)]) + &r * 48;
        let chi12 = ring.dot([(&e, &factor_of_e), (&r, &factor_of_r)]);
        Self { psi4, psi6, chi10: chi10 / 64, chi12: chi12 / 64 }
    }

    /// Returns the absolute invariants of the given kind, each times its power of 2 in [`AbsoluteInvariants::shifts`].
    pub(crate) fn absolute(self, kind: AbsoluteInvariants) -> [El<R>; 3] {
        let Self { psi4, psi6, chi10, chi12 } = self;
        match kind {
            AbsoluteInvariants::Streng => streng(&psi4, &psi6, &chi10, &chi12),
            AbsoluteInvariants::Igusa => {
                // The definitions of J2, J4 and J6 in `IgusaClebsch::igusa`, with I2 = 8·χ12/χ10, I4 = 4·ψ4 and
                // I6 = (I2·I4 − 8·ψ6)/3.
                let j2 = chi12 / &chi10;
                let j4 = (j2.square() - &psi4) / 24;
                let j6 = (&j2 * (j2.square() * 3 - &j4 * 60 - psi4 * 4) + psi6) / 216;
                // J8 plays no part.
                Igusa { j2, j4, j6, j8: chi10.ring.int(0), j10: chi10 }.absolute()
            }
        }
    }
}
