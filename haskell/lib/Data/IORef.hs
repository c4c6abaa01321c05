module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef'
  , atomicWriteIORef, atomicModifyIORef, atomicModifyIORef'
  ) where

import Zx.IO (IO (..), performIO)
import Zx.Primitive (IORef, coerce, newRef, readRef, writeRef)

{-# UNSUPPORTED "weak pointers" mkWeakIORef #-}

newIORef :: a -> IO (IORef a)
newIORef x = IO (newRef x)

readIORef :: IORef a -> IO a
readIORef ref = IO (readRef ref)

writeIORef, atomicWriteIORef :: IORef a -> a -> IO ()
writeIORef ref x = IO (\next -> writeRef ref x (next ()))
atomicWriteIORef = writeIORef

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \x -> writeIORef ref (f x)
modifyIORef' ref f = readIORef ref >>= \x -> writeIORef ref $! f x

atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef ref f = readIORef ref >>= \x -> case f x of
  (next, result) -> result <$ writeIORef ref next
atomicModifyIORef' ref f = atomicModifyIORef ref (\x -> case f x of pair@(!_, !_) -> pair)

-- Two references are the same if what is written to one can be read from the other. Both are
-- left as they were found.
instance Eq (IORef a) where
  a == b = performIO $ do
    first <- readIORef a
    second <- readIORef b
    writeIORef a (coerce False)
    writeIORef b (coerce True)
    same <- readIORef a
    writeIORef a first
    writeIORef b second
    return (coerce same)
