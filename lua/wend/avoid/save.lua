--- The files that a trial writes.
---@private
local files = require "wend.files"
local json = require "wend.json"
local options = require "wend.options"
local report = require "wend.avoid.report"

local save = {}

local WRITERS = {}

function WRITERS.png(trial, file) return require "wend.avoid.picture" (trial):save(file) end

function WRITERS.html(trial, file)
  return require "wend.view" { paths = { trial.planned }, labels = { "planned" }, replay = trial,
    title = report.trial(trial), subtitle = report.setting(trial), alarming = not trial.success }:save(file)
end

function WRITERS.json(trial, file) return files.write(file, json.encode(report.record(trial)) .. "\n") end

function WRITERS.csv(trial, file)
  local lines = { "x,y,z,time\n" }
  for i, point in ipairs(trial.track) do
    lines[i + 1] = ("%.17g,%.17g,%.17g,%g\n"):format(point.x, point.y, point.z, point.time)
  end
  return files.write(file, table.concat(lines))
end

--- The function that writes such a file; raises if there is none.
---@param file string
---@return fun(trial: wend.Trial, file: string): true?, string?
function save.writer(file)
  options.check_value(file, { name = "file", kind = "string" })
  return WRITERS[files.extension(file)]
    or options.fail("%s: a trial is saved as .png (a picture), .html (a replay), .csv (the track) or .json", file)
end

return save
