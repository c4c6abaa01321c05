{-# LANGUAGE NoImplicitPrelude #-}
-- | Classes of characters. Latin-1 is told apart by a few comparisons, so that the common tests
-- need no table. The rest is left to Zx.Unicode.Table.
module Zx.Unicode (module Zx.Unicode, GeneralCategory (..)) where

import Zx.Base
import Zx.List
import Zx.Unicode.Category
import Zx.Unicode.Table

between :: Char -> Char -> Char -> Bool
between low high c = c >= low && c <= high

isAsciiUpper, isAsciiLower, isUpper, isLower, isAlpha, isAlphaNum, isWideOperator :: Char -> Bool
isAsciiUpper = between 'A' 'Z'
isAsciiLower = between 'a' 'z'
isUpper c
  | c <= '\xFF' = isAsciiUpper c || between '\xC0' '\xDE' c && c /= '\xD7'
  | otherwise = wideCategory c == UppercaseLetter || wideCategory c == TitlecaseLetter
isLower c
  | c <= '\xFF' = isAsciiLower c || c >= '\xB5' && (c == '\xB5' || c >= '\xDF' && c /= '\xF7')
  | otherwise = wideCategory c == LowercaseLetter
isAlpha c
  | c <= '\xFF' = isLower c || isUpper c || c == '\xAA' || c == '\xBA'
  | otherwise = wideCategory c <= OtherLetter
isAlphaNum c
  | c <= '\xFF' = isAlpha c || isDigit c || c >= '\xB2' && elemList c "\xB2\xB3\xB9\xBC\xBD\xBE"
  | otherwise = wideCategory c <= OtherNumber
isWideOperator c = category >= ConnectorPunctuation && category <= DashPunctuation
    || category >= OtherPunctuation && category <= OtherSymbol
  where category = generalCategory c

-- | Moves a character of Latin-1 by a distance.
moved :: Short -> Char -> Char
moved distance c = coerce (coerce c + distance)

toUpper, toLower, toTitle :: Char -> Char
toUpper c
  | c < '\xB5' = if isAsciiLower c then moved (-32) c else c
  | c == '\xB5' = '\x39C'
  | c < '\xFF' = if c >= '\xE0' && c /= '\xF7' then moved (-32) c else c
  | c == '\xFF' = '\x178'
  | otherwise = wideUpper c
toLower c
  | c <= '\xFF' = if isUpper c then moved 32 c else c
  | otherwise = wideLower c
toTitle c = if c <= '\xFF' then toUpper c else wideTitle c

generalCategory :: Char -> GeneralCategory
generalCategory c
  | c > '\xFF' = wideCategory c
  | isLower c = LowercaseLetter
  | isUpper c = UppercaseLetter
  | isAlpha c = OtherLetter
  | isDigit c = DecimalNumber
  | isAlphaNum c = OtherNumber
  | c < ' ' || between '\DEL' '\x9F' c = Control
  | otherwise = foldrList pick OtherPunctuation signs
  where
    pick (members, category) other = if elemList c members then category else other
    signs =
      [ (" \xA0", Space), ("([{", OpenPunctuation), (")]}", ClosePunctuation)
      , ("+<=>|~\xAC\xB1\xD7\xF7", MathSymbol), ("$\xA2\xA3\xA4\xA5", CurrencySymbol)
      , ("^`\xA8\xAF\xB4\xB8", ModifierSymbol), ("\xA6\xA9\xAE\xB0", OtherSymbol)
      , ("-", DashPunctuation), ("_", ConnectorPunctuation), ("\xAB", InitialQuote)
      , ("\xBB", FinalQuote), ("\xAD", Format) ]
