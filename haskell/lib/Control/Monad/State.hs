-- | The lazy state monad. A class has one parameter, so there is no @MonadState@: 'get' and its
-- kin work on the outermost 'StateT', which is where that class would find them.
module Control.Monad.State
  ( module Control.Monad.State, module Control.Monad, MonadTrans (..), MonadIO (..), MonadFix (..), fix
  ) where

import Control.Monad
import Data.Function (fix)
import Data.Functor.Identity
import Zx.Monad (Alternative (..))
import Zx.Transformer

{-# UNSUPPORTED "classes with two parameters" type MonadState #-}

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}

type State s = StateT s Identity

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT $ \s -> fmap (\ ~(x, t) -> (f x, t)) (runStateT m s)

instance Monad m => Applicative (StateT s m) where
  pure x = StateT $ \s -> return (x, s)
  (<*>) = ap
  (*>) = (>>)

instance Monad m => Monad (StateT s m) where
  m >>= f = StateT $ \s -> runStateT m s >>= \ ~(x, t) -> runStateT (f x) t

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (\_ -> mzero)
  m <|> n = StateT $ \s -> runStateT m s `mplus` runStateT n s

instance MonadPlus m => MonadPlus (StateT s m)
instance MonadFail m => MonadFail (StateT s m) where fail message = StateT (\_ -> fail message)
instance MonadIO m => MonadIO (StateT s m) where liftIO = lift . liftIO
instance MonadTrans (StateT s) where lift m = StateT $ \s -> m >>= \x -> return (x, s)

instance MonadFix m => MonadFix (StateT s m) where
  mfix f = StateT $ \s -> mfix (\pair -> runStateT (f (fst pair)) s)

state :: Monad m => (s -> (a, s)) -> StateT s m a
state f = StateT (\s -> return (f s))

get :: Monad m => StateT s m s
get = state (\s -> (s, s))

gets :: Monad m => (s -> a) -> StateT s m a
gets f = state (\s -> (f s, s))

put :: Monad m => s -> StateT s m ()
put s = state (\_ -> ((), s))

modify, modify' :: Monad m => (s -> s) -> StateT s m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = liftM fst (runStateT m s)

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = liftM snd (runStateT m s)

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f m = StateT (f . runStateT m)

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f m = StateT (runStateT m . f)

runState :: State s a -> s -> (a, s)
runState m s = runIdentity (runStateT m s)

evalState :: State s a -> s -> a
evalState m s = fst (runState m s)

execState :: State s a -> s -> s
execState m s = snd (runState m s)

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f = mapStateT (fmap f)

withState :: (s -> s) -> State s a -> State s a
withState = withStateT
