-- Fuses noisy scans into a probabilistic octree, saves it for OctoMap's tools, and plans on it.
local wend = require "wend"

local maps = arg[0]:gsub("[^/]*$", "") .. "../maps/"
local world = assert(wend.open(maps .. "z_corridor.yaml"))
local sensor = wend.sensors.sphere { range = 8, noise = 0.02 }

local tree = wend.octree.new { resolution = 0.2 }
for _, place in ipairs { { 2, 12, 1.5 }, { 7, 12, 1.5 }, { 11, 12, 1.5 }, { 11, 7, 1.5 } } do
  tree:insert(sensor:scan(world, { from = place }))
end
print(tree)
assert(tree:save "corridor.ot")

local largest = tree:frontiers():clusters()[1]
print(("The largest frontier has %d voxels, round y = %.1f m."):format(largest.voxels, largest.centre.y))
print(assert(tree:to_map():plan { from = { 2, 12, 1.5 }, to = { 11, 4, 1.5 }, clearance = 0.4 }))
