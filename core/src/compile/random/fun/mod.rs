//! Random `fun` programs that have types, with loops that mostly end.

mod maker;
mod syntax;
#[cfg(test)]
mod tests;

/// The text of the `fun` program that `seed` stands for. It prints numbers, and may fail or never end.
pub fn random_fun(seed: u64) -> String {
    let program = syntax::Program::new(seed);
    let numbers = "concatMap (\\turn -> take 8 (answer turn)) (range 0 7)";
    // Some split the numbers, which leaves selections for the collector. Some first build a list
    // that stays live to the end, and so becomes old.
    let size = seed / 4 % 100;
    let numbers = match seed % 4 {
        0 => format!("let p = splitAt {} ({numbers}) in fst p ++ snd p", size / 4),
        1 => format!("let old = range 0 {size} in seq (length old) ({numbers}) ++ [sum old]"),
        _ => numbers.into(),
    };
    format!("{program}main = concatMap (\\n -> show n ++ \" \") ({numbers})")
}
