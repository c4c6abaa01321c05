{-# LANGUAGE ScopedTypeVariables #-}
import Data.Bits
import Data.Int
import Data.Word

exercise :: forall a. (Show a, Read a, Integral a, Bounded a, FiniteBits a) => a -> IO ()
exercise zero = do
  let xs = [zero, 1, 7, 100, 255, 40000, minBound, maxBound, maxBound - 2]
      digest = foldl (\total n -> (total * 31 + toInteger (n :: a)) `mod` 32749) 0
  print (xs, map negate xs, map abs xs, map signum xs, read "300" :: a, isSigned zero, finiteBitSize zero)
  print [digest [f a b | a <- xs, b <- xs] | f <- [(+), (-), (*), max, (.&.), (.|.), xor]]
  print [digest [f a b | a <- xs, b <- xs, b /= 0, b /= -1] | f <- [quot, rem, div, mod]]
  print [digest [f a n | a <- xs, n <- [0, 1, 7, 15, 16, 70]] | f <- [shiftL, shiftR, rotateL, rotateR, setBit, clearBit]]
  print (map popCount xs, map countLeadingZeros xs, map countTrailingZeros xs, map complement xs)
  print ([maxBound - 2 ..] :: [a], [minBound + 3, minBound + 1 ..] :: [a], toIntegralSized (200 :: Int) :: Maybe a)

main :: IO ()
main = do
  exercise (0 :: Int8) >> exercise (0 :: Int16) >> exercise (0 :: Int32) >> exercise (0 :: Int64)
  exercise (0 :: Word8) >> exercise (0 :: Word16) >> exercise (0 :: Word32) >> exercise (0 :: Word64)
  exercise (0 :: Word)
  print (byteSwap16 0x1234, byteSwap32 0x12345678, bitReverse8 3)
  let ints = [-32768, -77, -1, 0, 5, 32767] :: [Int]
  print (map popCount ints, map (`shiftR` 3) ints, map (`testBit` 40) ints, shift (-3) 10 :: Int, rotate 6 (-1) :: Int)
  print [(a `divMod` b, a `quotRem` b) | a <- ints, b <- [-7, 2]]
