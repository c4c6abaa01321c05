//! Which temporaries are still needed at each point of a flow graph, and how soon.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    compile::code::flow::{Action, Exit, Flow, Operand, Place, Question, Temporary},
    spec::steps::Register,
};

/// The temporaries that are needed, each with the number of actions before its next use.
pub(super) type Live = FxHashMap<Temporary, u32>;

/// How much further off a use counts if it is in a cold block.
const COLD: u32 = 1000;

#[derive(Default)]
pub(super) struct Liveness {
    /// For each block: before each of its actions, and then before its exit.
    pub before: Vec<Vec<Live>>,
    /// The temporaries that outlive a call in a block that is not cold.
    pub saved: FxHashSet<Temporary>,
    /// The register in which each is first wanted.
    pub hints: FxHashMap<Temporary, Register>,
}

impl Liveness {
    pub fn new(flow: &Flow) -> Liveness {
        let mut found = Liveness { before: vec![Vec::new(); flow.blocks.len()], ..Self::default() };
        for (index, block) in flow.blocks.iter().enumerate().rev() {
            let mut live = found.after(flow, index);
            let inputs = match block.exit {
                Exit::Never => Vec::new(),
                Exit::Jump(_, ref settings) => {
                    let used = settings.iter().filter(|setting| live.remove(&setting.0).is_some());
                    used.map(|&(to, from)| found.pass_hint(to, from)).collect()
                }
                Exit::Branch(Question::Compare(_, right), left, _) => vec![left, right],
                Exit::Branch(_, operand, _) => vec![operand],
                Exit::Checked(_, [left, right], to, _) => {
                    live.remove(&to);
                    vec![found.pass_hint(to, left), right]
                }
                Exit::Leave(_, ref inputs)
                | Exit::Abandon(_, ref inputs)
                | Exit::Return(ref inputs) => {
                    found.note_hints(inputs, block.is_cold);
                    inputs.iter().map(|input| input.1).collect()
                }
            };
            let mut all = vec![used(live, inputs)];
            for action in block.actions.iter().rev() {
                let mut live = all[all.len() - 1].clone();
                if is_needed(action, &live) {
                    action.outputs().iter().for_each(|output| _ = live.remove(output));
                    match *action {
                        Action::Call(_, ref inputs, _) => {
                            found.saved.extend(live.keys().filter(|_| !block.is_cold));
                            found.note_hints(inputs, block.is_cold);
                        }
                        Action::Calculate(_, [left, _], to) => _ = found.pass_hint(to, left),
                        Action::Words(Operand::Temporary(cell), _) => {
                            found.hints.insert(cell, Register::HL);
                        }
                        _ => {}
                    }
                    live = used(live, action.inputs());
                }
                all.push(live);
            }
            all.reverse();
            found.before[index] = all;
        }
        found
    }

    /// What the blocks after this one need.
    pub fn after(&self, flow: &Flow, index: usize) -> Live {
        let mut live = Live::default();
        for &next in flow.blocks[index].exit.successors() {
            let extra = if flow.blocks[next].is_cold { COLD } else { 0 };
            for (&temporary, &distance) in &self.before[next][0] {
                let known = live.entry(temporary).or_insert(u32::MAX);
                *known = distance.saturating_add(extra).min(*known);
            }
        }
        live
    }

    fn note_hints(&mut self, inputs: &[(Place, Operand)], is_cold: bool) {
        for &input in inputs.iter().filter(|_| !is_cold) {
            if let (Place::Register(register), Operand::Temporary(temporary)) = input {
                self.hints.insert(temporary, register);
            }
        }
    }

    /// `to` is made in the register of `from`, which it gives back.
    fn pass_hint(&mut self, to: Temporary, from: Operand) -> Operand {
        if let (Some(&register), Some(from)) = (self.hints.get(&to), from.temporary()) {
            self.hints.insert(from, register);
        }
        from
    }
}

/// Whether `action` has to be done, when `live` comes after it.
pub(super) fn is_needed(action: &Action, live: &Live) -> bool {
    !action.is_pure() || action.outputs().iter().any(|output| live.contains_key(output))
}

fn used(mut live: Live, inputs: Vec<Operand>) -> Live {
    live.values_mut().for_each(|distance| *distance = distance.saturating_add(1));
    live.extend(inputs.into_iter().filter_map(Operand::temporary).map(|input| (input, 0)));
    live
}
