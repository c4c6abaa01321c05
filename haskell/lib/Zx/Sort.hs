-- | A stable merge sort. It is lazy, so that the least item comes in linear time.
module Zx.Sort (sort, sortBy, sortOn) where

sort :: Ord a => [a] -> [a]
sort = mergeSort (\a b -> case compare a b of { GT -> True; _ -> False })

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order = mergeSort (\a b -> case order a b of { GT -> True; _ -> False })

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key = map snd . sortBy (\(a, _) (b, _) -> compare a b) . map (\x -> let !k = key x in (k, x))

-- | Sorts by a test of whether an earlier item belongs after a later one.
mergeSort :: (a -> a -> Bool) -> [a] -> [a]
mergeSort after = rounds . map (: [])
  where
    rounds [] = []
    rounds [run] = run
    rounds runs = rounds (inPairs runs)
    inPairs (first : second : rest) = let !run = merge first second in run : inPairs rest
    inPairs rest = rest
    merge [] right = right
    merge left [] = left
    merge left@(x : xs) right@(y : ys) =
      if after x y then y : merge left ys else x : merge xs right
