{-# LANGUAGE NoImplicitPrelude #-}
-- | Arithmetic on integers of any size. Every result is a machine number if it fits one.
module Zx.Big (bigAdd, bigSubtract, bigMultiply, bigQuot, bigRem, bigCompare) where

import Zx.Base

-- | Whether the number is negative, and its limbs of 15 bits, low first, with no zero at the top.
data Big = Big Bool [Short]

open :: Integer -> Big
open n
  | not (isSmall n) = coerce n
  | small == -32768 = Big True [0, 1]
  | otherwise = Big (small < 0) (limb (abs small) [])
  where small = coerce n :: Short

close :: Bool -> [Short] -> Integer
close _ [] = coerce (0 :: Short)
close negative [n] = coerce (if negative then 0 - n else n)
close True [0, 1] = coerce (-32768 :: Short)
close negative limbs = negative `seq` coerce (Big negative limbs)

limb :: Short -> [Short] -> [Short]
limb !n [] = if n == 0 then [] else [n]
limb n above = n : above

-- | Adds the second times a sign to the first, with a carry. The result must not be negative.
addTimes :: Short -> Short -> [Short] -> [Short] -> [Short]
addTimes _ 0 xs [] = xs
addTimes sign carry xs [] = addTimes sign carry xs [0]
addTimes sign carry [] ys = addTimes sign carry [0] ys
addTimes sign carry (x : xs) (y : ys) =
  limb (shortAnd total 0x7FFF) (addTimes sign (if total < 0 then sign else 0) xs ys)
  where total = x + sign * y + carry

add, minus :: [Short] -> [Short] -> [Short]
add = addTimes 1 0
minus = addTimes (-1) 0

order :: Short -> [Short] -> [Short] -> Short
order below [] [] = below
order _ [] _ = -1
order _ _ [] = 1
order !below (x : xs) (y : ys) = order (if x == y then below else x - y) xs ys

multiply :: [Short] -> [Short] -> [Short]
multiply _ [] = []
multiply xs (y : ys) = add (scale y) (limb 0 (multiply xs ys))
  where
    scale :: Short -> [Short]
    scale 0 = []
    scale n = let half = scale (shiftRight n 1); twice = add half half
               in if shortAnd n 1 == 0 then twice else add twice xs

divide :: [Short] -> [Short] -> ([Short], [Short])
divide [] _ = ([], [])
divide (x : xs) ys = case divide xs ys of (above, left) -> go above 14 0 left
  where
    go :: [Short] -> Short -> Short -> [Short] -> ([Short], [Short])
    go above bit !digit left
      | bit < 0 = let !whole = limb digit above in (whole, left)
      | order 0 more ys < 0 = go above (bit - 1) (digit + digit) more
      | otherwise = go above (bit - 1) (digit + digit + 1) $! minus more ys
      where more = addTimes 1 (shortAnd (shiftRight x bit) 1) left left

signedAdd :: Bool -> [Short] -> Bool -> [Short] -> Integer
signedAdd s xs t ys
  | s == t = close s (add xs ys)
  | order 0 xs ys < 0 = close t (minus ys xs)
  | otherwise = close s (minus xs ys)

opened :: (Bool -> [Short] -> Bool -> [Short] -> r) -> Integer -> Integer -> r
opened f a b = case open a of Big s xs -> case open b of Big t ys -> f s xs t ys

bigAdd, bigSubtract, bigMultiply, bigQuot, bigRem :: Integer -> Integer -> Integer
bigAdd = opened signedAdd
bigSubtract = opened (\s xs t -> signedAdd s xs (not t))
bigMultiply = opened (\s xs t ys -> close (s /= t) (multiply xs ys))
bigQuot = opened (\s xs t ys -> close (s /= t) (fst (divide xs $! divisor ys)))
bigRem = opened (\s xs _ ys -> close s (snd (divide xs $! divisor ys)))

divisor :: [Short] -> [Short]
divisor [] = divisionByZero
divisor ys = ys

-- | The sign of this says how two integers compare.
bigCompare :: Integer -> Integer -> Short
bigCompare = opened compared
  where
    compared s xs t ys
      | s /= t = if s then -1 else 1
      | otherwise = if s then order 0 ys xs else order 0 xs ys
