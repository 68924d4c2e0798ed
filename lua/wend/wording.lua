--- The library's messages name an option as 'vertical_unit'. While a command runs, they name its flag instead.
---@private
local wording = {}

--- The words after which our messages name an option; "" is the start of a message or of a clause. What users
--- have named follows a noun, as in "the zone 'floor'", and so stays as it is.
local LEADS = { [""] = true }
for word in ("a and another as check either give least option raise use with"):gmatch "%a+" do LEADS[word] = true end

local flags = {}

--- From now on, messages name these flags.
---@param by_option table<string, string> such as { vertical_unit = "--vertical-unit" }
function wording.use_flags(by_option)
  flags = by_option
end

---@param message string
---@return string
function wording.apply(message)
  if not next(flags) or message:find "^[{[]" then return message end -- JSON is for programs
  return (message:gsub("()'([%l_]+)'", function(at, name)
    local before = flags[name] and message:sub(math.max(at - 20, 1), at - 1)
    local lead = before and (at == 1 and "" or before:match ";%s$" and "" or before:match "%s(%a+)%s+$")
    return LEADS[lead] and not before:find "no option%s+$" and flags[name] or nil
  end))
end

return wording
