-- Table 1 of the FS-Planner's paper, on scenes modelled on its six. Every planner has equation (2) as its
-- cost, and A* is the baseline. The paper runs 20 queries on each: wend fs_planner_table.lua 20 [COST]
local wend = require "wend"

local maps = arg[0]:gsub("[^/]*$", "") .. "../maps/"
local queries, cost = tonumber(arg[1]) or 1, arg[2] or "fs"

local SCENARIOS = {
  { name = "S1", map = "h", from = { 10, 8, 2 }, to = { 10, 12, 2 } },
  { name = "S2", map = "inverted_u", from = { 10, 12, 2 }, to = { 10, 18, 2 } },
  { name = "S3", map = "closed_u", from = { 10, 12, 2 }, to = { 10, 18, 2 } },
  { name = "S4", map = "maze", from = { 2, 2, 1.5 }, to = { 22, 22, 1.5 } },
  { name = "S5", map = "building", from = { 8, 3, 2 }, to = { 17, 11, 5 } },
  { name = "S6", map = "building", from = { 10, 3, 2 }, to = { 10, 9, 5 } },
}

local planners = {
  { label = "A*", planner = "astar", cost = cost, heuristic = "euclidean" },
  { label = "cost_aware", planner = "cost_aware", cost = cost },
}
for _, set in ipairs { "9_11", "10", "11", "11_13" } do
  planners[#planners + 1] =
    { label = "fs " .. set:gsub("_", "-"), planner = "fs", cost = cost, neighbours = "gradient_" .. set }
end

for _, scenario in ipairs(SCENARIOS) do
  local map = assert(wend.open(maps .. scenario.map .. ".yaml"))
  local comparison = wend.compare(map, {
    planners = planners, queries = queries, from = scenario.from, to = scenario.to, clearance = 0.2, repeats = 1,
  })
  print(("%s: %s\n%s\n"):format(scenario.name, scenario.map, comparison))
end
