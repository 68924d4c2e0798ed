-- A mapping flight: lines over an area, at a height above its roofs and trees.
local wend = require "wend"

local map = assert(wend.open(wend.city "city.las"))
local area = {
  { lat = 47.8502, lon = 9.0051 }, { lat = 47.8502, lon = 9.0062 },
  { lat = 47.8520, lon = 9.0062 }, { lat = 47.8520, lon = 9.0051 },
}
local path = assert(map:plan {
  from = { lat = 47.85243, lon = 9.00602 },
  via = { wend.sweep { area = area, height = 25, spacing = 20, tolerance = 8 } },
  to = "home",
  clearance = 5,
})

print(assert(path:mission { vehicle = "px4" }))
assert(path:save("sweep.plan", "sweep.png", { vehicle = "px4" }))
