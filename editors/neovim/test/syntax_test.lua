-- Highlighting, without the server's help.
local expect = require('expect')

local GRAMMAR = [[
%{
namespace parser {
char *close = "%}"; long depth;
%}
%token <std::map<int, T>> PATH /[/"]+/ // note
%accept "1 + " ("2 * 3")
%%
/// Sums.
E' -> E' 'x' item* { if (a) { f($1, "}"); } }
list(X)
  ::= ε | error ;
%%
static int n;]]

local GROUPS = {
  ['long'] = 'cType',
  ['%token'] = 'lrDirective',
  ['> PATH'] = 'lrTag',
  ['"]+/'] = 'lrPattern',
  ['note'] = 'lrComment',
  ['("2'] = 'lrDelimiter',
  ['Sums'] = 'lrDocComment',
  ["E' ->"] = 'lrRule',
  ["x'"] = 'lrLiteral',
  ['item'] = 'lrName',
  ['* {'] = 'lrOperator',
  ['if'] = 'cConditional',
  ['$1'] = 'lrReference',
  ['list'] = 'lrRule',
  ['ε'] = 'lrPredefined',
  ['error'] = 'lrPredefined',
  ['static'] = 'cStorageClass',
}

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

tests['each form has its highlight group'] = function(editor)
  editor:write('forms.lr', GRAMMAR)
  editor:start('forms.lr')
  local groups = {}
  -- What synID() has cached of one place can show at the next, so the order is fixed and each starts from the end.
  for text in vim.spairs(GROUPS) do
    editor:eval([[vim.fn.synID(vim.fn.line('$'), 1, 1)]])
    editor:find(text)
    groups[text] = editor:eval([[vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name')]])
  end
  expect.equal(groups, GROUPS)
end

return tests
