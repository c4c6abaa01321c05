-- Snake. Steer with Q, A, O and P, with the cursor keys, or with a Kempston stick. Eight apples
-- finish a garden, and a cherry is worth more the sooner it is eaten. Between games it plays itself.

import Control.Monad
import Data.Bits
import Spectrum

data Heading = East | West | South | North deriving (Eq, Enum)
data Place = Place !Int !Int

-- | The body is a queue: the places behind the head, newest first, and those of the tail, oldest first.
data Snake = Snake { front :: !Place, heading :: !Heading, neck, tailEnd :: [Place], growth :: !Int }

-- | The garden numbered 0 is the title, where the snake steers itself.
data Tally = Tally { garden, lives, apples, score, best :: !Int }

-- | A cherry lasts for so many more moves.
data Fruit = Fruit { apple, cherry :: !Place, freshness :: !Int }

-- | What was held at the last look, in the bits of the stick, and the turns that are still to be made.
data Steering = Steering !Int [Heading]

main :: IO ()
main = do
  zipWithM_ defineGraphic ['A' ..] pictures
  border black >> paper black >> bright True
  title 0

title :: Int -> IO ()
title record = enter (Tally 0 0 0 0 record)

-- What is on the screen is known by its colours.
lawn, skin, ripe, rare :: Attribute
lawn = 71
skin = 68
ripe = 66
rare = 195

put :: Attribute -> Char -> Place -> IO ()
put colours picture (Place row column) = tile row column colours picture

look :: Place -> IO Attribute
look (Place row column) = attr row column

step :: Heading -> Place -> Place
step East (Place row column) = Place row (column + 1)
step West (Place row column) = Place row (column - 1)
step South (Place row column) = Place (row + 1) column
step North (Place row column) = Place (row - 1) column

isLevel :: Heading -> Bool
isLevel East = True
isLevel West = True
isLevel _ = False

-- The gardens

enter :: Tally -> IO ()
enter tally = do
  ink white >> cls
  let bricks = attribute (1 + garden tally `rem` 3) yellow
      wall (row, column, down, along) =
        forM_ [row .. row + down] $ \r -> forM_ [column .. column + along] $ \c -> tile r c bricks (graphic 'K')
  mapM_ wall ((1, 0, 0, 31) : (23, 0, 0, 31) : (2, 0, 20, 0) : (2, 31, 20, 0) : walls (garden tally `rem` 5))
  when (garden tally == 0) $ do
    forM_ (zip [3 ..] logo) $ \(row, text) -> ink (9 - row) >> printAt row 6 text
    ink cyan >> printAt 7 3 "QAOP, cursor keys or stick"
  showTally tally
  let start = Place 21 3
  put skin (graphic 'A') start
  first <- sow tally ripe 'L'
  when (garden tally > 0) (tune [0, 4, 7, 12] >> pause 25)
  play tally (Snake start East [] [] 4) (Fruit first first 0) (Steering 0 [])

-- | Each is a row, a column, and how far it goes on down and along.
walls :: Int -> [(Int, Int, Int, Int)]
walls 2 = [(8, 8, 0, 15), (16, 8, 0, 15)]
walls 3 = [(12, 6, 0, 19), (6, 15, 3, 1), (15, 15, 3, 1)]
walls 4 = [(2, 8, 12, 0), (9, 16, 10, 0), (2, 23, 12, 0)]
walls _ = []

logo :: [String]
logo = ["▟▀▀ █▖█ ▟▀▙ █▗▛ █▀▀", "▝▀▙ █▜█ █▄█ █▜▖ █▀ ", "▄▄▛ █ █ █ █ █ █ █▄▄"]

showTally :: Tally -> IO ()
showTally tally = do
  ink yellow >> printAt 0 0 (if garden tally == 0 then "Press fire or a key" else "Score " ++ show (score tally))
  ink red >> printAt 0 (19 - lives tally) (replicate (lives tally) (graphic 'N'))
  ink cyan >> printAt 0 21 ("Best " ++ show (best tally))

-- | Puts a fruit on a free place.
sow :: Tally -> Attribute -> Char -> IO Place
sow tally colours letter = do
  row <- random (if garden tally == 0 then 13 else 21)
  column <- random 30
  let place = Place (22 - row) (1 + column)
  there <- look place
  if there == lawn then put colours (graphic letter) place >> return place else sow tally colours letter

-- The moves

play :: Tally -> Snake -> Fruit -> Steering -> IO ()
play tally snake fruit steering
  | garden tally == 0 = do
      pause 4
      keys <- keysDown
      held <- stick
      if null keys && held < 16
        then chase snake (apple fruit) >>= \way -> move tally snake fruit way steering
        else enter (Tally 1 3 0 0 (best tally))
  | otherwise = do
      Steering held turns <- listen (if garden tally < 5 then 4 else 3) (heading snake) steering
      case turns of
        [] -> move tally snake fruit (heading snake) (Steering held [])
        way : later -> move tally snake fruit way (Steering held later)

-- | Looks at the keys in each of so many frames. A quick second turn is kept for the next move.
listen :: Int -> Heading -> Steering -> IO Steering
listen 0 _ steering = return steering
listen frames present (Steering before turns) = do
  frame
  keys <- keysDown
  bits <- stick
  let held = foldr ((.|.) . meaning) bits keys
  listen (frames - 1) present $! Steering held $! case turns of
    _ | held == before -> turns
    [] -> turn present (held .&. complement before)
    [first] -> first : turn first (held .&. complement before)
    _ -> turns

-- | The turn to one side that some bits of the stick ask for, if any.
turn :: Heading -> Int -> [Heading]
turn present bits = take 1 [way | (bit, way) <- sides, bits .&. bit /= 0]
  where sides = if isLevel present then [(4, South), (8, North)] else [(1, East), (2, West)]

meaning :: Char -> Int
meaning key
  | key == 'p' || key == '8' = 1
  | key == 'o' || key == '5' = 2
  | key == 'a' || key == '6' = 4
  | key == 'q' || key == '7' = 8
  | otherwise = 0

-- | The free way that leads most directly to a place.
chase :: Snake -> Place -> IO Heading
chase snake (Place row column) = try (nearer ++ [East ..])
  where
    Place r c = front snake
    nearer = [East | c < column] ++ [West | c > column] ++ [South | r < row] ++ [North | r > row]
    try [] = return (heading snake)
    try (way : others) = look (step way (front snake)) >>= \there -> if isFree there then return way else try others

isFree :: Attribute -> Bool
isFree colours = colours == lawn || colours == ripe || colours == rare

move :: Tally -> Snake -> Fruit -> Heading -> Steering -> IO ()
move tally old fruit way steering = do
  let next = step way (front old)
  snake <- shorten old { front = next, heading = way, neck = front old : neck old }
  there <- look next
  put skin (bend (heading old) way) (front old)
  put skin (graphic (toEnum (65 + fromEnum way))) next
  if not (isFree there) then crash tally next
  else if there == ripe then do
    tune [12, 19]
    fed <- earn 10 tally { apples = apples tally + 1 }
    another <- sow fed ripe 'L'
    bonus <- if apples fed `rem` 8 == 4 && freshness fruit == 0
      then sow fed rare 'M' >>= \place -> return (Fruit another place 50)
      else return fruit { apple = another }
    if apples fed `rem` 8 == 0 && garden fed > 0
      then enter fed { garden = garden fed + 1 }
      else play fed snake { growth = growth snake + 3 + garden fed `quot` 2 } bonus steering
  else if there == rare then do
    tune [24, 28, 31]
    richer <- earn (freshness fruit) tally
    play richer snake fruit { freshness = 0 } steering
  else do
    when (freshness fruit == 1) (put lawn ' ' (cherry fruit))
    play tally snake fruit { freshness = max 0 (freshness fruit - 1) } steering

-- | Takes the last place off the tail, unless the snake is growing.
shorten :: Snake -> IO Snake
shorten snake
  | growth snake > 0 = return snake { growth = growth snake - 1 }
  | otherwise = case tailEnd snake of
      [] -> shorten snake { neck = [], tailEnd = reverse (neck snake) }
      place : rest -> put lawn ' ' place >> return snake { tailEnd = rest }

-- | The piece of body that is entered one way and left another.
bend :: Heading -> Heading -> Char
bend from to
  | isLevel from == isLevel to = graphic (if isLevel to then 'E' else 'F')
  | otherwise = graphic ("..HJ..GIIJ..GH" !! (4 * fromEnum from + fromEnum to))

earn :: Int -> Tally -> IO Tally
earn points tally
  | garden tally == 0 = return tally
  | otherwise = showTally richer >> return richer
  where
    total = min 30000 (score tally + points)
    richer = tally { score = total, best = max total (best tally) }

crash :: Tally -> Place -> IO ()
crash tally place = do
  put (flashing (attribute yellow red)) '*' place
  forM_ [0 .. 13] $ \n -> border (n `rem` 2 * red) >> beep 40 (-2 * n)
  border black
  when (lives tally == 1) $ do
    ink white >> flash True >> printAt 12 10 " GAME  OVER " >> flash False
    pause 100
  if lives tally > 1 then enter tally { lives = lives tally - 1 } else title (best tally)

tune :: [Int] -> IO ()
tune = mapM_ (beep 20)

pictures :: [[Int]]
pictures =
  [ [0, 252, 246, 255, 255, 246, 252, 0], [0, 63, 111, 255, 255, 111, 63, 0] -- A to D: the head
  , [126, 126, 126, 126, 90, 126, 126, 24], [24, 126, 126, 90, 126, 126, 126, 126]
  , [0, 255, 221, 255, 255, 119, 255, 0], [126, 94, 126, 122, 126, 94, 126, 122] -- E, F: straight
  , [0, 31, 63, 119, 127, 125, 127, 126], [0, 248, 252, 238, 254, 190, 254, 126] -- G to J: bends
  , [126, 127, 125, 127, 119, 63, 31, 0], [126, 254, 190, 254, 238, 252, 248, 0]
  , [251, 251, 251, 0, 223, 223, 223, 0], [12, 16, 110, 255, 255, 255, 126, 52] -- K: bricks, L: apple
  , [6, 10, 18, 34, 103, 247, 247, 96], [0, 54, 127, 127, 62, 28, 8, 0] -- M: cherry, N: heart
  ]
