-- Table 4.1 of the visibility graph's thesis: A* on the grid, the octree and the visibility graph, for one route
-- across a lab with 0.1 m voxels. The lab is a generated scene; the thesis scanned a real one.
local wend = require "wend"

local map = assert(wend.open(arg[0]:gsub("[^/]*$", "") .. "../maps/lab.yaml"))
local CLEARANCE = 0.2

local ROWS = {
  { "cube grid", space = "grid" },
  { "octree", space = "octree" },
  { "visibility, 10% sample", graph = { sample = 0.1, shortcut = false } },
  { "visibility, default nodes", graph = { shortcut = false } },
  { "visibility, default", graph = {} },
}

local function copy(given, into)
  for name, value in pairs(given) do into[name] = value end
  return into
end

print(("%-26s %9s %9s %11s %11s"):format("", "time (ms)", "expanded", "path nodes", "length (m)"))
for _, row in ipairs(ROWS) do
  local note = ""
  if row.graph then -- as in the thesis, the graph is built beforehand and timed apart
    local begun = os.clock()
    local graph = map:visibility_graph(copy(row.graph, { clearance = CLEARANCE }))
    note = ("   %d nodes, built in %.0f ms"):format(#graph.nodes, 1e3 * (os.clock() - begun))
  end
  local path = assert(map:plan {
    from = { 4.5, 4.5, 1 }, to = { 7.5, 4.5, 1.5 }, clearance = CLEARANCE,
    planner = "astar", space = row.space or copy(row.graph, { "visibility" }),
  })
  print(("%-26s %9.2f %9d %11d %11.2f%s"):format(
    row[1], 1e3 * path.stats.seconds, path.stats.expanded, #path, path.length, note))
end
