--- A report as JSON.
---@private
return { write_report = function(report) return report:json() .. "\n" end }
