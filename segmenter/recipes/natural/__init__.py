"""GSD's gold, converted to the words and tags that people expect: the corpus behind the open models.

models/open.md states the convention, and models/open-decisions.toml holds the decisions on single words.
"""
