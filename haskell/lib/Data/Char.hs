module Data.Char
  ( Char, GeneralCategory (..), generalCategory, ord, chr, digitToInt, intToDigit
  , isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum, isPrint, isDigit
  , isOctDigit, isHexDigit, isMark, isNumber, isPunctuation, isSymbol, isSeparator
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, toUpper, toLower, toTitle
  , showLitChar, lexLitChar, readLitChar
  ) where

import Zx.Base (stop)
import Zx.Int
import Zx.Lex
import Zx.List (isDigit, isSpace)
import Zx.Read (digitValue, readLitChar)
import Zx.Show (showLitChar)
import Zx.Unicode

isAscii, isLatin1, isControl, isLetter, isPrint, isOctDigit, isHexDigit :: Char -> Bool
isAscii c = c <= '\DEL'
isLatin1 c = c <= '\xFF'
isControl c = c < ' ' || between '\DEL' '\x9F' c
isLetter = isAlpha
isPrint c = if isLatin1 c then not (isControl c) && c /= '\xAD' else generalCategory c <= Space
isOctDigit = between '0' '7'
isHexDigit c = digitValue c < 16

isMark, isNumber, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isMark = inCategories NonSpacingMark EnclosingMark
isNumber = inCategories DecimalNumber OtherNumber
isPunctuation = inCategories ConnectorPunctuation OtherPunctuation
isSymbol = inCategories MathSymbol OtherSymbol
isSeparator = inCategories Space ParagraphSeparator

inCategories :: GeneralCategory -> GeneralCategory -> Char -> Bool
inCategories first final c = category >= first && category <= final
  where category = generalCategory c

digitToInt :: Char -> Int
digitToInt c = if value < 16 then value else stop "digitToInt: not a digit"
  where value = digitValue c

intToDigit :: Int -> Char
intToDigit n
  | n < 0 || n > 15 = stop "intToDigit: not a digit"
  | otherwise = chr (n + if n < 10 then 48 else 87)
