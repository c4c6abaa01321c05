module Control.Monad.Trans.Class (MonadTrans (..)) where

import Zx.Transformer
