--- What to know before flying a path, as sentences: the order chosen for its stops, the points of an orbit or a
--- sweep that had to be raised, the gaps in the survey that it crosses, and a likely wire that it passes.
---@param path wend.Path
---@return string[]
return function(path)
  local lines = table.move(path.notes or {}, 1, #(path.notes or {}), 1, {})
  if not path.map:surface(path[1]) then return lines end
  local gaps = require "wend.flight.gaps"
  for _, line in ipairs(gaps.describe(path.map, gaps.crossed(path.map, path))) do lines[#lines + 1] = line end
  lines[#lines + 1] = require("wend.flight.wires").warning(path.map, path, path.clearance)
  return lines
end
