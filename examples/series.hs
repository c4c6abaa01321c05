-- Power series as endless lists of exact fractions, each defined by the equation that it obeys.

import Data.Ratio

infixr 5 :+

-- | The first coefficient, and x times the rest.
data Series = Rational :+ Series

instance Num Series where
  (a :+ as) + (b :+ bs) = a + b :+ as + bs
  (a :+ as) * g@(b :+ bs) = a * b :+ scale a bs + as * g
  negate = scale (-1)
  fromInteger n = fromInteger n :+ 0
  abs = error "a series has no size"
  signum = error "a series has no sign"

scale :: Rational -> Series -> Series
scale k (a :+ as) = k * a :+ scale k as

integral :: Series -> Series
integral f = 0 :+ go 1 f
  where go n (a :+ as) = a / n :+ go (n + 1) as

terms :: Int -> Series -> [String]
terms 0 _ = []
terms n (a :+ as) = text : terms (n - 1) as
  where text = show (numerator a) ++ concat ['/' : show d | let d = denominator a, d > 1]

main :: IO ()
main = do
  let e = 1 + integral e
      sine = integral cosine
      cosine = 1 - integral sine
      tangent = integral (1 + tangent * tangent)
      trees = 1 :+ trees * trees
      display name n f = putStrLn name >> putStrLn (' ' : unwords (terms n f))
  display "exp" 7 e
  display "sin" 8 sine
  display "tan" 8 tangent
  display "sin*sin + cos*cos" 8 (sine * sine + cosine * cosine)
  display "binary trees" 10 trees
