-- The comparison in Tables 1 to 5 of the aerial LiDAR paper, on the generated city: A* with 26 and 10
-- neighbours, with and without the heuristic's square root, smoothing and the energy weights of its Table 3.
-- As there, a route runs from corner to corner with a buffer of 3 m, and ends 10 m above where it began.
local wend = require "wend"

local RESOLUTION = 4 -- metres; coarse, so that the exact searches take no time
local map = assert(wend.open(wend.city "city.las", { resolution = RESOLUTION }))
local from, to = { lat = 47.85027, lon = 9.00040, agl = 30 }, { lat = 47.85243, lon = 9.00602, agl = 40 }

local function elevation_change(path)
  local change = 0
  for i = 2, #path do change = change + math.abs(path[i].z - path[i - 1].z) end
  return change
end

local function row(settings, smoothing, path)
  local figures = path and ("%9.1f %10.1f %9.2f"):format(path.length, elevation_change(path), 1e3 * path.stats.seconds)
  print(("%-22s %-10s %s"):format(settings, smoothing, figures or "refused: it cuts a corner"))
end

for _, cost in ipairs { "length", "energy" } do
  print(("\n%-22s %-10s %9s %10s %9s"):format("cost: " .. cost, "smoothing", "length, m", "up+down, m", "A*, ms"))
  for _, heuristic in ipairs { "squared", "euclidean" } do
    for _, neighbours in ipairs { 26, 10 } do
      local path = assert(map:plan { from = from, to = to, clearance = 3, planner = "astar", cost = cost,
        heuristic = heuristic, neighbours = neighbours })
      local settings = ("%d neighbours, %s"):format(neighbours, heuristic == "squared" and "no sqrt" or "sqrt")
      row(settings, "none", path)
      row("", "pieces", path:smooth())
      row("", "one curve", path:smooth { method = "single" })
    end
  end
end
