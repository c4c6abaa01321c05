{-# LANGUAGE NoImplicitPrelude #-}
module Prelude
  ( -- Types
    Bool (..), Maybe (..), Either (..), Ordering (..), Char, String, Int, Integer, Rational, Word
  , IO, IOError, FilePath, ShowS, ReadS
    -- Classes
  , Eq (..), Ord (..), Enum (..), Bounded (..), Show (..), Read (..)
  , Num (..), Real (..), Integral (..), Fractional (..), RealFrac (..)
  , Semigroup ((<>)), Monoid (..), Functor (..), Applicative (pure, (<*>), (*>), (<*))
  , Monad (..), MonadFail (..), Traversable (..)
  , Foldable (foldMap, foldr, foldl, foldr1, foldl1, null, length, elem, maximum, minimum, sum, product)
    -- Functions
  , id, const, (.), flip, ($), ($!), seq, until, asTypeOf, error, errorWithoutStackTrace, undefined
  , (&&), (||), not, otherwise, maybe, either, fst, snd, curry, uncurry
  , subtract, even, odd, gcd, lcm, (^), (^^), fromIntegral, realToFrac
  , (<$>), (=<<), mapM_, sequence_
    -- Lists
  , map, (++), filter, head, last, tail, init, (!!), reverse, and, or, any, all, concat, concatMap
  , scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle
  , take, drop, takeWhile, dropWhile, span, break, splitAt, notElem, lookup
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords
    -- Text
  , shows, showChar, showString, showParen, reads, readParen, read, lex
    -- Input and output
  , putChar, putStr, putStrLn, print, getChar, getLine, getContents, interact, readIO, readLn
  , ioError, userError
  ) where

import Zx.Base
import Zx.Enum
import Zx.Foldable
import Zx.IO
import Zx.Int
import Zx.Integer ()
import Zx.Lex
import Zx.List
import Zx.Monad
import Zx.Number
import Zx.Read
import Zx.Show
import Zx.Sized
import Zx.Tuple ()

{-# UNSUPPORTED "floating point" type Double, type Float, type Floating, type RealFloat,
    pi, exp, log, sqrt, (**), logBase, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh,
    acosh, atanh, atan2, floatRadix, floatDigits, floatRange, decodeFloat, encodeFloat, exponent,
    significand, scaleFloat, isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE #-}
{-# UNSUPPORTED "files" readFile, writeFile, appendFile #-}
