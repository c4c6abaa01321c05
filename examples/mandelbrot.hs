-- The Mandelbrot set, in fixed-point numbers that are an instance of Num.

-- | A number of 64ths. Its square fits 16 bits for as long as the point has not escaped.
newtype Fixed = Fixed Int deriving (Eq, Ord)

instance Num Fixed where
  Fixed a + Fixed b = Fixed (a + b)
  Fixed a - Fixed b = Fixed (a - b)
  Fixed a * Fixed b = Fixed (a * b `quot` 64)
  abs (Fixed a) = Fixed (abs a)
  signum (Fixed a) = Fixed (64 * signum a)
  fromInteger n = Fixed (64 * fromInteger n)

-- | The points through which 0 passes under z -> z * z + c.
orbit :: Fixed -> Fixed -> [(Fixed, Fixed)]
orbit cx cy = iterate (\(x, y) -> (x * x - y * y + cx, (x + x) * y + cy)) (cx, cy)

escaped :: (Fixed, Fixed) -> Bool
escaped (x, y) = abs x >= 2 || abs y >= 2

shade :: Fixed -> Fixed -> Char
shade x y = head ([c | (c, z) <- zip "  ..,,--==++**%%" (orbit x y), escaped z] ++ "#")

main :: IO ()
main = mapM_ (putStrLn . row) [-70, -63 .. 70] >> putStrLn "The Mandelbrot set"
  where row y = [shade (Fixed x) (Fixed y) | x <- [-135, -129 .. 45]]
