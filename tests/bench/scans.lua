-- Scan insertion against liboctomap's insertPointCloud: the same scans, one thread each, by CPU time.
local wend = require "wend"
local record = dofile "tests/scans/record.lua"

local REPETITIONS, SCANS = 3, 12
local FILE = "build/scans.bin"

local CASES = {
  { scene = "platform", sensor = wend.sensors.vlp16 { range = 30 }, from = { 4, 8, 5 }, step = { 4, 0.3, 0.5 },
    resolution = 0.2 },
  { scene = "room", sensor = wend.sensors.camera(), from = { 1, 5.5, 1.5 }, step = { 1.2, 0.1, 0 }, resolution = 0.05 },
}

local function measure(case)
  local places, from, step = {}, case.from, case.step
  for i = 1, SCANS do places[i] = { from[1] + i * step[1], from[2] + i * step[2], from[3] + i * step[3] } end
  local scans = record(FILE, assert(wend.open(("maps/%s.yaml"):format(case.scene))), case.sensor, places)
  local ratios = {}
  for i = 1, REPETITIONS do
    local tree, begun = wend.octree.new { resolution = case.resolution }, os.clock()
    for _, scan in ipairs(scans) do tree:insert(scan) end
    local ours = os.clock() - begun
    local peer <close> = assert(io.popen(("build/scans_peer %g %s"):format(case.resolution, FILE)))
    ratios[i] = assert(peer:read "n", "scans_peer failed") / ours
  end
  os.remove(FILE)
  return {
    work = ("Inserting %d simulated %s scans of the %s at %g m"):format(SCANS, case.sensor.name, case.scene,
      case.resolution),
    against = "liboctomap", ratios = ratios, goal = "at least 10",
  }
end

return function()
  local rows = {}
  for i, case in ipairs(CASES) do rows[i] = measure(case) end
  return rows
end
