-- | The instances for 'NonEmpty', which few programs need.
module Zx.NonEmpty (NonEmpty (..)) where

import Zx.Monad (Applicative (..), NonEmpty (..))

deriving instance Show a => Show (NonEmpty a)
deriving instance Read a => Read (NonEmpty a)

instance Semigroup (NonEmpty a) where (x :| xs) <> (y :| ys) = x :| (xs ++ y : ys)
instance Functor NonEmpty where fmap f ~(x :| xs) = f x :| map f xs
instance Applicative NonEmpty where { pure = (:| []); m <*> n = m >>= (<$> n) }
instance Foldable NonEmpty where foldr f end ~(x :| xs) = f x (foldr f end xs)
instance Traversable NonEmpty where traverse f ~(x :| xs) = liftA2 (:|) (f x) (traverse f xs)

instance Monad NonEmpty where
  ~(x :| xs) >>= f = let y :| ys = f x in y :| (ys ++ concatMap (foldr (:) [] . f) xs)
