-- Each line passes over more items than a 48K has cells, so none may be kept.
import Control.Monad
import Data.Char
import Data.IORef
import Data.List

upTo :: Int -> [Int]
upTo n = [1 .. n]

text :: Int -> String
text n = replicate n 'x' ++ "\nend"

main :: IO ()
main = do
  print (map length (lines (text 9000)))
  print (map length (words (text 9001)))
  print (case span (< 9000) (upTo 9002) of (front, back) -> last (front ++ back))
  print (case splitAt 9000 (upTo 9003) of (front, back) -> length front + length back)
  print (map length (group (text 9004)))
  print (sum (map (`mod` 2) (upTo 9005)), maximum (upTo 9006), upTo 9007 !! 9000, last (upTo 9008))
  print (all (> 0) (upTo 9009), elemIndex 9000 (upTo 9010), isSuffixOf "end" (text 9011))
  print (length (filter isAlpha (unwords (lines (text 9012)))), length (show (upTo 3000)))
  counter <- newIORef (0 :: Int)
  forM_ (upTo 9013) $ \n -> when (even n) (modifyIORef' counter (+ 1))
  replicateM_ 9014 (modifyIORef' counter (+ 1))
  readIORef counter >>= print
  foldM (\total n -> return $! max total n) 0 (upTo 9015) >>= print
