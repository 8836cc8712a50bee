-- The subcommands of :Lr. The server computes each view, so a new one needs only an entry here.

---@class lr-lsp.View
---@field command string The server's command.
---@field arguments? fun(text: string): table Further arguments, from the text after the subcommand.

---@type table<string, lr-lsp.View>
return {
  relations = { command = 'lr-lsp.relations' },
}
