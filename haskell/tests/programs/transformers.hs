-- The state monad under the names that the package transformers gives it.
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.State

-- These modules do not export Control.Monad, so its names are free.
when :: StateT Int IO ()
when = do
  modify' (+ 1)
  gets (* 2) >>= lift . print
  get >>= liftIO . print

main :: IO ()
main = execStateT (when >> when) 20 >>= print
