-- What the tests of voxel files share.
local check = require "check"
local wend = require "wend"

local voxels = {}

local LETTERS = { free = ".", occupied = "#", unknown = "?" }

-- One layer of a map as letters, from the highest y, with "/" between rows.
function voxels.drawing(map, layer)
  local layout, rows = map:layout(), {}
  local low, step = layout.low, layout.resolution
  for y = layout.size.y - 0.5, 0, -1 do
    local row = {}
    for x = 0.5, layout.size.x do
      row[#row + 1] = LETTERS[map:state { low.x + x * step, low.y + y * step, low.z + ((layer or 0) + 0.5) * step }]
    end
    rows[#rows + 1] = table.concat(row)
  end
  return table.concat(rows, "/")
end

function voxels.check_same(map, wanted)
  local a, b = map:layout(), wanted:layout()
  for _, name in ipairs { "resolution", "unknown", "open_sky", "flat" } do check.equal(a[name], b[name], name) end
  for axis, size in pairs(b.size) do
    check.equal(a.size[axis], size, "size " .. axis)
    check.near(a.low[axis], b.low[axis], 1e-9, "low " .. axis)
  end
  for layer = 0, b.size.z - 1 do check.equal(voxels.drawing(map, layer), voxels.drawing(wanted, layer), layer) end
end

function voxels.open(file, content, options)
  return assert(wend.open(check.write(file, content), options))
end

-- Opening must fail with a message that names the file and holds `part`.
function voxels.refused(part, file, content, options)
  local map, problem = wend.open(check.write(file, content), options)
  check.equal(map, nil, part)
  check.contains(problem, file)
  check.contains(problem, part)
end

function voxels.random_map(seed, origin)
  math.randomseed(seed)
  local map = wend.new_map { size = { 9, 6, 5 }, origin = origin, resolution = 0.25, unknown = "blocked" }
  for i = 1, 12 do
    map:sphere { radius = 0.2 + 2 * math.random(), state = ({ "free", "occupied", "unknown" })[i % 3 + 1],
      centre = { origin[1] + 9 * math.random(), origin[2] + 6 * math.random(), origin[3] + 5 * math.random() } }
  end
  return map:set(origin, "free"):set({ origin[1] + 9, origin[2] + 6, origin[3] + 5 }, "occupied")
end

return voxels
