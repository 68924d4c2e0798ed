--- Judges a mission as flown: its take-off, each leg and corner, its landing, and the straight way home.
---@private
local Report = require "wend.mission.report"
local airspace = require "wend.planning.airspace"
local base = require "wend.core.base"
local gaps = require "wend.flight.gaps"
local itinerary = require "wend.mission.itinerary"
local model = require "wend.flight.model"
local options = require "wend.options"
local outline = require "wend.planning.outline"
local route = require "wend.route"
local shared = require "wend.planning.options"
local spots = require "wend.flight.spots"
local timing = require "wend.flight.timing"
local vector = require "wend.vector"
local vehicle_of = require "wend.vehicle"

---@class wend.Judging
---@field clearance number
---@field vehicle wend.Vehicle
---@field airspace wend.Airspace
---@field home? { lat: number, lon: number }

local check = {}

---@type wend.Option[]
check.options = options.join({
  route.clearance, shared.vehicle,
  { name = "home", kind = "table", value = "P", parse = shared.parse_position,
    help = "where the vehicle takes off, as lat,lon, in place of the file's home" },
}, shared.rules)

local function on_earth(map, point)
  local place = map:to_earth(point)
  return { x = point.x, y = point.y, z = point.z, lat = place.lat, lon = place.lon, amsl = place.amsl }
end

--- What the blocked point that is nearest belongs to.
local function cause(map, nearest)
  if nearest.distance == 0 then
    if not map:contains(nearest.at) then return "the outside of the map" end
    local cell = map:surface(nearest.at)
    local unknown = map:state(nearest.at) == "unknown"
      or cell.cover == "gap" and nearest.at.z > cell.top + map.resolution
    return unknown and "unknown space" or "an obstacle"
  end
  local within = vector.add(nearest.blocked, vector.direction(nearest.at, nearest.blocked), 1e-3 * map.resolution)
  if not map:contains(within) then return "the map's edge" end
  return map:state(within) == "unknown" and "unknown space" or "an obstacle"
end

local function first_outside(map, shape)
  for _, triangle in ipairs(shape.draped and {} or shape) do
    for _, corner in ipairs(triangle) do
      if not map:contains(corner) then return { distance = 0, at = corner } end
    end
  end
end

--- Completes a part of the report with the least clearance of a shape.
local function measured(part, map, shape, settings)
  base.progress "checking the mission"
  local needed = model.needed(settings.clearance)
  local nearest = first_outside(map, shape) or model.nearest(map, shape)
  part.clearance, part.safe = nearest and nearest.distance or math.huge, not nearest or nearest.distance >= needed
  part.at, part.near = nearest and on_earth(map, nearest.at), nearest and cause(map, nearest)
  local breach = part.safe and settings.airspace.map ~= map and model.nearest(settings.airspace.map, shape, needed)
  if breach then
    part.safe, part.clearance, part.at = false, breach.distance, on_earth(map, breach.at)
    part.near = "a zone, the ceiling or the floor"
  end
  return part
end

local function part_of(chain, shape)
  local from, to = chain[shape.index], chain[shape.index + 1]
  if shape.corner then return { kind = "corner", name = "corner at " .. from.label, item = from.item } end
  return { kind = to.role == "return" and "return" or "leg", name = ("%s to %s"):format(from.label, to.label),
    item = to.item, length = vector.span(from, to) }
end

--- A corner's area holds a part of both legs, so it would only repeat the fault of either.
local function repeats(corner, leg)
  return corner.kind == "corner" and not corner.safe and not leg.safe and leg.clearance <= corner.clearance + 1e-6
end

local function judge_chain(report, map, chain, settings)
  local parts = {}
  for i, shape in ipairs(model.shapes(map, chain, settings.vehicle)) do
    parts[i] = measured(part_of(chain, shape), map, shape, settings)
  end
  for i, part in ipairs(parts) do
    local before, after = parts[i - 1], parts[i + 1]
    local repeated = before and before.length and repeats(part, before)
      or after and after.length and repeats(part, after)
    if part.length ~= 0 and not repeated then table.insert(report.parts, part) end
  end
end

--- A point that no leg leaves or reaches must keep the clearance too.
local function judge_lone_point(report, map, chain, settings)
  if vector.length(chain) > 0 then return end
  table.insert(report.parts, measured({ kind = "leg", name = "at " .. chain[1].label, item = chain[1].item,
    length = 0 },
    map, { { chain[1], chain[1], chain[1] } }, settings))
end

---@param kind "take-off"|"landing"
local function judge_column(map, top, kind, settings)
  local foot, reach = spots.foot(map, top), math.max(10, 2 * settings.clearance)
  local part = { kind = kind, name = kind, item = top.item, at = on_earth(map, foot or top), looked = reach }
  part.problem = spots.obstacle(map, settings.airspace.columns, top)
  part.safe, part.length, part.room = not part.problem, foot and top.z - foot.z, foot and spots.room(map, foot, reach)
  return part
end

--- A failsafe flies this leg whether the mission commands it or not.
local function judge_way_home(report, map, flight, settings)
  local chain = flight.chains[#flight.chains]
  if flight.returns or not chain then return end
  local last = chain[#chain]
  local from = vector.at_height(last, model.return_height(last, flight.home, settings.vehicle))
  local to = vector.at_height(flight.home, from.z)
  if vector.span(from, to) < spots.OPEN then return end
  report.way_home = measured({ kind = "return", name = last.label .. " straight home", length = vector.span(from, to) },
    map, { { from, to, to } }, settings)
  if not report.way_home.safe then
    report:warn("a straight return to launch from %s would %s; set the autopilot's return height above it",
      last.label, Report.fault(map, report.way_home))
  end
end

--- Over a survey, higher is never nearer to an obstacle; but it may be to a ceiling, or to a zone overhead.
local function doubt_return_height(report, flight, settings)
  if not (flight.may_climb and settings.airspace.capped) then return end
  local text = "item %d returns to launch at a height that is not known, under a ceiling or a zone; give the "
    .. "vehicle's return_height, or end with waypoints and a landing"
  table.insert(report.doubts, { item = flight.returns, text = text:format(flight.returns) })
end

--- The line flown, from the ground and to the ground where the mission does so.
local function trace(report, map, flight, vehicle)
  report.seconds, report.length = flight.delays, 0
  report.energy = vehicle.power * flight.delays / 3600
  for _, chain in ipairs(flight.chains) do
    local points = table.move(chain, 1, #chain, 1, {})
    if chain[1] == flight.take_off then table.insert(points, 1, flight.home) end
    if chain[#chain] == flight.landing then points[#points + 1] = spots.foot(map, flight.landing) end
    local _, seconds, energy = timing.legs(points, vehicle)
    local track = { points[1] }
    for i = 2, #points do
      local line = model.track(map, points[i - 1], points[i])
      table.move(line, 2, #line, #track + 1, track)
    end
    report.seconds, report.energy = report.seconds + seconds, report.energy + energy
    report.length = report.length + vector.length(track)
    table.insert(report.tracks, { line = track, waypoints = chain })
    gaps.crossed(map, track, report.gaps)
  end
end

local function warn_of_vehicle(report, mission, vehicle)
  local count = #mission.items + (vehicle.autopilot == "ardupilot" and 1 or 0)
  if count > vehicle.item_limit then
    report:warn("%s holds %d items, and the mission has %d", vehicle.name, vehicle.item_limit, count)
  end
  if report.energy > vehicle.battery * (1 - vehicle.reserve) then
    report:warn("the battery is short: the mission needs %.1f Wh, and %g Wh less a reserve of %g%% leaves %.1f",
      report.energy, vehicle.battery, 100 * vehicle.reserve, vehicle.battery * (1 - vehicle.reserve))
  end
  if report.clearance < vehicle.radius + vehicle.position_error then
    report:warn("a clearance of %g m is less than the vehicle's radius of %g m plus its position error of %g m",
      report.clearance, vehicle.radius, vehicle.position_error)
  end
  if (mission.autopilot or (mission.stored or {}).plan) and mission.autopilot ~= vehicle.autopilot then
    report:warn("the file is for %s, but was judged as %s flies it", mission.autopilot or "any autopilot",
      vehicle.autopilot)
  end
end

local function warn_of_room(report)
  for _, part in ipairs(report.parts) do
    if part.safe and part.room and part.room < report.clearance then
      report:warn("the %s has only %.1f m of room beside it", part.kind, part.room)
    end
  end
end

--- The report on a mission, taking the map's unknown space as the map does.
---@param mission wend.Mission
---@param map wend.Map
---@param settings wend.Judging
---@return wend.Report
function check.judge(mission, map, settings)
  local flight = itinerary(mission, map, settings.vehicle, settings.home)
  local report = Report.new(mission, map, settings, flight)
  if flight.take_off then table.insert(report.parts, judge_column(map, flight.take_off, "take-off", settings)) end
  for _, chain in ipairs(flight.chains) do
    judge_chain(report, map, chain, settings)
    judge_lone_point(report, map, chain, settings)
  end
  if flight.landing then table.insert(report.parts, judge_column(map, flight.landing, "landing", settings)) end
  trace(report, map, flight, settings.vehicle)
  judge_way_home(report, map, flight, settings)
  doubt_return_height(report, flight, settings)
  warn_of_room(report)
  warn_of_vehicle(report, mission, settings.vehicle)
  return report:conclude()
end

--- What to judge by: a map on which unknown space is blocked, and the mission's own fence among the zones.
---@param mission wend.Mission
---@param map wend.Map
---@param given table checked options
---@return wend.Map map
---@return wend.Judging settings
function check.prepare(mission, map, given)
  if not map.georeferenced then options.fail("the map has no place on Earth to lay a mission on; name its crs") end
  spots.need_surface(map, "judging a mission")
  if given.home and not (outline.check_corner(given.home, "'home'") and not given.home.agl and not given.home.amsl) then
    options.fail("'home' is a latitude and a longitude alone, since it stands on the surface")
  end
  if map:layout().unknown == "free" then map = map:copy():set_unknown "blocked" end
  local zones = airspace.zones(map, { keep_out = { mission.fence, given.keep_out }, keep_in = given.keep_in })
  return map, {
    clearance = given.clearance, vehicle = vehicle_of(given.vehicle or mission.autopilot), home = given.home,
    airspace = airspace.new(map, { clearance = given.clearance, zones = zones, ceiling = given.ceiling,
      floor = given.floor }),
  }
end

---@param mission wend.Mission
---@param map wend.Map
---@param given table as for mission:check
---@return wend.Report
function check.run(mission, map, given)
  return check.judge(mission, check.prepare(mission, map, options.check(given, check.options, "mission:check")))
end

return check
