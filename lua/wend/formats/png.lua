--- A path or a checked mission as a picture: the map from above, and under it the height profile.
---@private
local Plot = require "wend.picture.plot"
local picture = require "wend.picture"
local profile = require "wend.picture.profile"
local scenes = require "wend.picture.scenes"

local colours = picture.colours

local format = {}

local WIDTH, MARGIN, HEADER, PROFILE = 1100, 16, 64, 270 -- pixels
local MOST_NUMBERED = 40
local WAY_HOME = { label = "straight return, blocked", colour = colours.faint, dash = 5 }

local function all_points(scene)
  local points = {}
  for _, track in ipairs(scene.tracks) do table.move(track.line, 1, #track.line, #points + 1, points) end
  return points
end

--- Indoors the picture looks under the roof, from the route's mean height.
local function view_settings(scene, points)
  local low, high = Plot.extent { points }
  local shape = (high.y - low.y + 1) / (high.x - low.x + 1)
  local settings = { around = #points > 0 and points or nil,
    box = { MARGIN, HEADER, WIDTH - 2 * MARGIN, math.floor(math.min(math.max(1000 * shape, 480), 720)) } }
  local layout = scene.map:layout()
  if not layout.open_sky and #points > 0 then
    local sum = 0
    for _, point in ipairs(points) do sum = sum + point.z end
    settings.ceiling = sum / #points + layout.resolution
    settings.level = layout.unknown == "blocked" and sum / #points or nil
  end
  return settings
end

local function draw_zones(view, zones)
  for _, zone in ipairs(zones) do
    for _, rings in ipairs(zone.polygons) do
      view:shape(rings, zone.keep == "out" and { fill = colours.danger, opacity = 0.18, colour = colours.danger }
        or { colour = colours.start, width = 2.5, dash = 8 })
    end
  end
end

local function draw_legend(page, scene)
  local gaps, entries, width = scene.map.info and scene.map.info.gaps or {}, {}, 0
  entries[1] = scene.way_home and WAY_HOME
  entries[#entries + 1] = (gaps.gap or 0) > 0 and { label = "no returns", fill = colours.gap } or nil
  entries[#entries + 1] = (gaps.unsurveyed or 0) > 0 and { label = "unsurveyed", fill = colours.unknown } or nil
  for _, entry in ipairs(entries) do width = width + 46 + page:measure(entry.label, { size = 12 }) end
  page:legend(WIDTH - MARGIN - width + 16, 46, entries)
end

local function draw_waypoints(view, waypoints)
  local shown = { view:place(waypoints[1]) }
  if #waypoints <= 4 * MOST_NUMBERED then
    view:dots(waypoints, { size = 3, fill = colours.paper, colour = colours.route })
  end
  for i = 2, #waypoints <= MOST_NUMBERED and #waypoints - 1 or 0 do
    local x, y = view:place(waypoints[i])
    if waypoints[i].item and math.abs(x - shown[1]) + math.abs(y - shown[2]) > 24 then
      view.page:within(view.box, function()
        view.page:text(x + 6, y + 11, tostring(waypoints[i].item), { size = 11, halo = true })
      end)
      shown = { x, y }
    end
  end
end

---@param scene wend.Scene
---@return string
local function draw(scene)
  local points = all_points(scene)
  local settings = view_settings(scene, points)
  local below = HEADER + settings.box[4] + 12
  local page = picture.new(WIDTH, below + (#points > 0 and PROFILE or 4))
  page:text(MARGIN, 22, scene.title, { size = 18, bold = true, colour = scene.alarming and colours.danger or nil })
  page:text(MARGIN, 46, scene.subtitle, { colour = colours.faint })
  draw_legend(page, scene)
  local view = page:map(scene.map, settings)
  draw_zones(view, scene.zones)
  if scene.way_home then view:line(scene.way_home, WAY_HOME) end
  for _, track in ipairs(scene.tracks) do
    view:route(track.line)
    draw_waypoints(view, track.waypoints)
  end
  if #points == 0 then return page:png() end
  for _, mark in ipairs(scene.marks) do view:mark(mark.at, mark.label, mark.colour) end
  profile(page, { MARGIN, below, WIDTH - 2 * MARGIN, PROFILE - 6 }, scene)
  return page:png()
end

---@param path wend.Path
---@return string
function format.write_path(path)
  return draw(scenes.of_path(path))
end

---@param report wend.Report
---@return string
function format.write_report(report)
  return draw(scenes.of_report(report))
end

return format
