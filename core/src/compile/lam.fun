-- What a compiled lam program runs on. A value is `kind : contents`, and once its first cell is
-- there, all of it has been evaluated.
--
--   kind 0    an integer from -9999 to 9999
--   kind 1    a greater one, as digits in base 10000, the lowest first
--   kind -1   a lesser one, as the digits of its magnitude
--   kind 2    a truth
--   kind 3    a function, as `name : code`. The code is given a value, and gives one

small n = 0 : n
truth a = 2 : a
function name code = 3 : name : code
kind v = case v of [] -> v | k : _ -> k
contents v = case v of [] -> v | _ : c -> c

describe v = case v of [] -> [] | k : c ->
  if k == 0 then show c
  else if k == 2 then showBool c
  else if k == 3 then case c of [] -> [] | name : _ -> '<' : name ++ ">"
  else case reverse c of [] -> [] | top : rest -> show (k * top) ++ concatMap fourDigits rest
fourDigits n = ['0' + n / 1000, '0' + n / 100 % 10, '0' + n / 10 % 10, '0' + n % 10]
result v = describe v ++ "\n"

wrong complaint v = error (complaint ++ describe v)
unknown name = error ("unknown name `" ++ name ++ "`")

-- The function is evaluated, then the argument, and only then is the function checked.
apply f x = case f of [] -> f | k : c ->
  seq x (if k == 3 then contents c x else wrong "app: not a function: " f)

-- Each built-in function checks an argument before the next is evaluated.
plus a b = case a of [] -> a | j : m -> if j > 1 then notAddend a else
           case b of [] -> b | k : n -> if k > 1 then notAddend b else
  if j == 0 && k == 0 then fromSum (m + n)
  else addSigned (sign j m) (magnitude j m) (sign k n) (magnitude k n)
greater a b = case a of [] -> a | j : m -> if j > 1 then notCompared a else
              case b of [] -> b | k : n -> if k > 1 then notCompared b else
  if (if j != k then j > k else if j == 0 then m > n else j * compare 0 m n > 0)
  then truth true else truth false
choose test a b = case test of [] -> test | k : c ->
  if k != 2 then notTruth test else seq a (seq b (if c then a else b))

notAddend v = wrong "add: not a number: " v
notCompared v = wrong "gt: not a number: " v
notTruth v = wrong "if: not a boolean: " v

addValue = function "function add" (\a ->
  if kind a > 1 then notAddend a else function "function add" (plus a))
gtValue = function "function gt" (\a ->
  if kind a > 1 then notCompared a else function "function gt" (greater a))
ifValue = function "function if" (\test ->
  if kind test != 2 then notTruth test
  else function "function if" (\a -> function "function if" (choose test a)))

-- Integers of any size

fromSum n = if n > 9999 then 1 : [n - 10000, 1] else if n < -9999 then -1 : [-10000 - n, 1] else small n
sign k c = if k != 0 then k else if c < 0 then -1 else 1
magnitude k c = if k != 0 then c else [abs c]

addSigned s xs t ys =
  if s == t then fromDigits s (addDigits 0 xs ys)
  else if compare 0 xs ys < 0 then fromDigits t (trim (subtractDigits 0 ys xs))
  else fromDigits s (trim (subtractDigits 0 xs ys))
fromDigits s digits = case digits of
    [] -> small 0
  | d : rest -> if null rest then (let n = s * d in seq n (small n)) else whole rest (s : digits)
whole digits v = case digits of [] -> v | _ : rest -> whole rest v

addDigits carry xs ys = case xs of
    [] -> carryInto carry ys
  | x : xs' -> case ys of
      [] -> carryInto carry xs
    | y : ys' -> let d = x + y + carry in
        if d > 9999 then d - 10000 : addDigits 1 xs' ys' else d : addDigits 0 xs' ys'
carryInto carry xs = if carry == 0 then xs else case xs of
    [] -> [1]
  | x : rest -> if x == 9999 then 0 : carryInto 1 rest else let d = x + 1 in seq d (d : rest)

-- `xs` is not the less.
subtractDigits borrow xs ys = case xs of [] -> [] | x : xs' ->
  let d = x - borrow - (case ys of [] -> 0 | y : _ -> y) in
  let ys' = case ys of [] -> [] | _ : rest -> rest in
  if d < 0 then d + 10000 : subtractDigits 1 xs' ys' else d : subtractDigits 0 xs' ys'
trim digits = reverse (dropWhile (== 0) (reverse digits))

-- A number with the sign of `xs` less `ys`. `below` is that for the digits that have gone by.
compare below xs ys = case xs of
    [] -> if null ys then below else -1
  | x : xs' -> case ys of
      [] -> 1
    | y : ys' -> if x == y then compare below xs' ys' else compare (x - y) xs' ys'
