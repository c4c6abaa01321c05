-- Each line gives an answer only if the functions in it look at no more than GHC's do.
import Control.Arrow
import Control.Monad.State
import Data.Array
import Data.Either
import Data.List
import qualified Data.Map as Map
import Data.Maybe

bottom :: a
bottom = error "too strict"

main :: IO ()
main = do
  let start = 1 : 2 : 3 : bottom :: [Int]
      endless = [1 ..] :: [Integer]
      unit = bottom :: [()]
  print (take 0 unit, take 3 start, fst (splitAt 3 start), zip "abc" start, zip "" unit)
  print (take 2 (init start), take 4 (inits start), length (take 4 (tails start)), take 1 (inits unit))
  print (take 4 (scanl (+) 0 start), take 3 (scanl1 (+) start), take 2 (scanr const 0 start))
  print (take 3 (fst (span (> 0) start)), fst (break even start), take 2 (fst (partition odd start)))
  print (take 5 (intersperse 0 start), take 2 (intercalate "," ("ab" : bottom)), take 2 (unwords ("ab" : bottom)))
  print (take 2 (head (lines ("ab" ++ bottom))), head (words ("ab " ++ bottom)), take 3 (unlines ("ab" : bottom)))
  print (take 2 (group start), take 3 (nub start), take 2 (delete 2 start), take 3 (union start bottom))
  print (take 8 (subsequences start), map (take 3) (take 6 (permutations start)))
  print (take 2 (head (transpose [[n ..] | n <- endless])), take 2 (transpose [endless, endless]))
  print (isPrefixOf endless [1, 2, 4], isInfixOf [2, 3] start, isSuffixOf endless [1], isSubsequenceOf [1, 3] start)
  print (elem 3 start, find even start, elemIndex 3 start, any even start, all odd start, null start)
  print (take 3 (dropWhileEnd even start), take 2 (fst (unzip (zip start start))), foldr1 const start)
  print (take 3 (snd (mapAccumL (\s x -> (s + x, s)) 0 endless)), foldl (\_ x -> x) bottom [bottom, 1])
  print (length [bottom, bottom], length (reverse [bottom]), length (sort [bottom :: Int]), last [bottom, 1])
  print (take 2 (catMaybes (map Just start)), take 2 (fst (partitionEithers (map Left start :: [Either Int ()]))))
  print (uncurry (\_ _ -> 1) bottom, fst ((const 1 *** id) bottom), take 5 (show start), take 2 (show ('a' : bottom)))
  print (take 3 (evalState (mapM (\x -> modify (+ x) >> get) endless) 0), evalState (put bottom >> return 1) ())
  let fibs = listArray (0, 30) (0 : 1 : [fibs ! (i - 1) + fibs ! (i - 2) | i <- [2 ..]]) :: Array Int Integer
      table = Map.fromList [(i, if i < 2 then 1 else i * table Map.! (i - 1)) | i <- [1 .. 10 :: Integer]]
  print (fibs ! 30, table Map.! 10, Map.size (Map.map (const bottom) table), listArray (0, 1) [bottom, 1] ! (1 :: Int))
  print (Map.keys (Map.insertWith bottom 1 bottom table), bounds (array (1, 2 :: Int) [(1, bottom)]))
