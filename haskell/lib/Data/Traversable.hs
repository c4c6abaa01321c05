module Data.Traversable
  ( Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault
  ) where

import Zx.Monad (Applicative (..))

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for t f = traverse f t

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM t f = mapM f t

-- | Passes a state from left to right.
newtype Forward s a = Forward {forward :: s -> (s, a)}

instance Functor (Forward s) where
  fmap f m = Forward $ \s -> let (t, x) = forward m s in (t, f x)

instance Applicative (Forward s) where
  pure x = Forward $ \s -> (s, x)
  liftA2 f m n = Forward $ \s -> let (t, x) = forward m s; (u, y) = forward n t in (u, f x y)

-- | Performs effects from right to left.
newtype Backward f a = Backward {backward :: f a}

instance Functor f => Functor (Backward f) where
  fmap f = Backward . fmap f . backward

instance Applicative f => Applicative (Backward f) where
  pure = Backward . pure
  liftA2 f m n = Backward (liftA2 (flip f) (backward n) (backward m))

-- | Gathers a monoid, and has no result.
newtype Gather m a = Gather {gathered :: m}

instance Functor (Gather m) where
  fmap _ = Gather . gathered

instance Monoid m => Applicative (Gather m) where
  pure _ = Gather mempty
  m <*> n = Gather (gathered m <> gathered n)

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f start t = forward (traverse (\x -> Forward (`f` x)) t) start
mapAccumR f start t = forward (backward (traverse (\x -> Backward (Forward (`f` x))) t)) start

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f t = traverse (\x () -> f x) t ()

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f = gathered . traverse (Gather . f)
