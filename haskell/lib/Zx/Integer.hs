{-# LANGUAGE NoImplicitPrelude #-}
-- | 'Integer'. Each operation is one rule on machine numbers, and falls back on Zx.Big.
module Zx.Integer where

import Zx.Base
import Zx.Big

smallInteger :: Short -> Integer
smallInteger = coerce

-- | A long literal: whether it is negative, and its digits in base 32768, low first.
bigInteger :: Bool -> [Short] -> Integer
bigInteger _ [] = 0
bigInteger negative (digit : above) =
  smallInteger (if negative then 0 - digit else digit)
    - bigInteger negative above * smallInteger (-32768)

instance Eq Integer where
  (==) = eqOr (\a b -> bigCompare a b == 0)

instance Ord Integer where
  compare = compareByLess
  (<) = ltOr (\a b -> bigCompare a b < 0)
  (<=) = leOr (\a b -> bigCompare a b <= 0)
  a > b = b < a
  a >= b = b <= a

instance Num Integer where
  (+) = addOr bigAdd
  (-) = subtractOr bigSubtract
  (*) = multiplyOr bigMultiply
  abs n = if n < 0 then 0 - n else n
  signum n = if n < 0 then 0 - 1 else if n == 0 then 0 else 1
  fromInteger n = n

integerQuot, integerRem :: Integer -> Integer -> Integer
integerQuot = quotOr bigQuot
integerRem = remOr bigRem

-- | The low 16 bits of an integer, in two's complement. As a checked sum, it is folded for a literal.
truncateInteger :: Integer -> Short
truncateInteger n = coerce (addOr (\big _ -> coerce (truncateBig big)) n (coerce (0 :: Short)))

truncateBig :: Integer -> Short
truncateBig n = coerce (integerRem (integerQuot n 256) 256) * 256 + coerce (integerRem n 256)

-- | The integer that 16 bits stand for when they have no sign.
unsignedInteger :: Short -> Integer
unsignedInteger n = if n < 0 then smallInteger n + twoTo16 else smallInteger n

-- | The integer that equals the last argument modulo the second, and lies in the range of that
-- length which starts at the first.
wrapInteger :: Integer -> Integer -> Integer -> Integer
wrapInteger lowest modulus n = lowest + (if offset < 0 then offset + modulus else offset)
  where offset = integerRem (n - lowest) modulus

twoTo16, twoTo31, twoTo32, twoTo63, twoTo64 :: Integer
twoTo16 = 256 * 256
twoTo31 = twoTo16 * 256 * 128
twoTo32 = twoTo16 * twoTo16
twoTo63 = twoTo32 * twoTo31
twoTo64 = twoTo32 * twoTo32

codePoint :: Char -> Integer
codePoint c = if isSmall c then coerce c else bigInteger False [lowBits c, highBits c]

fromCodePoint :: Integer -> Char
fromCodePoint n
  | isSmall n = if n < 0 then badCodePoint else coerce n
  | n < 0 || high > 33 = badCodePoint
  | otherwise = wideChar (coerce high) (shortAnd (truncateBig n) 0x7FFF)
  where high = integerQuot (integerQuot n 256) 128

badCodePoint :: a
badCodePoint = stop "Prelude.chr: bad argument"
