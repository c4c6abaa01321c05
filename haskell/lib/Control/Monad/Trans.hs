module Control.Monad.Trans (MonadTrans (..), MonadIO (..)) where

import Zx.Transformer
