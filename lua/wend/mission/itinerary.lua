--- Follows a mission's items as an autopilot would, and lists the points that it flies through.
---@private
local commands = require "wend.mission.commands"
local corners = require "wend.flight.corners"
local model = require "wend.flight.model"
local spots = require "wend.flight.spots"
local vector = require "wend.vector"

---@class wend.Visit: wend.FlightPoint
---@field item? integer the item that leads here
---@field label string
---@field detour_at? integer the item before which a way round to here belongs
---@field role? "take-off"|"return"|"approach" the item gives only a part of this place, or none of it
---@field speed? number

---@class wend.Doubt
---@field item? integer
---@field text string
---@field home? boolean it is about home's height
---@field airframe? boolean it is about the kind of vehicle
---@field meant? wend.Point the position that an item without one stands for

---@class wend.Itinerary
---@field home? wend.Point on the surface
---@field chains wend.Visit[][] stretches of flight, between which it is not known where the vehicle goes
---@field take_off? wend.Visit the top of the climb from home
---@field landing? wend.Visit the top of the descent
---@field returns? integer the item that returns to launch
---@field may_climb? boolean that return may be flown higher than it is judged
---@field doubts wend.Doubt[] what cannot be judged
---@field assumptions string[]
---@field above table<string, boolean> what its heights count from

local Walk = {}
Walk.__index = Walk

--- How far PX4 rises before it heads for a take-off item's position: MIS_TAKEOFF_ALT's default, in metres.
local PX4_FIRST_CLIMB = 2.5

--- ArduPilot counts a jump's repeats in 16 bits, with a sign.
local MOST_REPEATS = 32767

local MULTICOPTERS = { [2] = true, [3] = true, [4] = true, [13] = true, [14] = true, [15] = true, [29] = true,
  [35] = true, [43] = true }

local function is_set(value)
  return value == value and value ~= 0
end

local function has_place(item)
  return item.lat == item.lat and item.lon == item.lon and (item.lat ~= 0 or item.lon ~= 0)
end

---@param fields table more of the doubt
function Walk:add_doubt(text, fields)
  if self.said[text] then return end
  self.said[text], fields.text = true, text
  table.insert(self.doubts, fields)
end

function Walk:doubt(index, format, ...)
  self:add_doubt(format:format(...), { item = index })
end

function Walk:assume(format, ...)
  table.insert(self.assumptions, format:format(...))
end

--- From here on it is not known where the vehicle is.
function Walk:lose()
  self.here, self.flying = nil, true
end

--- Adds a point. It is a stop unless its fields give it a radius.
function Walk:visit(point, index, fields)
  local visit = vector.copy(point)
  visit.item, visit.label, visit.speed, visit.radius = index, "item " .. index, self.speed, 0
  visit.detour_at = self.jumped or index
  for name, value in pairs(fields or {}) do visit[name] = value end
  if not self.here then table.insert(self.chains, {}) end
  table.insert(self.chains[#self.chains], visit)
  self.here, self.jumped, self.flying = visit, nil, true
  return visit
end

--- Where an item is as seen from above. Without a position it is where the vehicle is.
function Walk:place_of(item, index)
  if has_place(item) then return self.map:to_local { lat = item.lat, lon = item.lon } end
  local place = self.here or not self.flying and self.home or nil
  if is_set(item.lat) or is_set(item.lon) then
    self:doubt(index, "item %d has only one of a latitude and a longitude", index)
  elseif self.vehicle.autopilot ~= "ardupilot" then
    self:add_doubt(("item %d has no position, which only ArduPilot is known to read as where the vehicle is")
      :format(index), { item = index, meant = place })
  end
  return place
end

--- What an item's height counts from, or nil with a doubt.
function Walk:frame_of(item, index)
  local above = commands.above[item.frame]
  if not above then
    return self:doubt(index, "item %d is in frame %d, which is not above home, sea level or terrain", index, item.frame)
  elseif above == "terrain" and self.vehicle.autopilot == "px4" then
    return self:doubt(index, "item %d has a height above terrain, which px4 refuses", index)
  end
  return above
end

function Walk:ground(place)
  return (self.map:surface(place) or { ground = 0 }).ground
end

--- The z at which the vehicle reaches a place if it keeps its height, which it does in the new item's frame.
function Walk:kept_height(place, above)
  if above ~= "terrain" then return self.here.z end
  self.above.terrain = true
  return self.here.z - self:ground(self.here) + self:ground(place)
end

function Walk:keeps_height(item)
  return item.alt ~= item.alt or math.abs(item.alt) < 0.01 and self.vehicle.autopilot == "ardupilot"
end

--- An item's height as z, or nil with a doubt.
function Walk:height_of(item, index, place)
  local above = self:frame_of(item, index)
  if not above then return nil end
  if self:keeps_height(item) then
    if self.vehicle.autopilot ~= "ardupilot" then return self:doubt(index, "item %d has no height", index) end
    self:assume("item %d has no height, or 0, and so keeps the height before it", index)
    return self.here and self:kept_height(place, above)
      or self:doubt(index, "item %d keeps a height that is not known", index)
  end
  self.above[above] = true
  return item.alt + (above == "terrain" and self:ground(place) or above == "sea" and 0 or self.home.z)
end

function Walk:point_of(item, index)
  local place = self:place_of(item, index)
  if not place then
    return self:doubt(index, "item %d has no position, and it is not known where the vehicle is", index)
  end
  local z = self:height_of(item, index, place)
  return z and vector.at_height(place, z)
end

function Walk:climb(z, index)
  self.take_off = self:visit(vector.at_height(self.home, z), index, { role = "take-off" })
end

function Walk:take_off_to(item, index)
  if self.flying then
    self:doubt(index, "item %d is a take-off in the air", index)
    return self:lose()
  end
  local z = self:height_of(item, index, self.home)
  if not z then return self:lose() end
  local top = vector.at_height(self.vehicle.autopilot == "px4" and self:place_of(item, index) or self.home, z)
  local offset = vector.level_span(top, self.home)
  self:climb(offset > spots.OPEN and math.min(self.home.z + PX4_FIRST_CLIMB, z) or z, index)
  -- PX4 goes on to the item's position as to any waypoint, and so turns early there.
  if offset > 0.05 then self:visit(top, index, { role = "approach", radius = self.vehicle.acceptance_radius }) end
end

function Walk:fly_to(item, index)
  local point = self:point_of(item, index)
  if not point then return self:lose() end
  if not self.flying then
    self:assume "with no take-off item, the vehicle climbs at home to its first height"
    self:climb(point.z, index)
    self.take_off.label = "above home"
  end
  local hold = item.command == commands.LOITER and 1 or is_set(item.params[1]) and math.max(item.params[1], 0) or 0
  local radius = item.command == commands.WAYPOINT and is_set(item.params[2]) and item.params[2] or 0
  self:visit(point, index, { hold = hold, radius = corners.radius(self.vehicle, hold, radius),
    terrain = commands.above[item.frame] == "terrain" })
end

--- The vehicle keeps its height to above a place, and descends there.
function Walk:come_down(place, index, role, above)
  if not self.here then
    self:doubt(index, "item %d lands, and it is not known from where", index)
  else
    local top = vector.at_height(place, self:kept_height(place, above))
    if vector.span(top, self.here) > 1e-6 then
      self:visit(top, index, { role = role, terrain = above == "terrain",
        label = role == "return" and "above home" or nil })
    end
    self.landing = self.here
  end
  self.landed = index
end

function Walk:land(item, index)
  local on_the_spot = item.frame == commands.NO_FRAME and not has_place(item)
  self:come_down(self:place_of(item, index), index, "approach", not on_the_spot and self:frame_of(item, index))
end

function Walk:return_home(_, index)
  if #self.rally > 0 then
    self:doubt(index, "item %d returns to launch, but the autopilot may fly to a rally point instead", index)
  end
  if self.here then
    local z = model.return_height(self.here, self.home, self.vehicle)
    if z > self.here.z then
      self:visit(vector.at_height(self.here, z), index, { role = "return", label = "the return height" })
    end
    self.may_climb = self.vehicle.return_height == 0 or z < self.home.z + self.vehicle.return_height
  end
  self.returns = index
  self:come_down(self.home, index, "return")
end

local MOVES = {
  [commands.TAKE_OFF] = Walk.take_off_to, [commands.WAYPOINT] = Walk.fly_to, [commands.LOITER] = Walk.fly_to,
  [commands.LOITER_TIME] = Walk.fly_to, [commands.LAND] = Walk.land, [commands.RETURN] = Walk.return_home,
}

--- Whether the first move from an item on takes its position or its height from the move before.
function Walk:begins_relative(first)
  for i = first, #self.items do
    local item = self.items[i]
    if MOVES[item.command] then return not has_place(item) or self:keeps_height(item) end
  end
end

--- A jump is taken once, which flies every leg and corner that a repeat would, unless jumps interleave or
--- the second round begins elsewhere than the first.
---@return integer? target
function Walk:jump(item, index)
  local target, repeats = math.tointeger(item.params[1]), math.tointeger(item.params[2])
  if not self.items[target] then return self:doubt(index, "item %d jumps to an item that is not there", index) end
  if not repeats or repeats < -1 or repeats > MOST_REPEATS then
    return self:doubt(index, "item %d jumps %g times, which is not -1 or a whole number up to %d", index,
      item.params[2], MOST_REPEATS)
  end
  if self.taken[index] or repeats == 0 then return nil end
  if target < index and repeats ~= 1 and self:begins_relative(target) then
    self:doubt(index, "the loop of item %d begins without a position or a height, so its rounds differ", index)
  end
  for other, other_target in pairs(self.taken) do
    if math.min(index, target) <= math.max(other, other_target) then
      self:doubt(index, "the jumps of items %d and %d interleave", math.min(index, other), math.max(index, other))
    end
  end
  self.taken[index], self.jumped = target, self.jumped or index
  self:assume("the time and the energy count the jump of item %d once", index)
  return target
end

function Walk:wait(item)
  if item.command == commands.SPEED and item.params[1] <= 1 and item.params[2] > 0 then self.speed = item.params[2] end
  if item.command == commands.DELAY and item.params[1] > 0 then self.delays = self.delays + item.params[1] end
end

---@return integer? index of the next item, if it is not the one after
function Walk:step(item, index)
  if item.opaque then
    self:doubt(index, "item %d is a %s, whose waypoints the file does not store", index, item.opaque)
    self:lose()
  elseif commands.is_stationary(item.command) or item.command == commands.FENCE_RETURN then
    self:wait(item)
  elseif self.landed then
    self:doubt(index, "the mission goes on after the landing of item %d", self.landed)
  elseif item.command == commands.JUMP then
    return self:jump(item, index)
  elseif MOVES[item.command] then
    MOVES[item.command](self, item, index)
  else
    self:doubt(index, "item %d (%s) may move the vehicle in a way that wend does not know", index,
      commands.name(item.command))
    if item.command == commands.SPLINE then self:fly_to(item, index) end
  end
end

--- Home is where the user says, where the file says, or else under the take-off.
local function find_home(walk, mission, given)
  local place = given or mission.home
  for _, item in ipairs(mission.items) do
    if not place and item.command == commands.TAKE_OFF and has_place(item) then
      place = item
      walk:assume "the file has no home, which is taken to be under the take-off"
    end
  end
  if not place then return walk:doubt(nil, "the file has no home; give its position as 'home'") end
  local point = walk.map:to_local { lat = place.lat, lon = place.lon }
  walk.home = spots.foot(walk.map, point) or vector.at_height(point, place.amsl or 0)
  if not walk.map:surface(point) then
    local layout = walk.map:layout()
    walk:doubt(nil, "home is off the map, %.1f km from its middle; is this the right survey?",
      vector.level_span(point, vector.between(layout.low, layout.high, 0.5)) / 1000)
  end
  local stands = not place.amsl or math.abs(place.amsl - walk.home.z) <= spots.OPEN
  if not stands then
    local height = place.amsl == place.amsl and ("%.1f m"):format(place.amsl) or "no height"
    walk:add_doubt(("the file puts home at %s, but the surface there is at %.1f m, so its heights may be on "
      .. "another datum; if they are not, give home's position as 'home'"):format(height, walk.home.z),
      { home = true })
  end
end

---@param mission wend.Mission
---@param map wend.Map
---@param vehicle wend.Vehicle
---@param home? { lat: number, lon: number } in place of the mission's
---@return wend.Itinerary
return function(mission, map, vehicle, home)
  local walk = setmetatable({ map = map, vehicle = vehicle, items = mission.items, rally = mission.rally, chains = {},
    doubts = {}, assumptions = {}, above = {}, said = {}, taken = {}, delays = 0 }, Walk)
  if (mission.airframe or 0) == 0 then
    walk:assume "the vehicle is a multicopter, which the file does not say"
  elseif not MULTICOPTERS[mission.airframe] then
    walk:add_doubt(("the mission is for vehicle type %d, and wend knows only how a multicopter turns")
      :format(mission.airframe), { airframe = true })
  end
  find_home(walk, mission, home)
  local index = 1
  while walk.home and mission.items[index] do index = walk:step(mission.items[index], index) or index + 1 end
  if #walk.chains + #walk.doubts == 0 then walk:doubt(nil, "the mission has no item that flies") end
  return walk
end
