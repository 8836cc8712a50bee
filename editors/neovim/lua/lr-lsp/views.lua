-- The subcommands of :Lr. The server computes each view, so a new one needs only an entry here.

---@class lr-lsp.View
---@field command string The server's command.
---@field arguments? fun(text: string): table?, string? Further arguments from the text after the subcommand, or why not.
---@field is_aligned? boolean Its text has columns, which wrapping would break.
---@field has_places? boolean Its entries start with `file:line:`.
---@field prompt? string Asks for that text if there is none.

---@type table<string, lr-lsp.View>
return {
  conflict = { command = 'lr-lsp.conflict' },
  diff = { command = 'lr-lsp.diff', is_aligned = true, has_places = true },
  parse = {
    command = 'lr-lsp.parse',
    is_aligned = true,
    prompt = 'Input to parse: ',
    arguments = function(text)
      return { text = text }
    end,
  },
  relations = { command = 'lr-lsp.relations' },
  state = {
    command = 'lr-lsp.state',
    arguments = function(text)
      if not text:match('^%d*%s*$') then
        return nil, ':Lr state takes the number of a state, or nothing'
      end
      return { state = tonumber(text) }
    end,
  },
  tables = {
    command = 'lr-lsp.tables',
    is_aligned = true,
    arguments = function(text)
      local further = {}
      for word in text:gmatch('%S+') do
        if word:match('^%d+$') then
          further.from = tonumber(word)
        else
          further.method = word
        end
      end
      return further
    end,
  },
}
