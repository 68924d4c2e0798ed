-- A pilot of our own, on the same trials as the bundled three.
local wend = require "wend"

local map = assert(wend.open(arg[0]:gsub("[^/]*$", "") .. "../maps/platform.yaml"))
local from, to = { 2, 2, 3 }, { 70, 58, 26 }

-- It builds on the default pilot, but tells it of nothing that is more than 2 m away.
local short_sighted = {
  name = "short-sighted",
  begin = function(briefing)
    local steer = wend.avoid.pilots.default(briefing)
    return function(situation)
      local here, near = situation.position, {}
      for _, it in ipairs(situation.seen) do
        local level = math.sqrt((it.centre.x - here.x) ^ 2 + (it.centre.y - here.y) ^ 2)
        if level - it.radius < 2 then near[#near + 1] = it end
      end
      situation.seen = near
      return steer(situation)
    end
  end,
}

for _, pilot in ipairs { "none", "paper", short_sighted, "default" } do
  local result = assert(map:avoid { from = from, to = to, clearance = 0.5, trials = 8, pilot = pilot })
  print(("%-14s %d of %d"):format(result.pilot, result.successes, result.trials))
  if pilot == "default" then assert(result[1]:save "trial.png") end
end
