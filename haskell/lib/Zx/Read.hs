{-# LANGUAGE NoImplicitPrelude #-}
-- | Text as values, and what derived instances call. A reader looks for just the tokens that it
-- wants, so that reading a number does not bring in the whole of 'Zx.Lex.lex'.
module Zx.Read where

import Zx.Base
import Zx.Enum
import Zx.Foldable
import Zx.Int
import Zx.Integer
import Zx.List
import Zx.Monad
import Zx.Number
import Zx.Show

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readList = readBracketed

reads :: Read a => ReadS a
reads = readsPrec 0

read :: Read a => String -> a
read text = either stop id (readEither text)

readEither :: Read a => String -> Either String a
readEither text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [] -> Left "Prelude.read: no parse"
  [x] -> Right x
  _ -> Left "Prelude.read: ambiguous parse"

-- | What is left after a mark that is a token by itself, such as a bracket or a comma.
afterMark :: Char -> String -> [String]
afterMark mark text = case dropWhile isSpace text of
  c : rest | c == mark -> [rest]
  _ -> []

-- | Allows any number of brackets round something, and wants at least one if told to.
readParen :: Bool -> ReadS a -> ReadS a
readParen needed inside text = if needed then bracketed else inside text ++ bracketed
  where
    bracketed =
      [ (x, rest) | start <- afterMark '(' text, (x, end) <- readParen False inside start
                  , rest <- afterMark ')' end ]

readBracketed :: Read a => ReadS [a]
readBracketed = readParen False (\text -> afterMark '[' text >>= \start -> close start ++ items start)
  where
    close text = [([], rest) | rest <- afterMark ']' text]
    items text =
      [ (x : xs, rest) | (x, after) <- reads text
                       , (xs, rest) <- close after ++ (afterMark ',' after >>= items) ]

-- Derived instances

readStart :: a -> ReadS a
readStart x text = [(x, text)]

readToken :: String -> ReadS a -> ReadS a
readToken token before text =
  [(x, rest) | (x, after) <- before text, rest <- afterToken token (dropWhile isSpace after)]

-- | What is left after a token, which must not run on into a longer one.
afterToken :: String -> String -> [String]
afterToken (t : ts) (c : cs) | t == c = case (ts, cs) of
  ([], next : _) | isNameChar t && isNameChar next || isSymbolChar t && isSymbolChar next -> []
  ([], _) -> [cs]
  _ -> afterToken ts cs
afterToken _ _ = []

isNameChar, isSymbolChar :: Char -> Bool
isNameChar c = c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || isDigit c || c == '_' || c == '\''
isSymbolChar c = c `elem` "!#$%&*+-./:<=>?@\\^|~"

readField :: Read a => Int -> ReadS (a -> b) -> ReadS b
readField level before text = [(f x, rest) | (f, after) <- before text, (x, rest) <- readsPrec level after]

readChoice :: [(Int, ReadS a)] -> Int -> ReadS a
readChoice forms outer text = concatMap (\(level, form) -> readParen (outer > level) form text) forms

deriving instance Read Bool
deriving instance Read Ordering
deriving instance Read a => Read (Maybe a)
deriving instance (Read a, Read b) => Read (Either a b)

instance Read a => Read [a] where
  readsPrec _ = readList

-- Numbers

-- | What a digit is worth in a base up to 16. Any other character is worth 16.
digitValue :: Char -> Int
digitValue c
  | isDigit c = ord c - 48
  | c >= 'a' && c <= 'f' = ord c - 87
  | c >= 'A' && c <= 'F' = ord c - 55
  | otherwise = 16

-- | The digits of a base, of which there must be one. Each is multiplied by the sign.
readsDigits :: Num a => Int -> Int -> ReadS a
readsDigits sign base text = case span (\c -> digitValue c < base) text of
  ([], _) -> []
  (digits, rest) -> [(foldl' add 0 digits, rest)]
  where add total c = total * fromIntegral base + fromIntegral (sign * digitValue c)

-- | As in GHC, a negative number needs no brackets, whatever the precedence.
readsIntegral :: Num a => Int -> ReadS a
readsIntegral _ = readParen False (signed . dropWhile isSpace)
  where
    signed ('-' : rest) = unsigned (-1) (dropWhile isSpace rest)
    signed text = unsigned 1 text
    unsigned sign ('0' : letter : rest@(c : _))
      | letter `elem` "xX" && digitValue c < 16 = readsDigits sign 16 rest
      | letter `elem` "oO" && digitValue c < 8 = readsDigits sign 8 rest
    unsigned sign digits = filter (not . startsFraction . snd) (readsDigits sign 10 digits)

-- | Whether this text, coming after digits, makes them a floating-point number.
startsFraction :: String -> Bool
startsFraction (mark : c : rest)
  | mark == 'e' || mark == 'E' = isDigit c || c `elem` "+-" && any isDigit (take 1 rest)
  | otherwise = mark == '.' && isDigit c
startsFraction _ = False

instance Read Int where
  readsPrec = readsIntegral

instance Read Integer where
  readsPrec = readsIntegral

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec = readChoice [(7, readField 8 (readToken "%" (readField 8 (readStart (%)))))]

-- Characters

instance Read Char where
  readsPrec _ = readParen False $ \text ->
    [ (c, rest) | start@(first : _) <- afterMark '\'' text, first /= '\''
                , (c, '\'' : rest) <- readsChar start ]
  readList text = readParen False (\start -> afterMark '"' start >>= readsQuoted) text ++ readBracketed text

-- | The rest of a string literal, after its first quotation mark.
readsQuoted :: ReadS String
readsQuoted ('"' : rest) = [([], rest)]
readsQuoted ('\\' : '&' : rest) = readsQuoted rest
readsQuoted ('\\' : c : rest) | isSpace c = afterMark '\\' rest >>= readsQuoted
readsQuoted text = [(c : cs, rest) | (c, after) <- readsChar text, (cs, rest) <- readsQuoted after]

readLitChar, readsChar :: ReadS Char
readLitChar text = [(c, skipEmpty rest) | (c, rest) <- readsChar text]
readsChar [] = []
readsChar (c : rest) = if c == '\\' then readsEscape rest else [(c, rest)]

skipEmpty :: String -> String
skipEmpty ('\\' : '&' : rest) = skipEmpty rest
skipEmpty text = text

readsEscape :: ReadS Char
readsEscape [] = []
readsEscape ('^' : c : rest) | c >= '@' && c <= '_' = [(chr (ord c - 64), rest)]
readsEscape text@(c : rest)
  | c `elem` "\\\"'" = [(c, rest)]
  | c == 'x' || c == 'X' = coded 16 rest
  | c == 'o' || c == 'O' = coded 8 rest
  | isDigit c = coded 10 text
  | otherwise = take 1 [(code, drop (length name) text) | (name, code) <- names, take (length name) text == name]
  where
    coded base digits = [(fromCodePoint n, after) | (n, after) <- readsDigits 1 base digits, n <= 0x10FFFF]
    names = ("DEL", '\DEL') : zip (map pure escapeLetters) ['\a' ..] ++ [(controlName n, chr n) | n <- [0 .. 32]]
