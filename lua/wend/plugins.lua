--- Costs, neighbour selectors and heuristics, each a shared object.
local base = require "wend.core.base"
local core = require "wend.core.plugins"
local files = require "wend.files"
local options = require "wend.options"

---@alias wend.PluginKind "cost"|"neighbours"|"heuristic"

---@class wend.Plugin
---@field kind wend.PluginKind
---@field name string
---@field help string
---@field file string
---@field parameters { name: string, default: number, least: number, most: number, unit: string, help: string }[]

local plugins = {}

local known = { cost = {}, neighbours = {}, heuristic = {} }
local searched = false

--- Loads a plugin, in place of any other of its kind and name.
---@param file string
---@return true? done
---@return string? message
function plugins.load(file)
  local handle, plugin = core.open(file)
  if not handle then return nil, plugin end
  plugin.handle, plugin.file = handle, file
  known[plugin.kind][plugin.name] = plugin
  return true
end

local function load_bundled()
  searched = true
  for kind in pairs(known) do
    local folder = ("%s/wend/plugins/%s/"):format(base.library_folder, kind)
    for _, name in ipairs(files.list(folder) or {}) do
      if not known[kind][name:match "^(.*)%.so$"] then assert(plugins.load(folder .. name)) end
    end
  end
end

--- The plugins of a kind, sorted by name.
---@param kind wend.PluginKind
---@return wend.Plugin[]
function plugins.list(kind)
  if not searched then load_bundled() end
  local list = {}
  for _, plugin in pairs(known[kind]) do list[#list + 1] = plugin end
  table.sort(list, function(a, b) return a.name < b.name end)
  return list
end

--- The core's rule for a plugin's name, or for { "name", parameter = value }.
---@private
---@param kind wend.PluginKind
---@param choice string|integer|table
---@return userdata
function plugins.rule(kind, choice)
  local given = {}
  for key, value in pairs(type(choice) == "table" and choice or { choice }) do given[key] = value end
  local name, names, list, values = tostring(table.remove(given, 1)), {}, {}, {}
  for i, plugin in ipairs(plugins.list(kind)) do names[i] = plugin.name end
  options.check_value(name, { name = kind, kind = "string", choices = names })
  local plugin = known[kind][name]
  for i, parameter in ipairs(plugin.parameters) do list[i] = setmetatable({ kind = "number" }, { __index = parameter }) end
  given = options.check(given, options.join({ { name = "weight", kind = "number", least = 0, default = 1 } }, list), name)
  for i, parameter in ipairs(plugin.parameters) do values[i] = given[parameter.name] end
  return core.rule(plugin.handle, given.weight, values)
end

return plugins
