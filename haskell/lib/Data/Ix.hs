module Data.Ix (Ix (..)) where

import Zx.Ix
