//! The smallest term, made of given terms, that is equivalent to a target.
//!
//! Candidates come in order of size, each one an earlier candidate applied to another. One that is
//! equivalent to an earlier one is dropped, since the earlier can take its place anywhere. Batches
//! are probed on all cores and then judged in order, so the answer does not depend on their number.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::questions::no_form;
use crate::{
    Error, Limit, Result,
    term::{
        Limits, Term,
        normal::{Form, Prober},
        rewrite::heap::{Heap, Ref},
    },
};

const BATCH: usize = 1 << 15;

/// The bounds of a search.
///
/// ```
/// use zxski_core::workbench::Search;
///
/// let parts = ["S".parse()?, "K".parse()?];
/// let found = Search::default().run(&"B".parse()?, &parts, |_| {})?;
/// assert_eq!(found.unwrap().to_string(), "S(KS)K");
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The most parts in a candidate; 64 at the most.
    pub most_parts: usize,
    /// The most candidates to try.
    pub most_tries: u64,
    /// The limits for each candidate.
    pub limits: Limits,
}

impl Default for Search {
    fn default() -> Self {
        let limits = Limits { steps: 500, size: 10_000 };
        Search { most_parts: 64, most_tries: 10_000_000, limits }
    }
}

/// How far a search has got.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The number of parts in the candidates being tried.
    pub parts: usize,
    /// Candidates tried so far.
    pub tried: u64,
    /// Those of them that were not equivalent to an earlier one.
    pub distinct: usize,
}

/// One of the given terms, or one kept candidate applied to another.
#[derive(Clone, Copy)]
enum Candidate {
    Part(u32),
    App(u32, u32),
}

enum Verdict {
    Found,
    /// The hash of its normal form.
    Other(u64),
    /// No normal form showed, but it may still be part of a term that has one.
    Unknown,
}

struct State {
    prober: Prober,
    target: Form,
    parts: Vec<Ref>,
    kept: Vec<Candidate>,
    seen: FxHashSet<u64>,
}

impl Search {
    /// Searches, and calls `report` now and then. `None` means that `parts` make only so many
    /// different terms, and none is the target. It fails at a limit.
    pub fn run(
        &self,
        target: &Term,
        parts: &[Term],
        mut report: impl FnMut(Progress),
    ) -> Result<Option<Term>> {
        let mut prober = Prober::new(Limits::default().with_steps(self.limits.steps.max(1 << 20)));
        let target = prober.form(target).map_err(|error| no_form(target, &error))?.eta();
        parts.iter().for_each(|part| prober.learn(part));
        let loaded = parts.iter().map(|part| prober.machine.heap.load(part)).collect();
        prober.machine.heap.pin();
        prober.machine.limits = self.limits;
        let mut state =
            State { prober, target, parts: loaded, kept: Vec::new(), seen: FxHashSet::default() };

        // The kept candidates of n parts are `starts[n - 1]..starts[n]`.
        let mut starts = vec![0];
        let mut progress = Progress::default();
        for size in 1..=self.most_parts.min(64) {
            let of = |size: usize| starts[size - 1]..starts[size];
            let given = (0..parts.len() as u32).filter(|_| size == 1).map(Candidate::Part);
            let mut candidates = given.chain((1..size).rev().flat_map(|left| {
                of(left).flat_map(move |f| of(size - left).map(move |x| Candidate::App(f, x)))
            }));
            loop {
                let room = (self.most_tries - progress.tried).min(BATCH as u64) as usize;
                let batch: Vec<Candidate> = candidates.by_ref().take(room.max(1)).collect();
                if batch.is_empty() {
                    break;
                } else if room == 0 {
                    return Err(give_up(format!("{} tries", self.most_tries)));
                }
                let found = state.judge(&batch);
                let tried = progress.tried + found.map_or(batch.len(), |at| at + 1) as u64;
                progress = Progress { parts: size, tried, distinct: state.kept.len() };
                report(progress);
                if let Some(at) = found {
                    return Ok(Some(state.term(batch[at], parts)));
                }
            }
            starts.push(state.kept.len() as u32);
            // Any larger candidate has a half that is at least half of this size.
            if starts[size / 2] == starts[size] {
                return Ok(None);
            }
        }
        Err(give_up(format!("{} parts", self.most_parts.min(64))))
    }
}

fn give_up(limit: String) -> Error {
    Error::at_limit(Limit::Candidates, format!("found nothing within the limit of {limit}"))
}

impl State {
    /// Keeps the candidates that are new, up to the first that is the target.
    fn judge(&mut self, batch: &[Candidate]) -> Option<usize> {
        let verdicts: Vec<Verdict> = batch
            .par_iter()
            .with_min_len(64)
            .map_init(|| self.prober.clone(), |prober, &candidate| self.probe(prober, candidate))
            .collect();
        for (at, verdict) in verdicts.into_iter().enumerate() {
            match verdict {
                Verdict::Found => return Some(at),
                Verdict::Other(hash) if !self.seen.insert(hash) => {}
                _ => self.kept.push(batch[at]),
            }
        }
        None
    }

    fn probe(&self, prober: &mut Prober, candidate: Candidate) -> Verdict {
        let root = self.load(&mut prober.machine.heap, candidate);
        match prober.form_of(root).map(Form::eta) {
            Ok(form) if form == self.target => Verdict::Found,
            Ok(form) => Verdict::Other(BuildHasherDefault::<DefaultHasher>::new().hash_one(form)),
            Err(_) => Verdict::Unknown,
        }
    }

    fn load(&self, heap: &mut Heap, candidate: Candidate) -> Ref {
        match candidate {
            Candidate::Part(index) => self.parts[index as usize],
            Candidate::App(f, x) => {
                let [f, x] = [f, x].map(|index| self.load(heap, self.kept[index as usize]));
                heap.app(f, x)
            }
        }
    }

    fn term(&self, candidate: Candidate, parts: &[Term]) -> Term {
        match candidate {
            Candidate::Part(index) => parts[index as usize].clone(),
            Candidate::App(f, x) => {
                let [f, x] = [f, x].map(|index| self.term(self.kept[index as usize], parts));
                f.apply(x)
            }
        }
    }
}
