module Data.Monoid
  ( Monoid (..), (<>), module Zx.Monoid, First (..), Last (..), Alt (..), Ap (..)
  ) where

import Zx.Monad (Alternative (..), Applicative (..), MonadPlus, Semigroup (..))
import Zx.Monad (stimesIdempotentMonoid, stimesMonoid)
import Zx.Monoid

newtype First a = First {getFirst :: Maybe a} deriving (Eq, Ord, Show, Read, Functor)

instance Semigroup (First a) where
  First a <> First b = First (a <|> b)
  stimes = stimesIdempotentMonoid
instance Monoid (First a) where mempty = First Nothing
instance Applicative First where { pure = First . Just; First f <*> First x = First (f <*> x) }
instance Monad First where First m >>= f = First (m >>= getFirst . f)
instance Foldable First where foldr f end = foldr f end . getFirst
instance Traversable First where traverse f = fmap First . traverse f . getFirst

newtype Last a = Last {getLast :: Maybe a} deriving (Eq, Ord, Show, Read, Functor)

instance Semigroup (Last a) where
  Last a <> Last b = Last (b <|> a)
  stimes = stimesIdempotentMonoid
instance Monoid (Last a) where mempty = Last Nothing
instance Applicative Last where { pure = Last . Just; Last f <*> Last x = Last (f <*> x) }
instance Monad Last where Last m >>= f = Last (m >>= getLast . f)
instance Foldable Last where foldr f end = foldr f end . getLast
instance Traversable Last where traverse f = fmap Last . traverse f . getLast

newtype Alt f a = Alt {getAlt :: f a}

deriving instance Eq (f a) => Eq (Alt f a)
deriving instance Ord (f a) => Ord (Alt f a)
deriving instance Show (f a) => Show (Alt f a)
deriving instance Read (f a) => Read (Alt f a)
instance Alternative f => Semigroup (Alt f a) where { (<>) = (<|>); stimes = stimesMonoid }
instance Alternative f => Monoid (Alt f a) where mempty = empty
instance Functor f => Functor (Alt f) where fmap f = Alt . fmap f . getAlt
instance Applicative f => Applicative (Alt f) where { pure = Alt . pure; Alt f <*> Alt x = Alt (f <*> x) }
instance Monad f => Monad (Alt f) where Alt m >>= f = Alt (m >>= getAlt . f)
instance Alternative f => Alternative (Alt f) where { empty = Alt empty; Alt a <|> Alt b = Alt (a <|> b) }
instance MonadPlus f => MonadPlus (Alt f)
instance Foldable f => Foldable (Alt f) where foldr f end = foldr f end . getAlt
instance Traversable f => Traversable (Alt f) where traverse f = fmap Alt . traverse f . getAlt

newtype Ap f a = Ap {getAp :: f a}

deriving instance Eq (f a) => Eq (Ap f a)
deriving instance Ord (f a) => Ord (Ap f a)
deriving instance Show (f a) => Show (Ap f a)
deriving instance Read (f a) => Read (Ap f a)
instance (Applicative f, Semigroup a) => Semigroup (Ap f a) where (<>) = liftA2 (<>)
instance (Applicative f, Monoid a) => Monoid (Ap f a) where mempty = pure mempty
instance Functor f => Functor (Ap f) where fmap f = Ap . fmap f . getAp
instance Applicative f => Applicative (Ap f) where { pure = Ap . pure; Ap f <*> Ap x = Ap (f <*> x) }
instance Monad f => Monad (Ap f) where Ap m >>= f = Ap (m >>= getAp . f)
instance Alternative f => Alternative (Ap f) where { empty = Ap empty; Ap a <|> Ap b = Ap (a <|> b) }
instance MonadPlus f => MonadPlus (Ap f)
instance Foldable f => Foldable (Ap f) where foldr f end = foldr f end . getAp
instance Traversable f => Traversable (Ap f) where traverse f = fmap Ap . traverse f . getAp
