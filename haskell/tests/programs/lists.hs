import Data.Foldable
import Data.List
import Data.Ord
import Data.Traversable

main :: IO ()
main = do
  let xs = [3, 1, 4, 1, 5, 9, 2, 6] :: [Int]
      ps = zip xs "abcdefgh"
  print (head xs, last xs, tail xs, init xs, xs !! 5, uncons xs, singleton 'a', length xs, null xs)
  print [(take n xs, drop n xs, splitAt n xs) | n <- [-1, 0, 3, 99]]
  print (takeWhile odd xs, dropWhile odd xs, span odd xs, break (> 4) xs, dropWhileEnd even xs)
  print (foldl (-) 0 xs, foldl' (-) 0 xs, foldr (-) 0 xs, foldl1 (-) xs, foldl1' (-) xs, foldr1 (-) xs)
  print (scanl (-) 0 xs, scanl' (-) 0 xs, scanl1 (-) xs, scanr (-) 0 xs, scanr1 (-) xs)
  print (sum xs, product xs, maximum xs, minimum xs, and [], or [], any even xs, all even xs)
  print (maximumBy (comparing (odd . fst)) ps, minimumBy (comparing (odd . fst)) ps)
  print (mapAccumL (\s x -> (s + x, s)) 0 xs, mapAccumR (\s x -> (s + x, s)) 0 xs)
  print (take 4 (iterate (* 2) 1), take 4 (iterate' (* 3) 1), replicate 2 'x', take 5 (cycle "ab"))
  print (unfoldr (\n -> if n > 99 then Nothing else Just (n, 3 * n)) 1, reverse xs, concat [xs, xs])
  print (intersperse ',' "abc", intercalate ", " ["a", "", "c"], transpose ["abc", "", "d", "ef"])
  print (subsequences "abcd", permutations "abcd", inits "abc", tails "abc")
  print (group "aabccc", groupBy (<=) xs, partition odd xs, stripPrefix "ab" "abc", stripPrefix "b" "a")
  for_ [isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf] $ \test ->
    print [test part "abcd" | part <- ["", "ab", "cd", "bc", "ad", "abcd", "abcde"]]
  print (elem 9 xs, notElem 9 xs, lookup 1 ps, lookup 7 ps, find even xs, filter even xs)
  print (elemIndex 1 xs, elemIndices 1 xs, findIndex (> 9) xs, findIndices even xs)
  print (nub xs, nubBy (<) xs, delete 1 xs, deleteBy (<) 3 xs, xs \\ [1, 9, 7], insert 4 xs)
  print (union xs [7, 7, 1], intersect xs [1, 2], unionBy (<) [5] xs, intersectBy (<) xs [3])
  print (deleteFirstsBy (<) xs [3, 3], insertBy (comparing negate) 2 xs)
  print (sort xs, sortOn (odd . fst) ps, sortBy (comparing (Down . fst)) ps)
  print (unzip ps, unzip3 (zip3 xs "ab" xs), unzip4 (zip4 xs xs "a" xs), zipWith3 (\a b c -> a * b + c) xs xs xs)
  print (unzip5 (zip5 xs xs xs xs "a"), unzip6 (zip6 "a" xs xs xs xs xs), unzip7 (zip7 xs xs "a" xs xs xs xs))
  print (map lines ["", "\n", "a", "a\n\nb"], words " a\tb\n\160c ", unwords ["a", "", "b"], unlines ["a", ""])
  print (genericLength xs :: Integer, genericTake 2 xs, genericDrop 6 xs, genericSplitAt 1 "ab")
  print (genericIndex xs 2, genericReplicate 2 'a')
  print (foldrM (\x s -> [x + s, x]) 0 [1, 2], foldlM (\s x -> [s - x, x]) 0 [1, 2], asum [Nothing, Just 1, Just 2])
  print (for [1, 2] (\x -> [x, -x]), fmapDefault (+ 1) xs, foldMapDefault show xs, foldr' (:) [] xs)
  print (toList (Just 1), sum (Right 2 :: Either () Int), length ('a', 'b'), sequence (Just [1, 2]))
