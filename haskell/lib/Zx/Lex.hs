{-# LANGUAGE NoImplicitPrelude #-}
-- | One token of Haskell, for instances of 'Read' that are written by hand.
module Zx.Lex (lex, lexLitChar, lexDigits) where

import Zx.Base
import Zx.Foldable
import Zx.List
import Zx.Read
import Zx.Unicode

lex :: ReadS String
lex text = case dropWhile isSpace text of
  [] -> [([], [])]
  start@(c : rest)
    | c == '"' -> consumed start (readsQuoted rest)
    | c == '\'' -> consumed start (reads start :: [(Char, String)])
    | c `elem` ",;()[]{}`" -> [([c], rest)]
    | isOperator c -> [span isOperator start]
    | isDigit c -> [number start]
    | isAlpha c || c == '_' -> [span (\d -> isNameChar d || isAlphaNum d) start]
    | otherwise -> []

isOperator :: Char -> Bool
isOperator c = if c < '\x80' then isSymbolChar c else isWideOperator c

lexLitChar, lexDigits :: ReadS String
lexLitChar text = [(bare token, rest) | (token, rest) <- consumed text (readLitChar text)]
  where
    bare (c : cs) = c : if nullList (skipEmpty cs) then [] else bare cs
    bare [] = []
lexDigits text = case span isDigit text of { ([], _) -> []; found -> [found] }

-- | The text that a reader took.
consumed :: String -> [(a, String)] -> [(String, String)]
consumed text results = [(take (length text - length rest) text, rest) | (_, rest) <- results]

number :: String -> (String, String)
number ('0' : letter : rest@(c : _))
  | letter `elem` "xX" && digitValue c < 16 = ['0', letter] `before` span ((< 16) . digitValue) rest
  | letter `elem` "oO" && digitValue c < 8 = ['0', letter] `before` span ((< 8) . digitValue) rest
number text = digitsThen fraction text
  where
    digitsThen next start = case span isDigit start of (digits, rest) -> digits `before` next rest
    fraction start@('.' : rest) | startsFraction start = "." `before` digitsThen power rest
    fraction start = power start
    power start@(e : c : rest) | e /= '.' && startsFraction start = [e, c] `before` span isDigit rest
    power start = ([], start)

before :: String -> (String, String) -> (String, String)
before prefix (token, rest) = (prefix ++ token, rest)
