//! Joins many leaves in a balanced binary tree: on all threads and ranks, within the budget, with checkpoints.
//!
//! Each rank joins a range of consecutive leaves, and the ranks then join their results in pairs. So the order of the
//! leaves is kept, and only the brackets depend on the number of ranks.

use std::ops::Range;

use super::budget::Budget;
use super::runner::Runner;
use super::serialise::Serialise;
use crate::context::Stage;
use crate::error::Result;

/// Subtrees are saved as checkpoints down to this many levels below the root.
const SAVED_LEVELS: u32 = 4;

/// The value of a range of leaves in a tree, such as the product of some linear factors of a polynomial.
pub(crate) trait Node: Serialise + Send {
    /// Returns the value of the leaves of `self` followed by those of `other`, computed within the budget.
    fn join(self, other: Self, budget: &Budget) -> Result<Self>;

    /// Frees the working space that joins keep for the next one.
    fn release_working_space() {}
}

/// A tree that is yet to be computed, given by a function that computes its leaves.
pub(crate) struct Tree<'a, N> {
    /// The names of the checkpoints start with this. Trees of one name must have the same leaves.
    pub(crate) name: &'a str,
    /// Reports of progress use these words for what is being done.
    pub(crate) stage: &'a str,
    /// The tree has this number of leaves, which is at least 1.
    pub(crate) leaves: usize,
    /// This function computes the leaf of a given index.
    pub(crate) leaf: &'a (dyn Fn(usize) -> Result<N> + Sync),
    /// This function takes a number of leaves, and returns the bytes of working space that their join needs.
    pub(crate) join_bytes: &'a (dyn Fn(usize) -> usize + Sync),
}

impl<N: Node> Tree<'_, N> {
    /// Returns the join of all leaves on the first rank, and `None` on the other ranks.
    pub(crate) fn root(&self, runner: &Runner) -> Result<Option<N>> {
        let ranks = runner.ranks.count.min(self.leaves);
        let own_nodes = 2 * (self.leaves / ranks) - 1;
        let walk = Walk { tree: self, runner, stage: runner.context.stage(self.stage, own_nodes)? };
        let root = if runner.ranks.own < ranks { walk.shared(0..self.leaves, 0..ranks)? } else { None };
        N::release_working_space();
        Ok(root)
    }
}

/// The computation of a tree on one rank, with the stage to which it reports progress.
struct Walk<'a, N> {
    tree: &'a Tree<'a, N>,
    runner: &'a Runner<'a>,
    stage: Stage<'a>,
}

impl<N: Node> Walk<'_, N> {
    /// Joins a range of leaves on a range of ranks, which must hold this rank. Returns the result on the first of these
    /// ranks, and `None` on the others.
    fn shared(&self, leaves: Range<usize>, ranks: Range<usize>) -> Result<Option<N>> {
        if ranks.len() == 1 {
            return self.local(leaves).map(Some);
        }
        let middle_rank = ranks.start + ranks.len() / 2;
        let middle_leaf = leaves.start + leaves.len() * (ranks.len() / 2) / ranks.len();
        if self.runner.ranks.own >= middle_rank {
            if let Some(upper) = self.shared(middle_leaf..leaves.end, middle_rank..ranks.end)? {
                self.runner.send(&upper, ranks.start)?;
            }
            return Ok(None);
        }
        let Some(lower) = self.shared(leaves.start..middle_leaf, ranks.start..middle_rank)? else { return Ok(None) };
        let upper = self.runner.receive(middle_rank)?;
        lower.join(upper, &self.runner.budget).map(Some)
    }

    /// Returns the name of the checkpoint that holds the join of this range of leaves.
    fn checkpoint(&self, leaves: &Range<usize>) -> String {
        format!("{}-from-{}-to-{}", self.tree.name, leaves.start, leaves.end)
    }

    /// Returns the join of a range of leaves, which this rank computes alone or loads from a checkpoint.
    fn local(&self, leaves: Range<usize>) -> Result<N> {
        self.stage.heartbeat()?;
        if leaves.len() == 1 {
            let leaf = (self.tree.leaf)(leaves.start)?;
            return self.stage.advance(1).map(|()| leaf);
        }
        let is_saved = leaves.len() >= self.tree.leaves >> SAVED_LEVELS;
        if is_saved && let Some(node) = self.runner.load(&self.checkpoint(&leaves))? {
            return self.stage.advance(2 * leaves.len() - 1).map(|()| node);
        }
        let middle = leaves.start + leaves.len() / 2;
        let halves = [leaves.start..middle, middle..leaves.end];
        let node = self.join(halves.clone())?;
        if is_saved {
            self.runner.save(&self.checkpoint(&leaves), &node)?;
            halves.iter().for_each(|half| self.runner.discard(&self.checkpoint(half)));
        }
        self.stage.advance(1).map(|()| node)
    }

    /// Computes the subtrees of two adjacent ranges of leaves, and returns their join.
    ///
    /// Small subtrees run side by side. Large ones run in turn, each on all threads, so that their working spaces do
    /// not add up.
    fn join(&self, [lower, upper]: [Range<usize>; 2]) -> Result<N> {
        let budget = &self.runner.budget;
        let is_small = (self.tree.join_bytes)(upper.len()) <= budget.join_bytes / rayon::current_num_threads().min(4);
        if is_small {
            let (lower, upper) = rayon::join(|| self.local(lower), || self.local(upper));
            return lower?.join(upper?, budget);
        }
        let lower = self.local(lower)?;
        let upper = self.local(upper)?;
        N::release_working_space();
        let node = lower.join(upper, budget)?;
        N::release_working_space();
        Ok(node)
    }
}
