-- | The console. Output is never held back, so the modes of a handle change nothing.
module System.IO
  ( IO, FilePath, Handle, BufferMode (..), TextEncoding, stdin, stdout, stderr, utf8, fixIO
  , hSetBuffering, hSetEcho, hSetEncoding, hFlush, hIsEOF, isEOF, hLookAhead
  , hGetChar, hGetLine, hGetContents, hGetContents', hPutChar, hPutStr, hPutStrLn, hPrint
  , interact, putChar, putStr, putStrLn, print, getChar, getLine, getContents, getContents'
  , readIO, readLn, readFile, writeFile, appendFile
  ) where

import Data.IORef
import Zx.IO (endOfInput, putErrorStr, stopIO, unread)
import Zx.Transformer (MonadFix (..))

{-# UNSUPPORTED "files" type IOMode, ReadMode, WriteMode, AppendMode, ReadWriteMode, type SeekMode,
    AbsoluteSeek, RelativeSeek, SeekFromEnd, type HandlePosn, openFile, withFile, readFile', hClose,
    openBinaryFile, withBinaryFile, openTempFile, openBinaryTempFile, hFileSize, hSetFileSize,
    openTempFileWithDefaultPermissions, openBinaryTempFileWithDefaultPermissions,
    hGetPosn, hSetPosn, hSeek, hTell, hIsOpen, hIsClosed, hIsReadable, hIsWritable, hIsSeekable #-}
{-# UNSUPPORTED "an operating system" hReady, hWaitForInput, hIsTerminalDevice, hGetEcho,
    hGetBuffering, hShow, hPutBuf, hGetBuf, hGetBufSome, hPutBufNonBlocking, hGetBufNonBlocking #-}
{-# UNSUPPORTED "an encoding other than UTF-8" hSetBinaryMode, hGetEncoding, mkTextEncoding, latin1,
    char8, utf8_bom, utf16, utf16le, utf16be, utf32, utf32le, utf32be, localeEncoding, type Newline,
    LF, CRLF, type NewlineMode, NewlineMode, inputNL, outputNL, hSetNewlineMode, nativeNewline,
    nativeNewlineMode, noNewlineTranslation, universalNewlineMode #-}

data Handle = Input | Output | Errors deriving Eq

instance Show Handle where
  show Input = "<stdin>"
  show Output = "<stdout>"
  show Errors = "<stderr>"

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)
  deriving (Eq, Ord, Show, Read)

data TextEncoding = Utf8

instance Show TextEncoding where show _ = "UTF-8"

stdin, stdout, stderr :: Handle
stdin = Input
stdout = Output
stderr = Errors

utf8 :: TextEncoding
utf8 = Utf8

fixIO :: (a -> IO a) -> IO a
fixIO = mfix

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering _ _ = return ()

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho _ _ = return ()

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding _ _ = return ()

hFlush :: Handle -> IO ()
hFlush handle = hPutStr handle ""

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr Output text = putStr text
hPutStr Errors text = putErrorStr text
hPutStr Input _ = stopIO "stdin is not for writing"
hPutStrLn handle text = hPutStr handle (text ++ "\n")

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle = hPutStrLn handle . show

reading :: IO a -> Handle -> IO a
reading action Input = action
reading _ _ = stopIO "only stdin is for reading"

isEOF :: IO Bool
isEOF = readIORef unread >>= \text -> return $! null text

getContents' :: IO String
getContents' = getContents >>= \text -> last ('\0' : text) `seq` return text

hIsEOF :: Handle -> IO Bool
hIsEOF = reading isEOF

hGetChar, hLookAhead :: Handle -> IO Char
hGetChar = reading getChar
hLookAhead = reading (readIORef unread >>= foldr (\c _ -> return c) endOfInput)

hGetLine, hGetContents, hGetContents' :: Handle -> IO String
hGetLine = reading getLine
hGetContents = reading getContents
hGetContents' = reading getContents'
