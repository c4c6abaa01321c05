-- How a program meets the machine, and what the library needs but does not show. The names that are
-- not defined here are primitives of Core, and `both` makes the pair that `first` and `second` take.

-- Writes a string as it is produced, and ends the run.
print text = case text of [] -> putOnce [] 256 | c : rest -> putOnce (print rest) c

-- The input from the byte `c` on. No byte is read until its place in the list is looked at.
inputFrom c = if c == 256 then [] else c : getOnce inputFrom
withInput main = main (getOnce inputFrom)

-- For a `main` that has no type, and for such an expression, the value says what it is.
textOf main = if eqOr (\value _ -> isList value) main main then main else withInput main
shownOrText show value = if eqOr (\_ _ -> false) value value then show value else textOf value

-- These split a list in one pass. The collector takes each pair apart as soon as it has been made,
-- so the second part does not keep the first alive.
cut keep xs = case xs of
    [] -> both [] []
  | x : rest -> if keep x then (let p = cut keep rest in both (x : first p) (second p)) else both [] xs
cutAt n xs = if n <= 0 then both [] xs else case xs of
    [] -> both [] []
  | x : rest -> let p = cutAt (n - 1) rest in both (x : first p) (second p)
sift keep xs = case xs of
    [] -> both [] []
  | x : rest -> let p = sift keep rest in
      if keep x then both (x : first p) (second p) else both (first p) (x : second p)
