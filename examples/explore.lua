-- Explores a room with a choice of viewpoint of our own: the default one, but reluctant to climb or sink.
local wend = require "wend"

local maps = arg[0]:gsub("[^/]*$", "") .. "../maps/"
local world = assert(wend.open(maps .. "room.yaml"))

local function level_flight(views, run)
  for _, view in ipairs(views) do view.travel = view.travel + 5 * math.abs(view.z - run.position.z) end
  return wend.explore.gain(views, run)
end

local run = assert(world:explore { from = { 2, 2, 1.5 }, clearance = 0.4, range = 6, choose = level_flight })
print(run)
assert(run:save "explored.png")
