-- | The monoids that Data.Monoid and Data.Semigroup both export.
module Zx.Monoid where

import Zx.Monad (Semigroup (..), stimesIdempotentMonoid, stimesMonoid)

newtype Dual a = Dual {getDual :: a} deriving (Eq, Ord, Show, Read, Bounded, Functor)

instance Semigroup a => Semigroup (Dual a) where Dual a <> Dual b = Dual (b <> a)
instance Monoid a => Monoid (Dual a) where mempty = Dual mempty
instance Applicative Dual where { pure = Dual; Dual f <*> x = fmap f x }
instance Monad Dual where Dual x >>= f = f x
instance Foldable Dual where foldr f end (Dual x) = f x end
instance Traversable Dual where traverse f (Dual x) = fmap Dual (f x)

newtype Endo a = Endo {appEndo :: a -> a}

instance Semigroup (Endo a) where { Endo f <> Endo g = Endo (f . g); stimes = stimesMonoid }
instance Monoid (Endo a) where mempty = Endo id

newtype All = All {getAll :: Bool} deriving (Eq, Ord, Show, Read, Bounded)

instance Semigroup All where { All a <> All b = All (a && b); stimes = stimesIdempotentMonoid }
instance Monoid All where mempty = All True

newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Show, Read, Bounded)

instance Semigroup Any where { Any a <> Any b = Any (a || b); stimes = stimesIdempotentMonoid }
instance Monoid Any where mempty = Any False

newtype Sum a = Sum {getSum :: a} deriving (Eq, Ord, Show, Read, Bounded, Num, Functor)

instance Num a => Semigroup (Sum a) where { (<>) = (+); stimes n x = fromIntegral n * x }
instance Num a => Monoid (Sum a) where mempty = 0
instance Applicative Sum where { pure = Sum; Sum f <*> x = fmap f x }
instance Monad Sum where Sum x >>= f = f x
instance Foldable Sum where foldr f end (Sum x) = f x end
instance Traversable Sum where traverse f (Sum x) = fmap Sum (f x)

newtype Product a = Product {getProduct :: a} deriving (Eq, Ord, Show, Read, Bounded, Num, Functor)

instance Num a => Semigroup (Product a) where { (<>) = (*); stimes n x = x ^ n }
instance Num a => Monoid (Product a) where mempty = 1
instance Applicative Product where { pure = Product; Product f <*> x = fmap f x }
instance Monad Product where Product x >>= f = f x
instance Foldable Product where foldr f end (Product x) = f x end
instance Traversable Product where traverse f (Product x) = fmap Product (f x)
