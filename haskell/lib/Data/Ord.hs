module Data.Ord (Ord (..), Ordering (..), Down (..), comparing) where

import Zx.Wrapper

comparing :: Ord a => (b -> a) -> b -> b -> Ordering
comparing key x y = compare (key x) (key y)

newtype Down a = Down {getDown :: a} deriving (Eq, Num, Fractional, Semigroup, Monoid, Functor)

instance Ord a => Ord (Down a) where compare (Down x) (Down y) = compare y x
instance Bounded a => Bounded (Down a) where { minBound = Down maxBound; maxBound = Down minBound }
instance Real a => Real (Down a) where toRational (Down x) = toRational x
instance Show a => Show (Down a) where showsPrec outer (Down x) = showsWrapper "Down" outer x
instance Read a => Read (Down a) where readsPrec = readsWrapper "Down" Down
instance Applicative Down where { pure = Down; Down f <*> x = fmap f x }
instance Monad Down where Down x >>= f = f x
instance Foldable Down where foldr f end (Down x) = f x end
instance Traversable Down where traverse f (Down x) = fmap Down (f x)
