//! The construction of curves with a given Frobenius polynomial: from the roots of class polynomials, or by trials.
//!
//! A root gives a curve only up to twists, and may belong to another Frobenius polynomial of the same field. So each
//! way offers candidate equations, and random points of their Jacobians tell which have the polynomial.

use std::collections::HashSet;

use super::base::{FieldOfDefinition, over_field};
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
use crate::curve::orders::proof::{SMALL_FIELD_BITS, confirm_frobenius, counted_frobenius, point_of_order};
use crate::curve::twists::all_twists;
use crate::error::{Result, ensure};

/// Trials are given up when this many curves with the right Frobenius polynomial have lacked the model.
const MAX_WITHOUT_MODEL: usize = 64;

/// The task to build up to `count` curves over `base`, in the model, with CM by the field and the Frobenius polynomial
/// of the target.
#[derive(Clone, Copy)]
pub(super) struct Construction<'a> {
    pub(super) field: &'a CmField,
    pub(super) base: &'a FieldOfDefinition,
    pub(super) target: &'a Target,
    pub(super) model: Model,
    pub(super) count: usize,
}

/// The outcome of a [`Construction`].
#[derive(Default)]
pub(super) struct Built {
    /// The curves that were built. They are not yet verified.
    pub(super) curves: Vec<Curve>,
    /// The number of curves that have the Frobenius polynomial, but were passed over because they lack the model.
    pub(super) without_model: usize,
}

impl Curve {
    /// Returns the record of an equation over `base` that has the Frobenius polynomial of the target, with a random
    /// generator of its subgroup. It names no CM field, and is not yet verified.
    pub(super) fn new<F: FiniteField + GroundField>(
        curve: &Equation<F>,
        base: &FieldOfDefinition,
        target: &Target,
        seed: u64,
        random: &mut Random,
    ) -> Self {
        let Target { frobenius, subgroup_order, twist_subgroup_order, left_out } = target.clone();
        let generator = point_of_order(&Jacobian::new(curve), &frobenius.order(), &subgroup_order, random);
        Self {
            base: base.clone(),
            f: base.numbers(&curve.f),
            h: base.numbers(&curve.h),
            frobenius,
            subgroup_order,
            twist_subgroup_order,
            generator: generator.map(|g| Generator { u: base.numbers(&g.u), v: base.numbers(&g.v), weight: g.weight }),
            field: None,
            seed: Some(seed),
            orders: Vec::new(),
            checks: Vec::new(),
            left_out: left_out.into_iter().collect(),
        }
    }
}

/// The state of a [`Construction`]: it is offered equations, and keeps those that have the Frobenius polynomial and the
/// model.
struct Collector<'a> {
    construction: Construction<'a>,
    context: &'a Context,
    /// The stream from which test points and generators are drawn. Every draw changes the generators that follow.
    random: Random,
    stage: Stage<'a>,
    built: Built,
}

impl<'a> Collector<'a> {
    /// Returns a collector that has no curves yet. `most` bounds the number of curves that exist, for the report of
    /// progress.
    fn new(construction: Construction<'a>, most: usize, context: &'a Context) -> Result<Self> {
        let stage = context.stage("building curves", construction.count.min(most))?;
        Ok(Self { construction, context, random: context.random(1 << 63), stage, built: Built::default() })
    }

    /// Returns whether as many curves have been built as were asked for.
    fn is_full(&self) -> bool {
        self.built.curves.len() == self.construction.count
    }

    /// Returns whether any curve that was offered has had the Frobenius polynomial, in the model or not.
    fn has_match(&self) -> bool {
        !self.built.curves.is_empty() || self.built.without_model > 0
    }

    /// Returns whether a curve has the Frobenius polynomial of the target, by random points [GHKRW, §3.1].
    fn is_match<F: FiniteField>(&mut self, curve: &Equation<F>) -> Result<bool> {
        let Target { frobenius, subgroup_order, .. } = self.construction.target;
        // Over a tiny field, a count is faster than a random point.
        if frobenius.q <= NAIVE_LIMIT && !self.construction.has_rational_roots() {
            return Ok(counted_frobenius(curve)? == *frobenius);
        }
        if point_of_order(&Jacobian::new(curve), &frobenius.order(), subgroup_order, &mut self.random).is_none() {
            return Ok(false);
        }
        if self.construction.base.modulus.is_some() && frobenius.q.bits() > SMALL_FIELD_BITS {
            // Points over F_(q³) are slow here, so they are left to the certificate.
            let twist = Jacobian::new(&curve.twist());
            return Ok(twist.is_killed_by(&twist.random(&mut self.random), &frobenius.twist().order()));
        }
        Ok(confirm_frobenius(curve, frobenius, subgroup_order, &mut self.random, self.context)?.is_some())
    }

    /// Finds the first of these twists of one curve that has the Frobenius polynomial, and keeps it if it has the
    /// model. Returns whether any twist has the polynomial.
    fn offer<F: FiniteField + GroundField>(&mut self, twists: impl IntoIterator<Item = Equation<F>>) -> Result<bool> {
        for curve in twists {
            self.stage.heartbeat()?;
            if self.is_match(&curve)? {
                let Construction { field, base, target, model, .. } = self.construction;
                match in_model(curve, model) {
                    Some(curve) => {
                        let curve = Curve::new(&curve, base, target, self.context.seed, &mut self.random);
                        self.built.curves.push(Curve { field: Some(field.clone()), ..curve });
                        self.stage.advance(1)?;
                    }
                    None => self.built.without_model += 1,
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Offers the curves of the roots of the class polynomials in Z_p, until enough are kept. The curves must be
    /// ordinary, over F_p with p ≥ 7. A curve that comes from several level structures is offered once.
    fn offer_rational_roots(&mut self, source: &dyn Source) -> Result<()> {
        let mut matched = HashSet::new();
        for mut points in source.points(&self.construction.base.p, self.context)? {
            points.start(self.context.random(1 << 62), self.context)?;
            while !self.is_full()
                && let Some(point) = points.next_point()?
            {
                let invariants = point.as_ref().map(|point| point.igusa().normalised().to_array().map(|j| j.value));
                if matched.contains(&invariants) {
                    continue;
                }
                if self.offer::<PrimeField>(point.iter().flat_map(twists))? {
                    matched.insert(invariants);
                } else if has_one_type(source.polynomials()) {
                    break;
                }
            }
            if self.is_full() {
                break;
            }
        }
        Ok(())
    }

    /// Offers the curves over `field` of the roots of the class polynomials in an extension of Q_p, until enough are
    /// kept. Where that extension ramifies, a curve comes from two roots, and is offered once.
    fn offer_local_roots<F: FiniteField + GroundField>(
        &mut self,
        field: &F,
        polynomials: &ClassPolynomials,
    ) -> Result<()> {
        ensure!(polynomials.separates_points()?, Check, "H1 has a repeated root, or a component is repeated");
        let base = self.construction.base;
        let residue_field = base.residue_field();
        let mut seen = HashSet::new();
        for component in polynomials.components() {
            for embedding in 0.. {
                let random = self.context.random(1 << 62);
                let Some(mut points) = LocalPoints::new(polynomials, component, embedding, &residue_field, random)?
                else {
                    break;
                };
                while let Some(point) = points.next_point(self.context)? {
                    let mut twists = Vec::new();
                    if let Some(point) = point.map(|point| point.to_array()) {
                        if !seen.insert(point.clone().map(|j| j.value)) {
                            continue;
                        }
                        twists = all_twists(&Igusa::new(point.map(|j| base.convert(&j, field))), self.context)?;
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

    /// Offers the twists over `field` of the one curve with CM by Z\[ζ5\]. In every characteristic, J10 is its only
    /// Igusa invariant that is not zero.
    fn offer_cyclotomic_twists<F: FiniteField + GroundField>(&mut self, field: &F) -> Result<()> {
        for twist in all_twists(&Igusa::new([0, 0, 0, 0, 1].map(|n| field.int(n))), self.context)? {
            if !self.is_full() {
                self.offer([twist.equation])?;
            }
        }
        Ok(())
    }

    /// Offers random curves over a small field until one is kept, or too many have lacked the model.
    fn offer_trials<F: FiniteField + GroundField>(&mut self, field: &F) -> Result<()> {
        let tabulated = Tabulated::new(field);
        let mut random = self.context.random(1 << 62);
        let stage = self.context.stage("trying random curves", 0)?;
        while self.built.curves.is_empty() && self.built.without_model < MAX_WITHOUT_MODEL {
            for curve in likely_curves(&tabulated.tables, &self.construction.target.frobenius, &mut random) {
                if self.built.curves.is_empty() {
                    self.offer([curve.map(field, |c| tabulated.preimage(&c))])?;
                }
            }
            stage.advance(1)?;
        }
        Ok(())
    }

    /// Offers curves over a subfield of `field`, with their quadratic twists over `field`, until enough are kept or too
    /// many have lacked the model.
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

/// Returns whether all roots under one embedding of the coefficients have the same CM type. They do unless the
/// polynomials are over Q.
fn has_one_type(polynomials: &ClassPolynomials) -> bool {
    polynomials.coefficients.degree() > 1
}

/// Returns a model y² + h·y = f of a curve in characteristic 2 in which f is a monic quintic, or `None` if no
/// Weierstrass point is rational. Scaling y makes f monic.
fn binary_quintic<F: FiniteField>(curve: &Equation<F>) -> Option<Equation<F>> {
    let Equation { h, f } = Some(curve.simplest()).filter(|model| model.h.degree() < 3)?;
    let scale = curve.field().sqrt(&f.leading())?.inverse()?;
    Some(Equation { h: h.scaled(&scale), f: f.monic() })
}

/// Returns an equation of the curve in the model, or `None` if the curve has none over its field.
pub(super) fn in_model<F: FiniteField>(curve: Equation<F>, model: Model) -> Option<Equation<F>> {
    match model {
        Model::Any => Some(curve.simplest()),
        // Over F_5, y² = x⁵ − x has no point left to move to infinity.
        Model::Sextic => Some(curve.sextic()).filter(|sextic| sextic.f.degree() == 6),
        Model::Quintic if curve.field().is_binary() => binary_quintic(&curve),
        Model::Quintic => curve.quintic(),
        Model::Rosenhain => curve.rosenhain(),
    }
}

impl Construction<'_> {
    /// Returns whether the curves are ordinary over F_p with p ≥ 7. Then their CM points lie in Z_p, and the invariants
    /// of Igusa and Clebsch determine them.
    pub(super) fn has_rational_roots(&self) -> bool {
        self.base.is_plain() && self.target.frobenius.p_rank() == 2
    }

    /// Builds curves of p-rank 1 or 2 with CM by the maximal order, from the roots of class polynomials. There are
    /// fewer than `count` if the CM points run out, or if their curves lack the model. It is an error if no root gives
    /// the Frobenius polynomial.
    pub(super) fn by_roots(self, source: &dyn Source, context: &Context) -> Result<Built> {
        let polynomials = source.polynomials();
        let mut collector = Collector::new(self, polynomials.degree(), context)?;
        if self.has_rational_roots() {
            collector.offer_rational_roots(source)?;
        } else {
            over_field!(self.base, |field| collector.offer_local_roots(field, polynomials)?);
        }
        ensure!(
            collector.has_match(),
            Check,
            "no root of H1 modulo {} gives a curve of the predicted order, so these are not the class polynomials of {}",
            self.base.p,
            polynomials.field
        );
        Ok(collector.built)
    }

    /// Builds one curve over a small field, by trying random equations. Its endomorphism ring is not known.
    pub(super) fn by_trials(self, context: &Context) -> Result<Built> {
        let mut collector = Collector::new(self, 1, context)?;
        over_field!(self.base, |field| collector.offer_trials(field)?);
        Ok(collector.built)
    }

    /// Builds supersingular curves for the field Q(ζ5), as twists of the curve with CM by Z\[ζ5\].
    ///
    /// Returns `None` if no twist has the Frobenius polynomial. That happens if q is not 1 modulo 5, so that the
    /// automorphisms of order 5 are not defined over F_q.
    pub(super) fn by_cyclotomic_twists(self, context: &Context) -> Result<Option<Built>> {
        let mut collector = Collector::new(self, 1, context)?;
        over_field!(self.base, |field| collector.offer_cyclotomic_twists(field)?);
        Ok(collector.has_match().then_some(collector.built))
    }

    /// Builds one supersingular curve that is defined over a small subfield, up to a quadratic twist. Returns `None` if
    /// trials find none, if several curves are asked for, or if trials over the whole field are quick.
    pub(super) fn by_subfields(self, context: &Context) -> Result<Option<Built>> {
        if self.count > 1 || !is_by_subfields(&self.base.size()) {
            return Ok(None);
        }
        let mut collector = Collector::new(self, 1, context)?;
        for subfield in small_subfields(self.base) {
            let curves = likely_descents(&subfield, &self.target.frobenius, context.random(1 << 62));
            over_field!(self.base, |field| collector.offer_from_subfield(field, &subfield, curves)?);
            if collector.is_full() {
                return Ok(Some(collector.built));
            }
        }
        Ok(None)
    }

    /// Returns an error unless trials over the whole field can serve a supersingular polynomial: the field must be
    /// small, and only one curve may be asked for.
    pub(super) fn require_supersingular_trials(self) -> Result<()> {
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
