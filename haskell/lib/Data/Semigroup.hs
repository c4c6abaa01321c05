module Data.Semigroup
  ( Semigroup (..), module Zx.Monoid, Min (..), Max (..), First (..), Last (..)
  , WrappedMonoid (..), Option (..), Arg (..), ArgMin, ArgMax
  , stimesMonoid, stimesIdempotent, stimesIdempotentMonoid, mtimesDefault, option, diff, cycle1
  ) where

import Data.Bifunctor
import Zx.Monad (Semigroup (..), stimesIdempotent, stimesIdempotentMonoid, stimesMonoid)
import Zx.Monoid
import Zx.NonEmpty ()

newtype Min a = Min {getMin :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Num, Functor)

instance Ord a => Semigroup (Min a) where
  Min a <> Min b = Min (min a b)
  stimes = stimesIdempotent
instance (Ord a, Bounded a) => Monoid (Min a) where mempty = maxBound
instance Applicative Min where { pure = Min; Min f <*> x = fmap f x }
instance Monad Min where Min x >>= f = f x
instance Foldable Min where foldr f end (Min x) = f x end
instance Traversable Min where traverse f (Min x) = fmap Min (f x)

newtype Max a = Max {getMax :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Num, Functor)

instance Ord a => Semigroup (Max a) where
  Max a <> Max b = Max (max a b)
  stimes = stimesIdempotent
instance (Ord a, Bounded a) => Monoid (Max a) where mempty = minBound
instance Applicative Max where { pure = Max; Max f <*> x = fmap f x }
instance Monad Max where Max x >>= f = f x
instance Foldable Max where foldr f end (Max x) = f x end
instance Traversable Max where traverse f (Max x) = fmap Max (f x)

newtype First a = First {getFirst :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Functor)

instance Semigroup (First a) where { a <> _ = a; stimes = stimesIdempotent }
instance Applicative First where { pure = First; First f <*> x = fmap f x }
instance Monad First where First x >>= f = f x
instance Foldable First where foldr f end (First x) = f x end
instance Traversable First where traverse f (First x) = fmap First (f x)

newtype Last a = Last {getLast :: a} deriving (Eq, Ord, Show, Read, Bounded, Enum, Functor)

instance Semigroup (Last a) where { _ <> b = b; stimes = stimesIdempotent }
instance Applicative Last where { pure = Last; Last f <*> x = fmap f x }
instance Monad Last where Last x >>= f = f x
instance Foldable Last where foldr f end (Last x) = f x end
instance Traversable Last where traverse f (Last x) = fmap Last (f x)

newtype WrappedMonoid m = WrapMonoid {unwrapMonoid :: m} deriving (Eq, Ord, Show, Read, Bounded, Enum)

instance Monoid m => Semigroup (WrappedMonoid m) where
  WrapMonoid a <> WrapMonoid b = WrapMonoid (mappend a b)
instance Monoid m => Monoid (WrappedMonoid m) where mempty = WrapMonoid mempty

newtype Option a = Option {getOption :: Maybe a} deriving (Eq, Ord, Show, Read, Functor)

instance Semigroup a => Semigroup (Option a) where Option a <> Option b = Option (a <> b)
instance Semigroup a => Monoid (Option a) where mempty = Option Nothing
instance Applicative Option where { pure = Option . Just; Option f <*> Option x = Option (f <*> x) }
instance Monad Option where Option m >>= f = Option (m >>= getOption . f)
instance Foldable Option where foldr f end = foldr f end . getOption
instance Traversable Option where traverse f = fmap Option . traverse f . getOption

option :: b -> (a -> b) -> Option a -> b
option absent present = maybe absent present . getOption

-- | Only the first field is compared, and a tie goes to the left.
data Arg a b = Arg a b deriving (Show, Read, Functor)

type ArgMin a b = Min (Arg a b)
type ArgMax a b = Max (Arg a b)

instance Eq a => Eq (Arg a b) where Arg a _ == Arg b _ = a == b
instance Ord a => Ord (Arg a b) where
  compare (Arg a _) (Arg b _) = compare a b
  max x y = if x >= y then x else y
instance Foldable (Arg a) where foldr f end (Arg _ x) = f x end
instance Traversable (Arg a) where traverse f (Arg a x) = fmap (Arg a) (f x)
instance Bifunctor Arg where bimap f g (Arg a x) = Arg (f a) (g x)

mtimesDefault :: (Integral b, Monoid a) => b -> a -> a
mtimesDefault = stimesMonoid

diff :: Semigroup m => m -> Endo m
diff x = Endo (x <>)

cycle1 :: Semigroup m => m -> m
cycle1 x = let ring = x <> ring in ring
