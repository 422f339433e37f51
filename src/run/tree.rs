//! Joins many leaves in a balanced tree: on all threads and ranks, within the budget, with checkpoints.

use std::ops::Range;

use super::budget::Budget;
use super::runner::Runner;
use super::serialise::Serialise;
use crate::context::Stage;
use crate::error::Result;

/// Subtrees are saved down to this many levels below the root.
const SAVED_LEVELS: u32 = 4;

pub(crate) trait Node: Serialise + Send {
    fn join(self, other: Self, budget: &Budget) -> Result<Self>;

    /// Frees the working space that joins keep for the next one.
    fn release_working_space() {}
}

pub(crate) struct Tree<'a, N> {
    /// Trees of one name have the same leaves.
    pub(crate) name: &'a str,
    /// What the user is told is being done.
    pub(crate) stage: &'a str,
    pub(crate) leaves: usize,
    pub(crate) leaf: &'a (dyn Fn(usize) -> Result<N> + Sync),
    /// The working space of a join of so many leaves.
    pub(crate) join_bytes: &'a (dyn Fn(usize) -> usize + Sync),
}

impl<N: Node> Tree<'_, N> {
    /// The join of all leaves, which only the first rank gets.
    pub(crate) fn root(&self, runner: &Runner) -> Result<Option<N>> {
        let ranks = runner.ranks.count.min(self.leaves);
        let own_nodes = 2 * (self.leaves / ranks) - 1;
        let walk = Walk { tree: self, runner, stage: runner.context.stage(self.stage, own_nodes)? };
        let root = if runner.ranks.own < ranks { walk.shared(0..self.leaves, 0..ranks)? } else { None };
        N::release_working_space();
        Ok(root)
    }
}

struct Walk<'a, N> {
    tree: &'a Tree<'a, N>,
    runner: &'a Runner<'a>,
    stage: Stage<'a>,
}

impl<N: Node> Walk<'_, N> {
    /// The subtree that a range of ranks shares, on the first of them.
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

    fn checkpoint(&self, leaves: &Range<usize>) -> String {
        format!("{}-from-{}-to-{}", self.tree.name, leaves.start, leaves.end)
    }

    /// A subtree of this rank.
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

    /// Small subtrees run side by side. Large ones run in turn, each on all threads, so that their working
    /// spaces do not add up.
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
