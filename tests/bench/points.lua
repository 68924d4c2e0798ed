-- Opening one generated square kilometre with 1 and with 10 million points, each in a process of its own.
local wend = require "wend"

local REPETITIONS, SIDE = 3, 1000
local FEW, MANY, SCRIPT = "build/bench/few.las", "build/bench/many.las", "build/bench/open.lua"

local function write_surveys()
  local las = wend.las_writer { epsg = 32632 }
  math.randomseed(1)
  for y = 0, SIDE - 1 do
    for x = 0, SIDE - 1 do
      local roof = x % 50 < 30 and y % 50 < 30 and (x // 50 * 7 + y // 50 * 13) % 40 + 5
      las:add(500000 + x + math.random(), 5000000 + y + math.random(), x / 50 + (roof or 0), roof and 6 or 2)
    end
  end
  assert(las:save(FEW))
  local bytes = assert(wend.files.read(FEW))
  local offset = ("<I4"):unpack(bytes, 97)
  local many <close> = assert(io.open(MANY, "wb"))
  many:write(bytes:sub(1, 107), ("<I4"):pack(10 * SIDE * SIDE), bytes:sub(112, offset))
  for _ = 1, 10 do many:write(bytes:sub(offset + 1)) end
end

--- CPU seconds in wend.open, and the process's peak memory.
local function cost(file)
  local pipe <close> = assert(io.popen(("build/wend %s %s"):format(SCRIPT, file)))
  local seconds, peak = pipe:read("n", "n")
  return seconds, assert(peak, "cannot open " .. file)
end

return function()
  assert(wend.files.make_folder "build/bench")
  write_surveys()
  assert(wend.files.write(SCRIPT, [[
    local started = os.clock()
    assert(require("wend").open(arg[1]))
    print(os.clock() - started, io.open("/proc/self/status"):read("a"):match "VmHWM:%s*(%d+)")]]))
  local against = "1 million points"
  local time = { work = "CPU time to open 10 million points, generated", against = against, ratios = {},
    goal = "at most 10" }
  local memory = { work = "Peak memory for the same", against = against, ratios = {}, goal = "at most 1.05" }
  for i = 1, REPETITIONS do
    local few_seconds, few_peak = cost(FEW)
    local many_seconds, many_peak = cost(MANY)
    time.ratios[i], memory.ratios[i] = many_seconds / few_seconds, many_peak / few_peak
  end
  for _, file in ipairs { FEW, MANY, SCRIPT } do os.remove(file) end
  return { time, memory }
end
