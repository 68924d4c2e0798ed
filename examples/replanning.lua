-- Fly through a maze, find obstacles that its map did not show, and let D* Lite repair the search each time.
local wend = require "wend"

local map = assert(wend.open(arg[0]:gsub("[^/]*$", "") .. "../maps/maze.yaml"))
local replanner <close> = map:replanner { to = { 22, 22, 1.5 }, clearance = 0.2 }

local path = assert(replanner:plan { 2, 2, 1.5 })
print(("at first: %.1f m, %d nodes expanded"):format(path.length, path.stats.expanded))

for _ = 1, 3 do
  local here = path[2]
  map:sphere { centre = path[(#path + 3) // 2], radius = 0.3 } -- something is in the way, farther on
  if not path:is_safe() then
    path = assert(replanner:plan(here))
    print(("replanned: %.1f m, %d nodes expanded"):format(path.length, path.stats.expanded))
  end
end
