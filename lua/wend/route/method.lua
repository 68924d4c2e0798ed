--- How to search. A planner is a preset: an algorithm, a space, and a cost, a selector and a heuristic.
---@private
local core = require "wend.core.search"
local modules = require "wend.modules"
local options = require "wend.options"

local method = {}

local PLANNERS = {
  auto = { algorithm = "lazy_theta", space = "regions", tighten = true },
  astar = { algorithm = "astar", space = "grid" },
  theta = { algorithm = "theta", space = "grid" },
  lazy_theta = { algorithm = "lazy_theta", space = "grid" },
}

---@type wend.Option[]
method.options = {
  { name = "planner", kind = "string", choices = { "auto", "astar", "theta", "lazy_theta" },
    help = "how to search; auto by default" },
  { name = "space", kind = "any", value = "NAME", help = "what to search: grid, octree or visibility" },
  { name = "cost", kind = "any", value = "NAME", help = "what a route should minimise; length by default" },
  { name = "neighbours", kind = "any", value = "NAME", help = "the directions that the search tries" },
  { name = "heuristic", kind = "any", value = "NAME", help = "the search's estimate of the cost that is left" },
  { name = "longest_sight", kind = "number", above = 0, value = "M",
    help = "the longest shortcut of an any-angle planner, in metres" },
}

--- A space with options of its own is a module wend.spaces.NAME: a function of the map and those options,
--- which gives the core's form of them.
---@param map wend.Map
---@param choice string|table
---@return string name
---@return userdata? tuning
local function choose_space(map, choice)
  local given = {}
  for key, value in pairs(type(choice) == "table" and choice or { choice }) do given[key] = value end
  local name = tostring(table.remove(given, 1))
  local tune = modules.find("wend.spaces", name)
  if tune then return name, tune(map, given) end
  options.check_value(name, { name = "space", kind = "string",
    choices = { "grid", "regions", table.unpack(modules.names "wend.spaces") } })
  options.check(given, {}, "the space " .. name)
  return name
end

local plain = {}

--- The core's method for checked options.
---@param map wend.Map
---@param given table
---@return userdata
function method.of(map, given)
  local planner = given.planner or "auto"
  local preset = PLANNERS[planner]
  if not (given.space or given.cost or given.neighbours or given.heuristic or given.longest_sight) then
    plain[planner] = plain[planner] or core.method(preset)
    return plain[planner]
  end
  local function rule(kind) return given[kind] and require("wend.plugins").rule(kind, given[kind]) end
  local space, tuning = choose_space(map, given.space or preset.space)
  return core.method {
    algorithm = preset.algorithm, tighten = preset.tighten, longest_sight = given.longest_sight,
    space = space, tuning = tuning,
    costs = { rule "cost" }, neighbours = rule "neighbours", heuristic = rule "heuristic",
  }
end

return method
