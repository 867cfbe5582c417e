-- Starts jsvet's language server for JavaScript, TypeScript and pages. Needs Neovim 0.7 or later.

---@type integer|nil
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = { "javascript", "javascriptreact", "typescript", "typescriptreact", "html", "vue", "svelte", "astro" },
  ---@param event { buf: integer }
  callback = function(event)
    if not (client and vim.lsp.get_client_by_id(client)) then
      local start = vim.lsp.start or vim.lsp.start_client
      client = start({ name = "jsvet", cmd = { "jsvet", "lsp" }, root_dir = vim.fn.getcwd() })
    end
    if client then
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
