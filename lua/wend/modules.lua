--- Finds the library's parts by name, so that a command, a format or a method is one file and no list.
---@private
local core = require "wend.core.files"

local modules = {}

--- The folder of wend's own Lua files.
modules.folder = debug.getinfo(1, "S").source:match "^@(.*)/[^/]*$" or "."

---@param group string such as "wend.commands"
---@return string
local function folder_of(group)
  return modules.folder .. group:sub(#"wend" + 1):gsub("%.", "/")
end

--- Loads GROUP.NAME if wend has such a module.
---@param group string
---@param name any
---@return any? module
function modules.find(group, name)
  if type(name) ~= "string" or name == "init" or not name:match "^[%l%d][%w_]*$" then return nil end
  local stem = folder_of(group) .. "/" .. name
  if core.status(stem .. ".lua") or core.status(stem .. "/init.lua") then
    return (require(group .. "." .. name))
  end
end

--- An `__index` function that looks in `known`, and else loads GROUP.NAME into it.
---@param known table
---@param group string
---@return fun(self: any, name: any): any
function modules.finder(known, group)
  local absent = {}
  return function(_, name)
    if rawget(known, name) == nil and type(name) == "string" and not absent[name] then
      known[name] = modules.find(group, name)
      absent[name] = rawget(known, name) == nil
    end
    return rawget(known, name)
  end
end

--- The names of a group's single-file modules, sorted.
---@param group string
---@return string[]
function modules.names(group)
  local names = {}
  for _, file in ipairs(core.list(folder_of(group)) or {}) do
    if file ~= "init.lua" then names[#names + 1] = file:match "^(.*)%.lua$" end
  end
  table.sort(names)
  return names
end

return modules
