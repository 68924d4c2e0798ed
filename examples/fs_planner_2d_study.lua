-- Section 4.1 of the FS-Planner's paper: in a plane, how often do the 3 or 5 neighbours that the gradient
-- picks hold one of the three with the lowest g + h? An obstacle circles the node, and the goal circles the
-- obstacle: nearby in case (a), and in case (b) so far out that the node can lie between them.
-- The paper gives no radii, so these are ours. Lengths are in cells.
local wend = require "wend"

local CASES = { { name = "a", obstacle = 8, goal = 4 }, { name = "b", obstacle = 8, goal = 20 } }
local TURNS = tonumber(arg[1]) or 24 -- positions on each circle
local NODE = { x = 0, y = 0, z = 0 }

local function circling(centre, radius, turn)
  local angle = 2 * math.pi * (turn + 0.25) / TURNS -- a quarter off, to avoid exact ties
  return { x = centre.x + radius * math.cos(angle), y = centre.y + radius * math.sin(angle), z = 0 }
end

local function span(a, b) return math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2 + (a.z - b.z) ^ 2) end

local function with_distance(point, obstacle)
  return { x = point.x, y = point.y, z = point.z, distance = span(point, obstacle) }
end

-- The edges that a selector is asked about. Those from 10 to 17 are level.
local function edges_round_node(obstacle)
  local edges, from = {}, with_distance(NODE, obstacle)
  for side = 0, 26 do
    local step = { x = side % 3 - 1, y = side // 3 % 3 - 1, z = side // 9 - 1 }
    if side ~= 13 then edges[#edges + 1] = { from = from, to = with_distance(step, obstacle) } end
  end
  return edges
end

-- The level edges, from the lowest g + h up. As in Lazy Theta*, g counts from the node's parent, which
-- lies one line of sight back from the goal; with a line of sight of 0 it is the node itself.
local function ranked(edges, obstacle, goal, sight)
  local back = -sight / span(NODE, goal)
  local parent = with_distance({ x = back * goal.x, y = back * goal.y, z = 0 }, obstacle)
  local order, shortcuts, totals = {}, {}, {}
  for i = 1, 8 do order[i], shortcuts[i] = 9 + i, { from = parent, to = edges[9 + i].to } end
  for i, cost in ipairs(wend.plugins.evaluate("cost", "fs", shortcuts)) do
    totals[9 + i] = cost + span(shortcuts[i].to, goal)
  end
  table.sort(order, function(a, b) return totals[a] < totals[b] end)
  return order
end

local function score(case, selector, sight)
  local hits = 0
  for first = 1, TURNS do
    local obstacle = circling(NODE, case.obstacle, first)
    local edges = edges_round_node(obstacle)
    for second = 1, TURNS do
      local goal = circling(obstacle, case.goal, second)
      local keep = wend.plugins.evaluate("neighbours", selector, edges, { goal = goal })
      local order = ranked(edges, obstacle, goal, sight)
      if keep[order[1]] + keep[order[2]] + keep[order[3]] > 0 then hits = hits + 1 end
    end
  end
  return 100 * hits / TURNS ^ 2
end

print "line of sight   3 in (a)  3 in (b)  5 in (a)  5 in (b)"
for _, sight in ipairs { 0, 2, 3, 5, 10 } do
  io.write(("%13d "):format(sight))
  for _, selector in ipairs { "gradient_3", "gradient_5" } do
    for _, case in ipairs(CASES) do io.write(("%9.1f%%"):format(score(case, selector, sight))) end
  end
  print()
end
