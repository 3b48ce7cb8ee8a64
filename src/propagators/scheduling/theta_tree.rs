//! The Θ-Λ tree (Vilím, 2004): the earliest end of a set Θ of jobs that cannot overlap, and of Θ
//! with any one job of a second set Λ.

use super::task::TaskBounds;

/// Before every end, and safe to add durations to.
const NEVER: i64 = i64::MIN / 2;

#[derive(Clone, Copy)]
struct Node {
    duration: i64,
    end: i64,
    /// The same with the job of Λ that makes each greatest.
    gray_duration: i64,
    gray_end: i64,
}

const EMPTY: Node = Node { duration: 0, end: NEVER, gray_duration: 0, gray_end: NEVER };

impl Node {
    fn white(job: &TaskBounds) -> Self {
        Self { duration: job.duration, end: job.earliest_end(), ..Self::gray(job) }
    }

    fn gray(job: &TaskBounds) -> Self {
        Self { gray_duration: job.duration, gray_end: job.earliest_end(), ..EMPTY }
    }
}

/// The leaves are the jobs in order of earliest start, and a job is named by its place there.
#[derive(Default)]
pub(super) struct ThetaTree {
    nodes: Vec<Node>,
    /// Whether Λ is in use. It costs more than Θ to keep up.
    has_gray: bool,
}

impl ThetaTree {
    /// Empties Θ, and stops maintaining Λ.
    pub fn clear(&mut self, jobs: usize) {
        self.nodes.clear();
        self.nodes.resize(2 * jobs.next_power_of_two(), EMPTY);
        self.has_gray = false;
    }

    /// Puts the present jobs in Θ, and the others in Λ.
    pub fn fill(&mut self, jobs: &[TaskBounds]) {
        self.clear(jobs.len());
        self.has_gray = true;
        let first = self.leaf(0);
        for (leaf, job) in self.nodes[first..].iter_mut().zip(jobs) {
            *leaf = if job.is_present { Node::white(job) } else { Node::gray(job) };
        }
        (1..first).rev().for_each(|index| self.update(index));
    }

    pub fn end(&self) -> i64 {
        self.nodes[1].end
    }

    pub fn gray_end(&self) -> i64 {
        self.nodes[1].gray_end
    }

    pub fn contains(&self, place: usize) -> bool {
        self.nodes[self.leaf(place)].duration > 0
    }

    /// Puts a job in Θ.
    pub fn insert(&mut self, place: usize, job: &TaskBounds) {
        self.set(place, Node::white(job));
    }

    /// Puts a job in Λ.
    pub fn insert_gray(&mut self, place: usize, job: &TaskBounds) {
        self.set(place, Node::gray(job));
    }

    pub fn remove(&mut self, place: usize) {
        self.set(place, EMPTY);
    }

    /// The job of Λ that is responsible for [`Self::gray_end`], which must exceed [`Self::end`].
    pub fn responsible(&self) -> usize {
        let (mut index, mut by_end) = (1, true);
        while index < self.leaf(0) {
            let (node, left, right) =
                (self.nodes[index], self.nodes[2 * index], self.nodes[2 * index + 1]);
            let goes_right = if !by_end {
                node.gray_duration == left.duration + right.gray_duration
            } else if node.gray_end == right.gray_end {
                true
            } else {
                by_end = node.gray_end != left.end + right.gray_duration;
                !by_end
            };
            index = 2 * index + usize::from(goes_right);
        }
        index - self.leaf(0)
    }

    fn leaf(&self, place: usize) -> usize {
        self.nodes.len() / 2 + place
    }

    fn set(&mut self, place: usize, node: Node) {
        let mut index = self.leaf(place);
        self.nodes[index] = node;
        while index > 1 {
            index /= 2;
            self.update(index);
        }
    }

    #[inline]
    fn update(&mut self, index: usize) {
        let (above, below) = self.nodes.split_at_mut(2 * index);
        let (node, left, right) = (&mut above[index], &below[0], &below[1]);
        node.duration = left.duration + right.duration;
        node.end = right.end.max(left.end + right.duration);
        if self.has_gray {
            node.gray_duration =
                (left.gray_duration + right.duration).max(left.duration + right.gray_duration);
            node.gray_end = right
                .gray_end
                .max(left.end + right.gray_duration)
                .max(left.gray_end + right.duration);
        }
    }
}
