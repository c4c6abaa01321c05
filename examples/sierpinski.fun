-- Sierpinski's triangle: the odd numbers in Pascal's.
next row = zipWith (+) (0 : row) (row ++ [0])
star n = if odd n then "*" else " "
line row = replicate (16 - length row) ' ' ++ unwords (map star row)

main = unlines (map line (take 16 (iterate next [1])))
