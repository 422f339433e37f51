//! Simpler models of a curve, isomorphic to it over the field itself. In odd characteristic h must be zero.

use super::Equation;
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};

/// A rational point of the x-line.
enum LinePoint<F: Ring> {
    Infinity,
    Finite(El<F>),
}

/// Returns the mean of the roots of f, or zero if the characteristic divides their number.
fn centre<F: Ring>(f: &Poly<F>) -> El<F> {
    let count = f.base().int(f.degree() as i64);
    count.inverse().map_or(count, |inverse| -f.monic().coefficient(f.degree() - 1) * inverse)
}

impl<F: FiniteField> Equation<F> {
    /// Returns a model of this curve in any characteristic, whose f has degree 5 if a Weierstrass point is rational.
    pub(crate) fn simplest(&self) -> Self {
        if self.field().is_binary() {
            return self.binary_quintic().unwrap_or_else(|| self.clone());
        }
        self.quintic().unwrap_or_else(|| self.sextic())
    }

    /// Returns the model of [`Self::simplest`] for each curve, in odd characteristic. A quadratic twist that follows
    /// its curve in the list shares its roots, which take most of the time.
    pub(super) fn simplest_of_each(curves: &[Self]) -> Vec<Self> {
        let mut models = Vec::new();
        for twists in curves.chunk_by(|a, b| a.f.monic() == b.f.monic()) {
            let point = twists[0].first_branch_point();
            let simplest = |curve: &Self| point.as_ref().map_or_else(|| curve.sextic(), |x| curve.quintic_at(x));
            models.extend(twists.iter().map(simplest));
        }
        models
    }

    /// Returns a model in characteristic 2 whose f has no term in x⁶, or `None` if no Weierstrass point is rational.
    ///
    /// The Weierstrass points lie over the roots of the form h. With one at infinity, adding a multiple of x³ to y
    /// removes the term in x⁶.
    fn binary_quintic(&self) -> Option<Self> {
        let x = Poly::variable(self.field());
        let moved = if self.h.degree() < 3 {
            self.clone()
        } else {
            let line = x.scaled(self.h.roots().first()?) + 1;
            Self { h: self.h.substitute_form(3, &line, &x), f: self.f.substitute_form(6, &line, &x) }
        };
        let shift = x.pow(3).scaled(&self.field().sqrt(&moved.f.coefficient(6))?);
        Some(Self { f: moved.residual(&shift), h: moved.h })
    }

    /// Returns the f of a model y² = f of this curve in which the given point of the x-line lies at infinity.
    fn moved_to_infinity(&self, point: &LinePoint<F>) -> Poly<F> {
        let x = Poly::variable(self.field());
        match point {
            LinePoint::Infinity => self.f.clone(),
            LinePoint::Finite(c) => self.f.substitute_form(6, &(x.scaled(c) + 1), &x),
        }
    }

    /// Returns the rational branch points of y² = f: infinity if f has degree 5, and then the roots of f.
    fn branch_points(&self) -> Vec<LinePoint<F>> {
        let infinity = (self.f.degree() == 5).then_some(LinePoint::Infinity);
        infinity.into_iter().chain(self.f.roots().into_iter().map(LinePoint::Finite)).collect()
    }

    /// Returns the first of [`Self::branch_points`], or `None` if none is rational. For a quintic it seeks no root.
    fn first_branch_point(&self) -> Option<LinePoint<F>> {
        if self.f.degree() == 5 { Some(LinePoint::Infinity) } else { self.branch_points().into_iter().next() }
    }

    /// Returns a model whose f is a monic quintic, or `None` if no Weierstrass point is rational. Except in
    /// characteristic 5, f has no term in x⁴.
    pub(crate) fn quintic(&self) -> Option<Self> {
        Some(self.quintic_at(&self.first_branch_point()?))
    }

    /// Returns the model of [`Self::quintic`] that has this branch point at infinity.
    fn quintic_at(&self, branch_point: &LinePoint<F>) -> Self {
        let f = self.moved_to_infinity(branch_point);
        let line = Poly::new(self.field(), [centre(&f), f.leading()]);
        Self::plain(f.substitute_form(5, &line, &f.ring.int(1)).monic())
    }

    /// Returns a model y² = x(x − 1)(x − λ)(x − μ)(x − ν), or `None` if there is none. It needs six rational
    /// Weierstrass points, and three of them for which the leading coefficient comes out a square.
    pub(crate) fn rosenhain(&self) -> Option<Self> {
        let field = self.field();
        let branch_points = self.branch_points();
        if branch_points.len() != 6 {
            return None;
        }
        for infinity in &branch_points {
            let f = self.moved_to_infinity(infinity);
            let roots = f.roots();
            for zero in &roots {
                for one in &roots {
                    // The line takes 0 and 1 to these two roots. If they are equal, the degree drops.
                    let line = Poly::new(field, [zero.clone(), one - zero]);
                    let model = f.substitute_form(5, &line, &f.ring.int(1));
                    if model.degree() == 5 && field.is_residue(&model.leading()) {
                        return Some(Self::plain(model.monic()));
                    }
                }
            }
        }
        None
    }

    /// Returns a model whose f is a sextic, monic if its leading coefficient is a square. Except in characteristic 3, f
    /// has no term in x⁵.
    pub(crate) fn sextic(&self) -> Self {
        let unramified = self.field().elements().find(|x| !self.f.at(x).is_zero());
        let f = self.moved_to_infinity(
            &unramified.filter(|_| self.f.degree() == 5).map_or(LinePoint::Infinity, LinePoint::Finite),
        );
        let line = Poly::new(self.field(), [centre(&f), self.field().int(1)]);
        let f = f.substitute_form(6, &line, &f.ring.int(1));
        Self::plain(if self.field().is_residue(&f.leading()) { f.monic() } else { f })
    }
}
