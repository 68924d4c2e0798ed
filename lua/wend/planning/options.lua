--- The options that planning, export, check and repair share, and the flags' way of writing a position.
---@private
local flags = require "wend.flags"
local options = require "wend.options"

local shared = {}

---@type wend.Option[]
shared.rules = {
  { name = "ceiling", kind = "number", above = 0, most = 1e4, value = "M",
    help = "the greatest height above the ground" },
  { name = "floor", kind = "number", above = 0, most = 1e4, value = "M", help = "the least height above the ground" },
  { name = "keep_out", kind = "any", value = "FILE", help = "zones to stay out of: GeoJSON, KML, KMZ or a fence" },
  { name = "keep_in", kind = "any", value = "FILE", help = "zones to stay in" },
}

--- On the command line, a zone's flag may come many times.
---@type wend.Option[]
shared.rule_flags = options.join(shared.rules)
for i, option in ipairs(shared.rules) do
  if option.value == "FILE" then shared.rule_flags[i] = setmetatable({ repeated = true }, { __index = option }) end
end

---@type wend.Option
shared.vehicle = { name = "vehicle", kind = "any", value = "NAME", help = "ardupilot, px4, or a YAML file" }

---@type wend.Option[]
shared.export = {
  shared.vehicle,
  { name = "heights", kind = "string", choices = { "home", "sea", "terrain" }, default = "home",
    help = "what a mission's heights are above" },
}

---@type wend.Option
shared.output = {
  name = "output", short = "o", kind = "string", repeated = true, value = "FILE", help = "a file to write",
}

--- Reads "x,y,z", "lat,lon", "lat,lon,30agl" or "lat,lon,312amsl".
---@param text string
---@return table position
function shared.parse_position(text)
  local rest, reference = text:lower():match "^(.-)%s*m?%s*(a[gm][ls]l?)%s*$"
  if reference ~= "agl" and reference ~= "amsl" then rest, reference = text, nil end
  local numbers = flags.numbers(rest) or {}
  if #numbers == 3 and reference then return { lat = numbers[1], lon = numbers[2], [reference] = numbers[3] } end
  if #numbers == 2 and not reference then return { lat = numbers[1], lon = numbers[2] } end
  if #numbers == 3 then return numbers end
  options.fail("'%s' is not a point; write lat,lon or lat,lon,30agl or lat,lon,312amsl or x,y,z, with . for decimals",
    text)
end

--- Reads a position that may end in a hold: "lat,lon,30agl,10s".
---@param text string
---@return table position
function shared.parse_stop(text)
  local place, seconds = text:match "^(.*),%s*([^,]-)%s*[sS]%s*$"
  local position = shared.parse_position(place or text)
  position.hold = place and ((flags.numbers(seconds) or {})[1]
    or options.fail("'%s' does not end in a hold; write whole seconds, as in lat,lon,30agl,10s", text))
  return position
end

return shared
