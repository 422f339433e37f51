//! What an engine must supply: its cost, the sets of CM points of a job, and the leaves of their product trees.
//!
//! The pipeline does the rest. It multiplies the leaves out, recognises the product, and raises the precision.

use std::sync::Arc;

use super::invariants::Structure;
use super::invariants::derived::DerivedFunctions;
use super::job::Job;
use super::recognise::Recognise;
use super::result::Component;
use crate::context::Context;
use crate::error::Result;
use crate::run::memo::{Approximations, Memo};
use crate::run::tree::Node;

/// A product may be this many times larger than the memory. The time of a join grows with the number of its blocks.
pub(super) const MOST_SPILLED: f64 = 8.0;

/// What a job would take. The constants behind it are fits to runs on one core of a recent x86 processor.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// The time of the job on one thread.
    pub(super) seconds: f64,
    /// The bytes of memory that the engine cannot do without.
    pub(super) least_bytes: f64,
    /// The bytes of working space for the leaves that are computed at the same time.
    pub(super) scratch_bytes: f64,
    /// The bytes of the root of the product tree.
    pub(super) root_bytes: f64,
}

/// A set of CM points that is defined over the field of the coefficients, and so is multiplied out and recognised
/// as one. An approximation holds a few of the points, and a leaf of the product tree holds a few approximations.
pub(crate) trait PointSet: Approximations + Sized {
    /// The approximate polynomials of some of the points, as a node of the product tree.
    type Product: Node + Recognise;

    /// The name of the stage that the progress report shows while the leaves are computed.
    const STAGE: &str;

    /// Returns sets that together hold all points of the job's CM type, or at least those of its one component. The
    /// list is empty if the field has no such invariants as the job asks for.
    fn all(job: &Job, context: &Context) -> Result<Vec<Self>>;

    /// Returns the functions that are evaluated at the points of this set, if they are derived from the field.
    fn derived(&self) -> Option<&Arc<DerivedFunctions>> {
        None
    }

    /// Returns a name that tells this set from the other sets of the job, and that only the field decides.
    fn label(&self) -> String;

    /// Returns the name under which a work folder keeps the first precision of this set.
    fn precision_name(&self) -> String {
        format!("precision-{}", self.label())
    }

    /// Returns the first precision to try for this set, in bits.
    fn precision(&self, job: &Job) -> Result<usize>;

    /// Returns by how many bits the coefficients are larger at the other real place of Q(w), for an engine over C.
    /// The lattice of recognition needs those bits, but the product does not.
    fn excess_of_conjugates(&self) -> usize {
        0
    }

    /// Returns whether recognition needs a second product, for the conjugate level structure.
    fn needs_conjugate(&self) -> bool {
        false
    }

    /// Returns the name of this set's product tree in a work folder, at so many bits and for one level structure.
    fn tree_name(&self, bits: usize, of: Structure) -> String;

    /// Returns the number of leaves of the product tree.
    fn leaf_count(&self) -> usize;

    /// Returns the polynomials of the points of the leaf with this index, to so many bits and for one level structure.
    fn leaf(points: &Memo<Self>, index: usize, bits: usize, of: Structure) -> Result<Self::Product>;

    /// Returns the bytes of working space for the join of so many leaves, at so many bits.
    fn join_bytes(&self, leaves: usize, bits: usize) -> usize;

    /// Returns the irreducible components of the set, given the exact polynomials of the `whole` of it.
    fn components(points: &Memo<Self>, whole: &Component, job: &Job, context: &Context) -> Result<Vec<Component>>;
}
