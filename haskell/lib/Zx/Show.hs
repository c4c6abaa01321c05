{-# LANGUAGE NoImplicitPrelude #-}
-- | Values as text, and what derived instances call.
module Zx.Show where

import Zx.Base
import Zx.Int
import Zx.Integer
import Zx.List
import Zx.Number

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x []
  showList xs = showsBetween '[' ']' (map shows xs)

shows :: Show a => a -> ShowS
shows = showsPrec 0

showChar :: Char -> ShowS
showChar = (:)

showString :: String -> ShowS
showString = (++)

showParen :: Bool -> ShowS -> ShowS
showParen wanted inside rest = if wanted then '(' : inside (')' : rest) else inside rest

-- | Items in brackets, with commas between them.
showsBetween :: Char -> Char -> [ShowS] -> ShowS
showsBetween open close items rest = open : case items of
    [] -> close : rest
    first : others -> first (foldrList (\item after -> ',' : item after) (close : rest) others)

-- Derived instances. A field is given the precedence at which it stands.

showsPrefix :: String -> [Int -> ShowS] -> Int -> ShowS
showsPrefix name [] _ = showString name
showsPrefix name fields outer = showParen (outer > 10) $ \rest ->
  name ++ foldrList (\field after -> ' ' : field 11 after) rest fields

showsRecord :: String -> [(String, Int -> ShowS)] -> Int -> ShowS
showsRecord name fields outer = showParen (outer > 10) $ \rest -> name ++ " {" ++ go fields rest
  where
    go [] rest = '}' : rest
    go ((label, field) : more) rest =
      label ++ " = " ++ field 0 (if nullList more then go more rest else ", " ++ go more rest)

showsInfix :: Int -> String -> (Int -> ShowS) -> (Int -> ShowS) -> Int -> ShowS
showsInfix level name left right outer = showParen (outer > level) $ \rest ->
  left (level + 1) (' ' : name ++ ' ' : right (level + 1) rest)

deriving instance Show Bool
deriving instance Show Ordering
deriving instance Show a => Show (Maybe a)
deriving instance (Show a, Show b) => Show (Either a b)

instance Show a => Show [a] where
  showsPrec _ = showList

-- Numbers

-- | The digits of a number, without its sign.
showsDigits :: Integral a => a -> ShowS
showsDigits n rest = if above == 0 then digits else showsDigits above digits
  where
    above = quot n 10
    digits = (coerce (48 + abs (coerce (rem n 10) :: Short)) :: Char) : rest

showsSigned :: (Ord a, Num a) => (a -> ShowS) -> Int -> a -> ShowS
showsSigned digits outer n
  | n < 0 = showParen (outer > 6) (\rest -> '-' : digits n rest)
  | otherwise = digits n

instance Show Int where
  showsPrec = showsSigned showsDigits

instance Show Integer where
  showsPrec = showsSigned showsLong

-- Each long division yields four digits.
showsLong :: Integer -> ShowS
showsLong n rest
  | isSmall n = showsDigits n rest
  | otherwise = case quotRem n 10000 of
      (above, four) -> showsLong above (tail (showsDigits (10000 + abs four) rest))

instance Show a => Show (Ratio a) where
  showsPrec outer (n :% d) = showsInfix 7 "%" (`showsPrec` n) (`showsPrec` d) outer

-- Characters

instance Show Char where
  showsPrec _ c rest = '\'' : (if c == '\'' then showString "\\'" else showLitChar c) ('\'' : rest)
  showList text rest = '"' : foldrList quoted ('"' : rest) text
    where quoted c after = if c == '"' then '\\' : c : after else showLitChar c after

showLitChar :: Char -> ShowS
showLitChar c rest
  | c >= ' ' && c < '\DEL' && c /= '\\' = c : rest
  | otherwise = '\\' : escape
  where
    escape
      | c == '\\' = c : rest
      | c == '\DEL' = "DEL" ++ rest
      | c > '\DEL' = showsCodePoint (highBits c) (lowBits c) (apartFrom isDigit)
      | c == '\SO' = "SO" ++ apartFrom (== 'H')
      | c >= '\a' && c <= '\r' = escapeLetters !! (ord c - 7) : rest
      | otherwise = controlName (ord c) ++ rest
    apartFrom joins = case rest of { next : _ | joins next -> "\\&" ++ rest; _ -> rest }

-- This divides by ten in machine numbers, so that showing text does not bring in Zx.Big. 32768 is
-- 3276 tens and 8.
showsCodePoint :: Short -> Short -> ShowS
showsCodePoint 0 low rest = showsDigits (intFromShort low) rest
showsCodePoint high low rest =
  showsCodePoint (shortQuot high 10 + shiftRight tens 15) (shortAnd tens 0x7FFF)
    (showsDigits (intFromShort (shortRem units 10)) rest)
  where
    left = shortRem high 10
    units = 8 * left + shortRem low 10
    tens = 3276 * left + shortQuot low 10 + shortQuot units 10

-- | The letters that stand for the codes 7 to 13.
escapeLetters :: String
escapeLetters = "abtnvfr"

-- | The ASCII name of a code up to 32.
controlName :: Int -> String
controlName code = filter (/= ' ') (take 3 (drop (3 * code) names))
  where
    names = "NULSOHSTXETXEOTENQACKBELBS HT LF VT FF CR SO SI \
            \DLEDC1DC2DC3DC4NAKSYNETBCANEM SUBESCFS GS RS US SP"
