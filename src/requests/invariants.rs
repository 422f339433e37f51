//! The requests for the invariants of a given curve, and for the order of its Jacobian: found where that is cheap, and
//! checked where it is claimed.

use super::given::{GivenCurve, over_base_field};
use crate::arith::finite::choice::{AnyField, with_field};
use crate::arith::ground_field::{GroundField, Presented};
use crate::arith::ring::El;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::binary::Moduli;
use crate::curve::invariants::{AbsoluteInvariants, Igusa};
use crate::curve::orders::claim::Verdict;
use crate::curve::orders::known::{Count, Known, count};
use crate::error::{Result, bail, ensure};
use crate::lift::point_counting::frobenius_by_lifting;
use crate::results::element::Element;
use crate::results::given::{CurveData, NormalForm};
use crate::sys::int::Int;

/// Returns the moduli (s1, s2, s3) as a result, with the a, b, c of the normal form if all three are rational.
pub(super) fn normal_form<F: Presented>(moduli: &Moduli<F>) -> NormalForm {
    let coefficients = <[_; 3]>::try_from(moduli.rational_roots()).ok();
    NormalForm { moduli: Element::each(&moduli.to_array()), coefficients: coefficients.as_ref().map(Element::each) }
}

/// Puts a Frobenius polynomial into the result, with the order and the p-rank that follow from it.
fn set_frobenius(data: &mut CurveData, frobenius: &Frobenius) {
    data.frobenius = Some(frobenius.coefficients());
    data.order = Some(frobenius.order());
    data.p_rank = Some(frobenius.p_rank());
}

impl GivenCurve {
    /// Returns the Igusa, Igusa–Clebsch and absolute invariants of the curve; for an ordinary curve in characteristic 2
    /// also its (s1, s2, s3) and normal form; and the Frobenius polynomial where it is cheap. That is so over a small
    /// finite field, for a curve that comes from a small subfield, and for the twists of y² = x⁵ + 1 and of
    /// y² = x⁵ + x.
    pub fn describe(&self, context: &Context) -> Result<CurveData> {
        let mut data = self.without_order();
        match self.base.finite_field.as_ref().map(|field| self.count(field, context)).transpose()? {
            Some(Count::Done(known)) => set_frobenius(&mut data, &known.frobenius),
            Some(Count::LeftOut(why)) => {
                data.left_out.push(format!("the Frobenius polynomial, order and p-rank: {why}"));
            }
            None => {}
        }
        Ok(data)
    }

    /// Returns the invariants of [`GivenCurve::describe`], with a check of the claimed order of the Jacobian over a
    /// finite field of any size. A wrong order is an error of the kind [`Check`](crate::ErrorKind::Check).
    ///
    /// The order is proved if the Frobenius polynomial is cheap, or if enough of its prime factors are found.
    ///
    /// ```
    /// let curve = g2cm::BaseField::new(Some(&2023621.into()), None)?.curve("x^5 + 18")?;
    /// let data = curve.check_order(&4092747290896i64.into(), &g2cm::Context::new())?;
    /// assert_eq!(data.proved, Some(true));
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn check_order(&self, order: &Int, context: &Context) -> Result<CurveData> {
        let Verdict { frobenius, checks, doubt } = self.judge_order(order, context)?;
        let mut data =
            CurveData { order: Some(order.clone()), proved: Some(doubt.is_none()), checks, ..self.without_order() };
        data.left_out.extend(doubt.map(|why| format!("a proof of the order: {why}")));
        match frobenius {
            Some(frobenius) => set_frobenius(&mut data, &frobenius),
            None => data.left_out.push("the Frobenius polynomial and p-rank".into()),
        }
        Ok(data)
    }

    /// Returns the Frobenius polynomial of this curve over `field`, its base field, or why that is too dear to find.
    fn count(&self, field: &AnyField, context: &Context) -> Result<Count> {
        match self.ordinary() {
            Ok(curve) => curve.count(frobenius_by_lifting, context),
            Err(_) => with_field!(field, |field| count(&self.equation(field).with_completed_square(), context)),
        }
    }

    /// Checks that the Jacobian has the claimed order, and returns what the checks prove. A wrong order is an error.
    fn judge_order(&self, order: &Int, context: &Context) -> Result<Verdict> {
        let Some(field) = &self.base.finite_field else {
            bail!(Input, "only a Jacobian over a finite field has an order to check")
        };
        ensure!(*order > 0, Input, "the order must be positive");
        let p = self.base.describe().characteristic;
        let count = self.count(field, context)?;
        if let Count::Done(Known { frobenius, .. }) = &count {
            let points = frobenius.order();
            ensure!(points == *order, Check, "the order is wrong: the Jacobian has {points} points");
        }
        match count {
            Count::Done(known) if known.is_proved => Verdict::by_frobenius(known, &p, context),
            _ => with_field!(field, |field| {
                Verdict::by_points(order, &self.equation(field).with_completed_square(), &p, context)
            }),
        }
    }

    /// Returns the invariants of the curve, without anything that depends on its number of points.
    fn without_order(&self) -> CurveData {
        match &self.base.finite_field {
            Some(AnyField::Binary(field)) => self.invariants_over(field, Igusa::binary_g2),
            _ => over_base_field!(self.base, |field| self.invariants_over(field, Igusa::g2)),
        }
    }

    /// Returns the invariants of the curve over `field`, its base field. `g2` gives the G2 invariants, whose definition
    /// depends on the characteristic.
    fn invariants_over<F: GroundField>(&self, field: &F, g2: fn(&Igusa<F>) -> [El<F>; 3]) -> CurveData {
        let igusa = self.equation(field).igusa();
        let igusa_clebsch = (!field.int(2).is_zero()).then(|| igusa.igusa_clebsch());
        let has_clebsch = !field.int(30).is_zero();
        CurveData {
            base_field: self.base.describe(),
            igusa: Element::each(&igusa.to_array()),
            igusa_clebsch: igusa_clebsch.as_ref().map(|point| Element::each(&point.to_array())),
            absolute_igusa: Element::each(&igusa.absolute()),
            g2: Element::each(&g2(&igusa)),
            clebsch: igusa_clebsch
                .as_ref()
                .filter(|_| has_clebsch)
                .map(|point| Element::each(&point.clebsch().into_array())),
            absolute_kohel: igusa_clebsch.as_ref().map(|point| Element::each(&point.kohel())),
            absolute_wamelen: igusa_clebsch.as_ref().map(|point| Element::each(&point.wamelen())),
            // I6′ = (I2·I4 − 3·I6)/2 needs no division by 3.
            absolute_streng: igusa_clebsch.map(|point| Element::each(&point.absolute(AbsoluteInvariants::Streng))),
            normal_form: self.ordinary().ok().map(|curve| normal_form(&curve.moduli)),
            frobenius: None,
            order: None,
            p_rank: None,
            proved: None,
            checks: Vec::new(),
            left_out: Vec::new(),
        }
    }
}
