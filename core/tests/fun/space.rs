//! The library takes no more space, and looks at no more of a list, than it has to.

use zxski_core::notation::Lang;

use crate::run_with;

/// Runs each `expression ==> output` in a heap that holds a few hundred items.
fn check(table: &str) {
    for line in table.lines().filter(|line| !line.trim().is_empty()) {
        let (text, output) = line.split_once(" ==>").unwrap();
        let (one, two) = ("(range 1 3000)", "(replicate 3000 'a' ++ \" \\nb\")");
        let text = text.replace("LONG", one).replace("TEXT", two);
        let run = run_with(&text, Lang::Fun, "", 5_000_000, Some(1_000));
        assert_eq!((run.outcome, &*run.output), (Ok(()), output.trim_start()), "{text}");
    }
}

#[test]
fn a_long_piece_streams() {
    check(
        r#"
        showList (map length (lines TEXT)) ==> [3001,1]
        showList (map length (words TEXT)) ==> [3000,1]
        length (unlines (lines TEXT)) + length (unwords (words TEXT)) ==> 6006
        showList (map length (span (< 2999) LONG)) ==> [2998,2]
        showList (map length (splitAt 2999 LONG)) ==> [2999,1]
        showList (map length (partition (> 2) LONG)) ==> [2998,2]
        showList (map length (chunks 2000 LONG)) ==> [2000,1000]
        let p = span (< 2999) LONG in length (fst p) + head (snd p) ==> 5997
        let p = splitAt 2999 LONG in let q = splitAt 1 (snd p) in last (fst p) + head (fst q) ==> 5999
        "#,
    );
    let text = "p = span (< 2999) (from 1)\nmain = showList [length (fst p), head (snd p)]";
    assert_eq!(run_with(text, Lang::Fun, "", 5_000_000, Some(1_000)).output, "[2998,2999]");
}

#[test]
fn a_long_list_streams() {
    check(
        r#"
        showList [last LONG, nth 2999 LONG, length (init LONG), head (drop 2999 LONG)] ==> [3000,3000,2999,3000]
        showList [maximum LONG, minimum LONG, product (map signum LONG), until (> 3000) (+ 1) 0] ==> [3000,1,1,3001]
        length (takeWhile (> 0) LONG) + head (dropWhile (< 3000) LONG) + length (filter odd LONG) ==> 7500
        length (concat [LONG, LONG]) + length (concatMap (\x -> [x, x]) LONG) ==> 12000
        length (intersperse 0 LONG) + length (intercalate [0] [LONG, LONG]) ==> 12000
        sum (zipWith (-) LONG LONG) + length (zip LONG LONG) + length (padRight 4000 LONG) ==> 7000
        length (take 3000 (cycle "ab")) + length (take 3000 (repeat 1)) + length (showList LONG) ==> 19894
        length (filter (< 0) (scanl max 0 LONG)) + length (nub (map (% 3) LONG)) ==> 3
        length (concat (transpose [LONG, LONG])) + foldl1 max LONG ==> 9000
        any (> 3000) LONG || elem 0 LONG || or (map (< 0) LONG) ==> false
        all (> 0) LONG && notElem 0 LONG && and (map (> 0) LONG) ==> true
        equal LONG LONG && isPrefixOf LONG (from 1) ==> true
        "#,
    );
}

#[test]
fn no_more_of_a_list_is_looked_at_than_is_needed() {
    check(
        r#"
        isPrefixOf (from 1) [1, 2, 4] || isPrefixOf (1 : undefined) [] || equal (from 1) [1] ==> false
        isPrefixOf [] undefined && any odd (1 : undefined) && elem 2 (from 1) ==> true
        take 2 (head (lines ("ab" ++ undefined))) ++ head (words ("c " ++ undefined)) ==> abc
        take 1 (fst (span odd ('a' : undefined))) ++ fst (splitAt 1 ('b' : undefined)) ==> ab
        take 1 (fst (partition odd ('a' : undefined))) ++ head (chunks 1 ('b' : undefined)) ==> ab
        take 0 undefined ++ take 1 (intersperse '-' ('a' : undefined)) ++ take 1 (nub ('b' : undefined)) ==> ab
        take 1 (unwords ("a" : undefined)) ++ take 1 (unlines ("b" : undefined)) ++ take 1 (padRight 5 ('c' : undefined)) ==> abc
        take 1 (scanl (+) 'a' undefined) ++ take 1 (iterate undefined 'b') ++ zipWith (+) [] undefined ==> ab
        take 1 (foldr (:) [] ('a' : undefined)) ++ take 1 (init ("bc" ++ undefined)) ==> ab
        showList (take 2 (head (transpose (map from (from 1))))) ++ take 3 (showList (from 1)) ==> [1,2][1,
        length (map undefined "ab") + length (reverse [undefined]) + length (replicate 2 undefined) ==> 5
        "#,
    );
}
