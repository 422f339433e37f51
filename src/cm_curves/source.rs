//! The class polynomials that a curve is built from: given ones, or those that are cheapest for the same curve.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::classpoly::analytic::streng_sign_of_w;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::{Job, Method};
use crate::classpoly::pipeline::Plan;
use crate::classpoly::reduction::{Points, PointsModulo};
use crate::classpoly::result::ClassPolynomials;
use crate::compatibility::root_order::{LEAST_BITS, in_streng_order};
use crate::context::Context;
use crate::error::Result;
use crate::run::runner::Resources;
use crate::sys::int::Int;

/// Below this degree, the way through theta class invariants saves too little.
const LEAST_DEGREE: usize = 100;

/// What the polynomials are needed for.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub(crate) prime_bits: usize,
    pub(crate) primes: usize,
}

impl Use {
    /// The seconds to list the points in Streng's order, on one thread: all roots for each prime, and once a few digits
    /// of each complex point. A fit.
    fn listing_seconds(self, degree: usize) -> f64 {
        let degree = degree as f64;
        let all_roots = 1.1e-8 * degree * degree.log2() * (self.prime_bits as f64).powi(2);
        self.primes as f64 * all_roots + 2e-4 * degree
    }
}

/// Polynomials that are given, or planned.
pub(crate) enum Planned<'a> {
    Given(&'a ClassPolynomials),
    Direct(Plan),
    /// Theta class invariants stand in for the job's own, which are Streng's.
    ThroughTheta {
        plan: Plan,
        job: Job,
        method: Method,
    },
}

impl<'a> Planned<'a> {
    /// Without a purpose, nothing stands in for the polynomials of the job.
    pub(crate) fn new(job: Job, method: Method, purpose: Option<Use>) -> Result<Self> {
        let direct = Plan::new(job.clone(), method, Resources::default());
        let Some(purpose) = purpose else { return direct.map(Self::Direct) };
        let may_go_through_theta = job.invariants.kind == Invariants::Streng
            && purpose.prime_bits >= LEAST_BITS
            && !job.field.is_cyclic()
            && job.field.is_ordinary_at_two()?;
        let mut in_theta = job.clone();
        in_theta.invariants.kind = Invariants::Theta;
        if may_go_through_theta
            && let Ok(plan) = Plan::new(in_theta, method, Resources::default())
            && job.degree()? >= LEAST_DEGREE
        {
            let seconds = plan.seconds() + purpose.listing_seconds(job.degree()?);
            if !direct.as_ref().is_ok_and(|direct| direct.seconds() <= seconds) {
                return Ok(Self::ThroughTheta { plan, job, method });
            }
        }
        direct.map(Self::Direct)
    }

    pub(crate) fn compute(self, context: &Context) -> Result<Source<'a>> {
        let (polynomials, stands_in_for) = match self {
            Self::Given(polynomials) => (Cow::Borrowed(polynomials), None),
            Self::Direct(plan) => (Cow::Owned(plan.run(context)?.0), None),
            Self::ThroughTheta { plan, job, method } => (Cow::Owned(plan.run(context)?.0), Some((job, method))),
        };
        Ok(Source { polynomials, stands_in_for, own: OnceCell::new(), sign_of_w: OnceCell::new() })
    }
}

pub(crate) struct Source<'a> {
    pub(crate) polynomials: Cow<'a, ClassPolynomials>,
    stands_in_for: Option<(Job, Method)>,
    /// The polynomials of that job, if a prime has needed them after all.
    own: OnceCell<ClassPolynomials>,
    sign_of_w: OnceCell<Option<i64>>,
}

impl Source<'_> {
    /// The ±1 by which Streng's w differs from that of the theta polynomials. It is the same for all primes.
    fn sign_of_w(&self, context: &Context) -> Result<Option<i64>> {
        if let Some(&sign) = self.sign_of_w.get() {
            return Ok(sign);
        }
        let sign = streng_sign_of_w(&self.polynomials, context)?;
        Ok(*self.sign_of_w.get_or_init(|| sign))
    }

    /// The points modulo p, by component and embedding.
    pub(crate) fn points<'a>(&'a self, p: &'a Int, context: &Context) -> Result<Vec<Box<dyn Points + 'a>>> {
        let mut polynomials = &*self.polynomials;
        if let Some((job, method)) = &self.stands_in_for {
            if let Some(listed) = in_streng_order(polynomials, || self.sign_of_w(context), p, context)? {
                return Ok(listed.into_iter().map(|points| Box::new(points) as Box<dyn Points>).collect());
            }
            polynomials = match self.own.get() {
                Some(own) => own,
                None => {
                    let (own, _) = Plan::new(job.clone(), *method, Resources::default())?.run(context)?;
                    self.own.get_or_init(|| own)
                }
            };
        }
        let sources = polynomials.components.iter().flat_map(|component| PointsModulo::all(polynomials, component, p));
        Ok(sources.map(|points| Box::new(points) as Box<dyn Points>).collect())
    }
}
