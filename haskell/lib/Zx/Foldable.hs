{-# LANGUAGE NoImplicitPrelude #-}
-- | Folds and traversals of any container.
module Zx.Foldable where

import Zx.Base
import Zx.Int
import Zx.List
import Zx.Monad

infix 4 `elem`, `notElem`

-- | The monoid by which 'foldMap' gives 'foldr'.
newtype Steps a = Steps (a -> a)

instance Semigroup (Steps a) where
  Steps f <> Steps g = Steps (f . g)

instance Monoid (Steps a) where
  mempty = Steps id

class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  fold = foldMap id
  foldMap f = foldr (\x rest -> f x `mappend` rest) mempty
  foldMap' f = foldl' (\total x -> total <> f x) mempty
  foldr f end t = case foldMap (\x -> Steps (f x)) t of Steps steps -> steps end
  foldr' f end t = foldlStrictList (flip f) end (reverse (toList t))
  foldl f start t = foldlList f start (toList t)
  foldl' f start t = foldlStrictList f start (toList t)
  foldr1 f t = foldr1List f (toList t)
  foldl1 f t = foldl1List f (toList t)
  toList = foldr (:) []
  null = foldr (\_ _ -> False) True
  length t = lengthList (toList t)
  elem x t = elemList x (toList t)
  maximum t = foldlFromFirst "maximum" (\a b -> if a >= b then a else b) (toList t)
  minimum t = foldlFromFirst "minimum" (\a b -> if a <= b then a else b) (toList t)
  sum = foldl' (+) 0
  product = foldl' (*) 1

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f t = sequenceA (fmap f t)
  sequenceA = traverse id
  mapM = traverse
  sequence = sequenceA

instance Foldable [] where
  foldr = foldrList
  toList xs = xs
  null = nullList
  maximum = foldlFromFirst "maximum" max
  minimum = foldlFromFirst "minimum" min

instance Traversable [] where
  traverse _ [] = pure []
  traverse f (x : xs) = liftA2 (:) (f x) (traverse f xs)

instance Foldable Maybe where
  foldMap = maybe mempty
  foldr f end = maybe end (\x -> f x end)

instance Traversable Maybe where
  traverse f = maybe (pure Nothing) (\x -> fmap Just (f x))

instance Foldable (Either e) where
  foldMap = either (\_ -> mempty)
  foldr f end = either (\_ -> end) (\x -> f x end)

instance Traversable (Either e) where
  traverse f = either (\e -> pure (Left e)) (\x -> fmap Right (f x))

instance Foldable ((,) a) where
  foldMap f (_, x) = f x
  foldr f end (_, x) = f x end

and, or :: Foldable t => t Bool -> Bool
and = all id
or = any id

any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any holds = foldr (\x rest -> holds x || rest) False
all holds = foldr (\x rest -> holds x && rest) True

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x t = not (elem x t)

concat :: Foldable t => t [a] -> [a]
concat = foldr (++) []

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = concatMapList f (toList t)

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f = foldr (\x rest -> f x >> rest) (return ())

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ = mapM_ id
