-- A Lisp with closures and numbers of any size. Type one form to a line:
--
--   (def fact (fn (n) (if (= n 0) 1 (* n (fact (- n 1))))))
--   (fact 25)

import Control.Monad (unless)
import System.IO (isEOF)

data Value
  = Number Integer
  | Symbol String
  | List [Value]
  | Function (Scope -> [Value] -> Result)

type Scope = [(String, Value)]
type Result = Either String Value

instance Show Value where
  show (Number n) = show n
  show (Symbol name) = name
  show (List items) = "(" ++ unwords (map show items) ++ ")"
  show (Function _) = "<fn>"

-- Reading

tokens :: String -> [String]
tokens = words . concatMap (\c -> if c `elem` "()'" then [' ', c, ' '] else [c])

form :: [String] -> Either String (Value, [String])
form [] = Left "missing )"
form (")" : _) = Left "stray )"
form ("'" : rest) = do
  (quoted, after) <- form rest
  return (List [Symbol "quote", quoted], after)
form ("(" : rest) = items [] rest
  where
    items done (")" : after) = Right (List (reverse done), after)
    items done more = form more >>= \(item, after) -> items (item : done) after
form (word : rest)
  | all (`elem` ['0' .. '9']) word = Right (Number (foldl digit 0 word), rest)
  | otherwise = Right (Symbol word, rest)
  where digit n c = 10 * n + toInteger (fromEnum c - fromEnum '0')

-- Evaluating. A global is looked up when it is used, so functions can call each other.

eval :: Scope -> Scope -> Value -> Result
eval globals locals value = case value of
  Symbol name -> maybe (Left (name ++ "?")) Right (lookup name (locals ++ globals))
  List [Symbol "quote", quoted] -> Right quoted
  List [Symbol "if", test, yes, no] -> here test >>= \answer -> case answer of
    List [] -> here no
    _ -> here yes
  List [Symbol "fn", List names, body] -> Right $ Function $ \later arguments ->
    if length names == length arguments
      then eval later (zip (map show names) arguments ++ locals) body
      else wrong
  List (first : rest) -> here first >>= \callee -> case callee of
    Function f -> mapM here rest >>= f globals
    _ -> Left (show callee ++ " is no fn")
  _ -> Right value
  where here = eval globals locals

wrong :: Result
wrong = Left "wrong arguments"

builtIn :: Scope
builtIn =
  [ numeric "+" (+), numeric "-" (-), numeric "*" (*), test "=" (==), test "<" (<)
  , primitive "car" $ \xs -> case xs of { [List (x : _)] -> Right x; _ -> wrong }
  , primitive "cdr" $ \xs -> case xs of { [List (_ : rest)] -> Right (List rest); _ -> wrong }
  , primitive "cons" $ \xs -> case xs of { [x, List rest] -> Right (List (x : rest)); _ -> wrong }
  ]
  where
    primitive name f = (name, Function (const f))
    onNumbers name f = primitive name $ \xs -> case xs of
      [Number a, Number b] -> Right (f a b)
      _ -> wrong
    numeric name f = onNumbers name (\a b -> Number $! f a b)
    test name f = onNumbers name (\a b -> if f a b then Symbol "t" else List [])

-- | What to print for a line, and the globals after it.
respond :: Scope -> String -> Either String (String, Scope)
respond globals line = form (tokens line) >>= \parsed -> case parsed of
  (List [Symbol "def", Symbol name, body], []) ->
    fmap (\value -> (name, (name, value) : globals)) (eval globals [] body)
  (value, []) -> fmap (\result -> (show result, globals)) (eval globals [] value)
  _ -> Left "one form to a line"

main :: IO ()
main = loop builtIn
  where
    loop globals = do
      putStr "> "
      done <- isEOF
      unless done $ do
        line <- getLine
        case respond globals line of
          Left problem -> putStrLn ("Error: " ++ problem) >> loop globals
          Right (reply, after) -> putStrLn reply >> loop after
