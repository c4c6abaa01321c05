module Data.Foldable
  ( Foldable (..), foldrM, foldlM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_, msum
  , concat, concatMap, and, or, any, all, maximumBy, minimumBy, notElem, find
  ) where

import Zx.Foldable (Foldable (..))
import Zx.List (foldlFromFirst)
import Zx.Monad (Alternative (..), MonadPlus)

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM f start t = go start (toList t)
  where
    go total [] = return total
    go total (x : xs) = f total x >>= \next -> go next xs

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f end t = foldlM (flip f) end (reverse (toList t))

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f = foldr (\x rest -> f x *> rest) (pure ())

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ t f = traverse_ f t

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ t f = mapM_ f t

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ = traverse_ id

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum = foldr (<|>) empty

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum = asum

-- | Of equal items, the maximum is the last and the minimum is the first.
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order = foldlFromFirst "maximumBy" (\a b -> case order a b of { GT -> a; _ -> b }) . toList
minimumBy order = foldlFromFirst "minimumBy" (\a b -> case order a b of { GT -> b; _ -> a }) . toList

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find wanted = foldr (\x later -> if wanted x then Just x else later) Nothing
