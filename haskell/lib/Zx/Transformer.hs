-- | The classes that Control.Monad.State brings with it.
module Zx.Transformer where

import Data.Function (fix)
import Data.Functor.Identity
import Data.IORef
import Zx.Base (stop)
import Zx.IO (performIO)

class MonadTrans t where
  lift :: Monad m => m a -> t m a

class Monad m => MonadIO m where
  liftIO :: IO a -> m a

instance MonadIO IO where liftIO = id

class Monad m => MonadFix m where
  mfix :: (a -> m a) -> m a

instance MonadFix Identity where mfix f = Identity (fix (runIdentity . f))
instance MonadFix Maybe where mfix f = fix (f . maybe tooSoon id)
instance MonadFix (Either e) where mfix f = fix (f . either (\_ -> tooSoon) id)
instance MonadFix ((->) r) where mfix f r = fix (`f` r)

instance MonadFix [] where
  mfix f = foldr (\x _ -> x : mfix (tail . f)) [] (fix (f . head))

instance MonadFix IO where
  mfix f = do
    result <- newIORef tooSoon
    x <- f (performIO (readIORef result))
    x <$ writeIORef result x

tooSoon :: a
tooSoon = stop "mfix: the result is needed too soon"
