module System.Environment (getArgs, withArgs) where

import Data.IORef
import Zx.IO (performIO)

{-# UNSUPPORTED "an operating system" getProgName, withProgName, getExecutablePath, getEnv,
    lookupEnv, setEnv, unsetEnv, getEnvironment #-}

-- | What follows @--@ on the command line. The compiler supplies it.
foreign import prim "arguments" commandLine :: [String]

arguments :: IORef [String]
arguments = performIO (newIORef commandLine)

getArgs :: IO [String]
getArgs = readIORef arguments

withArgs :: [String] -> IO a -> IO a
withArgs others action = do
  before <- getArgs
  writeIORef arguments others
  action <* writeIORef arguments before
