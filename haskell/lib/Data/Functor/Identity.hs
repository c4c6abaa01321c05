module Data.Functor.Identity (Identity (..)) where

import Zx.Wrapper

newtype Identity a = Identity {runIdentity :: a}
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Semigroup, Monoid, Functor)

instance Show a => Show (Identity a) where
  showsPrec outer (Identity x) = showsWrapper "Identity" outer x
instance Read a => Read (Identity a) where readsPrec = readsWrapper "Identity" Identity
instance Applicative Identity where { pure = Identity; Identity f <*> x = fmap f x }
instance Monad Identity where Identity x >>= f = f x
instance Foldable Identity where foldr f end (Identity x) = f x end
instance Traversable Identity where traverse f (Identity x) = fmap Identity (f x)
