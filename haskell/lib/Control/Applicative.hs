module Control.Applicative
  ( Applicative (..), Alternative (..), Const (..), ZipList (..), WrappedMonad (..)
  , (<$>), (<$), (<**>), liftA, liftA3, optional
  ) where

import Zx.Monad (Alternative (..), Applicative (..), MonadPlus (..))
import Zx.Wrapper

{-# UNSUPPORTED "" type WrappedArrow, WrapArrow, unwrapArrow #-}

infixl 4 <**>

(<**>) :: Applicative f => f a -> f (a -> b) -> f b
(<**>) = liftA2 (flip id)

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f m = pure f <*> m

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f l m n = liftA2 f l m <*> n

optional :: Alternative f => f a -> f (Maybe a)
optional p = fmap Just p <|> pure Nothing

newtype Const a b = Const {getConst :: a} deriving (Eq, Ord, Bounded, Num, Semigroup, Monoid)

instance Show a => Show (Const a b) where showsPrec outer (Const x) = showsWrapper "Const" outer x
instance Read a => Read (Const a b) where readsPrec = readsWrapper "Const" Const
instance Functor (Const a) where fmap _ (Const x) = Const x
instance Foldable (Const a) where foldr _ end _ = end
instance Traversable (Const a) where traverse _ (Const x) = pure (Const x)

instance Monoid a => Applicative (Const a) where
  pure _ = Const mempty
  Const x <*> Const y = Const (x <> y)

newtype ZipList a = ZipList {getZipList :: [a]} deriving (Eq, Ord, Show, Read, Functor)

instance Foldable ZipList where foldr f end = foldr f end . getZipList
instance Traversable ZipList where traverse f = fmap ZipList . traverse f . getZipList

instance Applicative ZipList where
  pure = ZipList . repeat
  liftA2 f (ZipList xs) (ZipList ys) = ZipList (zipWith f xs ys)

instance Alternative ZipList where
  empty = ZipList []
  ZipList first <|> ZipList second = ZipList (go first second)
    where
      go [] ys = ys
      go (x : xs) ys = x : go xs (drop 1 ys)

newtype WrappedMonad m a = WrapMonad {unwrapMonad :: m a}

instance Monad m => Functor (WrappedMonad m) where fmap f m = m >>= pure . f
instance Monad m => Monad (WrappedMonad m) where WrapMonad m >>= f = WrapMonad (m >>= unwrapMonad . f)

instance Monad m => Applicative (WrappedMonad m) where
  pure = WrapMonad . return
  m <*> n = m >>= (<$> n)

instance MonadPlus m => Alternative (WrappedMonad m) where
  empty = WrapMonad mzero
  WrapMonad m <|> WrapMonad n = WrapMonad (mplus m n)
