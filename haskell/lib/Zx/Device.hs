{-# LANGUAGE NoImplicitPrelude #-}
-- | The operations of core/src/spec/device.rs, which "Spectrum" is made of.
module Zx.Device where

import Zx.Base

-- | An operation that has all of its operands, and waits for what is to be done with its result.
type Operation = (Short -> Answer) -> Answer

foreign import prim "control" control :: Short -> Short -> Short -> Operation
foreign import prim "border" border :: Short -> Operation
foreign import prim "graphic" graphic :: Short -> Short -> Short -> Short -> Short -> Operation
foreign import prim "tile" tile :: Short -> Short -> Short -> Short -> Operation
foreign import prim "plot" plot :: Short -> Short -> Operation
foreign import prim "draw" draw :: Short -> Short -> Operation
foreign import prim "circle" circle :: Short -> Short -> Short -> Operation
foreign import prim "point" point :: Short -> Short -> Operation
foreign import prim "sprite" sprite :: Short -> Short -> Short -> Operation
foreign import prim "peek" peek :: Short -> Operation
foreign import prim "poke" poke :: Short -> Short -> Operation
foreign import prim "keys" keys :: Operation
foreign import prim "moreKeys" moreKeys :: Operation
foreign import prim "waitKey" waitKey :: Operation
foreign import prim "stick" stick :: Operation
foreign import prim "beep" beep :: Short -> Short -> Operation
foreign import prim "pause" pause :: Short -> Operation
foreign import prim "random" random :: Short -> Operation
foreign import prim "seed" seed :: Short -> Operation
foreign import prim "portIn" portIn :: Short -> Operation
foreign import prim "portOut" portOut :: Short -> Short -> Operation
