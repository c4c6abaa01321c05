-- Nim. The machine plays perfectly, but you go first, and this start can be won.
-- `main` takes the keyboard as a lazy string, so each prompt appears before its answer is read.
xor a b = if a == 0 then b else (a + b) % 2 + 2 * xor (a / 2) (b / 2)

remove row count rows = zipWith (\i n -> if i == row then n - count else n) (from 1) rows
draw rows = unlines (zipWith (\i n -> show i ++ concat (replicate n " |")) (from 1) rows)

-- A move that leaves rows whose exclusive or is 0 wins. Failing that, take one and hope.
best rows =
  let total = foldl xor 0 rows
  in let wins = zipWith (\i n -> pair i (n - xor n total)) (from 1) rows
  in let stalls = zipWith (\i n -> pair i (min n 1)) (from 1) rows
  in head (filter (\move -> snd move > 0) (wins ++ stalls))

isLegal move rows =
  length move == 2 && fst move >= 1 && fst move <= length rows
  && snd move >= 1 && snd move <= nth (fst move - 1) rows

yourTurn rows answers = draw rows ++ "Row and count? " ++ case answers of
    [] -> "\nGoodbye.\n"
  | answer : later ->
      let move = map read (words answer)
      in if isLegal move rows then myTurn (remove (fst move) (snd move) rows) later
         else "Type two numbers, such as 3 2.\n" ++ yourTurn rows later

myTurn rows answers =
  if sum rows == 0 then "You win!\n" else
  let move = best rows
  in let left = remove (fst move) (snd move) rows
  in "I take " ++ show (snd move) ++ " from row " ++ show (fst move) ++ ".\n"
     ++ if sum left == 0 then "I win!\n" else yourTurn left answers

main input = "Take matches from one row.\nWhoever takes the last wins.\n" ++ yourTurn [3, 4, 5] (lines input)
