import Data.Bits
import Data.Ratio
import Numeric

-- Each side of the places where a limb or a machine number ends.
edges :: [Integer]
edges = [sign * (2 ^ power + step) | power <- [0, 14, 15, 16, 30, 31, 45, 62, 64, 124, 200], step <- [-1, 0, 1], sign <- [1, -1]]

digest :: [Integer] -> Integer
digest = foldl (\total n -> (total * 31 + n) `mod` 1000000007) 0

main :: IO ()
main = do
  print (take 30 edges)
  mapM_ (\f -> print (digest [f a b | a <- edges, b <- edges])) [(+), (-), (*), max, gcd, (.&.), (.|.), xor]
  mapM_ (\f -> print (digest [f a b | a <- edges, b <- edges, b /= 0])) [quot, rem, div, mod]
  print (digest [toInteger (fromEnum (compare a b)) | a <- edges, b <- edges])
  print (and [read (show n) == n | n <- edges], digest (map (\n -> shiftR n 17 + shiftL n 3) edges))
  print (map popCount (take 40 edges), map (`testBit` 15) (take 24 edges))
  print (-32768 :: Integer, 32768 :: Integer, -123456789012345678901234567890, Just (-100000000), 10 ^ 40)
  print (lcm (2 ^ 40) (6 ^ 20), signum (-2 ^ 40), abs (-32768), [10 ^ 10, 10 ^ 10 - 2 .. 10 ^ 10 - 5])
  print (showHex (2 ^ 70 - 1) "", showOct 64 "", readHex "ffz" :: [(Int, String)], showSigned showInt 7 (-3) "")
  print (readSigned readDec " -12 x" :: [(Int, String)], showIntAtBase 2 ("01" !!) 10 "")
  let halves = [-5 % 2, -3 % 2, -1 % 3, 1 % 2, 5 % 2, 8 % 3] :: [Rational]
  print (halves, [map f halves | f <- [truncate, round, floor, ceiling]], sum halves, recip (-2 % 3))
  print ([1, 1.5 .. 2.75] :: [Rational], [0.5 .. 2] :: [Rational], (2 % 3) ^^ (-2), Just (1 % 2))
  print (approxRational (314159 % 100000) 0.001, read " 3 % 4" :: Rational, properFraction (-7 % 2))
