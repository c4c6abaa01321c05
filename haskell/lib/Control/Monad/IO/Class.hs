module Control.Monad.IO.Class (MonadIO (..)) where

import Zx.Transformer
