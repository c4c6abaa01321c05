{-# LANGUAGE BangPatterns #-}
-- The Mandelbrot set in colour, in fixed point. A place on the screen has only two colours, so its
-- corners choose them, and its pixels are worked out only if the corners differ.

import Control.Monad
import Data.Bits
import Data.Word
import Spectrum

-- | A number of 128ths, in two's complement.
type Fixed = Word16

-- | Whether the orbit of a point stays within 2 of the origin for so many steps.
stays :: Int -> Fixed -> Fixed -> Bool
stays steps !cx !cy = go steps cx cy
  where
    go :: Int -> Fixed -> Fixed -> Bool
    go !n !x !y = isSmall x && isSmall y && next (square x) (square y)
      where next !xx !yy = xx + yy < 512 && (n == 1 || go (n - 1) (xx - yy + cx) (twice x y + cy))

-- | Whether a number lies from -2 up to 2, so that its square fits 16 bits.
isSmall :: Fixed -> Bool
isSmall x = unsafeShiftR (x + 255) 1 < 255

square :: Fixed -> Fixed
square x = unsafeShiftR (x * x) 7

-- | Twice a product, which may be negative, and so is shifted with a bias.
twice :: Fixed -> Fixed -> Fixed
twice x y = unsafeShiftR (x * y + unsafeShiftL 1 15) 6 - 512

-- | Each band, from the outside in: the steps that its points last, and its colour.
bands :: [(Int, Colour)]
bands = [(0, blue), (2, magenta), (3, red), (5, yellow), (20, black)]

-- | The point at a pixel, counted from the left and from the middle line.
across, up :: Int -> Fixed
across x = fromIntegral (x + x `quot` 2) - 284
up y = fromIntegral (y + y `quot` 2)

bandAt :: Int -> Int -> Int
bandAt x y = length (takeWhile (\(steps, _) -> stays steps (across x) (up y)) (tail bands))

-- | Draws the place that is so many rows from the middle, and its mirror image.
place :: Int -> Int -> [Int] -> IO ()
place row column corners = do
  tile (11 - row) column colours ' '
  tile (12 + row) column colours ' '
  when (inner > minimum corners) $ do
    ink front
    forM_ [8 * row .. 8 * row + 7] $ \y -> forM_ [8 * column .. 8 * column + 7] $ \x ->
      when (stays steps (across x) (up y)) (plot x (96 + y) >> plot x (95 - y))
  where
    inner = max (maximum corners) (if minimum corners == 3 then 4 else 0)
    (steps, front) = bands !! inner
    colours = brightly (attribute front (snd (bands !! max (minimum corners) (inner - 1))))

main :: IO ()
main = do
  border black >> paper blue >> bright True >> cls
  let edges = [[bandAt x y | x <- [0, 8 .. 256]] | y <- [0, 8 .. 96]]
  forM_ (zip3 [0 ..] edges (tail edges)) $ \(row, near, far) ->
    let pairs = zipWith (\a b -> [a, b]) near far
     in sequence_ (zipWith (place row) [0 ..] (zipWith (++) pairs (tail pairs)))
