- id: jsvet
  name: jsvet
  description: Finds JavaScript that silently does the wrong thing. Built with cargo on first use.
  language: rust
  entry: jsvet check --force-exclude
  files: &sources '(?i)\.(js|ts|jsx|tsx|mjs|cjs|mts|cts|html|htm|vue|svelte|astro|gs|jsxinc|jsxlib|php|phtml|ctp|erb|rhtml|ejs|twig|jinja|jinja2|j2|njk|hbs|handlebars|mustache|liquid|tpl|tmpl|gohtml|gotmpl|cshtml|razor|aspx|ascx|master|jsp|jspf|jspx|tag|ftl|ftlh|vm|gsp|heex|eex|leex|xhtml|mako|shtml)$'
  require_serial: true

- id: jsvet-system
  name: jsvet
  description: Finds JavaScript that silently does the wrong thing. Runs the jsvet on the PATH.
  language: system
  entry: jsvet check --force-exclude
  files: *sources
  require_serial: true
