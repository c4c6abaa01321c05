-- | The functions of a map that make new values. Each takes the way in which a value is stored,
-- which is all that tells the lazy interface from the strict one.
module Zx.Map.Values where

import Data.Foldable (foldl')
import Data.List (groupBy)
import Data.Traversable (mapAccumL, mapAccumR)
import Zx.Map.Search
import Zx.Map.Tree

data Storage = Lazy | Strict

-- | Gives the last argument, once a value is as far evaluated as it is stored.
stored :: Storage -> a -> r -> r
stored Lazy _ result = result
stored Strict x result = x `seq` result

storedMaybe :: Storage -> Maybe a -> Maybe a
storedMaybe Lazy found = found
storedMaybe Strict found = found >>= (Just $!)

single :: Storage -> k -> a -> Map k a
single how !k x = stored how x (Node 1 k x Tip Tip)

inserting :: Ord k => Storage -> (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
inserting how f k new = edit (single how k new) replace k
  where replace _ old left right = let x = f k new old in stored how x (node k x left right)

altering :: Ord k => Storage -> (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
altering how f k = edit (maybe Tip (single how k) (f Nothing)) replace k
  where replace found old = keepOrDrop found (storedMaybe how (f (Just old)))

updating :: Ord k => Storage -> (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updating how f = edit Tip (\k old -> keepOrDrop k (storedMaybe how (f k old)))

-- | Gives the new value if there is one, and otherwise the one that was deleted.
updatingLookup :: Ord k => Storage -> (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updatingLookup how f k m = (search (search Nothing Just k m) Just k result, result)
  where result = updating how f k m

alteringF :: (Ord k, Functor f) => Storage -> (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alteringF how f k m = fmap (\new -> altering how (\_ -> new) k m) (f (search Nothing Just k m))

updatingAt :: Storage -> (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updatingAt how f = editAt (\k -> storedMaybe how . f k)

updatingEnd :: Storage -> (Int -> Int) -> (k -> a -> Maybe a) -> Map k a -> Map k a
updatingEnd _ _ _ Tip = Tip
updatingEnd how position f m = updatingAt how f (position (sizeOf m)) m

listing :: Ord k => Storage -> (k -> a -> a -> a) -> [(k, a)] -> Map k a
listing how f = foldl' (\m (k, x) -> inserting how f k x m) Tip

rising :: Storage -> [(k, a)] -> Map k a
rising how = fromRising . map (\pair@(_, x) -> stored how x pair)

-- | Makes one pair of each run of equal keys.
collapse :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> [(k, a)]
collapse f = map (foldl1 (\(_, old) (k, new) -> (k, f k new old))) . groupBy (\a b -> fst a == fst b)

uniting :: Ord k => Storage -> (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
uniting how f = merging how (\k x y -> Just (f k x y)) id id

intersecting :: Ord k => Storage -> (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersecting how f = merging how (\k x y -> Just (f k x y)) (\_ -> Tip) (\_ -> Tip)

merging ::
  Ord k => Storage -> (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
merging how f = combine (\k x y -> storedMaybe how (f k x y))

mapping :: Storage -> (k -> a -> b) -> Map k a -> Map k b
mapping how f = renew (\k x keep -> let y = f k x in stored how y (keep y))

-- | A map whose values are all as far evaluated as they are stored.
settled :: Storage -> Map k a -> Map k a
settled Lazy m = m
settled Strict m = foldl' (\_ x -> x `seq` ()) () m `seq` m

accumulating :: Storage -> Bool -> (s -> k -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
accumulating how fromLeft f start m = (end, settled how result)
  where
    (end, result) = (if fromLeft then mapAccumL else mapAccumR) step start (mapping Lazy (,) m)
    step total (k, x) = f total k x

sifting :: Storage -> (k -> a -> Maybe b) -> Map k a -> Map k b
sifting how f = sift (\k -> storedMaybe how . f k)

separating :: Storage -> (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
separating how f m = (sifting how (\_ -> either Just none) both, sifting how (\_ -> either none Just) both)
  where
    both = mapping Lazy f m
    none _ = Nothing
