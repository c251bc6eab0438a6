//! Lets a trial leap over a long run of reductions that an earlier trial has made.
//!
//! On top of a right-recursive list, a terminal that may end the list reduces all of it. Asking
//! about such a terminal after each token, or at each error, would take quadratic time.
//!
//! Where a reduction leaves a trial with no items of its own, the rest of the trial depends only on
//! that reduction, the terminal and the real items below. So two trials that meet go on alike. The
//! stack is divided into blocks, and the first such reduction in each is a *checkpoint*. A trial
//! leaves shortcuts from its checkpoints to its last one, as path compression does in union-find.
//!
//! With `S -> a S | a` and 100 `a`s on the stack, the end of input passes checkpoints at the depths
//! 79, 63, 47, 31 and 15. After one more `a`, it comes to 79 again, and goes on from 15.

use alloc::vec::Vec;

/// The items in a block. A trial within the topmost ones is too short to be worth remembering.
const BLOCK: usize = 16;

/// A trial in the middle of a reduction, which has popped and not yet pushed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Checkpoint {
    /// How many real items are left.
    pub depth: usize,
    /// What the engine goes on by: the rule's left side under LR, and the row under Floyd.
    pub reduction: u32,
    terminal: u32,
}

#[derive(Clone, Copy)]
struct Shortcut {
    from: Checkpoint,
    to: Checkpoint,
}

/// The shortcuts over one stack, and the trial that is under way on it.
#[derive(Default)]
pub(crate) struct Shortcuts {
    /// Sorted by `from`, so those nearest the top of the stack are last.
    known: Vec<Shortcut>,
    /// The least length that the stack has had since the last trial began.
    shortest: usize,
    terminal: u32,
    /// The trial's next checkpoint is its first reduction below this depth.
    floor: usize,
    /// How many checkpoints it has passed, and the last of them.
    count: usize,
    last: Checkpoint,
    /// Its first, second, fourth, eighth checkpoint and so on. Only these get a shortcut, which
    /// keeps the memory small. Whoever pops them has paid for the walk to the next.
    passed: Vec<Checkpoint>,
}

impl Shortcuts {
    /// The stack has been popped to this length. The next trial forgets what depended on the rest.
    #[inline(always)]
    pub fn note_length(&mut self, length: usize) {
        if length < self.shortest {
            self.shortest = length;
        }
    }

    /// Begins a trial of the terminal on a stack of this depth.
    #[inline]
    pub fn begin(&mut self, depth: usize, terminal: u32) {
        let unchanged = core::mem::replace(&mut self.shortest, usize::MAX);
        while self.known.last().is_some_and(|shortcut| shortcut.from.depth > unchanged) {
            self.known.pop();
        }
        self.terminal = terminal;
        self.floor = block_start(depth.saturating_sub(BLOCK));
        self.count = 0;
    }

    /// A reduction has left the trial only `depth` real items. Gives the point to go on from.
    #[inline]
    pub fn follow(&mut self, depth: usize, reduction: u32) -> Checkpoint {
        let here = Checkpoint { depth, reduction, terminal: self.terminal };
        if depth < self.floor { self.pass(here) } else { here }
    }

    #[cold]
    fn pass(&mut self, here: Checkpoint) -> Checkpoint {
        self.count += 1;
        self.last = here;
        match self.known.get(self.place_of(here)) {
            Some(shortcut) if shortcut.from == here => self.last = shortcut.to,
            _ if self.count.is_power_of_two() => self.passed.push(here),
            _ => {}
        }
        self.floor = block_start(self.last.depth);
        self.last
    }

    /// Ends the trial, and keeps its shortcuts.
    #[inline]
    pub fn end(&mut self) {
        while let Some(from) = self.passed.pop() {
            if from != self.last {
                self.known.insert(self.place_of(from), Shortcut { from, to: self.last });
            }
        }
    }

    /// Where in `known` the shortcut from this checkpoint is, or belongs.
    #[inline(never)]
    fn place_of(&self, from: Checkpoint) -> usize {
        self.known.partition_point(|shortcut| shortcut.from < from)
    }
}

#[inline]
fn block_start(depth: usize) -> usize {
    depth - depth % BLOCK
}
