# `language: rust` cannot install one package of a workspace, so these use the lr-lsp on PATH.
- id: lr-lsp-check
  name: lr-lsp check
  description: Report errors, useless rules and conflicts in grammars
  entry: lr-lsp check --no-examples --includers
  language: system
  files: (?i)\.(lr|y|yy|ypp|yxx|y\+\+|yacc|lemon|ry)$
  require_serial: true
- id: lr-lsp-fmt
  name: lr-lsp fmt
  description: Format grammars
  entry: lr-lsp fmt
  language: system
  files: (?i)\.(lr|y|yy|ypp|yxx|y\+\+|yacc|lemon|ry)$
