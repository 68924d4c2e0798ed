--- Mends what is unsafe in a mission, and leaves the rest as it is.
---@private
local Mission = require "wend.mission"
local check = require "wend.mission.check"
local commands = require "wend.mission.commands"
local corners = require "wend.flight.corners"
local failure = require "wend.failure"
local items = require "wend.mission.items"
local itinerary = require "wend.mission.itinerary"
local model = require "wend.flight.model"
local options = require "wend.options"
local route = require "wend.route"
local spots = require "wend.flight.spots"
local thin = require "wend.flight.thin"
local vector = require "wend.vector"

--- What a raised waypoint keeps beyond the clearance, in metres: room for rounding, since it moves no more.
local ROOM = 0.1

--- Each step may change what later items mean, so the steps are repeated, this often at the most.
local MOST_PASSES = 20

--- How far from a place without room a waypoint may be, and still be moved to make some; in metres.
local FARTHEST_LOOSENED = 30

local Repair = {}
Repair.__index = Repair

local function copy_of(fields)
  local copy = {}
  for name, value in pairs(fields) do copy[name] = value end
  return copy
end

--- Items are named by their numbers in the original, which new waypoints must not shift.
function Repair:name(item)
  return self.numbers[item] and "item " .. self.numbers[item] or "a new waypoint"
end

function Repair:say(format, ...)
  table.insert(self.mission.changes, format:format(...))
end

--- A ground station would make a survey's waypoints anew, and so undo the repair.
function Repair:break_up(group)
  if not group then return end
  for _, item in ipairs(self.mission.items) do
    if item.group == group then item.group = nil end
  end
  self:say("wrote the %s as plain waypoints, which a ground station does not generate again",
    tostring(group.complexItemType))
end

function Repair:follow()
  self.flight = itinerary(self.mission, self.map, self.settings.vehicle, self.settings.home)
  return self.flight
end

function Repair:place(point, above)
  return items.place(self.map, point, above, self.flight.home.z)
end

--- Gives an item a position and a height of its own, in its own frame.
function Repair:put(item, point)
  local place = self:place(point, commands.above[item.frame])
  local same_place = math.abs(place.lat - item.lat) + math.abs(place.lon - item.lon) < 2e-7
  if not same_place then item.lat, item.lon = place.lat, place.lon end
  item.alt = place.alt
  self:break_up(item.group)
end

function Repair:is_clear(a, b)
  local space = self.settings.airspace.map
  return space:contains(a) and space:contains(b)
    and not model.nearest(space, model.leg(space, a, b), self.settings.clearance + corners.SPARE)
end

--- The point itself if it has room, else the lowest one above it, else the nearest that the planner knows.
function Repair:usable(point)
  local space, clearance = self.settings.airspace.map, self.settings.clearance + ROOM
  if not self.map:surface(point) then return nil end
  local above = spots.lowest_clear(space, point, clearance)
  if above then return above end
  local _, why = route.find(space, vector.copy(point), vector.copy(point), { clearance = clearance })
  return why and why.nearest
end

--- Moves the waypoints that themselves lack the clearance.
---@return boolean? changed
---@return wend.Failure? why
function Repair:move_waypoints()
  local moved = {}
  for _, chain in ipairs(self:follow().chains) do
    for _, visit in ipairs(chain) do
      local item = self.mission.items[visit.item]
      local own = not visit.role or visit.role == "take-off" and item.command == commands.TAKE_OFF
      if own and not moved[item] and not self:is_clear(visit, visit) then
        local point = self:usable(visit)
        if not point or visit.role and vector.level_span(point, visit) > 0 then
          return nil, failure.new("waypoint_blocked", ("%s, at %s, is %s; move it"):format(self:name(item),
            spots.show(self.map, visit), self.map:surface(visit) and "blocked at every height" or "off the map"))
        end
        moved[item] = true
        self:put(item, point)
        self:say(vector.level_span(point, visit) == 0 and "raised %s by %.1f m, to %s" or "moved %s by %.1f m, to %s",
          self:name(item), vector.span(point, visit), spots.show(self.map, point))
      end
    end
  end
  return next(moved) ~= nil
end

--- New waypoints take the frame of the item that they lead to, but are straight legs even above terrain.
local function frame_for(item)
  return commands.has_position(item.command) and commands.above[item.frame] == "sea" and "sea" or "home"
end

function Repair:new_waypoint(point, above, pinned)
  point = vector.copy(point)
  point.radius = corners.first_radius(self.settings.vehicle, 0)
  local item = items.waypoint(point, self:place(point, above), self.settings.vehicle)
  self.loose[item] = not pinned
  return item
end

--- The waypoints that lead round what blocks a leg.
function Repair:detour(from, to)
  local item, space = self.mission.items[to.item], self.settings.airspace.map
  local target = self:is_clear(to, to) and to or self:usable(to)
  local path, why = nil, "its end is off the map, or blocked at every height"
  for _, spare in ipairs(target and { 3 * corners.SPARE, corners.SPARE } or {}) do
    if not path then
      path, why = route.find(space, vector.copy(from), vector.copy(target),
        { clearance = self.settings.clearance + spare })
    end
  end
  if not path then
    return nil, failure.new("no_path", ("the leg to %s cannot be planned anew: %s"):format(self:name(item), why))
  end
  local points, added = thin(path, 1e-6), {}
  -- A return, a landing and a leg over terrain go their own way from the last waypoint, so that is their end.
  local with_end = to.role or to.terrain
  for i = 2, #points - (with_end and 0 or 1) do
    added[i - 1] = self:new_waypoint(points[i], frame_for(item), i == #points)
  end
  if not with_end and (item.alt ~= item.alt or math.abs(item.alt) < 0.01 or item.lat ~= item.lat or item.lat == 0) then
    self:put(item, to)
  end
  self:say("planned the leg to %s anew: %d new waypoint%s, %.0f m in place of %.0f", self:name(item), #added,
    #added == 1 and "" or "s", path.length, vector.span(from, to))
  return added
end

--- Puts each list of new items before the item of its index. Jumps still lead to the same items.
function Repair:insert(detours)
  local old, new, places = self.mission.items, {}, {}
  for i, item in ipairs(old) do
    if detours[i] and item.group and old[i - 1] and old[i - 1].group == item.group then self:break_up(item.group) end
    table.move(detours[i] or {}, 1, #(detours[i] or {}), #new + 1, new)
    new[#new + 1], places[i] = item, #new + 1
  end
  for _, item in ipairs(old) do
    if item.command == commands.JUMP then item.params[1] = places[item.params[1]] or 0 end
  end
  self.mission.items = new
end

--- Makes the climb from home straight, to a height of its own, so that what follows is a leg like any other.
---@return boolean changed
function Repair:straighten_take_off()
  local top, chain = self:follow().take_off, self.flight.chains[1]
  local item, after = top and self.mission.items[top.item], top and chain[2]
  local slanted = after and after.role == "approach" and after.item == top.item and not self:is_clear(top, after)
  if slanted then
    self:insert { [top.item] = { copy_of(item) } }
    local climb = self.mission.items[top.item]
    self.numbers[climb], climb.params = self.numbers[item], copy_of(item.params)
    self:put(climb, vector.at_height(top, after.z))
    item.command, item.params, item.stored = commands.WAYPOINT, { 0, 0, 0, item.params[4] }, nil
    self:say("made %s a straight climb at home, and a waypoint at its position", self:name(item))
  elseif top and item.command ~= commands.TAKE_OFF and not self:is_clear(top, after) then
    self:insert { [top.item] = { Mission.item(commands.TAKE_OFF, { [4] = items.any_heading(self.settings.vehicle) },
      self:place(self:usable(top) or top, frame_for(item))) } }
    self:say("added a take-off before %s", self:name(item))
  else
    return false
  end
  return true
end

---@return boolean? changed
---@return wend.Failure? why
function Repair:replan_legs()
  local detours = {}
  for _, chain in ipairs(self:follow().chains) do
    for i = 2, #chain do
      local from, to = chain[i - 1], chain[i]
      if not detours[to.detour_at] and self:is_clear(from, from) and not self:is_clear(from, to) then
        local detour, why = self:detour(from, to)
        if why then return nil, why end
        detours[to.detour_at] = detour
      end
    end
  end
  self:insert(detours)
  return next(detours) ~= nil
end

--- Writes back what fitting did to a point.
function Repair:adopt(item, point, radius)
  local name, moved = self:name(item), vector.span(point, point.anchor)
  if point.leash > 0 then self:put(item, point) end
  if point.leash > 0 and self.numbers[item] then
    self:say("moved %s by %.2f m, to make room for a corner", name, moved)
  end
  if point.radius == radius then return end
  self:break_up(item.group)
  if point.radius == 0 then item.params[1] = point.hold else item.params[2] = point.radius end
  if self.numbers[item] then
    self:say("%s, since a corner was unsafe", point.radius == 0 and ("made %s a stop of %g s"):format(name, point.hold)
      or ("tightened the radius of %s to %g m"):format(name, point.radius))
  end
end

--- A chain's points for fitting, and their radii. A loop's waypoint is one point, however often it is flown.
function Repair:points_of(chain)
  local points, shared, radii = {}, {}, {}
  for i, visit in ipairs(chain) do
    local key = string.pack("jdddB", visit.item, visit.x, visit.y, visit.z, visit.role and 1 or 0)
    local loose = not visit.role and self.loose[self.mission.items[visit.item]]
    visit.leash, shared[key] = loose and corners.leash(self.settings.vehicle) or 0, shared[key] or visit
    points[i], radii[shared[key]] = shared[key], visit.radius
  end
  return points, radii
end

--- As a last resort, lets the original waypoint that is nearest to a place move too.
---@return boolean found
function Repair:loosen(chain, where)
  local nearest, least = nil, FARTHEST_LOOSENED
  for i, visit in ipairs(chain) do
    local leads = chain[i + 1] and chain[i + 1].role
    if visit.leash == 0 and not visit.role and not leads and vector.span(visit, where) < least then
      nearest, least = self.mission.items[visit.item], vector.span(visit, where)
    end
  end
  if nearest then self.loose[nearest] = true end
  return nearest ~= nil
end

---@return wend.Failure?
function Repair:fit_corners(index)
  local chain, vehicle, clearance = self:follow().chains[index], self.settings.vehicle, self.settings.clearance
  if not chain then return nil end
  local points, radii = self:points_of(chain)
  local where = corners.fit(self.settings.airspace.map, points,
    { clearance = clearance, vehicle = vehicle, above = "home", home_height = self.flight.home.z })
  if where and self:loosen(chain, where) then return self:fit_corners(index) end
  if where then
    return failure.new("too_tight", ("near %s there is no room for %s to keep %g m; move the waypoints there")
      :format(spots.show(self.map, where), vehicle.name, clearance))
  end
  for _, point in ipairs(chain) do
    if radii[point] and not point.role then self:adopt(self.mission.items[point.item], point, radii[point]) end
  end
  return self:fit_corners(index + 1)
end

--- Home goes onto the surface, unless heights above sea level would then rest on a datum that is in doubt.
---@return wend.Failure?
function Repair:settle_home()
  local flight, old = self:follow(), self.mission.home
  local doubted = false
  for _, doubt in ipairs(flight.doubts) do
    if not flight.home or doubt.home and flight.above.sea then return failure.new("no_home", doubt.text) end
    doubted = doubted or doubt.home
  end
  local place = self.settings.home or old or self.map:to_earth(flight.home)
  if not old or doubted or self.settings.home then
    self.mission.home = { lat = place.lat, lon = place.lon, amsl = flight.home.z }
    self:say("put home on the surface, at %s", spots.show(self.map, flight.home))
  end
end

--- Where a vehicle takes off and lands is not for a repair to choose.
---@return wend.Failure?
function Repair:closed_spot()
  local flight, columns = self:follow(), self.settings.airspace.columns
  return flight.take_off and spots.refusal(self.map, columns, flight.take_off, "start")
    or flight.landing and spots.refusal(self.map, columns, flight.landing, "goal")
end

---@return wend.Failure?
function Repair:run()
  local why, changed = self:settle_home() or self:closed_spot(), true
  for _ = 1, MOST_PASSES do
    if why or not changed then break end
    changed = self:straighten_take_off()
    if not changed then changed, why = self:move_waypoints() end
    if changed == false then changed, why = self:replan_legs() end
  end
  return why or self:fit_corners(1)
end

--- The repaired mission's report is safe, or unproven where the original holds what cannot be judged.
---@param original wend.Mission
---@param map wend.Map
---@param given table as for mission:check
---@return wend.Mission? repaired
---@return wend.Failure? why
return function(original, map, given)
  local repair = setmetatable({ mission = Mission.new(original), numbers = {}, loose = {} }, Repair)
  local mission = repair.mission
  repair.map, repair.settings = check.prepare(original, map, options.check(given, check.options, "mission:repair"))
  mission.items, mission.changes = {}, {}
  for i, item in ipairs(original.items) do
    mission.items[i] = copy_of(item)
    mission.items[i].params, repair.numbers[mission.items[i]] = item.params and copy_of(item.params), i
  end
  local why = (repair.settings.home or not check.judge(mission, repair.map, repair.settings).safe) and repair:run()
  if why then return nil, why end
  local vehicle = repair.settings.vehicle
  mission.autopilot = mission.autopilot or not (mission.stored or {}).plan and vehicle.autopilot or nil
  mission.report = check.judge(mission, repair.map, repair.settings)
  if mission.report.verdict == "unsafe" then return nil, mission.report:failure "even once repaired, the mission" end
  if #mission.items + (vehicle.autopilot == "ardupilot" and 1 or 0) > vehicle.item_limit then
    return nil, failure.new("too_many_items", ("the repaired mission has %d items, and %s holds %d; split it")
      :format(#mission.items, vehicle.name, vehicle.item_limit))
  end
  return mission
end
