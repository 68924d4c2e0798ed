--- What an exploration did, in words and as data.
---@private
local report = {}

local REASONS = {
  { "unvisited", "still worth a flight" },
  { "out_of_reach", "not in sight or range of any place that can be flown to" },
  { "out_of_view", "too steeply above or below for this sensor" },
  { "not_seen", "looked at several times, but no ray got past" },
  { "no_path", "no route led to their viewpoints" },
  { "too_small", "too little behind them to be worth the flight" },
}

local ENDINGS = {
  explored = "Nothing else that the vehicle can get to see is worth a flight.",
  declined = "The choice of viewpoint ended the run.",
  max_distance = "The run ended at its limit of distance.",
}

--- Why the vehicle could not set off, and what would work.
local function why_stuck(run)
  local sensor, room = run.sensor, run.clearance + 2 * math.sqrt(3) * run.seen.resolution
  local steepest = math.min(sensor.highest, -sensor.lowest)
  if sensor.range < room then
    return ("the sensor's range of %g m does not show the clearance of %g m to be free; it needs %.1f m or more")
      :format(sensor.range, run.clearance, math.ceil(10 * room) / 10)
  elseif steepest < 85 and not run.seen:layout().flat then
    local radius = math.ceil(room / math.sin(math.rad(math.max(steepest, 1))))
    return ("the sensor sees only %.0f degrees above and below; look round the start beforehand (--surveyed %d), "
      .. "or use the sphere"):format(steepest, radius)
  end
  return "too little round the start was seen to be free; start farther from obstacles, or lower the clearance"
end

--- One entry for each reason that has frontiers, with their number and size, and the largest.
local function tallies(run)
  local found = {}
  for _, entry in ipairs(REASONS) do
    local tally = { words = entry[2], count = 0, voxels = 0 }
    for _, frontier in ipairs(run.left) do
      if frontier.reason == entry[1] then
        tally.count, tally.voxels = tally.count + 1, tally.voxels + frontier.voxels
        tally.largest = tally.largest or frontier.centre
      end
    end
    if tally.count > 0 then found[#found + 1] = tally end
  end
  return found
end

--- Rounds down, so that 100% means all.
---@param share number
---@return string
function report.percent(share)
  return ("%.1f%%"):format(math.floor(1000 * share) / 10)
end

---@param run wend.Exploration
---@return string
function report.headline(run)
  return ("Saw %s of the space that can be flown to, in %.1f m of flight and %d scan%s."):format(
    report.percent(run.coverage), run.distance, #run.history, #run.history == 1 and "" or "s")
end

---@param run wend.Exploration
---@return string
function report.ending(run)
  return ENDINGS[run.ending] or ("The vehicle could not set off: %s."):format(why_stuck(run))
end

---@param run wend.Exploration
---@return string
function report.text(run)
  if not run.ending then return report.headline(run) end
  local least = run.track.stats.min_distance
  local lines = {
    report.headline(run) .. (least < math.huge and (" Least clearance %.2f m."):format(least) or ""),
    report.ending(run),
    #run.left > 0 and "Frontiers left:" or "No frontier is left.",
  }
  for _, tally in ipairs(tallies(run)) do
    lines[#lines + 1] = ("%6d (%d voxels, the largest at %.1f, %.1f, %.1f): %s"):format(tally.count, tally.voxels,
      tally.largest.x, tally.largest.y, tally.largest.z, tally.words)
  end
  return table.concat(lines, "\n")
end

---@param run wend.Exploration
---@return table
function report.data(run)
  local least = run.track.stats.min_distance
  return {
    version = 1, ending = run.ending, coverage = run.coverage, distance = run.distance, scans = #run.history,
    least_clearance = least < math.huge and least or nil, left = run.left, history = run.history,
  }
end

return report
