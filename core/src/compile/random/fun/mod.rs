//! Random `fun` programs that have types, with loops that mostly end.

mod maker;
mod syntax;
#[cfg(test)]
mod tests;

/// The text of the `fun` program that `seed` stands for. It prints numbers, and may fail or never end.
pub fn random_fun(seed: u64) -> String {
    let program = syntax::Program::new(seed);
    let numbers = "concatMap (\\turn -> take 8 (answer turn)) (range 0 7)";
    format!("{program}main = concatMap (\\n -> show n ++ \" \") ({numbers})")
}
