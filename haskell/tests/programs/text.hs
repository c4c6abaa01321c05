import Data.Char
import Data.Int
import Text.Printf
import Text.Read (readEither, readMaybe)

infixr 5 :+
data Shape = Dot | Int :+ Shape | Box {width :: Int, label :: Maybe String} deriving (Show, Read, Eq)

main :: IO ()
main = do
  let latin1 = ['\0' .. '\255']
  print (latin1, "\1234\&5\SO\&H\40000\1114111", ['\'', '"'], '\'', maxBound :: Char, read (show latin1) == latin1)
  mapM_ (\test -> print (filter test latin1))
    [isUpper, isLower, isAlpha, isAlphaNum, isSpace, isControl, isHexDigit, isPunctuation, isSymbol, isNumber, not . isPrint]
  print (map toUpper latin1, map toLower latin1, map (fromEnum . generalCategory) latin1)
  putStrLn "£ é λ → 語 😀"
  print (['\32766' .. '\32769'], pred '\65536', ['\65530', '\65535' .. '\65541'], '😀' > '語', map digitToInt "9aF")
  print (map readMaybe [" 12 ", "-3", "- 3", "(4)", "((-4))", "0x1F", "0o17", "1.5", "1e2", "", "3 4", "+1"] :: [Maybe Int])
  print (reads "12abc" :: [(Int, String)], readEither "x" :: Either String Bool, read " [ (1,'a') , (2,'\\n') ] " :: [(Int, Char)])
  print (map readMaybe ["Just -1", "Just (-1)", "Just1", "(Nothing)"] :: [Maybe (Maybe Int)], read "['a','b']" :: String)
  print (read "\"a\\SOH\\SO\\&H\\x41\\^A\\  \\b\"" :: String, read "(Left (),LT)" :: (Either () Int, Ordering))
  let shapes = [Dot, -1 :+ (2 :+ Dot), Box {width = -2, label = Just "x"}]
  print (shapes, read (show shapes) == shapes)
  print (concatMap lex ["", " ab'c1 d", "<=>x", "1.5e-3x", "1.x", "0xffg", "'\\''a", "\"a\\\"b\"c", "(x", "'"])
  let n = 255 :: Int
  printf "%x|%o|%u|%b|%X|%hhx|%lx\n" (-1 :: Int) (-1 :: Int8) (-1 :: Int16) n n (-1 :: Integer) (-1 :: Int)
  printf "%#x|%#o|%#b|%#X|%#x|%#o|%#08x|%#.5x|%#.5o\n" n n n n (0 :: Int) (0 :: Int) n n n
  printf "%.4d|%8.4d|%08.4d|%-8.4d|%.0d|%+.4d|% d|%+ d|%-05d|%+05d|%+x\n" (-n) n n n (0 :: Int) n n n n n n
  printf "%*d|%*d|%.*d|%0*d|%i\n" (4 :: Int) n (-4 :: Int) n (4 :: Int) n (-5 :: Int) n n
  printf "%05s|%.2s|%5.1s|%-05s|%v|%v|%v|%5c|%-3c|%d|%c%%\n" "ab" "abc" "abc" "a" "s" 'c' n 'x' 'y' 'a' (65 :: Int)
  putStrLn (printf "%s has %d digits" "2^70" (length (printf "%d" (2 ^ 70 :: Integer) :: String)))
