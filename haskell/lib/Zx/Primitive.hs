{-# LANGUAGE NoImplicitPrelude #-}
-- | What the machine provides. The rest of the library is Haskell on top of this module.
module Zx.Primitive where

-- | The machine's number: 16 bits, which wrap.
data Short

-- | A machine number while it fits one, and otherwise a value that only the machine looks into.
data Integer

-- | A machine number below 0x8000, and otherwise a 'Zx.Base.WideChar'.
data Char

data Bool = False | True

type String = [Char]

-- | What a program does next. The machine obeys an answer each time that it reaches it.
data Answer

data IORef a

foreign import prim "coerce" coerce :: a -> b
foreign import prim "seq" seq :: a -> b -> b
infixr 0 `seq`

foreign import prim "add" shortAdd :: Short -> Short -> Short
foreign import prim "sub" shortSubtract :: Short -> Short -> Short
foreign import prim "mul" shortMultiply :: Short -> Short -> Short
foreign import prim "quot" shortQuot :: Short -> Short -> Short
foreign import prim "rem" shortRem :: Short -> Short -> Short
foreign import prim "eq" shortEq :: Short -> Short -> Bool
foreign import prim "ne" shortNe :: Short -> Short -> Bool
foreign import prim "lt" shortLt :: Short -> Short -> Bool
foreign import prim "le" shortLe :: Short -> Short -> Bool
foreign import prim "gt" shortGt :: Short -> Short -> Bool
foreign import prim "ge" shortGe :: Short -> Short -> Bool
foreign import prim "and" shortAnd :: Short -> Short -> Short
foreign import prim "or" shortOr :: Short -> Short -> Short
foreign import prim "xor" shortXor :: Short -> Short -> Short

-- Both shifts bring in zeros, and give 0 for a count outside 0 to 15.
foreign import prim "shiftLeft" shiftLeft :: Short -> Short -> Short
foreign import prim "shiftRight" shiftRight :: Short -> Short -> Short

-- Each of these gives the exact result if the operands and the result are machine numbers.
-- Otherwise it hands the operands to the function that comes first.
foreign import prim "addOr" addOr :: (a -> a -> a) -> a -> a -> a
foreign import prim "subOr" subtractOr :: (a -> a -> a) -> a -> a -> a
foreign import prim "mulOr" multiplyOr :: (a -> a -> a) -> a -> a -> a
foreign import prim "quotOr" quotOr :: (a -> a -> a) -> a -> a -> a
foreign import prim "remOr" remOr :: (a -> a -> a) -> a -> a -> a
foreign import prim "eqOr" eqOr :: (a -> a -> Bool) -> a -> a -> Bool
foreign import prim "ltOr" ltOr :: (a -> a -> Bool) -> a -> a -> Bool
foreign import prim "leOr" leOr :: (a -> a -> Bool) -> a -> a -> Bool

-- These end the run with a message of bytes: as the program's fault, or as a limit of the machine.
foreign import prim "fail" stop :: String -> a
foreign import prim "limit" limit :: String -> a

foreign import prim "put" putByte :: Short -> Answer -> Answer
foreign import prim "putError" putErrorByte :: Short -> Answer -> Answer
foreign import prim "exit" exit :: Short -> Answer

-- | Reads a byte when the result is first needed. The end of the input is 256.
foreign import prim "getOnce" nextByte :: (Short -> a) -> a

foreign import prim "newRef" newRef :: a -> (IORef a -> Answer) -> Answer
foreign import prim "readRef" readRef :: IORef a -> (a -> Answer) -> Answer
foreign import prim "writeRef" writeRef :: IORef a -> a -> Answer -> Answer
