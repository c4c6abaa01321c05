-- Puts pseudo-random keys into a tree, and copies the path each time. It needs a `main` that calls
-- `grow`. A tree that is a function has no simple type, so the compiler warns of it.
leaf l n = l
node a k b l n = n a k b
insert x t = t (node leaf x leaf) (\a k b ->
  if x < k then (let c = insert x a in seq c (node c k b))
  else if x > k then (let c = insert x b in seq c (node a k c)) else node a k b)
size t = t 0 (\a k b -> size a + 1 + size b)
insertAll keys i r t = if i == 0 then size t else
  let u = insert (abs (r / 8) % keys) t in seq u (insertAll keys (i - 1) (r * 25173 + 13849) u)
grow keys rounds = show (insertAll keys rounds 1 leaf)
