import Control.Applicative
import Control.Arrow
import Control.Monad.State
import qualified Data.Bifunctor as B
import Data.Function
import Data.Functor
import Data.IORef
import Data.Monoid
import Data.Ord
import qualified Data.Semigroup as S

main :: IO ()
main = do
  print (foldMap Sum [1 .. 4], foldMap Product [1 .. 4], foldMap (All . even) [2], foldMap (Any . odd) [2], Dual "a" <> Dual "b")
  print (foldMap (First . Just) "abc", foldMap (Last . Just) "abc", appEndo (foldMap (Endo . (:)) "ab") "c", Alt [1] <> Alt [2])
  print (S.Min 1 <> S.Min 2, S.Max (S.Arg 1 'a') <> S.Max (S.Arg 1 'b'), S.First 1 <> S.First 2, S.stimes 3 "ab", S.mtimesDefault 0 "x")
  print (Just "a" <> Nothing, ("a", [1]) <> ("b", [2]), (show <> show) 1, mconcat [EQ, GT, LT], Ap (Just "a") <> Ap (Just "b"))
  print (Down 1 < Down 2, Just (Down 'a'), Const 1 :: Const Int (), (+) <$> ZipList [1, 2] <*> ZipList [10, 20, 30])
  print ([(+ 1), (* 2)] <*> [3, 4], "ab" <* "cd", Just 1 $> 'x', [1] <&> (+ 1), liftA3 (,,) "a" "bc" "d", [1, 2] <**> [(+ 1), negate])
  print (optional [1], Nothing <|> Just 1, ("x", 1) >>= \n -> ("y", n + 1), (do { a <- (+ 1); b <- (* 2); return (a + b) }) 3)
  print (replicateM 2 "ab", filterM (const [True, False]) "ab", zipWithM (\a b -> [a, b]) "ab" "cd", mfilter odd (Just 2))
  print (join [[1], [2]], (Just . succ >=> Just . show) 1, msum [[1], [2]], mapAndUnzipM (\x -> Just (x, x)) "ab", liftM2 (+) [1] [2, 3])
  print ((first succ >>> second show) (1, 2), (succ &&& pred) 1, map (left succ) [Left 1, Right 'a'], (show ||| id) (Left 1))
  print (runKleisli (Kleisli (\x -> [x, x + 1]) >>> arr (* 2)) 1, B.bimap succ show (1, 2), B.second succ (Left 1 :: Either Int Int))
  print (3 & (+ 1), ((+) `on` length) "a" "bc", fix (\f n -> if n == 0 then 1 else n * f (n - 1)) 5)
  print (runState (mapM (\x -> state (\s -> (s + x, s * 2))) [1, 2, 3]) 1, execState (modify' (+ 1) >> gets show) 1)
  print (runStateT (many (get >>= \(c : cs) -> put cs >> guard (c < 'c') >> return c)) "abc" :: Maybe (String, String))
  evalStateT (forM_ "ab" (\c -> get >>= liftIO . print . (,) c >> modify (+ 1) >> lift (return ()))) 0
  one <- newIORef 'a'
  other <- newIORef 'a'
  atomicModifyIORef one (\c -> (succ c, c)) >>= print
  mapM readIORef [one, other] >>= print . (,,) (one == one) (one == other)
