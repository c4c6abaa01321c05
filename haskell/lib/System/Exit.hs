module System.Exit (ExitCode (..), exitWith, exitSuccess, exitFailure, die) where

import Zx.IO (IO (..), putErrorStr, stopIO)
import Zx.Int (intToShort)
import Zx.Primitive (exit)

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

exitWith :: ExitCode -> IO a
exitWith ExitSuccess = exitSuccess
exitWith (ExitFailure 0) = stopIO "exitWith: invalid argument"
exitWith (ExitFailure n) = IO (\_ -> exit (if n < 0 || n > 255 then 255 else intToShort n))

exitSuccess, exitFailure :: IO a
exitSuccess = IO (\_ -> exit 0)
exitFailure = IO (\_ -> exit 1)

die :: String -> IO a
die message = putErrorStr (message ++ "\n") >> exitFailure
