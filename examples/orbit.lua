-- An inspection: once round a tower, facing it, and home again.
local wend = require "wend"

local map = assert(wend.open(wend.city "city.las"))
local path = assert(map:plan {
  from = { lat = 47.85027, lon = 9.00040 },
  via = { wend.orbit { centre = { lat = 47.85135, lon = 9.00200, agl = 110 }, radius = 35 } },
  to = "home",
  clearance = 5,
})

print(path)
assert(path:save("orbit.plan", "orbit.png"))
