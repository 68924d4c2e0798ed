--- Costs, neighbour selectors and heuristics, each a shared object.
local catalogue = require "wend.plugins.catalogue"
local options = require "wend.options"

---@alias wend.PluginKind "cost"|"neighbours"|"heuristic"

--- A plugin's name or file, a Lua function, or either of them in { it, parameter = value }.
---@alias wend.PluginChoice string|integer|function|table

---@class wend.Plugin
---@field kind wend.PluginKind
---@field name string
---@field help string
---@field file? string where it came from, unless it is bundled
---@field parameters { name: string, default: number, least: number, most: number, unit: string, help: string }[]

local plugins = {}

--- Loads a `.so`, or compiles and loads a `.c`, in place of any other plugin of its kind and name.
--- A search that has begun keeps the code that it began with.
---@param file string
---@return true? done
---@return string? message with the compiler's errors, if there are any
function plugins.load(file)
  options.check_value(file, { name = "file", kind = "string" })
  local plugin, problem = catalogue.open(file, true)
  if not plugin then return nil, problem end
  catalogue.add(plugin)
  return true
end

--- Loads again each plugin whose file has changed.
---@return wend.Plugin[]? reloaded
---@return string? message
function plugins.reload()
  local reloaded = {}
  for _, old in ipairs(plugins.list()) do
    local plugin, problem = old, nil
    if old.file then plugin, problem = catalogue.open(old.file) end
    if not plugin then return nil, problem end
    if plugin ~= old then reloaded[#reloaded + 1] = catalogue.add(plugin) end
  end
  return reloaded
end

--- The plugins of a kind, or of all kinds, sorted by name.
---@param kind? wend.PluginKind
---@return wend.Plugin[]
function plugins.list(kind)
  if kind ~= nil then options.check_value(kind, catalogue.kind) end
  local list = {}
  for _, each in ipairs(kind and { kind } or catalogue.kind.choices) do
    for _, name in ipairs(catalogue.names(each)) do list[#list + 1] = catalogue.find(each, name) end
  end
  return list
end

--- Tries a plugin on random edges. A fault makes searches fail or differ; a warning makes routes worse.
---@param kind wend.PluginKind
---@param choice wend.PluginChoice
---@return { faults: string[], warnings: string[], edges: integer, nanoseconds: number } report
function plugins.check(kind, choice)
  options.check_value(kind, catalogue.kind)
  return require "wend.plugins.check" (kind, choice)
end

--- The C source of a new plugin, which works as it is.
---@param kind wend.PluginKind
---@param name string
---@return string source
function plugins.template(kind, name)
  options.check_value(kind, catalogue.kind)
  if type(name) ~= "string" or not name:match "^[%w_][%w_-]*$" then
    options.fail("a plugin's name is of letters, digits, _ and -, so it cannot be %s", options.show(name))
  end
  return (require("wend.plugins.templates")[kind]:gsub("NAME", name))
end

return plugins
