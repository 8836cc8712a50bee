-- Assertions.
local M = {}

local PATIENCE_MS = 15000

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('expected %s\nbut got %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param text string
---@param part string
function M.contains(text, part)
  if not text:find(part, 1, true) then
    error(('expected %q in:\n%s'):format(part, text), 2)
  end
end

---Repeats `check` until it raises no error.
---@param check fun()
function M.soon(check)
  if not vim.wait(PATIENCE_MS, function()
    return (pcall(check))
  end, 20) then
    check()
  end
end

return M
