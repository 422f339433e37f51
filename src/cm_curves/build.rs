//! From a Frobenius polynomial to curves: through the roots of class polynomials, or by trials.

use std::collections::HashSet;

use super::base::{FieldOfDefinition, over_field};
use super::certificate::{COUNTING_BITS, confirm_frobenius, counted, point_of_order};
use super::orders::Target;
use super::source::Source;
use super::trial::{
    MAX_SUBFIELD_SIZE, MAX_SUPERSINGULAR_SIZE, is_by_subfields, likely_curves, likely_descents, small_subfields,
};
use super::{Curve, Generator, Model};
use crate::arith::finite::tables::Tabulated;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ground_field::GroundField;
use crate::arith::padic::local_field::ResidueField;
use crate::arith::poly::Poly;
use crate::classpoly::reduction::local_points::LocalPoints;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::context::{Context, Random, Stage};
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::invariants::Igusa;
use crate::curve::jacobian::Jacobian;
use crate::curve::mestre::twists;
use crate::curve::orders::counting::NAIVE_LIMIT;
use crate::curve::twists::all_twists;
use crate::error::{Result, ensure};

/// Trials end when this many curves have lacked the model.
const MAX_WITHOUT_MODEL: usize = 64;

/// Up to `count` curves with the Frobenius polynomial of the target.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub(crate) field: &'a CmField,
    pub(crate) base: &'a FieldOfDefinition,
    pub(crate) target: &'a Target,
    pub(crate) model: Model,
    pub(crate) count: usize,
}

/// The curves that were built, not yet certified, and the number that were passed over.
#[derive(Default)]
pub(crate) struct Built {
    pub(crate) curves: Vec<Curve>,
    pub(crate) without_model: usize,
}

/// The wanted curves among those that are offered.
struct Collection<'a> {
    wanted: Wanted<'a>,
    seed: u64,
    random: Random,
    stage: Stage<'a>,
    built: Built,
}

impl<'a> Collection<'a> {
    /// `most` bounds the number of curves, for the report of progress.
    fn new(wanted: Wanted<'a>, most: usize, context: &'a Context) -> Result<Self> {
        let stage = context.stage("building curves", wanted.count.min(most))?;
        Ok(Self { wanted, seed: context.seed, random: context.random(1 << 63), stage, built: Built::default() })
    }

    fn is_full(&self) -> bool {
        self.built.curves.len() == self.wanted.count
    }

    fn has_match(&self) -> bool {
        !self.built.curves.is_empty() || self.built.without_model > 0
    }

    /// Whether a curve has the Frobenius polynomial, by random points [GHKRW, §3.1].
    fn is_match<F: FiniteField>(&mut self, curve: &Equation<F>) -> Result<bool> {
        let Target { frobenius, subgroup_order, .. } = self.wanted.target;
        // Over a tiny field, a count is faster than a random point.
        if frobenius.q <= NAIVE_LIMIT && !self.wanted.has_rational_roots() {
            return Ok(counted(curve)? == *frobenius);
        }
        if point_of_order(&Jacobian::new(curve), &frobenius.order(), subgroup_order, &mut self.random).is_none() {
            return Ok(false);
        }
        if self.wanted.base.modulus.is_some() && frobenius.q.bits() > COUNTING_BITS {
            // Points over F_(q³) are slow here, so they are left to the certificate.
            let twist = Jacobian::new(&curve.twist());
            return Ok(twist.is_killed_by(&twist.random(&mut self.random), &frobenius.twist().order()));
        }
        Ok(confirm_frobenius(curve, frobenius, subgroup_order, &mut self.random)?.is_some())
    }

    /// Takes the first twist that has the Frobenius polynomial, and returns whether there is one.
    fn offer<F: FiniteField + GroundField>(&mut self, twists: impl IntoIterator<Item = Equation<F>>) -> Result<bool> {
        for curve in twists {
            self.stage.heartbeat()?;
            if self.is_match(&curve)? {
                match in_model(curve, self.wanted.model) {
                    Some(curve) => self.push(&curve)?,
                    None => self.built.without_model += 1,
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn push<F: FiniteField + GroundField>(&mut self, curve: &Equation<F>) -> Result<()> {
        let Wanted { field, base, target, .. } = self.wanted;
        let generator =
            point_of_order(&Jacobian::new(curve), &target.frobenius.order(), &target.subgroup_order, &mut self.random);
        self.built.curves.push(Curve {
            base: base.clone(),
            f: base.numbers(&curve.f),
            h: base.numbers(&curve.h),
            frobenius: target.frobenius.clone(),
            subgroup_order: target.subgroup_order.clone(),
            twist_subgroup_order: target.twist_subgroup_order.clone(),
            generator: generator.map(|g| Generator { u: base.numbers(&g.u), v: base.numbers(&g.v), weight: g.weight }),
            field: Some(field.clone()),
            seed: Some(self.seed),
            orders: Vec::new(),
            checks: Vec::new(),
            left_out: Vec::new(),
        });
        self.stage.advance(1)
    }

    /// Offers the roots in Z_p, for ordinary curves over F_p with p ≥ 7.
    fn offer_rational_roots(&mut self, source: &Source, context: &Context) -> Result<()> {
        for mut points in source.points(&self.wanted.base.p, context)? {
            points.start(context.random(1 << 62), context)?;
            while !self.is_full()
                && let Some(point) = points.next_point()?
            {
                let is_match = self.offer::<PrimeField>(point.iter().flat_map(twists))?;
                if !is_match && has_one_type(&source.polynomials) {
                    break;
                }
            }
            if self.is_full() {
                break;
            }
        }
        Ok(())
    }

    /// Offers the roots in an extension of Q_p. Where that ramifies, each curve comes from two of them.
    fn offer_local_roots<F: FiniteField + GroundField>(
        &mut self,
        field: &F,
        polynomials: &ClassPolynomials,
        context: &Context,
    ) -> Result<()> {
        ensure!(polynomials.separates_points()?, Check, "H1 has a repeated root, or a component is repeated");
        let base = self.wanted.base;
        let residue_field = base.residue_field();
        let mut seen = HashSet::new();
        for component in polynomials.components() {
            for embedding in 0.. {
                let random = context.random(1 << 62);
                let Some(mut points) = LocalPoints::new(polynomials, component, embedding, &residue_field, random)?
                else {
                    break;
                };
                while let Some(point) = points.next_point(context)? {
                    let mut twists = Vec::new();
                    if let Some(point) = point.map(|point| point.to_array()) {
                        if !seen.insert(point.clone().map(|j| j.value)) {
                            continue;
                        }
                        twists = all_twists(&Igusa::new(point.map(|j| base.convert(&j, field))), context)?;
                    }
                    let is_match = self.offer(twists.into_iter().map(|twist| twist.equation))?;
                    if self.is_full() {
                        return Ok(());
                    }
                    if !is_match && has_one_type(polynomials) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Offers the twists of the one curve with CM by Z[ζ5]. In every characteristic, only its J10 is not zero.
    fn offer_cyclotomic_twists<F: FiniteField + GroundField>(&mut self, field: &F, context: &Context) -> Result<()> {
        for twist in all_twists(&Igusa::new([0, 0, 0, 0, 1].map(|n| field.int(n))), context)? {
            if !self.is_full() {
                self.offer([twist.equation])?;
            }
        }
        Ok(())
    }

    /// Offers random curves until one is taken.
    fn offer_trials<F: FiniteField + GroundField>(&mut self, field: &F, context: &Context) -> Result<()> {
        let tabulated = Tabulated::new(field);
        let mut random = context.random(1 << 62);
        let stage = context.stage("trying random curves", 0)?;
        while self.built.curves.is_empty() && self.built.without_model < MAX_WITHOUT_MODEL {
            for curve in likely_curves(&tabulated.tables, &self.wanted.target.frobenius, &mut random) {
                if self.built.curves.is_empty() {
                    self.offer([curve.map(field, |c| tabulated.preimage(&c))])?;
                }
            }
            stage.advance(1)?;
        }
        Ok(())
    }

    /// Offers curves over a subfield, with their quadratic twists over the whole field, until one is taken.
    fn offer_from_subfield<F: FiniteField + GroundField>(
        &mut self,
        field: &F,
        subfield: &ResidueField,
        curves: impl Iterator<Item = Equation<ResidueField>>,
    ) -> Result<()> {
        let generator = Poly::from_ints(field, &subfield.modulus().value).roots().swap_remove(0);
        for curve in curves {
            let curve = curve.map(field, |c| Poly::from_ints(field, &c.value).at(&generator));
            self.offer([curve.clone(), curve.twist()])?;
            if self.is_full() || self.built.without_model >= MAX_WITHOUT_MODEL {
                break;
            }
        }
        Ok(())
    }
}

/// All points under one embedding have the same CM type, unless the polynomials are over Q.
fn has_one_type(polynomials: &ClassPolynomials) -> bool {
    polynomials.coefficients.degree() > 1
}

/// In characteristic 2, a model with a monic quintic f, if a Weierstrass point is rational. Scaling y makes it monic.
fn binary_quintic<F: FiniteField>(curve: &Equation<F>) -> Option<Equation<F>> {
    let Equation { h, f } = Some(curve.simplest()).filter(|model| model.h.degree() < 3)?;
    let scale = curve.field().sqrt(&f.leading())?.inverse()?;
    Some(Equation { h: h.scaled(&scale), f: f.monic() })
}

pub(crate) fn in_model<F: FiniteField>(curve: Equation<F>, model: Model) -> Option<Equation<F>> {
    match model {
        Model::Any => Some(curve.simplest()),
        // Over F_5, y² = x⁵ − x has no point left to move to infinity.
        Model::Sextic => Some(curve.sextic()).filter(|sextic| sextic.f.degree() == 6),
        Model::Quintic if curve.field().is_binary() => binary_quintic(&curve),
        Model::Quintic => curve.quintic(),
        Model::Rosenhain => curve.rosenhain(),
    }
}

impl Wanted<'_> {
    /// Whether the CM points are in Z_p, and the invariants of Igusa and Clebsch serve.
    pub(crate) fn has_rational_roots(&self) -> bool {
        self.base.is_plain() && self.target.frobenius.p_rank() == 2
    }

    /// Curves of p-rank 1 or 2 with CM by the maximal order. There are fewer if the CM points run out, or if they lack
    /// the model.
    pub(crate) fn by_roots(self, source: &Source, context: &Context) -> Result<Built> {
        let polynomials = &source.polynomials;
        let mut collection = Collection::new(self, polynomials.degree(), context)?;
        if self.has_rational_roots() {
            collection.offer_rational_roots(source, context)?;
        } else {
            over_field!(self.base, |field| collection.offer_local_roots(field, polynomials, context)?);
        }
        ensure!(
            collection.has_match(),
            Check,
            "no root of H1 modulo {} gives a curve of the predicted order, so these are not the class polynomials of {}",
            self.base.p,
            polynomials.field
        );
        Ok(collection.built)
    }

    /// One curve over a small field, whose endomorphism ring is not known.
    pub(crate) fn by_trials(self, context: &Context) -> Result<Built> {
        let mut collection = Collection::new(self, 1, context)?;
        over_field!(self.base, |field| collection.offer_trials(field, context)?);
        Ok(collection.built)
    }

    /// Supersingular curves, whose field is Q(ζ5). `None` if no twist of the CM curve has the polynomial.
    ///
    /// That happens if q is not 1 modulo 5, so that the automorphisms of order 5 are not defined over F_q.
    pub(crate) fn by_cyclotomic_twists(self, context: &Context) -> Result<Option<Built>> {
        let mut collection = Collection::new(self, 1, context)?;
        over_field!(self.base, |field| collection.offer_cyclotomic_twists(field, context)?);
        Ok(collection.has_match().then_some(collection.built))
    }

    /// One supersingular curve that is defined over a small subfield, up to a quadratic twist, if trials find one.
    pub(crate) fn by_subfields(self, context: &Context) -> Result<Option<Built>> {
        if self.count > 1 || !is_by_subfields(&self.base.size()) {
            return Ok(None);
        }
        let mut collection = Collection::new(self, 1, context)?;
        for subfield in small_subfields(self.base) {
            let curves = likely_descents(&subfield, &self.target.frobenius, context.random(1 << 62));
            over_field!(self.base, |field| collection.offer_from_subfield(field, &subfield, curves)?);
            if collection.is_full() {
                return Ok(Some(collection.built));
            }
        }
        Ok(None)
    }

    /// Refuses a supersingular polynomial that trials over the whole field cannot serve.
    pub(crate) fn require_supersingular_trials(self) -> Result<()> {
        let obstacle =
            "this Frobenius polynomial is supersingular, and no twist of the curve with CM by Z[zeta5] has it";
        ensure!(
            self.base.size() <= MAX_SUPERSINGULAR_SIZE,
            OutOfReach,
            "{obstacle}; other curves are found only by trials, over fields of up to {MAX_SUPERSINGULAR_SIZE} elements \
             or over a subfield of up to {MAX_SUBFIELD_SIZE}"
        );
        ensure!(self.count == 1, OutOfReach, "{obstacle}; other curves are found only by trials, so ask for one curve");
        Ok(())
    }
}
