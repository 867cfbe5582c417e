-- Run in headless Neovim with jsvet.lua loaded, in a folder that .ci/checks/neovim.sh prepares.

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

---Types a slip, sees it, applies the fix and sees it go.
local function fixes_slips()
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

local function checks_every_kind_of_file()
  local names = { "Site.Master", "deploy" }
  for _, extension in ipairs(vim.fn.readfile("extensions.txt")) do
    table.insert(names, "a." .. extension)
  end
  for _, name in ipairs(names) do
    -- This is an element in markup, and a comment in a script.
    local lines = { "// <script>", "' a '.toUpperCase();", "// </script>" }
    if name == "deploy" then
      table.insert(lines, 1, "#!/usr/bin/env node")
    end
    vim.fn.writefile(lines, name)
    vim.cmd("edit! " .. name)
    wait_for("the finding in " .. name, findings(1))
    assert(vim.diagnostic.get(0)[1].code == "discarded-result", name)
    vim.cmd("bwipeout")
  end
  vim.cmd("edit notes.txt")
  assert(next(vim.lsp.buf_get_clients(0)) == nil, "a text file was given to the server")
end

---The binary that a fresh copy of the plugin would start in a folder.
---@param folder string
---@return string
local function binary_in(folder)
  local started
  vim.lsp.start = function(config)
    started = config.cmd[1]
  end
  dofile(vim.env.PLUGIN)
  vim.cmd("cd " .. folder)
  vim.cmd("enew! | set filetype=javascript")
  return started
end

local function chooses_the_binary()
  local top = vim.fn.getcwd()
  local function create(name)
    local path = top .. "/" .. name
    vim.fn.mkdir(vim.fn.fnamemodify(path, ":h"), "p")
    vim.fn.writefile({}, path)
    vim.fn.setfperm(path, "rwx------")
    return path
  end
  local function expect(binary, folder, trusted, system)
    vim.g.jsvet_trusted_folders = { top .. "/" .. trusted }
    vim.loop.os_uname = function()
      return { sysname = system or "Linux", machine = "x86_64" }
    end
    vim.fn.mkdir(top .. "/" .. folder, "p")
    local found = binary_in(top .. "/" .. folder)
    assert(found == binary, ("%s in %s, not %s"):format(found, folder, binary))
  end

  local on_path = create("npm/jsvet")
  vim.env.PATH = top .. "/npm"
  local own = create("mono/node_modules/jsvet/bin/linux-x64/jsvet")
  expect(own, "mono/packages/web", "mono")
  expect(on_path, "mono/packages/web", "mono/packages")
  expect(on_path, "mon", "mon")
  expect(on_path, "mono", "mon")
  expect(create("old/node_modules/jsvet-linux-x64/jsvet"), "old", "old")
  expect(create("npm/node_modules/jsvet/bin/win32-x64/jsvet.exe"), "mono", "mono", "Windows_NT")
end

local passed, failure = pcall(function()
  fixes_slips()
  checks_every_kind_of_file()
  chooses_the_binary()
end)
io.stdout:write(passed and "All went well in Neovim.\n" or tostring(failure) .. "\n")
vim.cmd(passed and "qall!" or "cquit")
