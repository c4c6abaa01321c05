-- The digits of pi, from the continued fraction 4/(1 + 1/(3 + 4/(5 + 9/(7 + ...)))).
-- Pi lies between any two convergents in a row, so a digit on which they agree is certain.

-- | A fraction, which is never brought to its lowest terms.
data Fraction = !Integer :/ !Integer

digits :: [Integer]
digits = refine 2 (4 :/ 1) (12 :/ 4)
  where
    refine k old@(a :/ b) new@(c :/ d)
      | digit == c `quot` d = digit : refine k (shift old) (shift new)
      | otherwise = refine (k + 1) new (next a c :/ next b d)
      where
        digit = a `quot` b
        shift (n :/ m) = (10 * (n - digit * m)) :/ m
        next older newer = k * k * older + (2 * k + 1) * newer

groupsOf :: Int -> [a] -> [[a]]
groupsOf n = takeWhile (not . null) . map (take n) . iterate (drop n)

main :: IO ()
main = do
  let whole : decimals = concatMap show digits
  putStrLn [whole, '.']
  mapM_ (putStrLn . unwords) (take 4 (groupsOf 5 (groupsOf 5 decimals)))
