--- A box on a page with units of its own: what a map's view and a chart have in common.
---
--- A point is { x, y } or { x = , y = }, and a list of points may be a path.
local picture = require "wend.picture"

---@class wend.Plot
---@field page wend.Page
---@field box number[]
---@field low { x: number, y: number } what the bottom left corner stands for
---@field high { x: number, y: number }
local Plot = {}
Plot.__index = Plot

---@private
---@return wend.Plot
function Plot.new(page, box, low, high)
  return setmetatable({ page = page, box = box, low = low, high = high }, Plot)
end

--- The corners of the smallest rectangle round some lists of points.
---@private
---@param lists table[]
---@return { x: number, y: number } low
---@return { x: number, y: number } high
function Plot.extent(lists)
  local low, high = { x = math.huge, y = math.huge }, { x = -math.huge, y = -math.huge }
  for _, points in ipairs(lists) do
    for i = 1, #points do
      local x, y = points[i].x or points[i][1], points[i].y or points[i][2]
      if (x + y) * 0 == 0 then
        low.x, low.y = math.min(low.x, x), math.min(low.y, y)
        high.x, high.y = math.max(high.x, x), math.max(high.y, y)
      end
    end
  end
  if low.x > high.x then return { x = 0, y = 0 }, { x = 1, y = 1 } end
  return low, high
end

--- Where a point is on the page.
---@param point table
---@return number x
---@return number y
function Plot:place(point)
  local box, low, high = self.box, self.low, self.high
  return box[1] + box[3] * ((point.x or point[1]) - low.x) / (high.x - low.x),
    box[2] + box[4] * (high.y - (point.y or point[2])) / (high.y - low.y)
end

local function places(plot, points)
  local list = {}
  for i = 1, #points do list[2 * i - 1], list[2 * i] = plot:place(points[i]) end
  return list
end

--- Draws a line through points.
---@param points table
---@param style? wend.Style
function Plot:line(points, style)
  self.page:within(self.box, function() self.page:line(places(self, points), style) end)
end

--- Draws a line that stands out on a map: by default wide, orange and rimmed with white.
---@param points table
---@param style? wend.Style
function Plot:route(points, style)
  self:line(points, setmetatable({ halo = true }, { __index = function(_, name)
    return style and style[name] or ({ colour = picture.colours.route, width = 3 })[name]
  end }))
end

--- Draws a shape of closed rings of points. A ring inside another is a hole.
---@param rings table[]
---@param style? wend.Style
function Plot:shape(rings, style)
  local outlines = {}
  for i, ring in ipairs(rings) do outlines[i] = places(self, ring) end
  self.page:within(self.box, function() self.page:shape(outlines, style) end)
end

--- Draws a dot at each point. The style's `fill` is its colour, and `size` its radius in pixels.
---@param points table
---@param style wend.Style
function Plot:dots(points, style)
  self.page:within(self.box, function()
    for i = 1, #points do
      local x, y = self:place(points[i])
      self.page:circle(x, y, style)
    end
  end)
end

--- Marks a point with a large dot and a label, which keeps clear of earlier labels where it can.
---@param point table
---@param label? string
---@param colour? integer
function Plot:mark(point, label, colour)
  local x, y = self:place(point)
  local box, style = self.box, { colour = colour, bold = true, halo = true }
  if x < box[1] - 1 or x > box[1] + box[3] + 1 or y < box[2] - 1 or y > box[2] + box[4] + 1 then return end
  self.page:circle(x, y, { size = 6, fill = colour or picture.colours.ink, colour = picture.colours.paper, width = 2 })
  if not label then return end
  local width = self.page:measure(label, style)
  x, y = x + 10 + width < box[1] + box[3] and x + 10 or x - 10 - width, math.max(y - 13, box[2] + 10)
  self.labels = self.labels or {}
  for _, other in ipairs(self.labels) do
    if x < other.x + other.width and other.x < x + width and math.abs(y - other.y) < 15 then y = other.y + 24 end
  end
  table.insert(self.labels, { x = x, y = y, width = width })
  self.page:text(x, y, label, style)
end

return Plot
