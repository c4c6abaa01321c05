import Data.Array
import Data.List (foldl')
import qualified Data.Map as M
import qualified Data.Map.Strict as Strict
import qualified Data.Set as S

scattered :: Int -> Int -> [Int]
scattered count seed = take count (iterate (\n -> (n * 37 + 11) `mod` 251) seed)

main :: IO ()
main = do
  let a = M.fromList (zip (scattered 120 1) [0 :: Int ..])
      b = M.fromListWith (-) (zip (map (`div` 3) (scattered 90 2)) [0 ..])
      check m = print (M.valid m, M.size m, M.foldlWithKey' (\h k x -> (h * 7 + k + x) `mod` 1009) 0 m)
      half x = if even x then Just (x `div` 2) else Nothing
  mapM_ check
    [ a, b, M.union a b, a <> b, M.unionWith (-) a b, M.unionsWith (-) [a, b, a], a M.\\ b, M.intersection b a
    , M.intersectionWithKey (\k x y -> k + x - y) a b, M.differenceWith (\x y -> half (x + y)) a b
    , M.mergeWithKey (\_ x y -> half (x - y)) (M.map negate) (const M.empty) a b
    , foldl' (flip M.delete) a (scattered 200 3), foldl' (flip (M.alter (maybe (Just 1) half))) a (scattered 200 3)
    , foldr (M.adjust negate) a [1 .. 50], foldr (M.update half) a [1 .. 50], M.filter odd a, M.mapMaybe half a
    , M.mapKeys (`div` 4) a, M.mapKeysWith (-) (`div` 4) a, M.mapKeysMonotonic (* 2) a, M.compose a b
    , M.take 17 a, M.drop 17 a, M.deleteAt 9 a, M.updateAt (const half) 4 a, M.deleteMin a, M.updateMax half a
    , fst (M.split 100 a), snd (M.partitionWithKey (>) a), M.restrictKeys a (M.keysSet b), M.withoutKeys a (M.keysSet b)
    , M.fromAscListWith (-) [(n `div` 3, n) | n <- [1 .. 40]], M.fromDescList [(n `div` 3, n) | n <- [40, 39 .. 1]]
    , snd (M.mapAccum (\s x -> (s + x, s)) 0 b), snd (M.mapAccumRWithKey (\s k _ -> (s + k, s)) 0 b)
    , fst (M.mapEither (\x -> if odd x then Left x else Right x) a), Strict.insertWith (+) 1 1 (Strict.map (+ 1) a) ]
  let m = M.fromList [(1, "a"), (3, "c"), (5, "e")] :: M.Map Int String
  print (Just m, read (show m) == m, compare m (M.deleteMax m), M.toDescList m, concat m, M.foldr (++) "" m)
  print [map (`f` m) [0, 3, 4, 6] | f <- [M.lookupLT, M.lookupLE, M.lookupGT, M.lookupGE]]
  print (M.minViewWithKey m, M.maxView m, M.findMin m, M.elemAt 1 m, M.lookupIndex 5 m, M.splitLookup 3 m)
  print (M.insertLookupWithKey (const (++)) 3 "x" m, M.updateLookupWithKey (\_ -> Just . ('x' :)) 3 m)
  print (M.updateLookupWithKey (\_ _ -> Nothing) 3 m, M.alterF (\x -> [Nothing, x, Just "z"]) 1 m)
  print (M.isSubmapOf (M.take 2 m) m, M.isProperSubmapOf m m, M.disjoint m m, M.findWithDefault "" 2 m, m M.!? 3)
  M.traverseWithKey (\k x -> print k >> return (length x)) m >>= print
  let s = S.fromList "mississippi"
      t = S.fromList "spam"
  print (s, S.union s t, s S.\\ t, S.intersection s t, S.map succ s, S.powerSet s, S.cartesianProduct t (S.take 1 s))
  print (S.splitMember 'm' s, S.partition (< 'n') s, S.minView s, S.lookupGE 'n' s, S.isSubsetOf s t, S.elemAt 2 s)
  print (S.disjointUnion s t, S.toDescList s, maximum s, S.alterF (\x -> [x, not x]) 'a' s, S.fromAscList "aab" < s)
  let grid = listArray ((0, 'a'), (2, 'c')) [1 ..] :: Array (Int, Char) Int
  print (grid, grid ! (1, 'c'), Just (fmap negate grid // [((0, 'a'), 0), ((0, 'a'), 7)]), sum grid)
  print (accumArray (flip (:)) [] (0, 4) [(n `mod` 5, n) | n <- scattered 12 1], accum (+) grid [((2, 'b'), 10)])
  print (ixmap (1, 3) (\i -> (i - 1, 'b')) grid, listArray (1, 0) "", read (show grid) == grid, array (False, True) [(True, 1), (False, 2)])
  print (range ((0, 0, 0), (1, 1, 1)), index ((0, 0, 0), (2, 3, 4)) (1, 2, 3), rangeSize ((1, 5), (3, 4)), inRange (1, 5) 6)
