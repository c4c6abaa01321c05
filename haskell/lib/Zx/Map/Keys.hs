-- | The functions of a map that make no new values, and so are the same in the lazy and the strict
-- interface.
module Zx.Map.Keys where

import qualified Data.Foldable as Foldable
import Data.Maybe (fromMaybe, isJust)
import Prelude hiding (drop, filter, foldl, foldr, lookup, null, splitAt, take)
import qualified Prelude
import Zx.List (foldlStrictList)
import Zx.Map.Search
import Zx.Map.Tree
import Zx.Monad (Semigroup (..), stimesIdempotentMonoid)
import Zx.Wrapper

{-# UNSUPPORTED "the same shape of tree as GHC's" splitRoot #-}

infixl 9 !, !?, \\

instance (Show k, Show a) => Show (Map k a) where
  showsPrec outer = showsWrapper "fromList" outer . toList

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec = readsWrapper "fromList" (foldlStrictList (\m (k, x) -> put k x m) Tip)

instance Ord k => Semigroup (Map k a) where { (<>) = union; stimes = stimesIdempotentMonoid }
instance Ord k => Monoid (Map k a) where mempty = Tip

empty :: Map k a
empty = Tip

null :: Map k a -> Bool
null Tip = True
null _ = False

size :: Map k a -> Int
size = sizeOf

valid :: Ord k => Map k a -> Bool
valid m = and (zipWith (<) (keys m) (Prelude.drop 1 (keys m))) && isBalanced m
  where
    isBalanced Tip = True
    isBalanced (Node _ _ _ left right) =
      not (left `outweighs` right || right `outweighs` left) && isBalanced left && isBalanced right

-- Searching

lookup :: Ord k => k -> Map k a -> Maybe a
lookup = search Nothing Just

member, notMember :: Ord k => k -> Map k a -> Bool
member k m = isJust (lookup k m)
notMember k m = not (member k m)

(!) :: Ord k => Map k a -> k -> a
m ! k = fromMaybe (noElement "Map.!") (lookup k m)

(!?) :: Ord k => Map k a -> k -> Maybe a
m !? k = lookup k m

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT k = lookupMax . takeWhileAntitone (< k)
lookupLE k = lookupMax . takeWhileAntitone (<= k)
lookupGT k = lookupMin . dropWhileAntitone (<= k)
lookupGE k = lookupMin . dropWhileAntitone (< k)

delete :: Ord k => k -> Map k a -> Map k a
delete = edit Tip (\_ _ -> appendBy balance)

compose :: Ord b => Map b c -> Map a b -> Map a c
compose outer inner = if null outer then Tip else sift (\_ x -> lookup x outer) inner

-- The ends

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin = least Nothing (curry Just)
lookupMax = greatest Nothing (curry Just)

findMin, findMax :: Map k a -> (k, a)
findMin = least (noElement "findMin") (,)
findMax = greatest (noElement "findMax") (,)

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin = withoutLeast
deleteMax = withoutGreatest

deleteFindMin, deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMin m = (findMin m, deleteMin m)
deleteFindMax m = (findMax m, deleteMax m)

minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey m = least Nothing (\k x -> Just ((k, x), deleteMin m)) m
maxViewWithKey m = greatest Nothing (\k x -> Just ((k, x), deleteMax m)) m

minView, maxView :: Map k a -> Maybe (a, Map k a)
minView m = least Nothing (\_ x -> Just (x, deleteMin m)) m
maxView m = greatest Nothing (\_ x -> Just (x, deleteMax m)) m

-- Two maps

union :: Ord k => Map k a -> Map k a -> Map k a
union = combine (\_ x _ -> Just x) id id

unions :: (Foldable f, Ord k) => f (Map k a) -> Map k a
unions = Foldable.foldl' union Tip

difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
difference = combine (\_ _ _ -> Nothing) id (\_ -> Tip)
(\\) = difference
intersection = combine (\_ x _ -> Just x) (\_ -> Tip) (\_ -> Tip)

disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint a b = null (intersection a b)

restrictKeys, withoutKeys :: Ord k => Map k a -> Set k -> Map k a
restrictKeys m (Set kept) = intersection m kept
withoutKeys m (Set dropped) = difference m dropped

isSubmapOf, isProperSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf = isSubmapOfBy (==)
isProperSubmapOf = isProperSubmapOfBy (==)

isSubmapOfBy, isProperSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy same a b = size a <= size b && foldRight (\k x rest -> search False (same x) k b && rest) True a
isProperSubmapOfBy same a b = size a < size b && isSubmapOfBy same a b

-- Folds and lists

foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr = Foldable.foldr
foldr' f = foldrWithKey' (\_ -> f)

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl f = foldLeft (\total _ -> f total)
foldl' = Foldable.foldl'

foldrWithKey, foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey = foldRight
foldrWithKey' f end = Foldable.foldl' (\total (k, x) -> f k x total) end . toDescList

foldlWithKey, foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey = foldLeft
foldlWithKey' f start = Foldable.foldl' (\total (k, x) -> f total k x) start . toList

foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey f = foldRight (\k x rest -> f k x <> rest) mempty

elems :: Map k a -> [a]
elems = Foldable.toList

keys :: Map k a -> [k]
keys = foldRight (\k _ rest -> k : rest) []

keysSet :: Map k a -> Set k
keysSet = Set . renew (\_ _ keep -> keep ())

toList, toAscList, toDescList, assocs :: Map k a -> [(k, a)]
toList = pairsOf
toAscList = pairsOf
toDescList = foldLeft (\rest k x -> (k, x) : rest) []
assocs = pairsOf

mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapKeys f = foldlWithKey' (\m k x -> put (f k) x m) Tip

mapKeysMonotonic :: (k -> j) -> Map k a -> Map j a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Node _ k x left right) =
  (node $! f k) x (mapKeysMonotonic f left) (mapKeysMonotonic f right)

-- Parts

filter :: (a -> Bool) -> Map k a -> Map k a
filter keep = filterWithKey (\_ -> keep)

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey keep = sift (\k x -> if keep k x then Just x else Nothing)

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition holds = partitionWithKey (\_ -> holds)

partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey holds m = (filterWithKey holds m, filterWithKey (\k -> not . holds k) m)

takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone _ Tip = Tip
takeWhileAntitone holds (Node _ k x left right)
  | holds k = link k x left (takeWhileAntitone holds right)
  | otherwise = takeWhileAntitone holds left
dropWhileAntitone _ Tip = Tip
dropWhileAntitone holds (Node _ k x left right)
  | holds k = dropWhileAntitone holds right
  | otherwise = link k x (dropWhileAntitone holds left) right

spanAntitone :: (k -> Bool) -> Map k a -> (Map k a, Map k a)
spanAntitone holds m = (takeWhileAntitone holds m, dropWhileAntitone holds m)

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split k m = case cut k m of (below, _, above) -> (below, above)

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup = cut

-- By position

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex _ Tip = Nothing
lookupIndex wanted (Node _ k _ left right) = case compare wanted k of
  LT -> lookupIndex wanted left
  EQ -> Just (size left)
  GT -> fmap (+ (size left + 1)) (lookupIndex wanted right)

findIndex :: Ord k => k -> Map k a -> Int
findIndex k = fromMaybe (noElement "findIndex") . lookupIndex k

elemAt :: Int -> Map k a -> (k, a)
elemAt _ Tip = noElement "elemAt"
elemAt i (Node _ k x left right) = case compare i (size left) of
  LT -> elemAt i left
  EQ -> (k, x)
  GT -> elemAt (i - size left - 1) right

deleteAt :: Int -> Map k a -> Map k a
deleteAt = editAt (\_ _ -> Nothing)

take, drop :: Int -> Map k a -> Map k a
take _ Tip = Tip
take n (Node _ k x left right)
  | n <= size left = take n left
  | otherwise = link k x left (take (n - size left - 1) right)
drop _ Tip = Tip
drop n (Node _ k x left right)
  | n <= size left = link k x (drop n left) right
  | otherwise = drop (n - size left - 1) right

splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt n m = (take n m, drop n m)
