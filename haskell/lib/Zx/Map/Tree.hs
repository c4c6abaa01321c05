-- | Trees balanced by weight, and what can be done to one without comparing keys or making values.
-- A set is a map whose values are all @()@, so that a program which has both pays for one.
module Zx.Map.Tree where

import Data.Foldable (Foldable (..))
import Zx.Base (stop)
import Zx.Int (intHalf)
import Zx.Monad (Applicative (..))

-- | A node holds the size of its tree. A tree's weight is one more than that, and neither side of
-- a node weighs more than three times the other. Whoever makes a node has evaluated all of it but
-- the value.
data Map k a = Tip | Node Int k a (Map k a) (Map k a)

newtype Set a = Set (Map a ())

sizeOf :: Map k a -> Int
sizeOf Tip = 0
sizeOf (Node n _ _ _ _) = n

node :: k -> a -> Map k a -> Map k a -> Map k a
node k x left right = let !n = sizeOf left + sizeOf right + 1 in Node n k x left right

-- | Whether a tree of the first size, which is the greater, weighs more than three of the second.
isFarOver :: Int -> Int -> Bool
isFarOver heavy light = intHalf (heavy - light - 1) > light

outweighs :: Map k a -> Map k a -> Bool
outweighs heavy light = sizeOf heavy > sizeOf light && isFarOver (sizeOf heavy) (sizeOf light)

-- | A node whose sides are out of balance by no more than one rotation can mend.
balance :: k -> a -> Map k a -> Map k a -> Map k a
balance k x left right
  | onLeft > onRight = if isFarOver onLeft onRight then rotateRight k x left right else plain
  | otherwise = if onRight > onLeft && isFarOver onRight onLeft then rotateLeft k x left right else plain
  where
    onLeft = sizeOf left
    onRight = sizeOf right
    plain = let !n = onLeft + onRight + 1 in Node n k x left right

-- | Each moves weight to the side that it names. If most of it is on the inside, that takes two turns.
rotateRight, rotateLeft :: k -> a -> Map k a -> Map k a -> Map k a
rotateRight _ _ Tip right = right
rotateRight k x (Node _ lk lx outer inner) right = case inner of
  Node n ik ix a b | needsTwo n outer -> node ik ix (node lk lx outer a) (node k x b right)
  _ -> node lk lx outer (node k x inner right)
rotateLeft _ _ left Tip = left
rotateLeft k x left (Node _ rk rx inner outer) = case inner of
  Node n ik ix a b | needsTwo n outer -> node ik ix (node k x left a) (node rk rx b outer)
  _ -> node rk rx (node k x left inner) outer

needsTwo :: Int -> Map k a -> Bool
needsTwo inner outer = intHalf (inner - 1) >= sizeOf outer

-- | Puts a key between two trees of any sizes.
link :: k -> a -> Map k a -> Map k a -> Map k a
link k x left right
  | right `outweighs` left, Node _ rk rx inner outer <- right = balance rk rx (link k x left inner) outer
  | left `outweighs` right, Node _ lk lx outer inner <- left = balance lk lx outer (link k x inner right)
  | otherwise = node k x left right

-- | Joins two trees, of which the first has the lower keys.
append :: Map k a -> Map k a -> Map k a
append = appendBy link

appendBy :: (k -> a -> Map k a -> Map k a -> Map k a) -> Map k a -> Map k a -> Map k a
appendBy join left right = least left (\k x -> join k x left (withoutLeast right)) right

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe k = maybe append (link k)

least, greatest :: r -> (k -> a -> r) -> Map k a -> r
least absent _ Tip = absent
least _ present (Node _ k x left _) = least (present k x) present left
greatest absent _ Tip = absent
greatest _ present (Node _ k x _ right) = greatest (present k x) present right

withoutLeast, withoutGreatest :: Map k a -> Map k a
withoutLeast Tip = Tip
withoutLeast (Node _ _ _ Tip right) = right
withoutLeast (Node _ k x left right) = balance k x (withoutLeast left) right
withoutGreatest Tip = Tip
withoutGreatest (Node _ _ _ left Tip) = left
withoutGreatest (Node _ k x left right) = balance k x left (withoutGreatest right)

-- | The tree of a list whose keys rise.
fromRising :: [(k, a)] -> Map k a
fromRising pairs = fst (go (length pairs) pairs)
  where
    go :: Int -> [(k, a)] -> (Map k a, [(k, a)])
    go n rest | n > 0, (left, (!k, x) : more) <- go (intHalf n) rest =
      case go (n - 1 - intHalf n) more of
        (right, after) -> let !tree = node k x left right in (tree, after)
    go _ rest = (Tip, rest)

foldRight :: (k -> a -> b -> b) -> b -> Map k a -> b
foldRight _ end Tip = end
foldRight f end (Node _ k x left right) = foldRight f (f k x (foldRight f end right)) left

foldLeft :: (b -> k -> a -> b) -> b -> Map k a -> b
foldLeft _ start Tip = start
foldLeft f start (Node _ k x left right) = foldLeft f (f (foldLeft f start left) k x) right

pairsOf :: Map k a -> [(k, a)]
pairsOf = foldRight (\k x rest -> (k, x) : rest) []

-- | Keeps the keys for which a function gives a value.
sift :: (k -> a -> Maybe b) -> Map k a -> Map k b
sift _ Tip = Tip
sift f (Node _ k x left right) = linkMaybe k (f k x) (sift f left) (sift f right)

-- | Makes each value anew. The function hands it on, and so says how far it is evaluated.
renew :: (k -> a -> (b -> Map k b) -> Map k b) -> Map k a -> Map k b
renew _ Tip = Tip
renew f (Node n k x left right) =
  let !newLeft = renew f left; !newRight = renew f right in f k x (\y -> Node n k y newLeft newRight)

traverseTree :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseTree _ Tip = pure Tip
traverseTree f (Node _ k x left right) =
  liftA2 (flip (node k)) (traverseTree f left) (f k x) <*> traverseTree f right

instance Functor (Map k) where
  fmap f = renew (\_ x keep -> keep (f x))

instance Foldable (Map k) where
  foldr f = foldRight (\_ -> f)
  length = sizeOf

instance Traversable (Map k) where
  traverse f = traverseTree (\_ -> f)

instance (Eq k, Eq a) => Eq (Map k a) where
  a == b = sizeOf a == sizeOf b && pairsOf a == pairsOf b

instance (Ord k, Ord a) => Ord (Map k a) where
  compare a b = compare (pairsOf a) (pairsOf b)

noElement :: String -> a
noElement name = stop (name ++ ": no such element")
