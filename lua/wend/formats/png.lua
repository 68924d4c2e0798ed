--- A path or a checked mission as a picture: the map from above, and under it the height profile.
---@private
local Plot = require "wend.picture.plot"
local picture = require "wend.picture"
local profile = require "wend.picture.profile"

local colours = picture.colours

local format = {}

local WIDTH, MARGIN, HEADER, PROFILE = 1100, 16, 64, 270 -- pixels
local MOST_NUMBERED, MOST_LABELLED_FAULTS = 40, 6
local WAY_HOME = { label = "straight return, blocked", colour = colours.faint, dash = 5 }

---@class wend.Scene
---@field map wend.Map
---@field title string
---@field subtitle string
---@field alarming? boolean
---@field clearance number
---@field tracks { line: wend.Point[], waypoints: table[] }[]
---@field marks { at: wend.Point, label?: string, colour: integer }[]
---@field zones table[]
---@field way_home? wend.Point[] a straight return that is blocked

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

local function add_ends(marks, first, last, first_label, last_label)
  local same = math.abs(first.x - last.x) + math.abs(first.y - last.y) < 0.5
  table.insert(marks, 1, { at = first, label = first_label, colour = colours.start })
  table.insert(marks, 1, { at = last, label = not same and last_label or nil, colour = colours.goal })
  return marks
end

local function clearance_mark(at, distance, colour)
  return { at = at, label = ("%.2f m"):format(math.floor(distance * 100 + 1e-6) / 100), colour = colour }
end

local function source_of(map)
  return type(map.source) == "string" and map.source:match "([^/]*)/*$" .. ": " or ""
end

---@param path wend.Path
---@return string
function format.write_path(path)
  local stats, marks = path.stats, {}
  if stats.min_distance < math.huge then marks[1] = clearance_mark(stats.tightest, stats.min_distance, colours.ink) end
  return draw {
    map = path.map, clearance = path.clearance, zones = path.rules and path.rules.zones or {},
    title = ("%s of %.1f m at a clearance of %g m"):format(path.partial and "A partial path" or "A path", path.length,
      path.clearance),
    subtitle = ("%s%d waypoints, a climb of %.1f m"):format(source_of(path.map), #path, stats.climb),
    tracks = { { line = path, waypoints = path } }, marks = add_ends(marks, path[1], path[#path], "start", "goal"),
  }
end

---@param report wend.Report
---@return string
function format.write_report(report)
  local marks, tracks, lands = {}, report.tracks, false
  for _, part in ipairs(report.parts) do
    lands = lands or part.kind == "landing"
    if not part.safe then
      local label = #marks < MOST_LABELLED_FAULTS and (part.problem and part.kind .. " not open"
        or ("%s: %s"):format(part.name, clearance_mark(part.at, part.clearance).label))
      marks[#marks + 1] = { at = part.at, label = label or nil, colour = colours.danger }
    end
  end
  if #marks == 0 and report.least then
    marks[1] = clearance_mark(report.least.at, report.least.clearance, colours.ink)
  end
  local first, last = tracks[1] and tracks[1].line[1], tracks[1] and tracks[#tracks].line[#tracks[#tracks].line]
  return draw {
    map = report.map, clearance = report.clearance, zones = report.settings.airspace.zones, tracks = tracks,
    title = report:headline(), alarming = not report.safe, subtitle = source_of(report.map) .. report:totals(),
    marks = first and add_ends(marks, first, last, "home", lands and "landing" or "end"),
    way_home = report.way_home and not report.way_home.safe and { last, first } or nil,
  }
end

return format
