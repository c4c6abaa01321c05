-- The numbers game from Countdown: reach a target with + - * /, using each number at most once.

data Sum = Given Integer | Work Sum Char Sum

instance Show Sum where
  showsPrec _ (Given n) = shows n
  showsPrec outer (Work a sign b) =
    showParen (outer > level) (showsPrec level a . showChar sign . showsPrec (level + 1) b)
    where level = if sign `elem` "+-" then 1 else 2

-- | Each way to take one item out of a list.
picks :: [a] -> [(a, [a])]
picks [] = []
picks (x : xs) = (x, xs) : [(y, x : ys) | (y, ys) <- picks xs]

-- | Works back from the target, undoing one number at a time.
reach :: Integer -> [Integer] -> [Sum]
reach target numbers = [Given target | target `elem` numbers] ++
  [ build earlier
  | (n, others) <- picks numbers
  , not (null others)
  , (before, build) <- undo n
  , earlier <- reach before others
  ]
  where
    undo n =
      [(target `quot` n, \s -> Work s '*' (Given n)) | n > 1, target `rem` n == 0]
        ++ [(target - n, \s -> Work s '+' (Given n)) | target > n]
        ++ [(target + n, \s -> Work s '-' (Given n))]
        ++ [(target * n, \s -> Work s '/' (Given n)) | n > 1]

main :: IO ()
main = mapM_ solve [(321, [50, 7, 4, 1]), (765, [75, 10, 9, 2]), (982, [100, 9, 5, 2])]
  where
    solve (target, numbers) = do
      putStrLn (unwords (map show numbers))
      putStrLn $ case reach target numbers of
        best : _ -> "  " ++ show target ++ " = " ++ show best
        [] -> "  no way to " ++ show target
