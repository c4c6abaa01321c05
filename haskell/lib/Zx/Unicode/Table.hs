{-# LANGUAGE NoImplicitPrelude #-}
-- | The characters beyond Latin-1. Their table would fill a Spectrum, so asking stops the run.
module Zx.Unicode.Table (wideCategory, wideUpper, wideLower, wideTitle) where

import Zx.Base
import Zx.Unicode.Category

noTable :: a
noTable = limit "Data.Char knows only Latin-1"

wideCategory :: Char -> GeneralCategory
wideCategory _ = noTable

wideUpper, wideLower, wideTitle :: Char -> Char
wideUpper _ = noTable
wideLower _ = noTable
wideTitle _ = noTable
