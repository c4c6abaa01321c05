-- The extensions, derived instances and corners of the syntax that the cases leave out.
{-# LANGUAGE ScopedTypeVariables, MultiWayIf, LambdaCase, TupleSections, BangPatterns, InstanceSigs, DeriveFunctor, GeneralizedNewtypeDeriving, FlexibleInstances, FlexibleContexts, NamedFieldPuns #-}
module Main (main, module Data.List, T(..)) where
import Data.List
import Data.Ix
import Text.Printf
import Data.Ratio
import Control.Monad.State
import qualified Data.Map as M
import Prelude hiding (lookup)
default (Int)
data T a = L | N (T a) a (T a) | F (Int -> a, [Maybe a]) deriving Functor
newtype App a = App (StateT Int IO a) deriving (Functor, Applicative, Monad)
newtype Sc = Sc Int deriving (Eq, Ord, Show, Num, Read)
data P = P Int Char deriving (Eq, Ord, Ix, Show, Bounded, Read)
data C = A | B | C | D | E deriving (Eq, Ord, Ix, Show, Enum, Bounded, Read)
data R = R { x, y :: !Int, (<+>) :: Maybe C } | Int :+ Int | C `Q` C deriving (Show, Read, Eq, Ord)
infixl 6 :+
class Pretty a where
  pretty :: a -> String
  pretty _ = "?"
  prettyList :: Show b => b -> [a] -> String
  prettyList b = (show b ++) . concatMap pretty
instance Pretty String where
  pretty :: String -> String
  pretty = id
instance Pretty Int
instance (Pretty a, Pretty b) => Pretty (a, b) where pretty (a, b) = pretty a ++ pretty b
f :: forall a. Show a => [a] -> String
f xs = g xs where
  g :: [a] -> String
  g = concatMap (\(v :: a) -> show v)
sg n = if | n < 0 -> "neg"
          | n == 0, True -> "zero"
          | otherwise -> "pos"
(p <=> q) r = p + q + r
(u, v) | False = (1, 2) | otherwise = (3, 4)
data Nested a = Z a | S (Nested [a]) deriving (Show, Eq)
h R{x, y = 0} = x
h _ = 0
main = do
  printf "%d %s\n" (3::Int) "é😀"
  print (range (P 0 'a', P 1 'b'), index (B, E) D, inRange (A,B) C, [A ..], [E, C ..], succ A, minBound :: C)
  print (read "R {x = 1, y = -2, (<+>) = Just B}" :: R, read "(1 :+ 2)" :: R, read "A `Q` B" :: R, read " Sc 3" + Sc 4)
  putStrLn (prettyList 'x' [("a", 1 :: Int)] ++ f [1,2] ++ sg 0)
  print ((1 <=> 2) 3, u, v, map (,True) "ab", (\case { 0 -> 'a'; _ -> 'b' }) 1, 1.5 + 1e-2 :: Rational)
  let !z = 5; (a, ~(b, c)) = (1, (2, 3)); App m = fmap (+1) (App get)
  runStateT m z >>= print
  print (a + b + c, S (S (Z [[1]])), h (R 1 0 Nothing) { x = 7 }, compare (1 :+ 2) (A `Q` A))
  when True $ do
  print (case fmap (+1) (F ((*2), [Just 1])) of F (k, l) -> (k 4, l))
  print [n | Just n <- [Just 1, Nothing], let w = n, w > 0, _ <- "ab"]
  print (-32768 :: Int, 123456789012345678901234567890 :: Integer, -40000 :: Integer)
