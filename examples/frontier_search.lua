-- Faria, Maza and Viguria's comparison of frontier search on a grid and on an octree (their Table 2 and
-- Figures 6 and 7). A VLP-16 maps each scene at 0.2 m; then both search it in 2D and in 3D, from 0 to 1 m up.
-- Name an OctoMap file to search that instead.
local wend = require "wend"

local maps = arg[0]:gsub("[^/]*$", "") .. "../maps/"

local FLIGHTS = {
  { "room", { 2, 2 }, { 5, 6 }, { 9, 6 }, { 12, 7 }, { 15, 2 }, { 19, 2 }, { 22, 6 } },
  { "circular_corridor", { 12, 1.5 }, { 20, 3 }, { 22.5, 7 }, { 20, 11 }, { 12, 12.5 }, { 4, 11 },
    { 1.5, 7 }, { 4, 3 } },
  { "z_corridor", { 1.5, 12 }, { 6, 12 }, { 11, 12 }, { 11, 7 }, { 11, 1.5 }, { 16, 1.5 }, { 21, 1.5 } },
  { "platform", { 14, 12 }, { 30, 12 }, { 50, 12 }, { 66, 12 } },
}

local function mapped(flight)
  local world, tree = assert(wend.open(maps .. flight[1] .. ".yaml")), wend.octree.new { resolution = 0.2 }
  local sensor = wend.sensors.vlp16 { range = 30 }
  for i = 2, #flight do tree:insert(sensor:scan(world, { from = { flight[i][1], flight[i][2], 0.7 } })) end
  return tree
end

local function compare(name, tree)
  local map = assert(tree:to_map())
  local low, high = map:layout().low, map:layout().high
  for dimensions, height in ipairs { [1] = 0.5, [2] = false } do
    -- A voxel inside the bounds, since only the octree counts what is outside them as unknown.
    local box = {
      from = { low.x + map.resolution, low.y + map.resolution, 0 },
      to = { high.x - map.resolution, high.y - map.resolution, 1 }, height = height or nil,
    }
    local row = ("%-18s %dD"):format(name, dimensions + 1)
    for _, source in ipairs { map, tree } do
      local begun = os.clock()
      local frontiers = source:frontiers(box)
      local milliseconds, voxels = 1e3 * (os.clock() - begun), 0
      for _, cluster in ipairs(frontiers:clusters { tile = 100 }) do voxels = voxels + cluster.voxels end
      row = row .. (" | %8d %7d %7.1f %6.2f"):format(frontiers.visited, #frontiers,
        voxels * map.resolution ^ (dimensions + 1), milliseconds)
    end
    print(row)
  end
end

print(("%21s | %-31s | %s"):format("", "grid", "octree"))
print(("%21s"):format "" .. (" |  visited   cells   space     ms"):rep(2))
if arg[1] then return compare(arg[1]:match "[^/]*$":sub(1, 18), assert(wend.octree.open(arg[1]))) end
for _, flight in ipairs(FLIGHTS) do compare(flight[1], mapped(flight)) end
