-- | The few walks down a tree from which the functions of maps and sets are made.
module Zx.Map.Search where

import Zx.Map.Tree

search :: Ord k => r -> (a -> r) -> k -> Map k a -> r
search absent present !wanted = go
  where
    go Tip = absent
    go (Node _ k x left right) = case compare wanted k of
      LT -> go left
      EQ -> present x
      GT -> go right

-- | Replaces the place of a key: by the first argument if it is empty, and otherwise by what the
-- second makes of the node there. The size may change by one.
edit :: Ord k => Map k a -> (k -> a -> Map k a -> Map k a -> Map k a) -> k -> Map k a -> Map k a
edit absent _ !_ Tip = absent
edit absent present wanted (Node _ k x left right) = case compare wanted k of
  LT -> (balance k x $! edit absent present wanted left) right
  EQ -> present k x left right
  GT -> balance k x left $! edit absent present wanted right

put :: Ord k => k -> a -> Map k a -> Map k a
put k x = edit (Node 1 k x Tip Tip) (\_ _ -> node k x) k

-- | A node, or what is left without it.
keepOrDrop :: k -> Maybe a -> Map k a -> Map k a -> Map k a
keepOrDrop k = maybe (appendBy balance) (node k)

editAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
editAt _ _ Tip = noElement "updateAt"
editAt f i (Node _ k x left right) = case compare i (sizeOf left) of
  LT -> balance k x (editAt f i left) right
  EQ -> keepOrDrop k (f k x) left right
  GT -> balance k x left (editAt f (i - sizeOf left - 1) right)

-- | What lies below a key, at it, and above it.
cut :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
cut _ Tip = (Tip, Nothing, Tip)
cut wanted (Node _ k x left right) = case compare wanted k of
  LT -> case cut wanted left of (below, at, above) -> (below, at, link k x above right)
  EQ -> (left, Just x, right)
  GT -> case cut wanted right of (below, at, above) -> (link k x left below, at, above)

-- | Merges two maps, given what becomes of a key that is in both, and of a part that is in only
-- the first or only the second.
combine ::
  Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
combine both onlyFirst onlySecond = go
  where
    go Tip second = onlySecond second
    go first Tip = onlyFirst first
    go (Node _ k x left right) second = case cut k second of
      (below, at, above) -> linkMaybe k (maybe alone (both k x) at) (go left below) (go right above)
      where alone = least Nothing (\_ -> Just) (onlyFirst (Node 1 k x Tip Tip))
