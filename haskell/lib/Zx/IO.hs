{-# LANGUAGE NoImplicitPrelude #-}
-- | Input and output. An action is given what is to happen after it.
module Zx.IO where

import Zx.Base
import Zx.List
import Zx.Monad
import Zx.Read
import Zx.Show

newtype IO a = IO ((a -> Answer) -> Answer)

andThen :: IO a -> (a -> Answer) -> Answer
andThen (IO action) = action

runMain :: IO a -> Answer
runMain main = main `andThen` \_ -> exit 0

data Result a = Result a

-- | Runs an action once, when its result is first needed.
performIO :: IO a -> a
performIO action = case coerce (action `andThen` \x -> coerce (Result x)) of Result x -> x

instance Functor IO where
  fmap f m = IO (\next -> m `andThen` \x -> next (f x))

instance Applicative IO where
  pure x = IO (\next -> next x)
  liftA2 f m n = IO (\next -> m `andThen` \x -> n `andThen` \y -> next (f x y))
  (*>) = (>>)

instance Monad IO where
  m >>= f = IO (\next -> m `andThen` \x -> f x `andThen` next)
  m >> n = IO (\next -> m `andThen` \_ -> n `andThen` next)

instance MonadFail IO where
  fail = ioError . userError

instance Semigroup a => Semigroup (IO a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

-- Errors. Nothing can catch one, so raising it ends the run.

type FilePath = String

newtype IOError = UserError String deriving Eq

instance Show IOError where
  show (UserError message) = "user error (" ++ message ++ ")"

userError :: String -> IOError
userError = UserError

ioError :: IOError -> IO a
ioError problem = IO (\_ -> error (show problem))

-- | Ends the run when it is performed, with a message in ASCII.
stopIO :: String -> IO a
stopIO message = IO (\_ -> stop message)

-- Output

writeText :: (Short -> Answer -> Answer) -> String -> Answer -> Answer
writeText _ [] after = after
writeText byte (c : cs) after = encodeChar byte c (writeText byte cs after)

writeOutput :: String -> Answer -> Answer
writeOutput [] after = after
writeOutput (c : cs) after = encodeChar putByte c (writeOutput cs after)

putChar :: Char -> IO ()
putChar c = putStr [c]

putStr, putStrLn, putErrorStr :: String -> IO ()
putStr text = IO (\next -> writeOutput text (next ()))
putStrLn text = IO (\next -> writeOutput text (putByte 10 (next ())))
putErrorStr text = IO (\next -> writeText putErrorByte text (next ()))

print :: Show a => a -> IO ()
print x = putStrLn (show x)

-- Input

-- | The input that no action has taken yet. It is a lazy list, so nothing is read before its time.
unread :: IORef String
unread = performIO (IO (newRef (nextByte decode)))

-- | The rest of the input, from the first byte of a character in UTF-8.
decode :: Short -> String
decode byte
  | byte < 0x80 = coerce byte : nextByte decode
  | byte == 256 = []
  | byte < 0xC2 = invalidInput
  | byte < 0xE0 = decodeLong 1 '\x80' 0 (byte - 0xC0)
  | byte < 0xF0 = decodeLong 2 '\x800' 0 (byte - 0xE0)
  | byte < 0xF5 = decodeLong 3 '\x10000' 0 (byte - 0xF0)
  | otherwise = invalidInput

-- | Adds this many more bytes to the high and low bits of a character, which must not come out
-- below the least that needs them.
decodeLong :: Short -> Char -> Short -> Short -> String
decodeLong 0 least high low
  | c < least || high > 33 || high == 1 && shiftRight low 11 == 11 = invalidInput
  | otherwise = c : nextByte decode
  where c = if high == 0 then coerce low else wideChar high low
decodeLong more least _ low = nextByte $ \byte ->
  if shiftRight byte 6 /= 2
    then invalidInput
    else decodeLong (more - 1) least (shiftRight low 9) (shortAnd (low * 64 + byte - 0x80) 0x7FFF)

invalidInput :: a
invalidInput = stop "stdin: invalid UTF-8"

endOfInput :: a
endOfInput = stop "stdin: end of file"

getChar :: IO Char
getChar = IO $ \next -> readRef unread $ \text -> case text of
  [] -> endOfInput
  c : rest -> writeRef unread rest (next c)

getLine, getContents :: IO String
getLine = IO $ \next ->
  let go line (c : rest) | c /= '\n' = go (c : line) rest
      go line rest = writeRef unread (case rest of { [] -> []; _ : after -> after }) (next (reverse line))
   in readRef unread $ \text -> if nullList text then endOfInput else go [] text
getContents = IO $ \next -> readRef unread $ \text ->
  writeRef unread (stop "stdin: handle is closed") (next text)

interact :: (String -> String) -> IO ()
interact respond = getContents >>= \text -> putStr (respond text)

readIO :: Read a => String -> IO a
readIO text = either stopIO return (readEither text)

readLn :: Read a => IO a
readLn = getLine >>= readIO
