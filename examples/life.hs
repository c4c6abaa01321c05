{-# LANGUAGE BangPatterns #-}
-- Conway's Life on the whole screen, whose edges are joined. A cell keeps the colour of the time when
-- it was born. A key, or a world that has settled, starts another.

import Control.Monad
import Data.Bits
import Data.Word
import Spectrum

-- | A bit for each of the even columns, and for each of the odd ones. Sixteen cells are worked on at once.
data Row = Row !Word16 !Word16 deriving Eq

-- | Sixteen numbers from 0 to 3: their ones, and their twos.
data Sum = Sum !Word16 !Word16

add :: Word16 -> Word16 -> Word16 -> Sum
add a b c = Sum (a `xor` b `xor` c) (a .&. b .|. (a `xor` b) .&. c)

-- | A row, and for each of its cells, how many live of that one and the two beside it.
data Counted = Counted !Row !Sum !Sum

count :: Row -> Counted
count row@(Row evens odds) = Counted row (add left evens odds) (add evens odds right)
  where
    left = odds + odds .|. unsafeShiftR odds 15
    right = unsafeShiftR evens 1 .|. unsafeShiftL evens 15

-- | A cell lives if its block of nine holds three, or holds four with itself.
fate :: Word16 -> Sum -> Sum -> Sum -> Word16
fate alive (Sum a1 a2) (Sum b1 b2) (Sum c1 c2) = case (add a1 b1 c1, add a2 b2 c2) of
  (Sum ones carry, Sum twos fours) ->
    let single = carry `xor` twos
     in ones .&. single .&. complement fours
          .|. alive .&. complement (ones .|. single) .&. (carry .&. twos `xor` fours)

generation :: [Row] -> [Row]
generation rows = zipWith3 next counted (drop 1 counted) (drop 2 counted)
  where
    counted = map count (last rows : rows ++ take 1 rows)
    next (Counted _ a b) (Counted (Row evens odds) c d) (Counted _ e f) = Row (fate evens a c e) (fate odds b d f)

-- | Every place shows a ball, so a birth or a death only changes an attribute.
repaint :: Attribute -> Int -> [Row] -> [Row] -> IO ()
repaint colour address (Row a b : old) (Row c d : new) = do
  cells address (a `xor` c) c
  cells (address + 1) (b `xor` d) d
  repaint colour (address + 32) old new
  where
    cells :: Int -> Word16 -> Word16 -> IO ()
    cells !place changed !alive
      | changed == 0 = return ()
      | changed .&. 1 == 0 = cells (place + 2) (unsafeShiftR changed 1) (unsafeShiftR alive 1)
      | alive .&. 1 == 0 = poke place black >> cells place (changed - 1) alive
      | otherwise = poke place colour >> cells place (changed - 1) alive
repaint _ _ _ _ = return ()

-- | The whole of a world is worked out before any of it is shown.
evolve :: Int -> [Row] -> [Row] -> [Row] -> IO ()
evolve age older old new = do
  mapM_ (return $!) new
  repaint (brightly (attribute (2 + age `quot` 8 `rem` 6) black)) 22528 old new
  key <- inkey
  if key /= Nothing || new == older || age == 999
    then soup >>= evolve 0 [] new
    else evolve (age + 1) old new (generation new)

soup :: IO [Row]
soup = replicateM 24 (liftM2 Row sparse sparse)
  where
    sparse = liftM2 (.&.) word word
    word = liftM2 (\high low -> 256 * fromIntegral high + fromIntegral low) (random 256) (random 256)

main :: IO ()
main = do
  border black >> paper black >> cls
  defineGraphic 'A' [0, 60, 110, 94, 126, 126, 60, 0]
  forM_ [0 .. 23] $ \row -> forM_ [0 .. 31] $ \column -> tile row column black (graphic 'A')
  soup >>= evolve 0 [] (replicate 24 (Row 0 0))
