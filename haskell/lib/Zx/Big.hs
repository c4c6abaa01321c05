{-# LANGUAGE NoImplicitPrelude #-}
-- | The machine's arithmetic on integers of any size. A result is a machine number if it fits one.
module Zx.Big (bigAdd, bigSubtract, bigMultiply, bigQuot, bigRem, bigCompare) where

import Zx.Base

foreign import prim "bigAdd" bigAdd :: Integer -> Integer -> Integer
foreign import prim "bigSub" bigSubtract :: Integer -> Integer -> Integer
foreign import prim "bigMul" bigMultiply :: Integer -> Integer -> Integer
foreign import prim "bigQuot" uncheckedQuot :: Integer -> Integer -> Integer
foreign import prim "bigRem" uncheckedRem :: Integer -> Integer -> Integer

-- | The sign of the difference.
foreign import prim "bigCompare" bigCompare :: Integer -> Integer -> Short

-- The machine's own fault for a divisor of zero would not have the program's place.
bigQuot, bigRem :: Integer -> Integer -> Integer
bigQuot a b = if sameSmall b 0 then divisionByZero else uncheckedQuot a b
bigRem a b = if sameSmall b 0 then divisionByZero else uncheckedRem a b

sameSmall :: Integer -> Short -> Bool
sameSmall n small = eqOr (\_ _ -> False) n (coerce small)
