"""The trusted core. Read it in this order: terms, ratios, signs, scope, theory, rules, examples, verdicts."""
