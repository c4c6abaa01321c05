module Data.Bits
  ( Bits (..), FiniteBits (..), bitDefault, testBitDefault, popCountDefault, toIntegralSized
  ) where

import Zx.Base (Short, shiftLeft, shiftRight, shortAnd, shortOr, shortXor)
import Zx.Bitwise
import Zx.Int
import Zx.Integer
import Zx.Sized

infixl 8 `shift`, `rotate`, `shiftL`, `shiftR`, `rotateL`, `rotateR`, `unsafeShiftL`, `unsafeShiftR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  testBit :: a -> Int -> Bool
  bitSizeMaybe :: a -> Maybe Int
  bitSize, popCount :: a -> Int
  isSigned :: a -> Bool
  shift x n = if n < 0 then shiftR x (negate n) else shiftL x n
  shiftL = shift
  shiftR x n = shift x (negate n)
  unsafeShiftL = shiftL
  unsafeShiftR = shiftR
  rotate x n = if n < 0 then rotateR x (negate n) else rotateL x n
  rotateL = rotate
  rotateR x n = rotate x (negate n)
  setBit x n = x .|. bit n
  clearBit x n = x .&. complement (bit n)
  complementBit x n = xor x (bit n)
  zeroBits = clearBit (bit 0) 0
  bitSize = maybe (error "bitSize is undefined") id . bitSizeMaybe

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = length (takeWhile (not . testBit x) (reverse [0 .. finiteBitSize x - 1]))
  countTrailingZeros x = length (takeWhile (not . testBit x) [0 .. finiteBitSize x - 1])

bitDefault :: (Bits a, Num a) => Int -> a
bitDefault = shiftL 1

testBitDefault :: (Bits a, Num a) => a -> Int -> Bool
testBitDefault x n = x .&. bit n /= 0

popCountDefault :: (Bits a, Num a) => a -> Int
popCountDefault = go 0
  where go !count x = if x == 0 then count else go (count + 1) (x .&. (x - 1))

toIntegralSized :: (Integral a, Integral b, Bits a, Bits b) => a -> Maybe b
toIntegralSized x = if toInteger y == toInteger x then Just y else Nothing
  where y = fromIntegral x

-- | The count of a shift, which must not be negative.
distance :: Int -> Int
distance n = if n < 0 then arithmeticOverflow else n

-- | A shift to the right that brings in copies of the sign.
shiftSigned :: Short -> Short -> Short
shiftSigned x n = if x < 0 then -1 - shiftRight (-1 - x) n else shiftRight x n

-- | Rotates the low bits of an integer, of which there are this many.
rotateWithin :: Int -> Integer -> Int -> Integer
rotateWithin width x n = shiftL low by + shiftR low (width - by)
  where
    by = n `mod` width
    low = x `mod` bit width

instance Bits Bool where
  (.&.) = (&&)
  (.|.) = (||)
  xor = (/=)
  complement = not
  shift x n = x && n == 0
  rotate x _ = x
  bit n = n == 0
  testBit x n = x && n == 0
  bitSizeMaybe _ = Just 1
  isSigned _ = False
  popCount = fromEnum

instance FiniteBits Bool where
  finiteBitSize _ = 1

instance Bits Integer where
  (.&.) = bitwise shortAnd
  (.|.) = bitwise shortOr
  xor = bitwise shortXor
  complement x = -1 - x
  shiftL x n = x * bit n
  shiftR x n = x `div` bit n
  rotate = shift
  zeroBits = 0
  bit n = if distance n < 15 then smallInteger (shiftLeft 1 (intToShort n)) else 2 ^ n
  testBit x n = odd (shiftR x n)
  bitSizeMaybe _ = Nothing
  isSigned _ = True
  popCount x = if x < 0 then negate (popCountDefault (negate x)) else popCountDefault x

-- An Int behaves as GHC's does, with 64 bits, or else overflows.
instance Bits Int where
  (.&.) = intAnd
  (.|.) = intOr
  xor = intXor
  complement x = -1 - x
  shiftL x n
    | distance n < 15 = x * intFromShort (shiftLeft 1 (intToShort n))
    | otherwise = if n < 64 then shiftL (x * 0x4000) (n - 14) else 0
  shiftR x n
    | intBits == 16 = intFromShort (shiftSigned (intToShort x) (intToShort (distance n)))
    | otherwise = fromInteger (shiftR (toInteger x) (min n 64))
  rotate x n = fromInteger (wrapInteger (negate twoTo63) twoTo64 (rotateWithin 64 (toInteger x) n))
  zeroBits = 0
  bit = bitDefault
  testBit x n = n < 64 && odd (shiftR x n)
  clearBit x n = if testBit x n then xor x (bit n) else x
  bitSizeMaybe _ = Just intBits
  isSigned _ = True
  popCount x = if x < 0 then 64 - popCountDefault (complement x) else popCountDefault x

instance FiniteBits Int where
  finiteBitSize _ = intBits
  countTrailingZeros x = length (takeWhile (not . testBit x) [0 .. 63])

instance NarrowWidth w => Bits (Narrow w) where
  Narrow a .&. Narrow b = Narrow (shortAnd a b)
  Narrow a .|. Narrow b = Narrow (shortOr a b)
  xor (Narrow a) (Narrow b) = Narrow (shortXor a b)
  complement x = -1 - x
  shiftL (Narrow x) n = narrow (shiftLeft x (intToShort (distance n)))
  shiftR whole@(Narrow x) n =
    Narrow ((if usesTopBit whole then shiftRight else shiftSigned) x (intToShort (distance n)))
  rotate whole@(Narrow x) n = narrow (shiftLeft x by + shiftRight low (width - by))
    where
      width = intToShort (narrowBits whole)
      by = intToShort (n `mod` narrowBits whole)
      low = shortAnd x (shiftLeft 1 width - 1)
  zeroBits = 0
  bit = bitDefault
  testBit = testBitDefault
  bitSizeMaybe = Just . narrowBits
  isSigned x = (minBound `asTypeOf` x) < 0
  popCount = popCountDefault

instance NarrowWidth w => FiniteBits (Narrow w) where
  finiteBitSize = narrowBits

instance WideWidth w => Bits (Wide w) where
  Wide a .&. Wide b = Wide (a .&. b)
  Wide a .|. Wide b = Wide (a .|. b)
  xor (Wide a) (Wide b) = Wide (xor a b)
  complement x = -1 - x
  shiftL (Wide x) n = fromInteger (shiftL x (min n 64))
  shiftR (Wide x) n = Wide (shiftR x (min n 64))
  rotate whole@(Wide x) n = fromInteger (rotateWithin (wideBits whole) x n)
  zeroBits = 0
  bit = bitDefault
  testBit = testBitDefault
  bitSizeMaybe = Just . wideBits
  isSigned x = (minBound `asTypeOf` x) < 0
  popCount = popCountDefault

instance WideWidth w => FiniteBits (Wide w) where
  finiteBitSize = wideBits

deriving instance Bits Word
deriving instance FiniteBits Word
