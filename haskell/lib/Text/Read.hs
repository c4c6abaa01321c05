module Text.Read (Read (..), ReadS, reads, read, readParen, lex, readMaybe, readEither) where

import Zx.Read (readEither)

{-# UNSUPPORTED "the parsers of ReadPrec" type ReadPrec, type Prec, type Lexeme, readPrec,
    readListPrec, readListDefault, readListPrecDefault, lexP, parens, prec, step, reset, minPrec,
    get, look, lift, pfail, choice, (+++), (<++), readPrec_to_P, readP_to_Prec, readPrec_to_S,
    readS_to_Prec, Char, String, Punc, Ident, Symbol, Number, EOF #-}

readMaybe :: Read a => String -> Maybe a
readMaybe = either (\_ -> Nothing) Just . readEither
