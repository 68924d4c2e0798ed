-- Runs a target's seed script in the current folder, and prints the patterns of public files that it returns.
package.path = os.getenv "WEND_ROOT" .. "/tests/lua/support/?.lua;" .. package.path
for _, pattern in ipairs(dofile(arg[1]) or {}) do print(pattern) end
