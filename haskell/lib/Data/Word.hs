-- | Numbers without a sign, which wrap.
module Data.Word
  ( Word, Word8, Word16, Word32, Word64, byteSwap16, byteSwap32, byteSwap64
  , bitReverse8, bitReverse16, bitReverse32, bitReverse64
  ) where

import Data.Bits
import Zx.Ix
import Zx.Read (readsIntegral)
import Zx.Sized

newtype Word8 = Word8 (Narrow Unsigned8)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Word8 where showsPrec = showsIntegral
instance Read Word8 where readsPrec = readsIntegral

newtype Word16 = Word16 (Narrow Unsigned16)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Word16 where showsPrec = showsIntegral
instance Read Word16 where readsPrec = readsIntegral

newtype Word32 = Word32 (Wide Unsigned32)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Word32 where showsPrec = showsIntegral
instance Read Word32 where readsPrec = readsIntegral

newtype Word64 = Word64 (Wide Unsigned64)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Word64 where showsPrec = showsIntegral
instance Read Word64 where readsPrec = readsIntegral

-- | Reverses the order of the groups of this many bits.
reverseGroups :: (FiniteBits a, Num a) => Int -> a -> a
reverseGroups size n = foldl next 0 [0, size .. finiteBitSize n - 1]
  where next done at = shiftL done size .|. shiftR n at .&. (bit size - 1)

byteSwap16 :: Word16 -> Word16
byteSwap16 = reverseGroups 8

byteSwap32 :: Word32 -> Word32
byteSwap32 = reverseGroups 8

byteSwap64 :: Word64 -> Word64
byteSwap64 = reverseGroups 8

bitReverse8 :: Word8 -> Word8
bitReverse8 = reverseGroups 1

bitReverse16 :: Word16 -> Word16
bitReverse16 = reverseGroups 1

bitReverse32 :: Word32 -> Word32
bitReverse32 = reverseGroups 1

bitReverse64 :: Word64 -> Word64
bitReverse64 = reverseGroups 1
