--- A report as it prints.
---@private
return { write_report = function(report) return tostring(report) .. "\n" end }
