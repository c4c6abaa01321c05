-- How a program meets the machine. `putThen`, `get`, `fail` and `force` are its rules P, G, fail
-- and seq.

-- Writes a string as it is produced, and ends the run.
print text = case text of [] -> putThen [] 256 | c : rest -> putThen (print rest) c

-- The input from the byte `c` on. No byte is read until its place in the list is looked at.
inputFrom c = if c == 256 then [] else c : get inputFrom
withInput main = main (get inputFrom)
