-- Eight queens, none of which attacks another. The list of all 92 boards is lazy, so the search
-- goes only as far as the first.
size = 8

safe q distance placed = case placed of
    [] -> true
  | p : rest -> p != q && abs (p - q) != distance && safe q (distance + 1) rest

extend placed = map (: placed) (filter (\q -> safe q 1 placed) (range 1 size))
boards n = if n == 0 then [[]] else concatMap extend (boards (n - 1))

rank q = "| " ++ concatMap (\file -> if file == q then "Q " else ". ") (range 1 size) ++ "|"
edge = "+" ++ replicate (2 * size + 1) '-' ++ "+"
draw board = unlines (edge : map rank board ++ [edge])

main = draw (head (boards size))
