-- A smooth path that arrives heading north, sampled as a trajectory for a controller to follow.
local wend = require "wend"

local map = assert(wend.open(wend.city "city.las"))
local path = assert(map:plan {
  from = { lat = 47.85027, lon = 9.00040 },
  to = { lat = 47.85189, lon = 9.00120, agl = 40 },
  clearance = 5,
})
local smooth = assert(path:smooth { heading = 0 })

print "time, s  height, m  speed, m/s  heading"
for _, sample in ipairs(smooth:sample { every = 3 }) do
  print(("%7.1f %10.1f %11.1f %8.0f"):format(sample.time, sample.amsl, sample.speed, sample.heading))
end
