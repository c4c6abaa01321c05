-- | Signed numbers that wrap.
module Data.Int (Int, Int8, Int16, Int32, Int64) where

import Data.Bits
import Zx.Ix
import Zx.Read (readsIntegral)
import Zx.Sized

newtype Int8 = Int8 (Narrow Signed8)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Int8 where showsPrec = showsIntegral
instance Read Int8 where readsPrec = readsIntegral

newtype Int16 = Int16 (Narrow Signed16)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Int16 where showsPrec = showsIntegral
instance Read Int16 where readsPrec = readsIntegral

newtype Int32 = Int32 (Wide Signed32)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Int32 where showsPrec = showsIntegral
instance Read Int32 where readsPrec = readsIntegral

newtype Int64 = Int64 (Wide Signed64)
  deriving (Eq, Ord, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Show Int64 where showsPrec = showsIntegral
instance Read Int64 where readsPrec = readsIntegral
