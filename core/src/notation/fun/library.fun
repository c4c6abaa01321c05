-- The library of fun. A program gets only what it uses, and may define any of these names itself.

-- Functions and control

id x = x
const x _ = x
flip f x y = f y x
compose f g x = f (g x)
until done next x = if done x then x else until done next (next x)
seq a b = force a b
error message = fail message
undefined = error "undefined"
not a = if a then false else true

-- Numbers

negate n = -n
abs n = if n < 0 then -n else n
signum n = if n < 0 then -1 else if n > 0 then 1 else 0
min a b = if a <= b then a else b
max a b = if a >= b then a else b
even n = n % 2 == 0
odd n = n % 2 != 0
mod a b = let r = a % b in if (if b < 0 then r > 0 else r < 0) then r + b else r
div a b = if mod a b == a % b then a / b else a / b - 1
gcd a b = if b == 0 then abs a else gcd b (a % b)
lcm a b = if a == 0 || b == 0 then 0 else abs (a / gcd a b * b)
pow a n = if n <= 0 then 1 else (if odd n then a else 1) * pow (a * a) (n / 2)

-- Taking lists apart

null xs = case xs of [] -> true | _ : _ -> false
head xs = case xs of [] -> error "head of []" | x : _ -> x
tail xs = case xs of [] -> error "tail of []" | _ : rest -> rest
last xs = case xs of [] -> error "last of []" | x : rest -> if null rest then x else last rest
init xs = case xs of
    [] -> error "init of []"
  | x : rest -> if null rest then [] else x : init rest
nth n xs = case (if n < 0 then [] else drop n xs) of [] -> error "nth: no such item" | x : _ -> x
take n xs = if n <= 0 then [] else case xs of [] -> [] | x : rest -> x : take (n - 1) rest
drop n xs = if n <= 0 then xs else case xs of [] -> [] | _ : rest -> drop (n - 1) rest
takeWhile p xs = case xs of [] -> [] | x : rest -> if p x then x : takeWhile p rest else []
dropWhile p xs = case xs of [] -> [] | x : rest -> if p x then dropWhile p rest else xs
chunks n xs = if null xs then [] else let p = cutAt n xs in first p : chunks n (second p)

-- Making lists

from n = seq n (n : from (n + 1))
range a b = if a < b then a : range (a + 1) b else if a == b then [a] else []
iterate f x = x : iterate f (f x)
repeat x = let xs = x : xs in xs
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x
cycle xs = if null xs then error "cycle of []" else let ys = xs ++ ys in ys

-- Lists to lists

append xs ys = case xs of [] -> ys | x : rest -> x : append rest ys
map f xs = case xs of [] -> [] | x : rest -> f x : map f rest
filter p xs = case xs of [] -> [] | x : rest -> if p x then x : filter p rest else filter p rest
reverse xs = foldl (\done x -> x : done) [] xs
concat lists = case lists of [] -> [] | xs : rest -> xs ++ concat rest
concatMap f xs = case xs of [] -> [] | x : rest -> f x ++ concatMap f rest
intersperse between xs = case xs of [] -> [] | x : rest -> x : concatMap (\y -> [between, y]) rest
intercalate between lists = concat (intersperse between lists)
scanl f a xs = a : (case xs of [] -> [] | x : rest -> scanl f (f a x) rest)
zipWith f xs ys = case xs of
    [] -> []
  | x : xs' -> case ys of [] -> [] | y : ys' -> f x y : zipWith f xs' ys'
transpose rows =
  let full = filter (not . null) rows
  in if null full then [] else map head full : transpose (map tail full)
nub xs = case xs of [] -> [] | x : rest -> x : nub (filter (!= x) rest)
sort xs = sortBy (<=) xs
sortBy before xs =
  let merge as bs = case as of
      [] -> bs
    | a : as' -> case bs of
        [] -> as
      | b : bs' -> if before a b then a : merge as' bs else b : merge as bs'
  in let halve runs = case runs of
      [] -> []
    | a : more -> case more of [] -> runs | b : rest -> merge a b : halve rest
  in let finish runs = case runs of
      [] -> []
    | run : more -> if null more then run else finish (halve runs)
  in finish (map (\x -> [x]) xs)

-- Lists to values

foldr f z xs = case xs of [] -> z | x : rest -> f x (foldr f z rest)
foldl f a xs = case xs of [] -> a | x : rest -> foldl f (f a x) rest
foldl' f a xs = seq a (case xs of [] -> a | x : rest -> foldl' f (f a x) rest)
foldl1 f xs = case xs of [] -> error "foldl1 of []" | x : rest -> foldl f x rest
foldr1 f xs = case xs of
    [] -> error "foldr1 of []"
  | x : rest -> if null rest then x else f x (foldr1 f rest)
length xs = foldl' (\n _ -> n + 1) 0 xs
sum xs = foldl' (+) 0 xs
product xs = foldl' (*) 1 xs
maximum xs = case xs of [] -> error "maximum of []" | x : rest -> foldl' max x rest
minimum xs = case xs of [] -> error "minimum of []" | x : rest -> foldl' min x rest
any p xs = case xs of [] -> false | x : rest -> p x || any p rest
all p xs = case xs of [] -> true | x : rest -> p x && all p rest
or xs = any id xs
and xs = all id xs
elem x xs = any (== x) xs
notElem x xs = all (!= x) xs
equal xs ys = case xs of
    [] -> null ys
  | x : xs' -> case ys of [] -> false | y : ys' -> x == y && equal xs' ys'
isPrefixOf xs ys = case xs of
    [] -> true
  | x : xs' -> case ys of [] -> false | y : ys' -> x == y && isPrefixOf xs' ys'

-- Pairs, which are lists of two

pair a b = [a, b]
fst p = head p
snd p = head (tail p)
zip xs ys = zipWith pair xs ys
splitAt n xs = let p = cutAt n xs in pair (first p) (second p)
span keep xs = let p = cut keep xs in pair (first p) (second p)
partition keep xs = let p = sift keep xs in pair (first p) (second p)

-- Text

isDigit c = c >= '0' && c <= '9'
isUpper c = c >= 'A' && c <= 'Z'
isLower c = c >= 'a' && c <= 'z'
isAlpha c = isLower c || isUpper c
isSpace c = c == ' ' || c >= '\t' && c <= '\r'
toUpper c = if isLower c then c - 32 else c
toLower c = if isUpper c then c + 32 else c
lines text =
  if null text then [] else let p = cut (!= '\n') text in first p : lines (drop 1 (second p))
words text =
  let rest = dropWhile isSpace text
  in if null rest then [] else let p = cut (not . isSpace) rest in first p : words (second p)
unlines texts = case texts of [] -> [] | text : rest -> text ++ '\n' : unlines rest
unwords texts = intercalate " " texts
padLeft n text = replicate (n - length text) ' ' ++ text
padRight n text = case text of
    [] -> replicate n ' '
  | c : rest -> if n <= 0 then text else c : padRight (n - 1) rest

-- The digits are worked out below zero, where there is room for -32768.
show n =
  let digits m after = if m > -10 then '0' - m : after else digits (m / 10) ('0' - m % 10 : after)
  in if n < 0 then '-' : digits n [] else digits (-n) []
showBool a = if a then "true" else "false"
showList xs = '[' : intercalate "," (map show xs) ++ "]"
read text =
  let value digits = foldl' (\n c -> n * 10 + c - '0') 0 (takeWhile isDigit digits)
  in case dropWhile isSpace text of [] -> 0 | c : rest -> if c == '-' then -(value rest) else value (c : rest)

-- The screen. Each of these is a string, which does its work when it is printed.

cls = [12]
at row column = [22, row, column]
tab column = [23, column, 0]
ink colour = [16, colour]
paper colour = [17, colour]
flash on = [18, if on then 1 else 0]
bright on = [19, if on then 1 else 0]
inverse on = [20, if on then 1 else 0]
over on = [21, if on then 1 else 0]
pound = "£"
copyright = "©"
block n = if n == 0 then " " else [226, 150, nth (n - 1) "\x9d\x98\x80\x97\x90\x9a\x9c\x96\x9e\x8c\x9b\x84\x9f\x99\x88"]

black = 0
blue = 1
red = 2
magenta = 3
green = 4
cyan = 5
yellow = 6
white = 7
