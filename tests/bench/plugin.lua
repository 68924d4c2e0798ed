-- What a cost pays for being a shared object. Each time is the least CPU time of seven runs, taken in turn.
local REPETITIONS = 3
local COMMAND = "build/lib/bench_plugin maps/maze.yaml build/bench/plugin_cost.so "

return function()
  local rows = {}
  for _, algorithm in ipairs { "astar", "lazy_theta" } do
    local work = ("Time of %s with a cost in a shared object, generated maze"):format(algorithm)
    local linked = { work = work, against = "the same cost compiled in", ratios = {}, goal = "at most 1.1" }
    local inlined = { work = work, against = "its formula written into the engine", ratios = {}, goal = "at most 1.1" }
    for i = 1, REPETITIONS do
      local pipe <close> = assert(io.popen(COMMAND .. algorithm))
      local shared, linked_in, written_in = pipe:read("n", "n", "n")
      linked.ratios[i], inlined.ratios[i] = shared / assert(linked_in, "bench_plugin failed"), shared / written_in
    end
    table.move({ linked, inlined }, 1, 2, #rows + 1, rows)
  end
  return rows
end
