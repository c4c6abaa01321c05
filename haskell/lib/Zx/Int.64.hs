{-# LANGUAGE NoImplicitPrelude #-}
-- | GHC's 'Int', for @--int-bits 64@: an 'Integer' that wraps when it leaves 64 bits.
module Zx.Int
  ( Int, intBits, intMinimum, intMaximum, intToInteger, intFromShort, intToShort
  , intQuot, intRem, intHalf, intAnd, intOr, intXor, intIsLast, ord, chr
  ) where

import Zx.Base
import Zx.Big
import Zx.Bitwise
import Zx.Integer

newtype Int = Int Integer deriving (Eq, Ord)

wrap :: Integer -> Integer
wrap n = if n < twoTo63 && n >= lowest then n else wrapInteger lowest twoTo64 n

lowest :: Integer
lowest = 0 - twoTo63

instance Num Int where
  Int a + Int b = Int (addOr (\x y -> wrap (bigAdd x y)) a b)
  Int a - Int b = Int (subtractOr (\x y -> wrap (bigSubtract x y)) a b)
  Int a * Int b = Int (multiplyOr (\x y -> wrap (bigMultiply x y)) a b)
  abs n = if n < 0 then 0 - n else n
  signum (Int n) = Int (signum n)
  fromInteger n = Int (if isSmall n then n else wrap n)

intBits, intMinimum, intMaximum :: Int
intBits = 64
intMinimum = Int lowest
intMaximum = Int (twoTo63 - 1)

-- | Whether counting stops here.
intIsLast :: Int -> Bool
intIsLast n = not (isSmall n) && n == intMaximum

intToInteger :: Int -> Integer
intToInteger (Int n) = n

intFromShort :: Short -> Int
intFromShort n = Int (smallInteger n)

-- | The nearest machine number.
intToShort :: Int -> Short
intToShort n
  | isSmall n = coerce n
  | n < 0 = -32768
  | otherwise = 32767

intQuot, intRem, intAnd, intOr, intXor :: Int -> Int -> Int
intQuot (Int a) (Int b) = Int (quotOr (\x y -> inRange (bigQuot x y)) a b)
  where inRange n = if n == twoTo63 then stop "arithmetic overflow" else n
intRem (Int a) (Int b) = Int (integerRem a b)
intAnd (Int a) (Int b) = Int (bitwise shortAnd a b)
intOr (Int a) (Int b) = Int (bitwise shortOr a b)
intXor (Int a) (Int b) = Int (bitwise shortXor a b)

-- | Half of a number that is not negative.
intHalf :: Int -> Int
intHalf (Int n) = Int (integerQuot n 2)

ord :: Char -> Int
ord c = Int (codePoint c)

chr :: Int -> Char
chr (Int n) = fromCodePoint n
