-- From an aerial survey and two GPS positions to a mission that a ground station loads.
local wend = require "wend"

-- A made-up city stands in for your own LAS or LAZ file.
local survey = wend.city "city.las"
local map = assert(wend.open(survey))

-- A position without a height takes off, or lands, right there.
local path, why = map:plan {
  from = { lat = 47.85027, lon = 9.00040 },
  to = { lat = 47.85243, lon = 9.00602 },
  clearance = 5,
}
if not path then error(why) end

-- The mission keeps the clearance as the autopilot flies it, with its corners rounded.
print(assert(path:mission()))
assert(path:save("city.plan", "city.png"))
print "Wrote city.plan and city.png"
