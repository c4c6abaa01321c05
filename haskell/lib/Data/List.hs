module Data.List
  ( module Data.List, module Zx.Zip
  , (++), head, last, tail, init, null, length, map, reverse, foldl, foldl', foldl1, foldr, foldr1
  , concat, concatMap, and, or, any, all, sum, product, maximum, minimum, maximumBy, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, iterate, repeat, replicate, cycle
  , take, drop, splitAt, takeWhile, dropWhile, span, break, elem, notElem, lookup, find, filter
  , (!!), zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords
  , sort, sortBy, sortOn
  ) where

import Data.Foldable
import Data.Traversable
import Zx.Base (stop)
import Zx.List (foldlFromFirst)
import Zx.Sort
import Zx.Zip

infix 5 \\

-- Building

singleton :: a -> [a]
singleton x = [x]

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = case step seed of { Nothing -> []; Just (x, next) -> x : unfoldr step next }

iterate' :: (a -> a) -> a -> [a]
iterate' f x = let !next = f x in x : iterate' f next

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' = foldlFromFirst "foldl1'"

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f !total xs = total : case xs of { [] -> []; x : rest -> scanl' f (f total x) rest }

-- Rearranging

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse gap (x : xs) = x : case xs of { [] -> []; _ -> gap : intersperse gap xs }

intercalate :: [a] -> [[a]] -> [a]
intercalate _ [] = []
intercalate gap (xs : rest) = xs ++ case rest of { [] -> []; _ -> gap ++ intercalate gap rest }

transpose :: [[a]] -> [[a]]
transpose rows = case filter (not . null) rows of
  [] -> []
  full -> let (column, others) = unzip [(x, xs) | x : xs <- full] in column : transpose others

-- | Each item doubles the list of the subsequences that come before it.
subsequences :: [a] -> [[a]]
subsequences xs = [] : longer xs
  where
    longer [] = []
    longer (x : rest) = [x] : concatMap (\ys -> [ys, x : ys]) (longer rest)

-- | For each item in turn, those in which it is the last that has left its place.
permutations :: [a] -> [[a]]
permutations xs = xs : go [] xs
  where
    go _ [] = []
    go seen (x : rest) = concatMap inside (permutations seen) ++ go (x : seen) rest
      where
        inside [] = []
        inside whole@(y : ys) = (x : whole ++ rest) : map (y :) (inside ys)

-- Parts

inits, tails :: [a] -> [[a]]
inits xs = [] : go [] xs
  where
    go _ [] = []
    go seen (x : rest) = let more = x : seen in reverse more : go more rest
tails xs = xs : case xs of { [] -> []; _ : rest -> tails rest }

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd skip (x : xs) = if skip x && null rest then [] else x : rest
  where rest = dropWhileEnd skip xs

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

group :: Eq a => [a] -> [[a]]
group = groupBy (==)

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = let (run, rest) = span (same x) xs in (x : run) : groupBy same rest

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition holds (x : xs) = if holds x then (x : yes, no) else (yes, x : no)
  where (yes, no) = partition holds xs

-- Searching

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
isSuffixOf end whole = lead end whole
  where
    -- One pointer runs ahead by the length of the suffix, and the other follows it to the end.
    lead [] ahead = follow ahead whole
    lead (_ : more) ahead = not (null ahead) && lead more (tail ahead)
    follow [] behind = end == behind
    follow (_ : ahead) behind = follow ahead $! tail behind
isInfixOf part whole = any (isPrefixOf part) (tails whole)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf whole@(x : xs) (y : ys) = (isSubsequenceOf $! if x == y then xs else whole) ys

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices wanted = go 0
  where
    go _ [] = []
    go !i (x : xs) = if wanted x then i : go (i + 1) xs else go (i + 1) xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted xs = case findIndices wanted xs of { [] -> Nothing; i : _ -> Just i }

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x = findIndex (x ==)

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x = findIndices (x ==)

-- Lists as sets

nub :: Eq a => [a] -> [a]
nub = nubBy (==)

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same = go []
  where
    go _ [] = []
    go kept (x : xs) = if any (`same` x) kept then go kept xs else x : go (x : kept) xs

delete :: Eq a => a -> [a] -> [a]
delete = deleteBy (==)

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same unwanted (x : xs) = if same unwanted x then xs else x : deleteBy same unwanted xs

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
(\\) = deleteFirstsBy (==)
union = unionBy (==)
intersect = intersectBy (==)

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy _ xs [] = xs
deleteFirstsBy same xs (y : ys) = deleteFirstsBy same (deleteBy same y xs) ys
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs
intersectBy same xs ys = if null xs || null ys then [] else filter (\x -> any (same x) ys) xs

insert :: Ord a => a -> [a] -> [a]
insert = insertBy compare

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order new (x : xs) | GT <- order new x = x : insertBy order new xs
insertBy _ new xs = new : xs

-- Counting in any type

genericLength :: Num i => [a] -> i
genericLength [] = 0
genericLength (_ : xs) = 1 + genericLength xs

genericTake, genericDrop :: Integral i => i -> [a] -> [a]
genericTake n xs | n > 0, x : rest <- xs = x : genericTake (n - 1) rest
genericTake _ _ = []
genericDrop n xs | n > 0, _ : rest <- xs = genericDrop (n - 1) rest
genericDrop _ xs = xs

genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericSplitAt n xs
  | n > 0, x : rest <- xs = let (front, back) = genericSplitAt (n - 1) rest in (x : front, back)
  | otherwise = ([], xs)

genericIndex :: Integral i => [a] -> i -> a
genericIndex xs n
  | n >= 0, x : _ <- genericDrop n xs = x
  | otherwise = stop "genericIndex: index out of range"

genericReplicate :: Integral i => i -> a -> [a]
genericReplicate n x = genericTake n (repeat x)
