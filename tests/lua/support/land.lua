-- Small made-up surveys, and missions over them, in metres from the survey's south-west corner.
local wend = require "wend"
local check = require "check"

local land = {}
land.__index = land

-- Writes and opens a survey with a return in each square metre. `height(x, y)` gives its z, or nil for none,
-- and may give a second z, of the ground under a crown. Only half of the rest is classed as ground, or the
-- survey would pass for a bare-earth model.
function land.new(file, width, depth, height, options)
  local las = wend.las_writer { epsg = 32632 }
  for y = 0.5, depth do
    for x = 0.5, width do
      local z, under = height(x, y)
      if z then las:add(500000 + x, 5300000 + y, z, under and 5 or (x + y) % 2 + 1) end
      if under then las:add(500000 + x, 5300000 + y, under, 2) end
    end
  end
  assert(las:save(file))
  local map = assert(wend.open(file, options))
  local centre = map:to_local(map.info.centre)
  return setmetatable({ file = file, map = map, x = centre.x - width / 2, y = centre.y - depth / 2 }, land)
end

function land.within(x, y, left, bottom, right, top)
  return x > left and x < right and y > bottom and y < top
end

function land:point(x, y, z)
  return { x = self.x + x, y = self.y + y, z = z }
end

-- A position, with `amsl` if there is a z.
function land:at(x, y, z)
  return self.map:to_earth(self:point(x, y, z))
end

-- The same as the command line takes it.
function land:word(x, y, z)
  local place = self:at(x, y)
  return ("%.8f,%.8f"):format(place.lat, place.lon) .. (z and (",%gamsl"):format(z) or "")
end

-- Writes a .waypoints file. Home is { x, y, amsl }, and a row { command, x, y, alt, frame = 3, params = {} }.
function land:waypoints(file, home, rows)
  local lines = { "QGC WPL 110" }
  for i, row in ipairs { { 16, home[1], home[2], home[3], frame = 0 }, table.unpack(rows) } do
    local place, params = row[2] and self:at(row[2], row[3]) or { lat = 0, lon = 0 }, row.params or {}
    lines[i + 1] = ("%d\t0\t%d\t%d\t%g\t%g\t0\t0\t%.8f\t%.8f\t%.2f\t1"):format(i - 1, row.frame or 3, row[1],
      params[1] or 0, params[2] or 0, place.lat, place.lon, row[4] or 0)
  end
  return assert(wend.read_mission(check.write(file, table.concat(lines, "\n") .. "\n")))
end

return land
