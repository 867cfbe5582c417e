-- Starts jsvet's language server for every kind of file that jsvet reads. Needs Neovim 0.7 or later.
--
-- It runs the jsvet on PATH. Opening a file must not run a program that came with it, so a project's
-- own, in node_modules, is run only below the folders listed in `vim.g.jsvet_trusted_folders`.

local uv = vim.uv or vim.loop

---@param words string
---@return string[]
local function list(words)
  return vim.split(vim.trim(words), "%s+")
end

-- These are checked whatever their file is called, as is a script with no extension.
local FILE_TYPES = list("javascript javascriptreact typescript typescriptreact html vue svelte astro")

-- Neovim has no file type for many of these.
local EXTENSIONS = list([[
  ascx aspx astro cjs cshtml ctp cts eex ejs erb ftl ftlh gohtml gotmpl gs gsp handlebars hbs heex htm html j2
  jinja jinja2 js jsp jspf jspx jsx jsxinc jsxlib leex liquid mako master mjs mts mustache njk php phtml razor
  rhtml shtml svelte tag tmpl tpl ts tsx twig vm vue xhtml
]])

---@param path string
---@return string
local function parent(path)
  return vim.fn.fnamemodify(path, ":h")
end

---The platform in Node's terms, such as "linux-x64".
---@return string
local function platform()
  local system = uv.os_uname()
  local name = system.sysname:find("Windows") and "win32" or system.sysname:lower()
  return name .. "-" .. (({ x86_64 = "x64", aarch64 = "arm64" })[system.machine] or system.machine)
end

---The native binary of the npm package that is installed in a folder.
---@param folder string
---@return string|nil
local function installed_in(folder)
  local file = platform() .. (platform():find("^win32") and "/jsvet.exe" or "/jsvet")
  -- An older launcher has the binary in a second package.
  for _, start in ipairs({ "jsvet/bin/", "jsvet-" }) do
    local path = folder .. "/node_modules/" .. start .. file
    if uv.fs_stat(path) then
      return path
    end
  end
end

---@param folder string
---@return string
local function as_prefix(folder)
  return vim.fn.fnamemodify(folder, ":p")
end

---@param folder string
---@return boolean
local function is_trusted(folder)
  for _, entry in ipairs(vim.g.jsvet_trusted_folders or {}) do
    local trusted = uv.fs_realpath(vim.fn.fnamemodify(entry, ":p"))
    if trusted and vim.startswith(as_prefix(folder), as_prefix(trusted)) then
      return true
    end
  end
  return false
end

---@param folder string
---@return string|nil
local function find_binary(folder)
  while is_trusted(folder) and parent(folder) ~= folder do
    local own = installed_in(folder)
    if own then
      return own
    end
    folder = parent(folder)
  end
  local command = vim.fn.exepath("jsvet")
  if command == "" then
    return nil
  end
  -- On Windows npm installs scripts, which only a shell can start, beside its node_modules.
  local is_script = platform():find("^win32") and not command:lower():find("%.exe$")
  return is_script and installed_in(parent(command)) or command
end

---@param buffer integer
---@return boolean
local function is_read(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  return vim.tbl_contains(FILE_TYPES, vim.bo[buffer].filetype)
    or vim.tbl_contains(EXTENSIONS, vim.fn.fnamemodify(name, ":e"):lower())
end

---@type integer|nil
local client

vim.api.nvim_create_autocmd({ "FileType", "BufWinEnter" }, {
  group = vim.api.nvim_create_augroup("jsvet", {}),
  ---@param event { buf: integer }
  callback = function(event)
    if vim.bo[event.buf].buftype ~= "" or not is_read(event.buf) then
      return
    end
    if not (client and vim.lsp.get_client_by_id(client)) then
      local binary = find_binary(uv.cwd())
      if not binary then
        vim.notify_once("jsvet did not start: it is not on PATH or in a trusted node_modules", vim.log.levels.WARN)
        return
      end
      local start = vim.lsp.start or vim.lsp.start_client
      client = start({ name = "jsvet", cmd = { binary, "lsp" }, root_dir = vim.fn.getcwd() })
    end
    if client and not vim.lsp.buf_is_attached(event.buf, client) then
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
