{-# LANGUAGE NoImplicitPrelude #-}
-- | Numbers of a fixed width, which wrap. Those of up to 16 bits are machine numbers, and the
-- others are integers. A type's parameter says how wide it is, and costs nothing at run time.
module Zx.Sized where

import Zx.Base
import Zx.Enum
import Zx.Int
import Zx.Integer
import Zx.Ix
import Zx.Number
import Zx.Read
import Zx.Show

-- | A byte is kept with its sign or its zeros spread over the upper half of the number.
newtype Narrow w = Narrow Short deriving Eq

class NarrowWidth w where
  -- | The number with these low bits.
  narrow :: Short -> Narrow w
  narrowBits :: Narrow w -> Int
  narrowHighest :: Narrow w
  -- | Whether the top one of all 16 bits is worth 32768, which the machine takes for a sign.
  usesTopBit :: Narrow w -> Bool
  usesTopBit _ = False

newtype Wide w = Wide Integer deriving (Eq, Ord)

class WideWidth w where
  wideBits :: Wide w -> Int
  wideLowest, wideHighest :: Wide w

data Signed8
data Signed16
data Signed32
data Signed64
data Unsigned8
data Unsigned16
data Unsigned32
data Unsigned64

instance NarrowWidth Signed8 where
  narrow n = Narrow (shortAnd (n + 0x80) 0xFF - 0x80)
  narrowBits _ = 8
  narrowHighest = Narrow 0x7F

instance NarrowWidth Signed16 where
  narrow = Narrow
  narrowBits _ = 16
  narrowHighest = Narrow 0x7FFF

instance NarrowWidth Unsigned8 where
  narrow n = Narrow (shortAnd n 0xFF)
  narrowBits _ = 8
  narrowHighest = Narrow 0xFF

instance NarrowWidth Unsigned16 where
  narrow = Narrow
  narrowBits _ = 16
  narrowHighest = Narrow 0xFFFF
  usesTopBit _ = True

instance WideWidth Signed32 where
  wideBits _ = 32
  wideLowest = Wide (negate twoTo31)
  wideHighest = Wide (twoTo31 - 1)

instance WideWidth Signed64 where
  wideBits _ = 64
  wideLowest = Wide (negate twoTo63)
  wideHighest = Wide (twoTo63 - 1)

instance WideWidth Unsigned32 where
  wideBits _ = 32
  wideLowest = Wide 0
  wideHighest = Wide (twoTo32 - 1)

instance WideWidth Unsigned64 where
  wideBits _ = 64
  wideLowest = Wide 0
  wideHighest = Wide (twoTo64 - 1)

-- What the two kinds have in common

sizedSucc, sizedPred :: (Eq a, Num a, Bounded a) => a -> a
sizedSucc n = if n == maxBound then badArgument "succ" else n + 1
sizedPred n = if n == minBound then badArgument "pred" else n - 1

-- | Converts a number that must fit.
exactly :: Integral a => a -> Integer -> a
exactly failure n = if toInteger result == n then result else failure
  where result = fromInteger n

sizedStepTo :: Integral a => a -> a -> a -> [a]
sizedStepTo x y z = map fromInteger (stepTo (toInteger x) (toInteger y) (toInteger z))

sizedIndex :: Integral a => (a, a) -> a -> Int
sizedIndex = indexBy (\i low -> fromInteger (toInteger i - toInteger low))

arithmeticOverflow :: a
arithmeticOverflow = stop "arithmetic overflow"

-- Machine numbers

-- | A machine number that sorts as this one does.
rank :: NarrowWidth w => Narrow w -> Short
rank x@(Narrow n) = if usesTopBit x then shortXor n 0x8000 else n

instance NarrowWidth w => Ord (Narrow w) where
  a < b = rank a < rank b
  a <= b = rank a <= rank b
  a > b = rank a > rank b
  a >= b = rank a >= rank b

instance NarrowWidth w => Bounded (Narrow w) where
  minBound = narrowHighest + 1
  maxBound = narrowHighest

instance NarrowWidth w => Num (Narrow w) where
  Narrow a + Narrow b = narrow (a + b)
  Narrow a - Narrow b = narrow (a - b)
  Narrow a * Narrow b = narrow (a * b)
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger n = narrow (truncateInteger n)

instance NarrowWidth w => Enum (Narrow w) where
  succ = sizedSucc
  pred = sizedPred
  toEnum n = exactly (badArgument "toEnum") (toInteger n)
  fromEnum = fromIntegral
  enumFrom n = countTo n maxBound
  enumFromThen = boundedFromThen
  enumFromTo = countTo
  enumFromThenTo = sizedStepTo

instance NarrowWidth w => Real (Narrow w) where
  toRational n = toInteger n :% 1

instance NarrowWidth w => Integral (Narrow w) where
  quot x@(Narrow a) y@(Narrow b)
    | usesTopBit x = Narrow (unsignedQuot a b)
    | b == -1 && a /= 0 && x == minBound = arithmeticOverflow
    | otherwise = Narrow (shortQuot a b)
  rem x@(Narrow a) (Narrow b) =
    Narrow (if usesTopBit x then a - unsignedQuot a b * b else shortRem a b)
  div = flooredQuot
  mod = flooredRem
  quotRem = quotAndRem
  divMod = divAndMod
  toInteger x@(Narrow n) = if usesTopBit x then unsignedInteger n else smallInteger n

-- Half of the dividend has no sign bit, and twice its quotient is at most one short.
unsignedQuot :: Short -> Short -> Short
unsignedQuot a b = if shortXor (a - nearly * b) 0x8000 < shortXor b 0x8000 then nearly else nearly + 1
  where nearly = if b < 0 then 0 else 2 * shortQuot (shiftRight a 1) b

instance NarrowWidth w => Ix (Narrow w) where
  range (low, high) = [low .. high]
  index = sizedIndex
  inRange = within

-- Integers

instance WideWidth w => Bounded (Wide w) where
  minBound = wideLowest
  maxBound = wideHighest

instance WideWidth w => Num (Wide w) where
  Wide a + Wide b = fromInteger (a + b)
  Wide a - Wide b = fromInteger (a - b)
  Wide a * Wide b = fromInteger (a * b)
  abs (Wide n) = fromInteger (abs n)
  signum (Wide n) = Wide (signum n)
  fromInteger = wrapBetween wideLowest wideHighest

wrapBetween :: Wide w -> Wide w -> Integer -> Wide w
wrapBetween (Wide low) (Wide high) n =
  Wide (if n >= low && n <= high then n else wrapInteger low (high - low + 1) n)

instance WideWidth w => Enum (Wide w) where
  succ = sizedSucc
  pred = sizedPred
  toEnum n = exactly (badArgument "toEnum") (toInteger n)
  fromEnum (Wide n) = if n < twoTo63 then fromInteger n else badArgument "fromEnum"
  enumFrom n = countTo n maxBound
  enumFromThen = boundedFromThen
  enumFromTo = countTo
  enumFromThenTo = sizedStepTo

instance WideWidth w => Real (Wide w) where
  toRational (Wide n) = n :% 1

instance WideWidth w => Integral (Wide w) where
  quot (Wide a) (Wide b) = exactly arithmeticOverflow (quot a b)
  rem (Wide a) (Wide b) = Wide (rem a b)
  div = flooredQuot
  mod = flooredRem
  quotRem = quotAndRem
  divMod = divAndMod
  toInteger (Wide n) = n

instance WideWidth w => Ix (Wide w) where
  range (low, high) = [low .. high]
  index = sizedIndex
  inRange = within

-- The types that programs see

newtype Word = Word (Wide Unsigned64) deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix)

instance Show Word where showsPrec = showsIntegral
instance Read Word where readsPrec = readsIntegral

showsIntegral :: Integral a => Int -> a -> ShowS
showsIntegral outer n = showsPrec outer (toInteger n)
