-- | Arrays, as balanced trees, since the machine has only cells. An element costs about two
-- cells, and finding or replacing one takes logarithmic time.
module Data.Array
  ( module Data.Ix, Array, array, listArray, accumArray, (!), bounds, indices, elems, assocs
  , (//), accum, ixmap
  ) where

import Data.Foldable (Foldable (..))
import Data.Ix
import Zx.Base (stop)
import Zx.Int (intHalf)
import Zx.Read (readChoice, readField, readStart, readToken)
import Zx.Show (showsPrefix)

infixl 9 !, //

-- | The bounds, the number of elements, and the elements.
data Array i e = Array (i, i) !Int !(Tree e)

-- | The left of a fork has half of the elements, rounded down.
data Tree e = Empty | One e | Two e e | Fork !(Tree e) !(Tree e) deriving Functor

missing :: e
missing = stop "undefined array element"

-- | A tree of this many elements from a list, and the rest of the list.
grow :: Int -> [e] -> (Tree e, [e])
grow 0 xs = (Empty, xs)
grow 1 xs = next xs $ \x rest -> (One x, rest)
grow 2 xs = next xs $ \x more -> next more $ \y rest -> (Two x y, rest)
grow n xs = case grow half xs of
    (left, more) -> case grow (n - half) more of
      (right, rest) -> let !tree = Fork left right in (tree, rest)
  where half = intHalf n

next :: [e] -> (e -> [e] -> r) -> r
next [] use = use missing []
next (x : xs) use = use x xs

-- | A tree of this many copies. Equal halves are shared until they are changed.
copies :: Int -> e -> Tree e
copies 0 _ = Empty
copies 1 x = One x
copies 2 x = Two x x
copies n x = Fork left (if half + half == n then left else copies (n - half) x)
  where
    half = intHalf n
    left = copies half x

element :: Int -> Int -> Tree e -> e
element !n !i tree = case tree of
  Fork left right
    | i < half -> element half i left
    | otherwise -> element (n - half) (i - half) right
    where half = intHalf n
  Two x y -> if i == 0 then x else y
  One x -> x
  Empty -> missing

-- | Replaces an element by the one that a function makes of it. The function says how far the new
-- one is evaluated.
change :: (e -> (e -> Tree e) -> Tree e) -> Int -> Int -> Tree e -> Tree e
change renew !n !i tree = case tree of
  Fork left right
    | i < half -> Fork (change renew half i left) right
    | otherwise -> Fork left (change renew (n - half) (i - half) right)
    where half = intHalf n
  Two x y -> if i == 0 then renew x (`Two` y) else renew y (Two x)
  One x -> renew x One
  Empty -> Empty

changeAll :: Ix i => (a -> e -> (e -> Tree e) -> Tree e) -> Array i e -> [(i, a)] -> Array i e
changeAll renew (Array limits n tree) = Array limits n . foldl' step tree
  where step done (i, x) = change (renew x) n (offset limits n i) done

-- | An instance of 'Ix' that is written by hand may not check its index, so this does.
offset :: Ix i => (i, i) -> Int -> i -> Int
offset limits n i = if at >= 0 && at < n then at else stop "index out of range"
  where at = index limits i

filled :: Ix i => (i, i) -> e -> Array i e
filled limits x = Array limits n (copies n x)
  where n = rangeSize limits

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits = (filled limits missing //)

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits xs = Array limits n (fst (grow n xs))
  where n = rangeSize limits

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f start limits = accum f (filled limits start)

(!) :: Ix i => Array i e -> i -> e
Array limits n tree ! i = element n (offset limits n i) tree

bounds :: Array i e -> (i, i)
bounds (Array limits _ _) = limits

indices :: Ix i => Array i e -> [i]
indices = range . bounds

elems :: Array i e -> [e]
elems = toList

assocs :: Ix i => Array i e -> [(i, e)]
assocs a = zip (indices a) (elems a)

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
(//) = changeAll (\new _ put -> put new)

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f = changeAll (\x old put -> put $! f old x)

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap limits source a = listArray limits [a ! source i | i <- range limits]

instance Functor (Array i) where
  fmap f (Array limits n tree) = Array limits n (fmap f tree)

instance Foldable (Array i) where
  foldr f end (Array _ _ whole) = go whole end
    where
      go Empty rest = rest
      go (One x) rest = f x rest
      go (Two x y) rest = f x (f y rest)
      go (Fork left right) rest = go left (go right rest)
  length (Array _ n _) = n

instance Ix i => Traversable (Array i) where
  traverse f a = fmap (listArray (bounds a)) (traverse f (elems a))

instance (Ix i, Eq e) => Eq (Array i e) where
  a == b = if null a then null b else bounds a == bounds b && elems a == elems b

instance (Ix i, Ord e) => Ord (Array i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec outer a = showsPrefix "array" [(`showsPrec` bounds a), (`showsPrec` assocs a)] (outer + 1)

instance (Ix i, Read i, Read e) => Read (Array i e) where
  readsPrec = readChoice [(10, readField 11 (readField 11 (readToken "array" (readStart array))))]
