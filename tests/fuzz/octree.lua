-- The seeds of the reader of maps serve the reader of octrees too.
return dofile(require "check".root .. "/tests/fuzz/octomap.lua")
