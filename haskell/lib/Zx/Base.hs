{-# LANGUAGE NoImplicitPrelude #-}
-- | The first layer: functions, truth, the small types, comparison, and errors.
module Zx.Base (module Zx.Base, module Zx.Primitive) where

import Zx.Primitive

infixr 9 .
infixl 7 *
infixl 6 +, -
infixr 5 ++
infix 4 ==, /=, <, <=, >, >=
infixr 3 &&
infixr 2 ||
infixr 0 $, $!

-- Functions

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g = \x -> f (g x)

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

($) :: (a -> b) -> a -> b
f $ x = f x

($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

-- Truth

(&&), (||) :: Bool -> Bool -> Bool
a && b = if a then b else False
a || b = if a then True else b

not :: Bool -> Bool
not a = if a then False else True

otherwise :: Bool
otherwise = True

-- Small types

data Ordering = LT | EQ | GT

data Maybe a = Nothing | Just a deriving (Eq, Ord)

data Either a b = Left a | Right b deriving (Eq, Ord)

maybe :: b -> (a -> b) -> Maybe a -> b
maybe absent _ Nothing = absent
maybe _ present (Just x) = present x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either onLeft _ (Left x) = onLeft x
either _ onRight (Right y) = onRight y

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f ~(x, y) = f x y

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

-- Comparison

class Eq a where
  (==), (/=) :: a -> a -> Bool
  a == b = not (a /= b)
  a /= b = not (a == b)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare a b
    | a == b = EQ
    | a <= b = LT
    | otherwise = GT
  a < b = case compare a b of { LT -> True; _ -> False }
  a <= b = case compare a b of { GT -> False; _ -> True }
  a > b = case compare a b of { GT -> True; _ -> False }
  a >= b = case compare a b of { LT -> False; _ -> True }
  max a b = if a <= b then b else a
  min a b = if a <= b then a else b

deriving instance Eq Bool
deriving instance Ord Bool
deriving instance Eq Ordering
deriving instance Ord Ordering

instance Eq a => Eq [a] where
  [] == ys = case ys of { [] -> True; _ -> False }
  (x : xs) == ys = case ys of { [] -> False; y : rest -> x == y && xs == rest }

instance Ord a => Ord [a] where
  compare [] ys = case ys of { [] -> EQ; _ -> LT }
  compare (x : xs) ys = case ys of
    [] -> GT
    y : rest -> case compare x y of { EQ -> compare xs rest; unequal -> unequal }

-- Machine numbers

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  a - b = a + negate b
  negate a = 0 - a

instance Eq Short where
  (==) = shortEq
  (/=) = shortNe

-- | 'compare' for numbers. It takes fewer tests than the default, which asks about equality first.
compareByLess :: Ord a => a -> a -> Ordering
compareByLess a b = if a < b then LT else if a == b then EQ else GT

instance Ord Short where
  compare = compareByLess
  (<) = shortLt
  (<=) = shortLe
  (>) = shortGt
  (>=) = shortGe

-- The library converts only those integers that it knows to be small.
instance Num Short where
  (+) = shortAdd
  (-) = shortSubtract
  (*) = shortMultiply
  abs n = if n < 0 then 0 - n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = coerce

-- | Whether an 'Integer' or a 'Char' is a machine number.
isSmall :: a -> Bool
isSmall n = eqOr (\_ _ -> False) n n

-- Characters

-- | A code point from 0x8000 up: the bits above its low fifteen, and those fifteen.
data WideChar = WideChar !Short !Short

wideChar :: Short -> Short -> Char
wideChar high low = coerce (WideChar high low)

-- | The inverse of 'wideChar', for any character.
highBits, lowBits :: Char -> Short
highBits c = if isSmall c then 0 else case coerce c of WideChar high _ -> high
lowBits c = if isSmall c then coerce c else case coerce c of WideChar _ low -> low

-- | The sign of this says how two characters compare.
charDifference :: Char -> Char -> Short
charDifference a b = if high == 0 then lowBits a - lowBits b else high
  where high = highBits a - highBits b

instance Eq Char where
  (==) = eqOr (\a b -> charDifference a b == 0)

instance Ord Char where
  compare = compareByLess
  (<) = ltOr (\a b -> charDifference a b < 0)
  (<=) = leOr (\a b -> charDifference a b <= 0)
  a > b = b < a
  a >= b = b <= a

-- | Hands the UTF-8 bytes of a character to a function, as a right fold does.
encodeChar :: (Short -> r -> r) -> Char -> r -> r
encodeChar byte c rest =
  if ltOr (\_ _ -> False) c '\x80' then byte (coerce c) rest else encodeLong byte c rest

-- Each byte after the first takes six bits, and leaves one bit fewer of room in the first.
encodeLong :: (Short -> r -> r) -> Char -> r -> r
encodeLong byte c = go 0x40 (highBits c) (lowBits c)
  where
    go room high low rest
      | high == 0 && low < room = byte (0x100 - room - room + low) rest
      | otherwise =
          go (shiftRight room 1) 0 (shiftLeft high 9 + shiftRight low 6)
            (byte (0x80 + shortAnd low 0x3F) rest)

-- Errors

error, errorWithoutStackTrace :: String -> a
error message = stop (bytes message)
  where
    bytes [] = []
    bytes (c : cs) = encodeChar (\byte rest -> coerce byte : rest) c (bytes cs)
errorWithoutStackTrace = error

undefined :: a
undefined = stop "Prelude.undefined"

divisionByZero :: a
divisionByZero = stop "divide by zero"
