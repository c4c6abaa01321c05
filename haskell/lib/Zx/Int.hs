{-# LANGUAGE NoImplicitPrelude #-}
-- | 'Int' in 16 bits. A result that does not fit stops the run, so none differs from GHC's.
-- With @--int-bits 64@, Int.64.hs takes the place of this file.
module Zx.Int
  ( Int, intBits, intMinimum, intMaximum, intToInteger, intFromShort, intToShort
  , intQuot, intRem, intHalf, intAnd, intOr, intXor, intIsLast, ord, chr
  ) where

import Zx.Base
import Zx.Integer

newtype Int = Int Short deriving (Eq, Ord)

overflow :: a -> a -> a
overflow _ _ = tooLarge

tooLarge :: a
tooLarge = limit "Int overflow: use Integer or --int-bits 64"

instance Num Int where
  (+) = addOr overflow
  (-) = subtractOr overflow
  (*) = multiplyOr overflow
  abs n = if n < 0 then 0 - n else n
  signum (Int n) = Int (signum n)
  fromInteger n = if isSmall n then coerce n else tooLarge

intBits, intMinimum, intMaximum :: Int
intBits = 16
intMinimum = -32768
intMaximum = 32767

-- | Whether counting stops here. GHC's never does within 16 bits, so ours goes on and overflows.
intIsLast :: Int -> Bool
intIsLast _ = False

intToInteger :: Int -> Integer
intToInteger = coerce

intFromShort :: Short -> Int
intFromShort = Int

-- | The nearest machine number.
intToShort :: Int -> Short
intToShort (Int n) = n

intQuot, intRem, intAnd, intOr, intXor :: Int -> Int -> Int
intQuot = quotOr (\_ divisor -> if divisor == 0 then divisionByZero else tooLarge)
intRem (Int a) (Int b) = Int (shortRem a b)
intAnd (Int a) (Int b) = Int (shortAnd a b)
intOr (Int a) (Int b) = Int (shortOr a b)
intXor (Int a) (Int b) = Int (shortXor a b)

-- | Half of a number that is not negative.
intHalf :: Int -> Int
intHalf (Int n) = Int (shiftRight n 1)

ord :: Char -> Int
ord c = if isSmall c then coerce c else tooLarge

chr :: Int -> Char
chr n = if n < 0 then badCodePoint else coerce n
