{-# LANGUAGE NoImplicitPrelude #-}
-- | The Prelude's functions on lists. A name that ends in @List@ is a Foldable method's worker.
module Zx.List where

import Zx.Base
import Zx.Int

infixl 9 !!

emptyList :: String -> a
emptyList name = stop (name ++ ": empty list")

-- Parts

head, last :: [a] -> a
head (x : _) = x
head [] = emptyList "head"
last (x : xs) = case xs of { [] -> x; _ -> last xs }
last [] = emptyList "last"

tail, init :: [a] -> [a]
tail (_ : xs) = xs
tail [] = emptyList "tail"
init [] = emptyList "init"
init (first : rest) = go first rest
  where
    go _ [] = []
    go x (y : ys) = x : go y ys

(!!) :: [a] -> Int -> a
xs !! n
  | n < 0 = stop "!!: negative index"
  | otherwise = case drop n xs of { x : _ -> x; [] -> stop "!!: index too large" }

take, drop :: Int -> [a] -> [a]
take n xs
  | n <= 0 = []
  | otherwise = case xs of { [] -> []; x : rest -> x : take (n - 1) rest }
drop n xs
  | n <= 0 = xs
  | otherwise = case xs of { [] -> []; _ : rest -> drop (n - 1) rest }

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs
  | n <= 0 = ([], xs)
  | otherwise = case xs of
      [] -> ([], [])
      x : rest -> let (front, back) = splitAt (n - 1) rest in (x : front, back)

filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter keep (x : xs) = if keep x then x : filter keep xs else filter keep xs
takeWhile _ [] = []
takeWhile keep (x : xs) = if keep x then x : takeWhile keep xs else []
dropWhile _ [] = []
dropWhile skip whole@(x : xs) = if skip x then dropWhile skip xs else whole

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span keep whole@(x : xs)
  | keep x = let (front, back) = span keep xs in (x : front, back)
  | otherwise = ([], whole)
break ends = span (\x -> not (ends x))

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup wanted ((key, value) : rest) = if wanted == key then Just value else lookup wanted rest

reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto [] done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

-- Folds

foldrList :: (a -> b -> b) -> b -> [a] -> b
foldrList f end = go
  where
    go [] = end
    go (x : xs) = f x (go xs)

foldlList, foldlStrictList :: (b -> a -> b) -> b -> [a] -> b
foldlList f = go
  where
    go total [] = total
    go total (x : xs) = go (f total x) xs
foldlStrictList f = go
  where
    go !total [] = total
    go total (x : xs) = go (f total x) xs

foldr1List, foldl1List :: (a -> a -> a) -> [a] -> a
foldr1List _ [] = emptyList "foldr1"
foldr1List f (x : xs) = case xs of { [] -> x; _ -> f x (foldr1List f xs) }
foldl1List _ [] = emptyList "foldl1"
foldl1List f (x : xs) = foldlList f x xs

-- | A strict fold from the first item. The string names the caller.
foldlFromFirst :: String -> (a -> a -> a) -> [a] -> a
foldlFromFirst name _ [] = emptyList name
foldlFromFirst _ f (x : xs) = foldlStrictList f x xs

nullList :: [a] -> Bool
nullList [] = True
nullList _ = False

lengthList :: [a] -> Int
lengthList = go 0
  where
    go :: Int -> [a] -> Int
    go !n [] = n
    go n (_ : xs) = go (n + 1) xs

elemList :: Eq a => a -> [a] -> Bool
elemList _ [] = False
elemList wanted (x : xs) = wanted == x || elemList wanted xs

concatMapList :: (a -> [b]) -> [a] -> [b]
concatMapList _ [] = []
concatMapList f (x : xs) = f x ++ concatMapList f xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f total xs = total : case xs of { [] -> []; x : rest -> scanl f (f total x) rest }

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ end [] = [end]
scanr f end (x : xs) = f x (head later) : later
  where later = scanr f end xs

scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = f x (head later) : later
  where later = scanr1 f xs

-- Making lists

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = let ring = x : ring in ring

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

cycle :: [a] -> [a]
cycle [] = emptyList "cycle"
cycle xs = let ring = xs ++ ring in ring

-- Zips

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f xs ys = zipWith id (zipWith f xs ys)

zip :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 = zipWith3 (,,)

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((a, b) : rest) = let (as, bs) = unzip rest in (a : as, b : bs)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((a, b, c) : rest) = let (as, bs, cs) = unzip3 rest in (a : as, b : bs, c : cs)

-- Text

isSpace, isDigit :: Char -> Bool
isSpace c
  | c <= ' ' = c == ' ' || c >= '\t' && c <= '\r'
  | otherwise = c >= '\xA0' && isRareSpace
  where isRareSpace = c >= '\x2000' && c <= '\x200A' || elemList c "\xA0\x1680\x202F\x205F\x3000"
isDigit c = c >= '0' && c <= '9'

lines, words :: String -> [String]
lines [] = []
lines text = line : afterNewline rest
  where (line, rest) = span (/= '\n') text
words text = case dropWhile isSpace text of
  [] -> []
  start -> let (word, rest) = break isSpace start in word : words rest

afterNewline :: String -> [String]
afterNewline [] = []
afterNewline (_ : text) = lines text

unlines, unwords :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest
unwords [] = []
unwords (word : rest) = word ++ case rest of { [] -> []; _ -> ' ' : unwords rest }
