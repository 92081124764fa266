"""How the bundled models and tables are made: recipes, distilling, and the open corpus."""
