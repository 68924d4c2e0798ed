--- The rules of the air: zones, a ceiling and a floor, as blocked space in a copy of the map.
---@private
local core = require "wend.core.airspace"
local options = require "wend.options"
local outline = require "wend.planning.outline"
local raster = require "wend.planning.raster"

---@class wend.Zone
---@field keep? "in"|"out"
---@field name? string
---@field polygon? table[] corners, as { lat = , lon = } or { x, y }
---@field holes? table[][] rings cut out of the polygon
---@field parts? { polygon: table[], holes?: table[][] }[] several polygons, in place of one
---@field centre? table with `radius`, in place of a polygon
---@field radius? number
---@field bottom? number|{ agl: number }|{ amsl: number } endless by default
---@field top? number|{ agl: number }|{ amsl: number }
---@field uneven? boolean its bottom and top only enclose a solid that slopes or steps; private

---@class wend.Airspace
---@field map wend.Map with every rule
---@field columns wend.Map without the floor, which a take-off and a landing must cross
---@field zones { keep: string, name: string, label?: string, polygons: table[] }[] in the map's coordinates
---@field capped boolean some rule limits how high a flight may go
---@field revision integer of the map that it was made of

local airspace = {}

local ZONE = {
  { name = "keep", kind = "string", choices = { "in", "out" } }, { name = "name", kind = "string" },
  { name = "polygon", kind = "table" }, { name = "holes", kind = "table" }, { name = "parts", kind = "table" },
  { name = "centre", kind = "table" }, { name = "radius", kind = "number", above = 0, most = 1e6 },
  { name = "bottom", kind = "any" }, { name = "top", kind = "any" }, { name = "uneven", kind = "boolean" },
}

local LEVEL = { { name = "agl", kind = "number" }, { name = "amsl", kind = "number" } }
local BELOW_ALL, ABOVE_ALL = { height = -math.huge }, { height = math.huge }

local function level(given, name)
  if given == nil then return nil end
  given = options.check(type(given) == "number" and { amsl = given } or given, LEVEL, name)
  if (given.agl == nil) == (given.amsl == nil) then options.fail("%s needs either 'agl' or 'amsl'", name) end
  return { height = given.agl or given.amsl, above_ground = given.agl ~= nil }
end

local function placed_zone(map, zone, keep)
  zone = options.check(zone, ZONE, "a zone")
  local name = zone.name and ("the zone '%s'"):format(zone.name) or "a zone"
  local shapes = (zone.polygon and 1 or 0) + (zone.parts and 1 or 0) + (zone.centre and 1 or 0)
  if shapes ~= 1 or (zone.centre == nil) ~= (zone.radius == nil) then
    options.fail("%s needs either a 'polygon', or a 'centre' and a 'radius'", name)
  end
  zone.keep = zone.keep or keep
  if zone.uneven and zone.keep == "in" then
    options.fail("%s has a top or a bottom that is not level, which wend cannot keep inside; make them level", name)
  end
  local bottom, top = level(zone.bottom, "the bottom of " .. name), level(zone.top, "the top of " .. name)
  if bottom and top and bottom.above_ground == top.above_ground and bottom.height >= top.height then
    options.fail("the top of %s must be above its bottom", name)
  end
  return { keep = zone.keep, name = name, label = zone.name, polygons = outline.polygons(map, zone, name),
    bottom = bottom, top = top }
end

--- Adds a zone, a file of them, or a list of either.
local function gather(map, source, keep, zones)
  if type(source) == "string" then
    local read, problem = require "wend.read_zones" (source)
    if not read then error(problem, 0) end
    local done, mistake = pcall(gather, map, read, keep, zones)
    return done or options.fail("%s: %s", source, mistake)
  end
  options.check_value(source, { name = "keep_" .. keep, kind = "table" })
  if source[1] == nil and next(source) then return table.insert(zones, placed_zone(map, source, keep)) end
  for _, item in ipairs(source) do gather(map, item, keep, zones) end
end

local function in_cells(polygons, layout)
  local function converted(item)
    if item.x then
      return { x = (item.x - layout.low.x) / layout.resolution, y = (item.y - layout.low.y) / layout.resolution }
    end
    local list = {}
    for i, part in ipairs(item) do list[i] = converted(part) end
    return list
  end
  return converted(polygons)
end

local function block_all(map, bottom, top)
  core.block(map.handle, 0, 0, math.huge, math.huge, bottom, top)
end

local function block_zone(map, zone)
  local layout, inside = map:layout(), zone.keep == "in"
  if not inside and #zone.polygons == 0 then return end
  local bottom, top = not inside and zone.bottom or BELOW_ALL, not inside and zone.top or ABOVE_ALL
  -- Space that reaches down to the ground takes in whatever dips below it, too.
  if bottom.above_ground and bottom.height <= 0 then bottom = BELOW_ALL end
  raster.blocked(in_cells(zone.polygons, layout), zone.keep, layout.size, function(row, first, past)
    core.block(map.handle, first, row, past, row + 1, bottom, top)
  end)
  if inside and zone.bottom and (zone.bottom.height > 0 or not zone.bottom.above_ground) then
    block_all(map, BELOW_ALL, zone.bottom)
  end
  if inside and zone.top then block_all(map, zone.top, ABOVE_ALL) end
end

--- The zones that some rules name, in a map's coordinates.
---@param map wend.Map
---@param rules { keep_out?: any, keep_in?: any }
---@return table[]
function airspace.zones(map, rules)
  local zones = {}
  gather(map, rules.keep_out or {}, "out", zones)
  gather(map, rules.keep_in or {}, "in", zones)
  return zones
end

--- A ceiling and a floor limit the route itself, so their blocked space begins a clearance beyond them.
---@param map wend.Map
---@param rules { clearance: number, zones: table[], ceiling?: number, floor?: number }
---@return wend.Airspace
function airspace.new(map, rules)
  if rules.ceiling and rules.floor and rules.floor >= rules.ceiling then
    options.fail("the ceiling of %g m must be above the floor of %g m", rules.ceiling, rules.floor)
  end
  local columns = (#rules.zones > 0 or rules.ceiling) and map:copy() or map
  local capped = rules.ceiling ~= nil
  for _, zone in ipairs(rules.zones) do
    block_zone(columns, zone)
    capped = capped or #zone.polygons > 0 and zone[zone.keep == "in" and "top" or "bottom"] ~= nil
  end
  if rules.ceiling then
    block_all(columns, { height = rules.ceiling + rules.clearance, above_ground = true }, ABOVE_ALL)
  end
  local limited = rules.floor and columns:copy() or columns
  if rules.floor then block_all(limited, BELOW_ALL, { height = rules.floor - rules.clearance, above_ground = true }) end
  return { map = limited, columns = columns, zones = rules.zones, capped = capped, revision = map:revision() }
end

--- The airspace under which a path was planned, on its map as that is now.
---@param path wend.Path
---@return wend.Airspace
function airspace.of(path)
  if not path._airspace or path._airspace.revision ~= path.map:revision() then
    path._airspace = airspace.new(path.map, path.rules or { zones = {} })
  end
  return path._airspace
end

return airspace
