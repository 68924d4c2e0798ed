-- Several stops with holds, in the order that makes the round shortest, and a planned way home.
local wend = require "wend"

local map = assert(wend.open(wend.city "city.las"))
local round = {
  from = { lat = 47.85027, lon = 9.00040 },
  via = {
    { lat = 47.85243, lon = 9.00602, agl = 8, hold = 20 },
    { lat = 47.85189, lon = 9.00120, agl = 8, hold = 20 },
    { lat = 47.85081, lon = 9.00521, agl = 8, hold = 20 },
  },
  to = "home",
  clearance = 5,
}

for _, order in ipairs { "given", "best" } do
  round.order = order
  local path = assert(map:plan(round))
  print(("%-5s order %s: %.0f m"):format(order, table.concat(path.order, ", "), path.length))
  assert(path:save("deliveries.plan", "deliveries.png"))
end
