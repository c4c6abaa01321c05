module Data.Either
  ( Either (..), either, lefts, rights, partitionEithers, isLeft, isRight, fromLeft, fromRight
  ) where

lefts :: [Either a b] -> [a]
lefts items = [x | Left x <- items]

rights :: [Either a b] -> [b]
rights items = [y | Right y <- items]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers [] = ([], [])
partitionEithers (item : rest) = case item of { Left x -> (x : xs, ys); Right y -> (xs, y : ys) }
  where (xs, ys) = partitionEithers rest

isLeft, isRight :: Either a b -> Bool
isLeft = either (\_ -> True) (\_ -> False)
isRight = not . isLeft

fromLeft :: a -> Either a b -> a
fromLeft other = either id (\_ -> other)

fromRight :: b -> Either a b -> b
fromRight other = either (\_ -> other) id
