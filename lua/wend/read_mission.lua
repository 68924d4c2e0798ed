local commands = require "wend.mission.commands"
local files = require "wend.files"
local options = require "wend.options"

local LARGEST_FILE = 32e6 -- bytes
local HIGHEST = 1e5 -- metres
local MOST_ITEMS = 65535 -- MAVLink counts them in 16 bits

--- NaN passes, since it stands for "where the vehicle is".
local function check_position(place, name)
  if math.abs(place.lat) > 90 or math.abs(place.lon) > 180 then
    options.fail("%s is at latitude %s, longitude %s, which is not on Earth; are the two swapped?",
      name, place.lat, place.lon)
  end
  if math.abs(place.alt or place.amsl or 0) > HIGHEST then
    options.fail("%s has a height of %g m, which is past the limit of %g m", name, place.alt or place.amsl, HIGHEST)
  end
end

local function decode(text)
  local format = text:find "^%s*{" and "plan" or "waypoints"
  local mission = require("wend.formats." .. format).read_mission(text)
  if #mission.items > MOST_ITEMS then options.fail("it has more than %d items; split it", MOST_ITEMS) end
  if mission.home then check_position(mission.home, "home") end
  for i, item in ipairs(mission.items) do
    if commands.has_position(item.command) and commands.above[item.frame] then check_position(item, "item " .. i) end
  end
  for _, zone in ipairs(mission.fence) do
    for _, place in ipairs(zone.polygon or { zone.centre }) do check_position(place, "a part of the fence") end
  end
  return mission
end

--- Reads a QGroundControl .plan or an ArduPilot .waypoints file, whatever its name.
---@param file string
---@return wend.Mission? mission
---@return string? message
return function(file)
  options.check_value(file, { name = "file", kind = "string" })
  local text, problem = files.read_text(file, LARGEST_FILE)
  if not text then return nil, problem end
  local done, mission = pcall(decode, text)
  if not done then return nil, ("%s: %s"):format(file, mission) end
  mission.source = file
  return mission
end
