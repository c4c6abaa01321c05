-- | Sets, as maps whose values are all @()@.
module Data.Set (Set, module Data.Set) where

import qualified Data.Foldable as Foldable
import qualified Data.List as List
import Data.Maybe (isJust)
import Prelude hiding (drop, filter, foldl, foldr, map, null, splitAt, take)
import qualified Zx.Map.Keys as Map
import Zx.Map.Search
import Zx.Map.Tree
import Zx.Monad (Semigroup (..), stimesIdempotentMonoid)
import Zx.Wrapper

{-# UNSUPPORTED "the same shape of tree as GHC's" splitRoot, showTree, showTreeWith #-}

infixl 9 \\

instance Eq a => Eq (Set a) where a == b = size a == size b && toList a == toList b
instance Ord a => Ord (Set a) where compare a b = compare (toList a) (toList b)
instance Show a => Show (Set a) where showsPrec outer = showsWrapper "fromList" outer . toList
instance (Ord a, Read a) => Read (Set a) where readsPrec = readsWrapper "fromList" fromList
instance Ord a => Semigroup (Set a) where { (<>) = union; stimes = stimesIdempotentMonoid }
instance Ord a => Monoid (Set a) where mempty = empty

instance Foldable Set where
  foldr = foldr
  length = size
  minimum = findMin
  maximum = findMax

empty :: Set a
empty = Set Tip

singleton :: a -> Set a
singleton !x = Set (Node 1 x () Tip Tip)

null :: Set a -> Bool
null (Set m) = Map.null m

size :: Set a -> Int
size (Set m) = sizeOf m

valid :: Ord a => Set a -> Bool
valid (Set m) = Map.valid m

-- One element

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set m) = Map.member x m
notMember x s = not (member x s)

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (put x () m)
delete x (Set m) = Set (Map.delete x m)

alterF :: (Ord a, Functor f) => (Bool -> f Bool) -> a -> Set a -> f (Set a)
alterF f x s = fmap change (f present)
  where
    present = member x s
    change wanted = if wanted == present then s else (if wanted then insert else delete) x s

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x = lookupMax . takeWhileAntitone (< x)
lookupLE x = lookupMax . takeWhileAntitone (<= x)
lookupGT x = lookupMin . dropWhileAntitone (<= x)
lookupGE x = lookupMin . dropWhileAntitone (< x)

-- The ends

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set m) = least Nothing (\x _ -> Just x) m
lookupMax (Set m) = greatest Nothing (\x _ -> Just x) m

findMin, findMax :: Set a -> a
findMin (Set m) = least (noElement "findMin") const m
findMax (Set m) = greatest (noElement "findMax") const m

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set m) = Set (withoutLeast m)
deleteMax (Set m) = Set (withoutGreatest m)

deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin s = (findMin s, deleteMin s)
deleteFindMax s = (findMax s, deleteMax s)

minView, maxView :: Set a -> Maybe (a, Set a)
minView s = fmap (, deleteMin s) (lookupMin s)
maxView s = fmap (, deleteMax s) (lookupMax s)

-- Two sets

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union (Set a) (Set b) = Set (Map.union a b)
difference (Set a) (Set b) = Set (Map.difference a b)
(\\) = difference
intersection (Set a) (Set b) = Set (Map.intersection a b)

unions :: (Foldable f, Ord a) => f (Set a) -> Set a
unions = Foldable.foldl' union empty

disjoint, isSubsetOf, isProperSubsetOf :: Ord a => Set a -> Set a -> Bool
disjoint a b = null (intersection a b)
isSubsetOf a b = size a <= size b && all (`member` b) a
isProperSubsetOf a b = size a < size b && isSubsetOf a b

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct a b = fromDistinctAscList [(x, y) | x <- toList a, y <- toList b]

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion a b = fromDistinctAscList (List.map Left (toList a) ++ List.map Right (toList b))

powerSet :: Set a -> Set (Set a)
powerSet s = fromDistinctAscList (List.map fromDistinctAscList ([] : foldr extend [] s))
  where extend x later = List.map (x :) ([] : later) ++ later

-- Folds and lists

fold, foldr, foldr' :: (a -> b -> b) -> b -> Set a -> b
fold = foldr
foldr f end (Set m) = foldRight (\x _ -> f x) end m
foldr' f end = List.foldl' (flip f) end . toDescList

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl f start (Set m) = foldLeft (\total x _ -> f total x) start m
foldl' = Foldable.foldl'

toList, toAscList, toDescList, elems :: Set a -> [a]
toList = foldr (:) []
toAscList = toList
toDescList = foldl (flip (:)) []
elems = toList

fromList :: Ord a => [a] -> Set a
fromList = List.foldl' (flip insert) empty

fromAscList, fromDescList :: Eq a => [a] -> Set a
fromAscList = fromDistinctAscList . List.map head . List.group
fromDescList = fromDistinctDescList . List.map head . List.group

fromDistinctAscList, fromDistinctDescList :: [a] -> Set a
fromDistinctAscList = Set . fromRising . List.map (, ())
fromDistinctDescList = fromDistinctAscList . reverse

map :: Ord b => (a -> b) -> Set a -> Set b
map f = fromList . List.map f . toList

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f (Set m) = Set (Map.mapKeysMonotonic f m)

-- Parts

filter, takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
filter keep (Set m) = Set (Map.filterWithKey (\x _ -> keep x) m)
takeWhileAntitone holds (Set m) = Set (Map.takeWhileAntitone holds m)
dropWhileAntitone holds (Set m) = Set (Map.dropWhileAntitone holds m)

partition, spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
partition holds s = (filter holds s, filter (not . holds) s)
spanAntitone holds s = (takeWhileAntitone holds s, dropWhileAntitone holds s)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x s = case splitMember x s of (below, _, above) -> (below, above)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set m) = case cut x m of (below, at, above) -> (Set below, isJust at, Set above)

-- By position

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set m) = Map.lookupIndex x m

findIndex :: Ord a => a -> Set a -> Int
findIndex x (Set m) = Map.findIndex x m

elemAt :: Int -> Set a -> a
elemAt i (Set m) = fst (Map.elemAt i m)

deleteAt, take, drop :: Int -> Set a -> Set a
deleteAt i (Set m) = Set (Map.deleteAt i m)
take n (Set m) = Set (Map.take n m)
drop n (Set m) = Set (Map.drop n m)

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt n s = (take n s, drop n s)
