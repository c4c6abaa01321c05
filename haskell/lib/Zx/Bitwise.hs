{-# LANGUAGE NoImplicitPrelude #-}
-- | The bits of an 'Integer', which are those of two's complement, without end.
module Zx.Bitwise (bitwise) where

import Zx.Base
import Zx.Integer

-- | Extends an operation on each bit of two machine numbers to integers, 14 bits at a time.
bitwise :: (Short -> Short -> Short) -> Integer -> Integer -> Integer
bitwise operation a b
  | isSmall a && isSmall b = coerce (operation (coerce a) (coerce b))
  | otherwise = bitwise operation (above a x) (above b y) * 0x4000 + smallInteger (operation x y)
  where
    x = low a
    y = low b
    low n = shortAnd (coerce (integerRem n 0x4000)) 0x3FFF
    above n bits = integerQuot (n - smallInteger bits) 0x4000
