local catalogue = require "wend.plugins.catalogue"
local choice = require "wend.plugins.choice"
local files = require "wend.files"
local options = require "wend.options"
local wend = require "wend"

local ACTIONS = {}

function ACTIONS.new(kind, name)
  if not name then options.fail("use: wend plugin new KIND NAME, where KIND is cost, neighbours or heuristic") end
  name = name:gsub("%.c$", "")
  local file, source = name .. ".c", wend.plugins.template(kind, name)
  if files.kind(file) then options.fail("%s is there already; choose another name, or remove it", file) end
  local done, problem = files.write(file, source)
  if not done then error(problem, 0) end
  print(("Wrote %s. Try it with `wend plugin check %s`, and use it with --%s %s"):format(file, file, kind, file))
end

function ACTIONS.list(kind, surplus)
  if surplus then options.fail("use: wend plugin list [KIND]") end
  local heading
  for _, plugin in ipairs(wend.plugins.list(kind)) do
    if plugin.kind ~= heading then print((heading and "\n--" or "--") .. plugin.kind) end
    heading = plugin.kind
    print(("  %-17s %s%s"):format(plugin.name, plugin.help, plugin.file and (" (%s)"):format(plugin.file) or ""))
    for _, parameter in ipairs(plugin.parameters) do
      local setting = ("%s = %g %s"):format(parameter.name, parameter.default, parameter.unit)
      print(("      %-26s %s (%g to %g)"):format(setting, parameter.help, parameter.least, parameter.most))
    end
  end
  if kind ~= "neighbours" then print "\nCosts and heuristics also take a weight, and heuristics tie_break." end
end

---@param name string
---@return wend.PluginKind
local function kind_of(name)
  if choice.is_file(name) then
    local plugin, problem = catalogue.open(name)
    return (plugin or error(problem, 0)).kind
  end
  local names = {}
  for i, plugin in ipairs(wend.plugins.list()) do
    if plugin.name == name then return plugin.kind end
    names[i] = plugin.name
  end
  if files.kind(name .. ".c") then names = { name .. ".c" } end
  options.fail("there is no plugin '%s'; %s", name, options.suggest(name, names))
end

function ACTIONS.check(first, second)
  if not first then options.fail("use: wend plugin check [KIND] FILE|NAME") end
  local chosen = choice.parse(second or first)
  local kind = second and first or kind_of((choice.split(chosen)))
  local report = wend.plugins.check(kind, chosen)
  print(("%s (%s): tried on %d random edges, at %.3g ns an edge"):format(
    second or first, kind, report.edges, report.nanoseconds))
  for _, fault in ipairs(report.faults) do print("  fault: it " .. fault) end
  for _, warning in ipairs(report.warnings) do print("  warning: it " .. warning) end
  if report.faults[1] then return 1 end
  print(report.warnings[1] and "  No faults. A warning bears on how good routes are, never on their safety."
    or "  No faults and no warnings.")
end

---@type wend.Command
return {
  summary = "write, list and check costs, neighbour selectors and heuristics",
  usage = "new KIND NAME | list [KIND] | check [KIND] FILE|NAME",
  details = [[
  new     writes NAME.c here, which works as it is; KIND is cost, neighbours or heuristic
  list    shows the installed plugins and those on WEND_PLUGIN_PATH, with their parameters
  check   tries a plugin on random edges; the exit status is 1 if it has a fault

Example: wend plugin new cost wary && wend plugin check wary.c:margin=3]],
  arguments = { least = 1, most = 3 },
  options = {},
  run = function(arguments)
    options.check_value(arguments[1], { name = "action", kind = "string", choices = { "new", "list", "check" } })
    return ACTIONS[arguments[1]](arguments[2], arguments[3])
  end,
}
