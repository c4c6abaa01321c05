module Numeric
  ( showSigned, showIntAtBase, showInt, showHex, showOct
  , readSigned, readInt, readDec, readOct, readHex, lexDigits
  ) where

import Data.Char
import Zx.Base (stop)
import Zx.Lex (lexDigits)
import Zx.Read (readsDigits)
import Zx.Show (showsSigned)

{-# UNSUPPORTED "floating point" showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt,
    showFloat, showHFloat, floatToDigits, readFloat, fromRat, log1p, expm1, log1pexp, log1mexp #-}

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned digits = showsSigned (\n -> digits (if n < 0 then negate n else n))

showIntAtBase :: (Integral a, Show a) => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base digit
  | base < 2 = stop "showIntAtBase: unsupported base"
  | otherwise = showsInBase base digit

showsInBase :: Integral a => a -> (Int -> Char) -> a -> ShowS
showsInBase base digit n rest
  | n < 0 = stop "showIntAtBase: negative number"
  | otherwise = case quotRem n base of
      (above, unit) ->
        (if above == 0 then id else showsInBase base digit above) (digit (fromIntegral unit) : rest)

showInt :: Integral a => a -> ShowS
showInt = showsInBase 10 intToDigit

showHex, showOct :: (Integral a, Show a) => a -> ShowS
showHex = showsInBase 16 intToDigit
showOct = showsInBase 8 intToDigit

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base isValid value text = case span isValid text of
  ([], _) -> []
  (digits, rest) -> [(foldl (\total c -> total * base + fromIntegral (value c)) 0 digits, rest)]

readDec, readOct, readHex :: (Eq a, Num a) => ReadS a
readDec = readsDigits 1 10
readOct = readsDigits 1 8
readHex = readsDigits 1 16

readSigned :: Real a => ReadS a -> ReadS a
readSigned unsigned = readParen False $ \text ->
    whole text ++ [(negate n, rest) | ("-", after) <- lex text, (n, rest) <- whole after]
  where whole text = [(n, rest) | (token, rest) <- lex text, (n, "") <- unsigned token]
