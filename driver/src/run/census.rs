//! Says what fills a heap that has run out of cells.

use zxski_core::machine::{Census, Event, Machine, Moment};

/// A holder is named if it has this part of the cells or more.
const LEAST_SHARE: usize = 20;

/// Runs a new machine on `replies` for at most `steps`, and gives its census if it runs out of cells.
pub(super) fn replay(mut machine: Machine, replies: &[u16], steps: u64) -> Option<Census> {
    let mut replies = replies.iter().copied();
    loop {
        match machine.next(steps + 1).ok()? {
            Event::Read | Event::Device(_) => machine.reply(replies.next()?),
            Event::At(Moment::Step | Moment::Finished) => return machine.census().cloned(),
            _ => {}
        }
    }
}

/// A line for each large holder, the largest first.
pub(super) fn describe(census: &Census) -> Vec<String> {
    let Census { definitions, in_progress, waiting_calls, most_used, .. } = census;
    let all = in_progress + definitions.iter().map(|(_, cells)| cells).sum::<usize>();
    let is_large = |cells: usize| cells >= all / LEAST_SHARE;

    let mut calls = format!("the calls in progress hold {in_progress} of {all} cells");
    if is_large(*waiting_calls) {
        calls += &format!(", and are {waiting_calls} deep");
    }
    if let Some((name, uses)) = most_used.as_ref().filter(|(_, uses)| is_large(*uses)) {
        calls += &format!("; they refer to `{name}` {uses} times");
    }
    let named = definitions.iter();
    let named =
        named.map(|(name, cells)| (*cells, format!("`{name}` holds {cells} of {all} cells")));
    let mut lines: Vec<_> = named.chain([(*in_progress, calls)]).collect();
    lines.sort_by_key(|&(cells, _)| all - cells);
    let large = lines.iter().filter(|(cells, _)| is_large(*cells)).count();
    lines.into_iter().take(large.max(1)).map(|(_, line)| line).collect()
}
