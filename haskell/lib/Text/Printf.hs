module Text.Printf
  ( printf, hPrintf, PrintfType, HPrintfType, PrintfArg (..), IsChar (..)
  , FieldFormatter, FieldFormat (..), FormatAdjustment (..), FormatSign (..)
  , ModifierParser, FormatParse (..), vFmt, formatString, formatChar, formatInt, formatInteger
  , errorBadFormat, errorShortFormat, errorMissingArgument, errorBadArgument, perror
  ) where

import Data.Int
import Data.Word
import System.IO
import Zx.Base (coerce)
import Zx.Integer (codePoint, fromCodePoint, twoTo16, twoTo32, twoTo64)
import Zx.List (isDigit)
import Zx.Wired (IsUnit)

{-# UNSUPPORTED "floating point" formatRealFloat #-}

data FormatAdjustment = LeftAdjust | ZeroPad

data FormatSign = SignPlus | SignSpace

data FieldFormat = FieldFormat
  { fmtWidth, fmtPrecision :: Maybe Int
  , fmtAdjust :: Maybe FormatAdjustment
  , fmtSign :: Maybe FormatSign
  , fmtAlternate :: Bool
  , fmtModifiers :: String
  , fmtChar :: Char
  }

data FormatParse = FormatParse {fpModifiers :: String, fpChar :: Char, fpRest :: String}

type FieldFormatter = FieldFormat -> ShowS
type ModifierParser = String -> FormatParse

-- Gathering the arguments

data Argument = Argument ModifierParser FieldFormatter

-- | A result takes the function that makes the text from the arguments which are yet to come.
class PrintfType r where
  gather :: ([Argument] -> String) -> r

class HPrintfType r where
  gatherFor :: Handle -> ([Argument] -> String) -> r

instance IsChar c => PrintfType [c] where gather text = map fromChar (text [])
instance IsUnit a => PrintfType (IO a) where gather text = coerce (putStr (text []))
instance IsUnit a => HPrintfType (IO a) where gatherFor handle text = coerce (hPutStr handle (text []))

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  gather text x = gather (given x text)

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  gatherFor handle text x = gatherFor handle (given x text)

given :: PrintfArg a => a -> ([Argument] -> String) -> [Argument] -> String
given x text later = text (Argument (parseFormat x) (formatArg x) : later)

printf :: PrintfType r => String -> r
printf template = gather (fill template)

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle template = gatherFor handle (fill template)

-- Reading the template

fill :: String -> [Argument] -> String
fill [] arguments = if null arguments then [] else errorShortFormat
fill (c : rest) arguments
  | c /= '%' = c : fill rest arguments
  | '%' : after <- rest = c : fill after arguments
  | otherwise = case span (`elem` "-+ 0#") rest of
      (flags, afterFlags) -> count afterFlags arguments $ \width afterWidth others ->
        case afterWidth of
          '.' : digits -> count digits others $ \size -> field flags width (Just (maybe 0 id size))
          _ -> field flags width Nothing afterWidth others

-- | A width or a precision: digits, or a star that takes an argument.
count :: String -> [Argument] -> (Maybe Int -> String -> [Argument] -> String) -> String
count ('*' : rest) (Argument _ format : others) next = next (Just (value digits)) rest others
  where digits = format (FieldFormat Nothing Nothing Nothing Nothing False "" 'd') ""
count text arguments next = case span isDigit text of
  (digits, rest) -> next (if null digits then Nothing else Just (value digits)) rest arguments

value :: String -> Int
value ('-' : digits) = negate (value digits)
value digits = foldl (\total c -> total * 10 + fromEnum c - 48) 0 digits

field :: String -> Maybe Int -> Maybe Int -> String -> [Argument] -> String
field _ _ _ _ [] = errorMissingArgument
field flags width precision text (Argument parse format : others) = case parse text of
    FormatParse modifiers c rest ->
      format (FieldFormat (fmap abs width) precision adjustment sign (has '#') modifiers c) (fill rest others)
  where
    has flag = flag `elem` flags
    adjustment
      | has '-' || maybe False (< 0) width = Just LeftAdjust
      | otherwise = if has '0' then Just ZeroPad else Nothing
    sign = if has '+' then Just SignPlus else if has ' ' then Just SignSpace else Nothing

-- | Takes as modifiers whichever of these letters come first.
modifiersFrom :: String -> ModifierParser
modifiersFrom letters text = case span (`elem` letters) text of
  (modifiers, c : rest) -> FormatParse modifiers c rest
  _ -> errorShortFormat

-- The arguments

class PrintfArg a where
  formatArg :: a -> FieldFormatter
  parseFormat :: a -> ModifierParser
  parseFormat _ = modifiersFrom ""

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where { toChar c = c; fromChar c = c }

instance IsChar c => PrintfArg [c] where formatArg = formatString
instance PrintfArg Char where { formatArg = formatChar; parseFormat = sizes }
instance PrintfArg Integer where { formatArg = formatInteger; parseFormat = sizes }
instance PrintfArg Int where { formatArg = formatWhole twoTo64 . toInteger; parseFormat = sizes }
instance PrintfArg Int8 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Int16 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Int32 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Int64 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Word where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Word8 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Word16 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Word32 where { formatArg = formatInt; parseFormat = sizes }
instance PrintfArg Word64 where { formatArg = formatInt; parseFormat = sizes }

sizes :: a -> ModifierParser
sizes _ = modifiersFrom "hlL"

vFmt :: Char -> FieldFormat -> FieldFormat
vFmt c format = if fmtChar format == 'v' then format {fmtChar = c} else format

formatString :: IsChar c => [c] -> FieldFormatter
formatString text format
  | fmtChar format `elem` "sv" = pad format "" (maybe id take (fmtPrecision format) (map toChar text))
  | otherwise = errorBadFormat (fmtChar format)

formatChar :: Char -> FieldFormatter
formatChar c = formatInteger (codePoint c) . vFmt 'c'

formatInt :: (Integral a, Bounded a) => a -> FieldFormatter
formatInt n = formatWhole (-2 * toInteger (minBound `asTypeOf` n)) (toInteger n)

formatInteger :: Integer -> FieldFormatter
formatInteger = formatWhole 0

-- | A negative number that is shown without a sign has the first argument added to it.
formatWhole :: Integer -> Integer -> FieldFormatter
formatWhole modulus n format@(FieldFormat _ precision adjustment sign alternate modifiers c)
  | c `elem` "div" = number (if n < 0 then "-" else maybe "" mark sign) (digits 10 (abs n) "")
  | c == 'c', Nothing <- precision, null modifiers = pad format "" [fromCodePoint n]
  | c == 'o' = number "" ([ '0' | alternate, take 1 octal /= "0" ] ++ octal)
  | otherwise = case lookup c [('u', 10), ('x', 16), ('X', 16), ('b', 2)] of
      Just base -> number (if alternate && n /= 0 && c /= 'u' then ['0', c] else "") (digits base unsigned "")
      Nothing -> errorBadFormat c
  where
    mark SignPlus = "+"
    mark SignSpace = " "
    octal = widened (digits 8 unsigned "")
    unsigned = if n >= 0 then n else if n + whole < 0 then errorBadArgument else n + whole
    whole = case modifiers of
      "" -> modulus
      "hh" -> 256
      "h" -> twoTo16
      "l" -> twoTo32
      _ -> twoTo64
    digits base m rest = case quotRem m base of
      (above, unit) -> (if above == 0 then id else digits base above) (digit unit : rest)
    digit unit = coerce (unit + if unit < 10 then 48 else if c == 'X' then 55 else 87 :: Integer)
    widened text = case precision of
      Just 0 | n == 0 -> ""
      Just size -> replicate (size - length text) '0' ++ text
      Nothing -> text
    number prefix text = case (precision, adjustment) of
      (Just _, Just ZeroPad) -> pad format {fmtAdjust = Nothing} prefix (widened text)
      _ -> pad format prefix (widened text)

-- | Fills out a field. Zeros go between the prefix and the text.
pad :: FieldFormat -> String -> String -> ShowS
pad format prefix text rest = case fmtAdjust format of
    Nothing -> gap ' ' ++ prefix ++ text ++ rest
    Just ZeroPad -> prefix ++ gap '0' ++ text ++ rest
    Just LeftAdjust -> prefix ++ text ++ gap ' ' ++ rest
  where gap = replicate (maybe 0 (subtract (length (prefix ++ text))) (fmtWidth format))

perror :: String -> a
perror message = error ("printf: " ++ message)

errorBadFormat :: Char -> a
errorBadFormat c = perror ("bad format %" ++ [c])

errorShortFormat, errorMissingArgument, errorBadArgument :: a
errorShortFormat = perror "short format"
errorMissingArgument = perror "too few arguments"
errorBadArgument = perror "bad argument"
