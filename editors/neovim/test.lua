-- Run in headless Neovim with jsvet.lua loaded: type a slip, see it, apply the fix, see it go.

local function wait_for(what, condition)
  assert(vim.wait(20000, condition, 10), "timed out waiting for " .. what)
end

local function findings(count)
  return function()
    return #vim.diagnostic.get(0) == count
  end
end

local function fix_on_line(line)
  vim.api.nvim_win_set_cursor(0, { line, vim.diagnostic.get(0)[1].col })
  vim.lsp.buf.code_action()
  wait_for("the finding to go", findings(0))
end

local function run()
  vim.ui.select = function(actions, _, choose)
    choose(actions[1])
  end

  vim.cmd("edit cart.js")
  wait_for("the finding", findings(1))
  local found = vim.diagnostic.get(0)[1]
  assert(found.code == "undefined-variable", vim.inspect(found))
  fix_on_line(2)

  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "console.log('🛒', ttoal);" })
  wait_for("the finding in the typed line", findings(1))
  fix_on_line(3)

  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  assert(text == "const total = 3;\nconsole.log(total);\nconsole.log('🛒', total);", text)
end

local passed, failure = pcall(run)
io.stdout:write(passed and "Neovim saw both findings and fixed them.\n" or tostring(failure) .. "\n")
vim.cmd(passed and "qall!" or "cquit")
