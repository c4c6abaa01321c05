-- | Maps whose values are evaluated as they are stored.
module Data.Map.Strict (Map, module Data.Map.Strict, module Keys) where

import qualified Data.Foldable as List
import Data.Maybe (fromMaybe)
import Prelude hiding (map)
import Zx.Map.Keys as Keys
import Zx.Map.Search
import Zx.Map.Tree
import Zx.Map.Values

singleton :: k -> a -> Map k a
singleton = single Strict

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault absent k = fromMaybe absent . Keys.lookup k

-- One key

insert :: Ord k => k -> a -> Map k a -> Map k a
insert k x = stored Strict x (put k x)

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f = inserting Strict (\_ -> f)

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey = inserting Strict

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f k x m = (Keys.lookup k m, inserting Strict f k x m)

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f = adjustWithKey (\_ -> f)

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f = updating Strict (\k -> Just . f k)

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f = updating Strict (\_ -> f)

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey = updating Strict

updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey = updatingLookup Strict

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter = altering Strict

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF = alteringF Strict

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt = updatingAt Strict

updateMin, updateMax :: (a -> Maybe a) -> Map k a -> Map k a
updateMin f = updateMinWithKey (\_ -> f)
updateMax f = updateMaxWithKey (\_ -> f)

updateMinWithKey, updateMaxWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMinWithKey = updatingEnd Strict (\_ -> 0)
updateMaxWithKey = updatingEnd Strict (subtract 1)

-- From lists

fromList :: Ord k => [(k, a)] -> Map k a
fromList = List.foldl' (\m (k, x) -> insert k x m) Tip

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f = listing Strict (\_ -> f)

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey = listing Strict

fromAscList, fromDescList :: Eq k => [(k, a)] -> Map k a
fromAscList = fromAscListWith const
fromDescList = fromDescListWith const

fromAscListWith, fromDescListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f = fromAscListWithKey (\_ -> f)
fromDescListWith f = fromDescListWithKey (\_ -> f)

fromAscListWithKey, fromDescListWithKey :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWithKey f = fromDistinctAscList . collapse f
fromDescListWithKey f = fromDistinctDescList . collapse f

fromDistinctAscList, fromDistinctDescList :: [(k, a)] -> Map k a
fromDistinctAscList = rising Strict
fromDistinctDescList = rising Strict . reverse

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f (Set m) = mapping Strict (\k _ -> f k) m

-- Two maps

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f = uniting Strict (\_ -> f)

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey = uniting Strict

unionsWith :: (Foldable f, Ord k) => (a -> a -> a) -> f (Map k a) -> Map k a
unionsWith f = List.foldl' (unionWith f) Tip

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f = intersecting Strict (\_ -> f)

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey = intersecting Strict

differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f = differenceWithKey (\_ -> f)

differenceWithKey :: Ord k => (k -> a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWithKey f = merging Strict f id (\_ -> Tip)

mergeWithKey ::
  Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
mergeWithKey = merging Strict

-- Every value

map :: (a -> b) -> Map k a -> Map k b
map f = mapping Strict (\_ -> f)

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey = mapping Strict

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey f = fmap (settled Strict) . traverseTree f

traverseMaybeWithKey :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybeWithKey f = fmap (mapMaybe id) . traverseTree f

mapAccum :: (s -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccum f = mapAccumWithKey (\total _ -> f total)

mapAccumWithKey, mapAccumRWithKey :: (s -> k -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccumWithKey = accumulating Strict True
mapAccumRWithKey = accumulating Strict False

mapKeysWith :: Ord j => (a -> a -> a) -> (k -> j) -> Map k a -> Map j a
mapKeysWith f key m = fromListWith f [(key k, x) | (k, x) <- pairsOf m]

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f = sifting Strict (\_ -> f)

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey = sifting Strict

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f = separating Strict (\_ -> f)

mapEitherWithKey :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEitherWithKey = separating Strict
