-- | The lazy state monad alone, as the package transformers has it.
module Control.Monad.Trans.State (module Control.Monad.State) where

import Control.Monad.State
  ( State, StateT (..), evalState, evalStateT, execState, execStateT, get, gets, mapState, mapStateT
  , modify, modify', put, runState, state, withState, withStateT )
