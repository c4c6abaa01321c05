-- | Arrows, on functions. The classes are here too, but a program cannot add instances, since
-- Control.Category is not.
module Control.Arrow
  ( Arrow (..), ArrowChoice (..), ArrowApply (..), ArrowLoop (..), Kleisli (..)
  , (>>>), (<<<), (^>>), (>>^), (^<<), (<<^), returnA
  ) where

{-# UNSUPPORTED "" type ArrowZero, type ArrowPlus, type ArrowMonad, ArrowMonad, zeroArrow, (<+>), leftApp #-}

infixr 3 ***, &&&
infixr 2 +++, |||
infixr 1 >>>, <<<, ^>>, >>^, ^<<, <<^

class Category a where
  (>>>) :: a b c -> a c d -> a b d

class Category a => Arrow a where
  arr :: (b -> c) -> a b c
  first :: a b c -> a (b, d) (c, d)
  second :: a b c -> a (d, b) (d, c)
  (***) :: a b c -> a d e -> a (b, d) (c, e)
  (&&&) :: a b c -> a b d -> a b (c, d)
  first f = f *** returnA
  second f = returnA *** f
  f &&& g = (\x -> (x, x)) ^>> f *** g

class Arrow a => ArrowChoice a where
  left :: a b c -> a (Either b d) (Either c d)
  right :: a b c -> a (Either d b) (Either d c)
  (+++) :: a b c -> a d e -> a (Either b d) (Either c e)
  (|||) :: a b d -> a c d -> a (Either b c) d
  left f = f +++ returnA
  right f = returnA +++ f
  f +++ g = (f >>^ Left) ||| (g >>^ Right)

class Arrow a => ArrowApply a where
  app :: a (a b c, b) c

class Arrow a => ArrowLoop a where
  loop :: a (b, d) (c, d) -> a b c

instance Category (->) where f >>> g = g . f
instance ArrowChoice (->) where (|||) = either
instance ArrowApply (->) where app (f, x) = f x
instance ArrowLoop (->) where loop f x = let (y, feedback) = f (x, feedback) in y

instance Arrow (->) where
  arr f = f
  (f *** g) ~(x, y) = (f x, g y)
  (f &&& g) x = (f x, g x)

newtype Kleisli m a b = Kleisli {runKleisli :: a -> m b}

instance Monad m => Category (Kleisli m) where Kleisli f >>> Kleisli g = Kleisli (\x -> f x >>= g)
instance Monad m => ArrowChoice (Kleisli m) where Kleisli f ||| Kleisli g = Kleisli (either f g)
instance Monad m => ArrowApply (Kleisli m) where app = Kleisli (\(Kleisli f, x) -> f x)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (return . f)
  Kleisli f *** Kleisli g = Kleisli (\ ~(x, y) -> f x >>= \a -> g y >>= \b -> return (a, b))

returnA :: Arrow a => a b b
returnA = arr id

(<<<) :: Category a => a c d -> a b c -> a b d
g <<< f = f >>> g

(^>>) :: Arrow a => (b -> c) -> a c d -> a b d
f ^>> g = arr f >>> g

(>>^) :: Arrow a => a b c -> (c -> d) -> a b d
f >>^ g = f >>> arr g

(<<^) :: Arrow a => a c d -> (b -> c) -> a b d
g <<^ f = f ^>> g

(^<<) :: Arrow a => (c -> d) -> a b c -> a b d
g ^<< f = f >>^ g
