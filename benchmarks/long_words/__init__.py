"""Makes models/long-words.table, from open data alone: python -m benchmarks.long_words"""
