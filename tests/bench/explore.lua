-- How far each choice of viewpoint flies to see 95% of the four scenes, from three starts in each. Distances do
-- not depend on the machine. The last row adds up the scenes.
local wend = require "wend"

local SCENES = {
  { name = "room", clearance = 0.4, range = 6, starts = { { 2, 2, 1.5 }, { 12, 6, 1.5 }, { 22, 6, 2 } } },
  { name = "circular_corridor", clearance = 0.4, range = 6,
    starts = { { 12, 1.5, 1.5 }, { 1.5, 7, 1 }, { 14, 12.5, 2 } } },
  { name = "z_corridor", clearance = 0.4, range = 6, starts = { { 1.5, 12, 1.5 }, { 11, 7, 1 }, { 18, 1.5, 2 } } },
  { name = "platform", clearance = 0.5, range = 30, starts = { { 2, 2, 3 }, { 40, 32, 8 }, { 70, 58, 26 } } },
}

local COVERAGE = 0.95

local function distance(world, scene, start, choice)
  local run = assert(world:explore {
    from = start, clearance = scene.clearance, range = scene.range,
    choose = function(views, run) return run.coverage < COVERAGE and choice(views, run) end,
  })
  return assert(run:distance_to(COVERAGE), "the run ended early")
end

local function row(name, nearest, gain, goal)
  local ratios = {}
  for i = 1, #gain do ratios[i] = nearest[i] / gain[i] end
  return { work = "Flight to 95% coverage, " .. name, against = "nearest frontier", ratios = ratios, goal = goal }
end

return function()
  local rows, all_nearest, all_gain = {}, {}, {}
  for _, scene in ipairs(SCENES) do
    local world, nearest, gain = assert(wend.open(("maps/%s.yaml"):format(scene.name))), {}, {}
    for i, start in ipairs(scene.starts) do
      nearest[i] = distance(world, scene, start, wend.explore.nearest)
      gain[i] = distance(world, scene, start, wend.explore.gain)
      all_nearest[i], all_gain[i] = (all_nearest[i] or 0) + nearest[i], (all_gain[i] or 0) + gain[i]
      wend.note("%s, start %d: %.1f m by nearest, %.1f m by gain", scene.name, i, nearest[i], gain[i])
    end
    rows[#rows + 1] = row(scene.name, nearest, gain)
  end
  rows[#rows + 1] = row("all four scenes", all_nearest, all_gain, "at least 1.25")
  return rows
end
