{-# LANGUAGE NoImplicitPrelude #-}
-- | The numeric classes above 'Num', and ratios.
module Zx.Number where

import Zx.Base
import Zx.Enum
import Zx.Int
import Zx.Integer
import Zx.List

infixr 8 ^, ^^
infixl 7 /, %, :%, `quot`, `rem`, `div`, `mod`

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot a b = fst (quotRem a b)
  rem a b = snd (quotRem a b)
  div a b = fst (divMod a b)
  mod a b = snd (divMod a b)
  divMod a b = case quotRem a b of
    (q, r) -> if signum r == negate (signum b) then (q - 1, r + b) else (q, r)

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  a / b = a * recip b
  recip a = 1 / a

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  ceiling x = case properFraction x of (whole, part) -> if part > 0 then whole + 1 else whole
  floor x = case properFraction x of (whole, part) -> if part < 0 then whole - 1 else whole
  round x = case properFraction x of
    (whole, part)
      | twice < 1 || twice == 1 && even whole -> whole
      | part < 0 -> whole - 1
      | otherwise -> whole + 1
      where twice = 2 * abs part

-- Whole numbers. These four build the other divisions from 'quot' and 'rem'.

flooredQuot, flooredRem :: Integral a => a -> a -> a
flooredQuot a b
  | (if a < 0 then b < 0 else b > 0) || rem a b == 0 = quot a b
  | otherwise = quot a b - 1
flooredRem a b = if (if b < 0 then r > 0 else r < 0) then r + b else r
  where r = rem a b

quotAndRem, divAndMod :: Integral a => a -> a -> (a, a)
quotAndRem a b = let !q = quot a b; !r = a - q * b in (q, r)
divAndMod a b = let !q = div a b; !r = mod a b in (q, r)

instance Real Int where
  toRational n = intToInteger n :% 1

instance Integral Int where
  quot = intQuot
  rem = intRem
  div = flooredQuot
  mod = flooredRem
  quotRem = quotAndRem
  divMod = divAndMod
  toInteger = intToInteger

instance Real Integer where
  toRational n = n :% 1

instance Integral Integer where
  quot = integerQuot
  rem = integerRem
  div = flooredQuot
  mod = flooredRem
  quotRem = quotAndRem
  divMod = divAndMod
  toInteger n = n

subtract :: Num a => a -> a -> a
subtract a b = b - a

even, odd :: Integral a => a -> Bool
even n = rem n 2 == 0
odd n = rem n 2 /= 0

gcd, lcm :: Integral a => a -> a -> a
gcd a b = euclid (abs a) (abs b)
  where euclid m n = if n == 0 then m else euclid n (rem m n)
lcm a b = if b == 0 || a == 0 then 0 else abs (quot a (gcd a b) * b)

(^) :: (Num a, Integral b) => a -> b -> a
x ^ n
  | n > 0 = repeatedly (*) x n
  | n == 0 = 1
  | otherwise = stop "Negative exponent"

-- | Combines a positive number of copies by an associative operation. It squares no more often
-- than it must, so that an 'Int' overflows only if the result does.
repeatedly :: Integral n => (a -> a -> a) -> a -> n -> a
repeatedly combine x n
  | n == 1 = x
  | even n = squares
  | otherwise = combine squares x
  where squares = repeatedly combine (combine x x) (quot n 2)

(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n < 0 then recip (x ^ negate n) else x ^ n

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromRational (toRational x)

-- Ratios

-- | In lowest terms, with a positive denominator.
data Ratio a = !a :% !a deriving Eq

type Rational = Ratio Integer

(%) :: Integral a => a -> a -> Ratio a
n % d
  | d == 0 = stop "Ratio has zero denominator"
  | otherwise = quot n common :% quot d common
  where common = signum d * gcd n d

-- | A literal with a point or an exponent.
ratioLiteral :: Integer -> Integer -> Rational
ratioLiteral = (%)

numerator, denominator :: Ratio a -> a
numerator (n :% _) = n
denominator (_ :% d) = d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = (a * d + c * b) % (b * d)
  (a :% b) - (c :% d) = (a * d - c * b) % (b * d)
  (a :% b) * (c :% d) = (a * c) % (b * d)
  negate (a :% b) = negate a :% b
  abs (a :% b) = abs a :% b
  signum (a :% _) = signum a :% 1
  fromInteger n = fromInteger n :% 1

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  recip (a :% b) = b % a
  fromRational (a :% b) = fromInteger a % fromInteger b

instance Integral a => Real (Ratio a) where
  toRational (a :% b) = toInteger a :% toInteger b

instance Integral a => RealFrac (Ratio a) where
  properFraction (a :% b) = (fromIntegral (quot a b), rem a b :% b)

-- A range of fractions goes on for half a step past its end.
instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom = countBy 1
  enumFromThen first second = countBy (second - first) first
  enumFromTo from = enumFromThenTo from (from + 1)
  enumFromThenTo first second to =
    takeWhile (if second < first then (>= end) else (<= end)) (enumFromThen first second)
    where end = to + (second - first) / 2
