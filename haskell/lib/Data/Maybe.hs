module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe, listToMaybe, maybeToList
  , catMaybes, mapMaybe
  ) where

import Zx.Base (stop)

isJust, isNothing :: Maybe a -> Bool
isJust = maybe False (\_ -> True)
isNothing = maybe True (\_ -> False)

fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing = stop "fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe absent = maybe absent id

listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

maybeToList :: Maybe a -> [a]
maybeToList = maybe [] (: [])

catMaybes :: [Maybe a] -> [a]
catMaybes items = [x | Just x <- items]

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ [] = []
mapMaybe f (x : xs) = case f x of { Nothing -> mapMaybe f xs; Just y -> y : mapMaybe f xs }
