-- The whole distance field of two generated maps, against SciPy's. Both times include taking the memory.
local REPETITIONS = 3
local BITS = "build/bench/field.bits"

local function seconds(command)
  local pipe <close> = assert(io.popen(command))
  local clock, cpu = pipe:read("n", "n")
  return clock, assert(cpu, command .. " failed")
end

return function()
  local rows = {}
  for _, kind in ipairs { "city", "scatter" } do
    local work = ("Exact distance field, 512×512×256, generated %s"):format(kind)
    local by_clock = { work = work, against = "SciPy", ratios = {}, goal = "at least 40" }
    local by_cpu = { work = work .. ", CPU time", against = "SciPy", ratios = {} }
    for i = 1, REPETITIONS do
      local clock, cpu = seconds(("build/bench/field %s %s"):format(kind, BITS))
      local their_clock, their_cpu = seconds("/usr/bin/python3 tests/bench/field.py " .. BITS) -- Debian's has SciPy
      by_clock.ratios[i], by_cpu.ratios[i] = their_clock / clock, their_cpu / cpu
    end
    table.move({ by_clock, by_cpu }, 1, 2, #rows + 1, rows)
  end
  os.remove(BITS)
  return rows
end
