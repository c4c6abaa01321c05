-- | Text for a newtype that has a field's name, but is shown and read without it.
module Zx.Wrapper (showsWrapper, readsWrapper) where

import Zx.Read
import Zx.Show

showsWrapper :: Show a => String -> Int -> a -> ShowS
showsWrapper name outer x = showsPrefix name [(`showsPrec` x)] outer

readsWrapper :: Read a => String -> (a -> b) -> Int -> ReadS b
readsWrapper name wrap = readChoice [(10, readField 11 (readToken name (readStart wrap)))]
