{-# LANGUAGE NoImplicitPrelude #-}
-- | Monoids, functors and monads, with their instances for the Prelude's types.
module Zx.Monad where

import Zx.Base
import Zx.List
import Zx.Number

infixr 6 <>
infixr 5 :|
infixl 4 <$>, <$, <*>, *>, <*
infixl 3 <|>
infixl 1 >>=, >>
infixr 1 =<<

-- Monoids

data NonEmpty a = a :| [a] deriving (Eq, Ord)

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral b => b -> a -> a
  sconcat (x :| xs) = foldr1List (<>) (x : xs)
  stimes n x = if n > 0 then repeatedly (<>) x n else badMultiplier

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat = foldrList mappend mempty

stimesMonoid, stimesIdempotentMonoid :: (Integral b, Monoid a) => b -> a -> a
stimesMonoid n x
  | n > 0 = repeatedly mappend x n
  | otherwise = if n == 0 then mempty else badMultiplier
stimesIdempotentMonoid n x = if n == 0 then mempty else stimesIdempotent n x

stimesIdempotent :: Integral b => b -> a -> a
stimesIdempotent n x = if n > 0 then x else badMultiplier

badMultiplier :: a
badMultiplier = stop "stimes: bad multiplier"

instance Semigroup [a] where
  (<>) = (++)
  stimes n xs
    | n > 0 = xs ++ stimes (n - 1) xs
    | otherwise = if n == 0 then [] else badMultiplier

instance Monoid [a] where
  mempty = []

instance Semigroup Ordering where
  EQ <> later = later
  earlier <> _ = earlier
  stimes = stimesIdempotentMonoid

instance Monoid Ordering where
  mempty = EQ

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> b = b
  a <> Nothing = a
  Just a <> Just b = Just (a <> b)
  stimes _ Nothing = Nothing
  stimes n x = stimesMonoid n x

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Semigroup (Either a b) where
  Left _ <> b = b
  a <> _ = a

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x
  stimes n f = \x -> stimes n (f x)

instance Monoid b => Monoid (a -> b) where
  mempty = \_ -> mempty

-- Functors and monads

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (\_ -> x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  m <*> n = liftA2 id m n
  liftA2 f m n = fmap f m <*> n
  m *> n = (id <$ m) <*> n
  m <* n = liftA2 const m n

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> n = m >>= \_ -> n
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some p = let several = liftA2 (:) p (several <|> pure []) in several
  many p = let several = liftA2 (:) p several <|> pure [] in several

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus = (<|>)

(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  liftA2 f xs ys = concatMapList (\x -> map (f x) ys) xs
  xs *> ys = concatMapList (\_ -> ys) xs

instance Monad [] where
  xs >>= f = concatMapList f xs

instance MonadFail [] where
  fail _ = []

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure = Just
  m <*> n = m >>= \f -> fmap f n
  (*>) = (>>)

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x >>= f = f x

instance MonadFail Maybe where
  fail _ = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> other = other
  found <|> _ = found

instance MonadPlus Maybe

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure = Right
  m <*> n = m >>= \f -> fmap f n
  (*>) = (>>)

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= f = f x

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure = const
  f <*> g = \r -> f r (g r)

instance Monad ((->) r) where
  m >>= f = \r -> f (m r) r
