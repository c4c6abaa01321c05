{-# LANGUAGE NoImplicitPrelude #-}
-- | Enumerations and bounds.
module Zx.Enum where

import Zx.Base
import Zx.Int
import Zx.Integer

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum (enumFrom (fromEnum x))
  enumFromThen x y = map toEnum (enumFromThen (fromEnum x) (fromEnum y))
  enumFromTo x z = map toEnum (enumFromTo (fromEnum x) (fromEnum z))
  enumFromThenTo x y z = map toEnum (enumFromThenTo (fromEnum x) (fromEnum y) (fromEnum z))

-- | An endless count. Each number is worked out before it is listed, so that no sums pile up.
countBy :: Num a => a -> a -> [a]
countBy step !n = n : countBy step (n + step)

-- | Neither this nor 'stepTo' works out a number beyond the last, which might overflow.
countTo :: (Ord a, Num a) => a -> a -> [a]
countTo from to = if from > to then [] else go from
  where go !n = n : if n < to then go (n + 1) else []

stepTo :: (Ord a, Num a) => a -> a -> a -> [a]
stepTo first second to
  | beyond first to = []
  | beyond second to = [first]
  | otherwise = go first
  where
    beyond a b = if second < first then a < b else a > b
    step = second - first
    lastStart = to - step
    go !n = n : if beyond n lastStart then [] else go (n + step)

badArgument :: String -> a
badArgument name = stop (name ++ ": bad argument")

instance Bounded Int where
  minBound = intMinimum
  maxBound = intMaximum

instance Enum Int where
  succ n = if intIsLast n then badArgument "succ" else n + 1
  pred n = if intIsLast (-1 - n) then badArgument "pred" else n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom !n = n : if intIsLast n then [] else enumFrom (n + 1)
  enumFromThen first second
    | intIsLast intMaximum = stepTo first second (if second < first then intMinimum else intMaximum)
    | otherwise = second `seq` countBy (second - first) first
  enumFromTo = countTo
  enumFromThenTo = stepTo

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum = intToInteger
  fromEnum = fromInteger
  enumFrom = countBy 1
  enumFromThen first !second = countBy (second - first) first
  enumFromTo = countTo
  enumFromThenTo = stepTo

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10FFFF'

instance Enum Char where
  succ c
    | c < '\x7FFF' = coerce (shortAdd (coerce c) 1)
    | c == maxBound = badArgument "succ"
    | lowBits c == 0x7FFF = wideChar (highBits c + 1) 0
    | otherwise = wideChar (highBits c) (lowBits c + 1)
  pred c
    | c == '\0' = badArgument "pred"
    | c == '\x8000' = '\x7FFF'
    | isSmall c = coerce (shortSubtract (coerce c) 1)
    | lowBits c == 0 = wideChar (highBits c - 1) 0x7FFF
    | otherwise = wideChar (highBits c) (lowBits c - 1)
  toEnum = chr
  fromEnum = ord
  enumFrom c = enumFromTo c maxBound
  enumFromThen = boundedFromThen
  enumFromTo from to = if from > to then [] else go from
    where go !c = c : if c == to then [] else go (succ c)
  enumFromThenTo x y z = map fromCodePoint (stepTo (codePoint x) (codePoint y) (codePoint z))

boundedFromThen :: (Ord a, Enum a, Bounded a) => a -> a -> [a]
boundedFromThen first second =
  enumFromThenTo first second (if second < first then minBound else maxBound)

deriving instance Bounded Bool
deriving instance Enum Bool
deriving instance Bounded Ordering
deriving instance Enum Ordering
