-- | Sinclair BASIC's powers. Rows and columns count from the top left, and pixels from the bottom
-- left. What is drawn off the screen is left out; any other number out of range stops the run.
module Spectrum
  ( Colour, black, blue, red, magenta, green, cyan, yellow, white
  , cls, at, printAt, ink, paper, bright, flash, inverse, over, border
  , Attribute, attribute, brightly, flashing, tile, attr
  , graphic, defineGraphic
  , plot, draw, circle, point, sprite
  , keysDown, inkey, waitKey, capsShift, symbolShift, stick
  , beep, tone, pause, frame
  , random, randomize
  , peek, poke, inPort, outPort
  ) where

import Data.Word (Word16)
import Zx.Device (Operation)
import qualified Zx.Device as Device
import Zx.IO (IO (..), endOfInput)
import Zx.Int (intFromShort, intToShort)
import Zx.Primitive

-- | An operation that checks its operands is given as a lambda, so that they need no thunks.
perform :: Operation -> IO ()
perform operation = IO (\next -> operation (\_ -> next ()))

ask :: (Short -> a) -> Operation -> IO a
ask meaning operation = IO (\next -> operation (\result -> next (meaning result)))

short :: Int -> Short
short = intToShort

-- | A number that must lie from `low` to `high`.
within :: Short -> Short -> Int -> Short
within low high n = if m >= low && m <= high then m else outOfRange where m = short n

outOfRange :: a
outOfRange = stop "Spectrum: integer out of range"

-- Text

type Colour = Int

black, blue, red, magenta, green, cyan, yellow, white :: Colour
black = 0
blue = 1
red = 2
magenta = 3
green = 4
cyan = 5
yellow = 6
white = 7

-- | Clears the screen to the present colours.
cls :: IO ()
cls = perform (Device.control 12 0 0)

at :: Int -> Int -> IO ()
at row column = perform (\k -> Device.control 22 (within 0 23 row) (within 0 31 column) k)

printAt :: Int -> Int -> String -> IO ()
printAt row column text = at row column >> putStr text

ink, paper, border :: Colour -> IO ()
ink colour = perform (\k -> Device.control 16 (within 0 7 colour) 0 k)
paper colour = perform (\k -> Device.control 17 (within 0 7 colour) 0 k)
border colour = perform (\k -> Device.border (within 0 7 colour) k)

flash, bright, inverse, over :: Bool -> IO ()
flash = switch 18
bright = switch 19
inverse = switch 20
over = switch 21

switch :: Short -> Bool -> IO ()
switch code on = perform (Device.control code (if on then 1 else 0) 0)

-- Tiles

-- | The colours of one place, as ATTR gives them.
type Attribute = Int

-- | From an ink and a paper.
attribute :: Colour -> Colour -> Attribute
attribute front back = intFromShort (within 0 7 front + 8 * within 0 7 back)

brightly, flashing :: Attribute -> Attribute
brightly colours = intFromShort (shortOr (short colours) 64)
flashing colours = intFromShort (shortOr (short colours) 128)

-- | Puts a character at a row and a column, and leaves the cursor and the present colours alone.
tile :: Int -> Int -> Attribute -> Char -> IO ()
tile row column colours c =
  perform (\k -> Device.tile (short row) (short column) (within 0 255 colours) (glyph c) k)

attr :: Int -> Int -> IO Attribute
attr row column = ask intFromShort (\k -> Device.peek (22528 + 32 * within 0 23 row + within 0 31 column) k)

-- | Sinclair's code for a character.
glyph :: Char -> Short
glyph c = if c < '£' then coerce c else wideGlyph c

wideGlyph :: Char -> Short
wideGlyph '£' = 96
wideGlyph c = find 127 "© ▝▘▀▗▐▚▜▖▞▌▛▄▟▙█"
  where
    find _ [] = 63
    find code (other : rest) = if other == c then code else find (code + 1) rest

-- | The user-defined graphic for a letter from 'A' to 'S'.
graphic :: Char -> Char
graphic letter = coerce (144 + graphicNumber letter)

graphicNumber :: Char -> Short
graphicNumber letter = if letter >= 'A' && letter <= 'S' then coerce letter - 65 else outOfRange

-- | Gives it eight lines of pixels, from the top.
defineGraphic :: Char -> [Int] -> IO ()
defineGraphic letter rows = pair rows $ \a more -> pair more $ \b most -> pair most $ \c rest ->
  pair rest $ \d extra ->
    if null extra then perform (Device.graphic (graphicNumber letter) a b c d) else notEight
  where
    pair (upper : lower : rest) next = next (256 * within 0 255 upper + within 0 255 lower) rest
    pair _ _ = notEight
    notEight = stop "Spectrum: a graphic has 8 lines"

-- Pixels

plot :: Int -> Int -> IO ()
plot x y = perform (Device.plot (short x) (short y))

-- | A line from the last pixel of `plot` or `draw`, so far to the right and so far up.
draw :: Int -> Int -> IO ()
draw dx dy = perform (Device.draw (short dx) (short dy))

circle :: Int -> Int -> Int -> IO ()
circle x y radius = perform (\k -> Device.circle (short x) (short y) (within 0 32767 radius) k)

-- | Whether a pixel is ink.
point :: Int -> Int -> IO Bool
point x y = ask (/= 0) (Device.point (short x) (short y))

-- | Inverts the pixels of some rows of characters, whose top left is at any pixel, and says whether
-- any of them was ink. A second time takes the sprite away.
sprite :: Int -> Int -> [String] -> IO Bool
sprite left top rows = IO (\next -> down (short top) rows 0 next)
  where
    down _ [] hits next = next (hits /= 0)
    down y (row : rest) hits next = along (short left) row hits
      where
        along _ [] hits = down (y - 8) rest hits next
        along x (c : cs) hits = Device.sprite x y (glyph c) (\hit -> along (x + 8) cs $! shortOr hits hit)

-- Keys and the stick

capsShift, symbolShift :: Char
capsShift = '\28'
symbolShift = '\29'

-- | The keys that are down now: small letters, digits, ' ', '\n' and the two shifts.
keysDown :: IO [Char]
keysDown = IO (\next -> Device.keys (gather next []))
  where
    gather next found 0 = next found
    gather next found key = Device.moreKeys (gather next (coerce key : found))

-- | One key that is down now, and is no shift.
inkey :: IO (Maybe Char)
inkey = IO (\next -> Device.keys (choose next))
  where
    choose next 0 = next Nothing
    choose next key | shortOr key 1 == 29 = Device.moreKeys (choose next)
                    | otherwise = next (Just (coerce key))

-- | The next character that is typed. It is not printed.
waitKey :: IO Char
waitKey = IO (\next -> Device.waitKey (\key -> if key == 256 then endOfInput else next (coerce key)))

-- | The Kempston stick: the sum of 1 for right, 2 for left, 4 for down, 8 for up and 16 for fire.
-- With no interface it is 0.
stick :: IO Int
stick = ask intFromShort Device.stick

-- Sound and time

-- | So many milliseconds of the note that is from -36 to 48 semitones above middle C.
beep :: Int -> Int -> IO ()
beep time note = perform (\k -> Device.beep (quarters (within (-36) 48 note) 0) (within 0 32767 time) k)
  where
    quarters n octaves
      | n < 48 = quarters (n + 12) (octaves + 1)
      | otherwise = shiftRight (shiftRight (2 * highest (n - 48) topOctave) octaves + 1) 1
    highest n (pitch : rest) = if n == 0 then pitch else highest (n - 1) rest
    highest _ [] = 0
    topOctave = [16744, 17740, 18795, 19912, 21096, 22351, 23680, 25088, 26580, 28160, 29834, 31609]

-- | The same for a pitch from 28 to 4200 hertz.
tone :: Int -> Int -> IO ()
tone time hertz = perform (\k -> Device.beep (4 * within 28 4200 hertz) (within 0 32767 time) k)

-- | Waits until so many more frames have started. There are 50 in a second.
pause :: Int -> IO ()
pause frames = perform (Device.pause (short frames))

frame :: IO ()
frame = pause 1

-- Chance

-- | A number from 0 up to the given one, but never that. Every run starts with the same series.
random :: Int -> IO Int
random bound = ask intFromShort (\k -> Device.random (within 1 32767 bound) k)

-- | Starts the series that has this number.
randomize :: Int -> IO ()
randomize n = perform (Device.seed (short n))

-- Memory and ports

-- | A byte of the font, from 15616, or of the screen, from 16384 to 23295.
peek :: Int -> IO Int
peek address = ask intFromShort (\k -> Device.peek (within 15616 23295 address) k)

-- | Changes a byte of the screen. All other memory belongs to the program and its heap.
poke :: Int -> Int -> IO ()
poke address byte = perform (\k -> Device.poke (within 16384 23295 address) (within 0 255 byte) k)

inPort :: Word16 -> IO Int
inPort port = ask intFromShort (Device.portIn (safePort port))

outPort :: Word16 -> Int -> IO ()
outPort port byte = perform (\k -> Device.portOut (safePort port) (within 0 255 byte) k)

safePort :: Word16 -> Short
safePort port | shortAnd (coerce port) (-32766) /= 0 = coerce port
              | otherwise = stop "Spectrum: that port pages a 128K"
