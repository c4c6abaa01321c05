{-# LANGUAGE NoImplicitPrelude #-}
-- | Types that can index an array.
module Zx.Ix (Ix (..), indexBy, within) where

import Zx.Base
import Zx.Enum
import Zx.Int
import Zx.Tuple ()

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  rangeSize bounds@(_, high) = if inRange bounds high then index bounds high + 1 else 0

within :: Ord a => (a, a) -> a -> Bool
within (low, high) i = low <= i && i <= high

-- | An index, given the distance from a value down to a lower one.
indexBy :: Ord a => (a -> a -> Int) -> (a, a) -> a -> Int
indexBy distance (low, high) i =
  if low <= i && i <= high then distance i low else stop "index out of range"

instance Ix Int where
  range (low, high) = [low .. high]
  index = indexBy (-)
  inRange = within

instance Ix Integer where
  range (low, high) = [low .. high]
  index = indexBy (\i low -> fromInteger (i - low))
  inRange = within

instance Ix Char where
  range (low, high) = [low .. high]
  index = indexBy (\i low -> ord i - ord low)
  inRange = within

deriving instance Ix Bool
deriving instance Ix Ordering

instance Ix () where
  range ((), ()) = [()]
  index ((), ()) () = 0
  inRange ((), ()) () = True

instance (Ix a, Ix b) => Ix (a, b) where
  range ((a, b), (y, z)) = [(i, j) | i <- range (a, y), j <- range (b, z)]
  index ((a, b), (y, z)) (i, j) = index (a, y) i * rangeSize (b, z) + index (b, z) j
  inRange ((a, b), (y, z)) (i, j) = inRange (a, y) i && inRange (b, z) j

-- A longer tuple is indexed as a pair of its first field and the rest.

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range bounds = [(a, b, c) | (a, (b, c)) <- range (both split3 bounds)]
  index bounds = index (both split3 bounds) . split3
  inRange bounds = inRange (both split3 bounds) . split3

split3 :: (a, b, c) -> (a, (b, c))
split3 (a, b, c) = (a, (b, c))

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range bounds = [(a, b, c, d) | (a, (b, c, d)) <- range (both split4 bounds)]
  index bounds = index (both split4 bounds) . split4
  inRange bounds = inRange (both split4 bounds) . split4

split4 :: (a, b, c, d) -> (a, (b, c, d))
split4 (a, b, c, d) = (a, (b, c, d))

instance (Ix a, Ix b, Ix c, Ix d, Ix e) => Ix (a, b, c, d, e) where
  range bounds = [(a, b, c, d, e) | (a, (b, c, d, e)) <- range (both split5 bounds)]
  index bounds = index (both split5 bounds) . split5
  inRange bounds = inRange (both split5 bounds) . split5

split5 :: (a, b, c, d, e) -> (a, (b, c, d, e))
split5 (a, b, c, d, e) = (a, (b, c, d, e))

instance (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f) => Ix (a, b, c, d, e, f) where
  range bounds = [(a, b, c, d, e, f) | (a, (b, c, d, e, f)) <- range (both split6 bounds)]
  index bounds = index (both split6 bounds) . split6
  inRange bounds = inRange (both split6 bounds) . split6

split6 :: (a, b, c, d, e, f) -> (a, (b, c, d, e, f))
split6 (a, b, c, d, e, f) = (a, (b, c, d, e, f))

instance (Ix a, Ix b, Ix c, Ix d, Ix e, Ix f, Ix g) => Ix (a, b, c, d, e, f, g) where
  range bounds = [(a, b, c, d, e, f, g) | (a, (b, c, d, e, f, g)) <- range (both split7 bounds)]
  index bounds = index (both split7 bounds) . split7
  inRange bounds = inRange (both split7 bounds) . split7

split7 :: (a, b, c, d, e, f, g) -> (a, (b, c, d, e, f, g))
split7 (a, b, c, d, e, f, g) = (a, (b, c, d, e, f, g))

both :: (a -> b) -> (a, a) -> (b, b)
both f (low, high) = (f low, f high)
