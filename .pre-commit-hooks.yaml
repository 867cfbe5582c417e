- id: jsvet
  name: jsvet
  description: Finds JavaScript that silently does the wrong thing. Built with cargo on first use.
  language: rust
  entry: jsvet check --force-exclude
  files: &sources '(?i)\.([cm]?[jt]s|[jt]sx|[xsp]?html?|vue|svelte|astro|gs|jsxinc|jsxlib|php|erb|ejs|twig|jinja2?|j2|njk|hbs|liquid|tm?pl|gohtml|cshtml|jsp|ftl)$'
  require_serial: true

- id: jsvet-system
  name: jsvet
  description: Finds JavaScript that silently does the wrong thing. Runs the jsvet on the PATH.
  language: system
  entry: jsvet check --force-exclude
  files: *sources
  require_serial: true
