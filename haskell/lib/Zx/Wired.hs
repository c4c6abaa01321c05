{-# LANGUAGE NoImplicitPrelude #-}
-- | The names that the compiler itself uses, for literals, @do@, ranges and derived instances.
module Zx.Wired (module Wired, IsUnit) where

import Zx.Base as Wired
import Zx.Enum as Wired
import Zx.IO as Wired
import Zx.Int as Wired
import Zx.Integer as Wired
import Zx.Ix as Wired
import Zx.List as Wired
import Zx.Monad as Wired
import Zx.Number as Wired
import Zx.Read as Wired
import Zx.Show as Wired
import Zx.Tuple ()

-- | The compiler meets this constraint by making the type @()@.
class IsUnit a
