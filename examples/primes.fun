-- The primes, for as long as you care to watch, or until 16 bits run out.
-- Each odd number is tried against the primes up to its square root.
small = 2 : filter isPrime (odds 3 181)
odds low high = if low >= high then [low] else low : odds (low + 2) high
isPrime n = all (\p -> n % p != 0) (takeWhile (\p -> p * p <= n) small)

row primes = concatMap (padLeft 6 . show) primes

main = unlines (map row (chunks 5 (2 : filter isPrime (odds 3 32767))))
