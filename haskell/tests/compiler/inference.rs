//! The types that are inferred, which are GHC's but for the names of variables.

use zxski_haskell::{IntBits, Session, check};

#[test]
fn definitions_get_their_most_general_types() {
    let source = "\
import qualified Data.Map as Map
type Parser a = String -> [(a, String)]
data Tree f a = Leaf | Node (f (Tree f a)) a
compose f g x = f (g x)
between low high x = low <= x && x <= high && x /= 0
isEven 0 = True
isEven n = isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)
count = 0
limit = 10
longer xs = length xs > limit
(same, other) = (id, 'x')
item :: Parser Char
item s = [(c, rest) | c : rest <- [s]]
a <+> b = do { x <- a; y <- b; return (x, y) }
tally = foldr (\\k -> Map.insertWith (+) k 1) Map.empty \"abc\"
wrap t = Node [t]
pairs x = let both y = (x, y) in (both 'a', both True)
";
    let types = check(source, IntBits::Sixteen).unwrap().types;
    let lines: Vec<_> = types.iter().map(|(name, ty)| format!("{name} :: {ty}")).collect();
    let expected = [
        "compose :: (a -> b) -> (c -> a) -> c -> b",
        "between :: (Ord a, Num a) => a -> a -> a -> Bool",
        "isEven :: (Num a, Eq a) => a -> Bool",
        "isOdd :: (Num a, Eq a) => a -> Bool",
        "count :: Integer",
        "limit :: Int",
        "longer :: Foldable a => a b -> Bool",
        "same :: a -> a",
        "other :: Char",
        "item :: Parser Char",
        "(<+>) :: Monad a => a b -> a c -> a (b, c)",
        "tally :: Map Char Integer",
        "wrap :: Tree [] a -> a -> Tree [] a",
        "pairs :: a -> ((a, Char), (a, Bool))",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn the_width_of_int_is_warned_of_only_where_it_matters() {
    let source = "import Data.Word\nmain = print (maxBound :: Word8, minBound :: (Bool, Int))";
    let warnings = check(source, IntBits::Sixteen).unwrap().warnings;
    let places: Vec<_> = warnings.iter().map(|warning| &source[warning.span().unwrap()]).collect();
    assert_eq!(places, ["minBound"]);
    assert_eq!(check(source, IntBits::SixtyFour).unwrap().warnings, []);
}

#[test]
fn a_session_hides_old_names_and_survives_errors() {
    let mut session = Session::default();
    for entry in ["import Data.List (sort)", "x = 'a'", "y = [x]", "x = True", "map = sort"] {
        session.define(entry).unwrap();
    }
    assert!(session.define("x = not 'a'").is_err());
    assert_eq!(session.type_of("(x, y)").unwrap(), "(Bool, [Char])");
    assert_eq!(session.type_of("map").unwrap(), "Ord a => [a] -> [a]");
    assert_eq!(session.type_of("1 + 2").unwrap(), "Num a => a");
}
