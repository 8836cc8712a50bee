-- The other generators' notations.
local expect = require('expect')

---`groups` has the highlight group at the first place of each text.
local EXAMPLES = {
  ['lrama.y'] = {
    filetype = 'lrama',
    commentstring = '// %s',
    groups = { Calls = 'lrComment', ['%rule'] = 'lrDirective', bracketed = 'lramaTemplate', ['int '] = 'cType' },
    conflict = "sum '+' sum",
  },
  ['lemon.y'] = {
    filetype = 'lemon',
    commentstring = '// %s',
    groups = { Calls = 'lemonComment', ['%ifdef'] = 'lemonDirective', ['sum(A) ::='] = 'lemonRule', ['int '] = 'cType' },
    conflict = 'sum(B) PLUS sum(C).',
  },
  ['racc.y'] = {
    filetype = 'racc',
    commentstring = '# %s',
    groups = { Calls = 'raccComment', class = 'raccKeyword', ['calls:'] = 'raccTarget', def = 'rubyDefine' },
    conflict = "sum '+' sum",
  },
  ['happy.y'] = {
    filetype = 'happy',
    commentstring = '-- %s',
    groups = { empty = 'happyBlockComment', ['%name'] = 'happyDirective', ['many(p)'] = 'happyRule', data = 'hsStructure' },
    conflict = "Sum '+' Sum",
  },
  ['happy.ly'] = {
    filetype = 'lhappy',
    commentstring = '-- %s',
    groups = { ['in prose'] = 'lhappyProse', ['%name'] = 'happyDirective', ['Sum ::'] = 'happyRule', data = 'hsStructure' },
    conflict = "Sum '+' Sum",
  },
  ['grmtools.y'] = {
    filetype = 'grmtools',
    commentstring = '// %s',
    groups = { Calls = 'grmtoolsComment', ['%epp'] = 'grmtoolsDirective', ['Sum ->'] = 'grmtoolsRule', fn = 'rustKeyword' },
    conflict = "Sum '+' Sum",
  },
}

---@param editor lr-lsp.test.Editor
---@param file string
---@return string
local function example(editor, file)
  return table.concat(vim.fn.readfile(editor.REPOSITORY .. '/examples/notations/' .. file), '\n')
end

---@param editor lr-lsp.test.Editor
---@param filetype string
local function expect_filetype(editor, filetype)
  expect.soon(function()
    expect.equal(editor:eval('{ vim.bo.filetype, vim.b.current_syntax }'), { filetype, filetype })
  end)
end

---Waits until the plugin has been told that the notation is that of `filetype`.
---@param editor lr-lsp.test.Editor
---@param filetype string
local function expect_answer(editor, filetype)
  expect.soon(function()
    expect.equal(editor:eval('vim.b.lr_lsp_filetype'), filetype)
  end)
end

---@type table<string, fun(editor: lr-lsp.test.Editor)>
local tests = {}

for file, expected in pairs(EXAMPLES) do
  tests[file .. ' is highlighted, and its conflict is fixed'] = function(editor)
    editor:write(file, example(editor, file))
    editor:open(file)
    expect_filetype(editor, expected.filetype)
    expect.equal(editor:eval('vim.bo.commentstring'), expected.commentstring)
    for text, group in vim.spairs(expected.groups) do
      -- What synID() has cached of one place can show at the next.
      editor:eval([[vim.fn.synID(vim.fn.line('$'), 1, 1)]])
      editor:find(text)
      expect.equal(editor:eval([[vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name')]]), group)
    end

    editor:expect_diagnostics({ 'shift-reduce: ' .. expected.conflict })
    editor:run([[vim.ui.select = function(actions, _, choose)
      if actions[1].action.title:find('left-associative', 1, true) then choose(actions[1], 1) end
    end]])
    editor:type('gg]d')
    -- The fixes come a moment after the conflict.
    expect.soon(function()
      editor:type('gra')
      expect.equal(editor:eval([[vim.wait(500, function() return vim.bo.modified end, 10)]]), true)
    end)
    -- Until then the parser shifted, and so grouped to the right.
    editor:expect_diagnostics({ 'regrouped: ' .. (expected.filetype == 'lemon' and 'PLUS' or "'+'") })
    expect.equal(editor:eval('vim.bo.filetype'), expected.filetype)
  end
end

tests['the filetype follows the text and the settings, and the server stays attached'] = function(editor)
  editor:write('sum.y', "%token N\n%%\ne : e '+' e | N ;")
  editor:open('sum.y')
  editor:run([[
    _G.events = {}
    vim.api.nvim_create_autocmd({ 'FileType', 'LspDetach' }, {
      callback = function(it) table.insert(events, it.event == 'FileType' and it.match or it.event) end,
    })
  ]])
  editor:type('O%no-stdlib<Esc>')
  expect_filetype(editor, 'lrama')
  editor:type('u')
  expect_filetype(editor, 'yacc')
  editor:write('lr-lsp.toml', "notations = { 'sum.y' = 'grmtools' }")
  expect_filetype(editor, 'grmtools')
  expect.equal(editor:eval('events'), { 'lrama', 'yacc', 'grmtools' })
end

tests['a file that is read again gets its filetype again'] = function(editor)
  editor:write('sum.y', example(editor, 'lemon.y'))
  editor:open('sum.y')
  expect_filetype(editor, 'lemon')
  editor:type(':edit<CR>')
  expect_filetype(editor, 'lemon')
end

tests['a filetype that the user chose stays'] = function(editor)
  editor:write('sum.y', example(editor, 'lemon.y'))
  editor:open('sum.y')
  expect_filetype(editor, 'lemon')
  editor:type(':set filetype=yacc<CR>')
  editor:type('O// lr-lsp: happy<Esc>')
  expect_answer(editor, 'happy')
  expect_filetype(editor, 'yacc')

  editor:write('modeline.y', example(editor, 'lemon.y') .. '\n// vim: filetype=yacc')
  editor:type(':set modeline | edit modeline.y<CR>')
  expect_answer(editor, 'lemon')
  expect_filetype(editor, 'yacc')
end

tests['the extensions of Lemon and Racc are claimed, and a score is left alone'] = function(editor)
  editor:write('score.ly', '\\relative { <c e\n> d }')
  editor:start('notes.txt')
  for file, filetype in pairs({ ['a.lemon'] = 'lemon', ['a.ry'] = 'racc', ['score.ly'] = 'lilypond' }) do
    editor:type(':edit ' .. file .. '<CR>')
    expect.equal(editor:eval('vim.bo.filetype'), filetype)
  end
end

return tests
