-- A whole `wend batch` command on two cores against one, by the clock.
local wend = require "wend"
local seconds = require("wend.core.base").seconds

local MAP, QUERIES = "maps/maze.yaml", "build/bench/batch.csv"

local function run(threads)
  local begun = seconds()
  assert(os.execute(("WEND_THREADS=%d build/wend batch %s %s --clearance 0.4 -o build/bench/results.csv >/dev/null")
    :format(threads, MAP, QUERIES)))
  return seconds() - begun
end

return function()
  local lines, ratios = { "sx,sy,sz,gx,gy,gz" }, {}
  local queries = require "wend.compare.queries" (assert(wend.open(MAP)),
    { queries = 10000, seed = 1, clearance = 0.4 })
  for i, query in ipairs(queries) do
    local from, to = query.from, query.to
    lines[i + 1] = table.concat({ from.x, from.y, from.z, to.x, to.y, to.z }, ",")
  end
  assert(wend.files.write(QUERIES, table.concat(lines, "\n")))
  for i = 1, 3 do ratios[i] = run(1) / run(2) end
  return { { work = "wend batch, 10,000 queries in a generated maze, two cores", against = "one core",
    ratios = ratios, goal = "at least 1.8" } }
end
