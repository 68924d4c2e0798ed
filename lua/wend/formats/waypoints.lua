--- ArduPilot's text missions, "QGC WPL 110". What is written is strict, and what is read may be loose.
---@private
local Mission = require "wend.mission"
local commands = require "wend.mission.commands"
local fail = require("wend.options").fail

local format = {}

local FIELDS = { "index", "current", "frame", "command", "parameter 1", "parameter 2", "parameter 3", "parameter 4",
  "latitude", "longitude", "altitude", "continue" }

local function read_row(line, number)
  local row = {}
  for word in line:gmatch "[^%s,;\"]+" do row[#row + 1] = word end
  if #row ~= #FIELDS then
    fail("line %d has %d fields, not %d; %s", number, #row, #FIELDS,
      #row > #FIELDS and line:find "%d,%d" and "the decimal mark must be a point" or "save the mission again")
  end
  for i, word in ipairs(row) do
    row[i] = i > 4 and i < 12 and word:lower():find "^%-?nan$" and 0 / 0 or not word:find "[xX]" and tonumber(word)
    if i <= 4 then row[i] = row[i] and math.tointeger(row[i]) end
    if not row[i] or math.abs(row[i]) == math.huge then
      fail("line %d has '%s' for its %s; put a number there", number, word:sub(1, 40), FIELDS[i])
    end
  end
  local item = Mission.item(row[4], { table.unpack(row, 5, 8) },
    { frame = row[3], lat = row[9], lon = row[10], alt = row[11] })
  item.continue = row[12] ~= 0
  return { index = row[1], line = number, item = item }
end

local function read_rows(text)
  local rows, number, version = {}, 0, nil
  for line in (text .. "\n"):gmatch "([^\n]*)\n" do
    number = number + 1
    if not line:find "^[%s,;]*$" and not line:find "^%s*#" then
      if version then rows[#rows + 1] = read_row(line:gsub("#.*", ""), number) end
      version = version or line:upper():match "^[%s\"]*QGC%s+WPL%s+(1[12]0)[%s,;\"]*$"
      if not version then break end
    end
  end
  if not version then fail("it is no mission: a .plan begins with '{', and a .waypoints file with 'QGC WPL 110'") end
  return rows, version
end

--- Takes the fence shape that begins at a row, and returns the number of its rows.
local function read_fence(mission, rows, first)
  local item = rows[first].item
  local keep = (item.command == commands.KEEP_IN or item.command == commands.KEEP_IN_CIRCLE) and "in" or "out"
  if item.command >= commands.KEEP_IN_CIRCLE then
    table.insert(mission.fence, { keep = keep, centre = { lat = item.lat, lon = item.lon }, radius = item.params[1] })
    return 1
  end
  local polygon, count = {}, item.params[1]
  while #polygon < count and rows[first + #polygon] and rows[first + #polygon].item.command == item.command do
    local corner = rows[first + #polygon].item
    polygon[#polygon + 1] = { lat = corner.lat, lon = corner.lon }
  end
  if #polygon ~= count or count < 3 then
    fail("line %d begins a fence of %g corners, but %d follow; save the fence again", rows[first].line, count, #polygon)
  end
  table.insert(mission.fence, { keep = keep, polygon = polygon })
  return count // 1 | 0
end

---@param text string
---@return wend.Mission
function format.read_mission(text)
  local rows, version = read_rows(text)
  local mission, places, i = Mission.new { stored = { format = "waypoints" } }, {}, 1
  if version == "110" and rows[1] and rows[1].item.command < commands.FENCE_RETURN then
    local home = rows[1].item
    if rows[1].index ~= 0 then fail("line %d should be home, with index 0; save the mission again", rows[1].line) end
    if home.lat ~= 0 or home.lon ~= 0 then mission.home = { lat = home.lat, lon = home.lon, amsl = home.alt } end
    i = 2
  end
  while rows[i] do
    local item, count = rows[i].item, 1
    if item.command >= commands.KEEP_IN and item.command <= commands.KEEP_OUT_CIRCLE then
      count = read_fence(mission, rows, i)
    elseif item.command == commands.RALLY then
      table.insert(mission.rally, { lat = item.lat, lon = item.lon, alt = item.alt })
    else
      table.insert(mission.items, item)
      places[rows[i].index] = #mission.items
    end
    i = i + count
  end
  for _, item in ipairs(mission.items) do
    if item.command == commands.JUMP then item.params[1] = places[item.params[1]] or 0 end
  end
  return mission
end

--- At least so many decimals, and as many more as it takes to read back the same.
local function decimal(value, places)
  if value ~= value then return "NaN" end
  local text = ("%%.%df"):format(places):format(value)
  return (tonumber(text) == value or places >= 30) and text or decimal(value, places + 1)
end

local function add_fence(items, zone)
  local inside = zone.keep == "in"
  local command = zone.polygon and (inside and commands.KEEP_IN or commands.KEEP_OUT)
    or inside and commands.KEEP_IN_CIRCLE or commands.KEEP_OUT_CIRCLE
  for _, place in ipairs(zone.polygon or { zone.centre }) do
    items[#items + 1] = Mission.item(command, { zone.radius or #zone.polygon },
      { frame = commands.frames.home, lat = place.lat, lon = place.lon, alt = 0 })
  end
end

--- Home, the items, and a fence only where it does not share the file with a mission or came from such a file.
local function rows_of(mission)
  local home = mission.home or { lat = 0, lon = 0, amsl = 0 }
  local items = { Mission.item(commands.WAYPOINT, {},
    { frame = commands.frames.sea, lat = home.lat, lon = home.lon, alt = home.amsl }) }
  table.move(mission.items, 1, #mission.items, 2, items)
  if #mission.fence + #mission.rally > 0 and #mission.items > 0 and (mission.stored or {}).format ~= "waypoints" then
    fail("a .waypoints file has no place for the mission's fence and rally points; save it as a .plan")
  end
  for _, zone in ipairs(mission.fence) do add_fence(items, zone) end
  for _, point in ipairs(mission.rally) do
    items[#items + 1] = Mission.item(commands.RALLY, {},
      { frame = commands.frames.home, lat = point.lat, lon = point.lon, alt = point.alt })
  end
  return items
end

---@param mission wend.Mission
---@return string
function format.write_mission(mission)
  local lines = { "QGC WPL 110" }
  for i, item in ipairs(rows_of(mission)) do
    if item.opaque then fail("a .waypoints file has no place for a %s; save the mission as a .plan", item.opaque) end
    local params = item.params
    lines[i + 1] = table.concat({ i - 1, i == 1 and 1 or 0, decimal(item.frame, 0), decimal(item.command, 0),
      decimal(params[1], 0), decimal(params[2], 0), decimal(params[3], 0), decimal(params[4], 0),
      decimal(item.lat, 7), decimal(item.lon, 7), decimal(item.alt, 2), item.continue == false and 0 or 1 }, "\t")
  end
  return table.concat(lines, "\n") .. "\n"
end

return format
