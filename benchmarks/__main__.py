"""python -m benchmarks NAME…"""

import argparse
from importlib import import_module

from segmenter import SegmenterError

NAMES = [
    "accuracy",
    "levers",
    "cascade",
    "keywords",
    "classes",
    "long_words",
    "search",
    "retrieval",
    "sentences",
    "tuning",
    "templates",
    "review",
    "cast",
    "tagging",
    "engines",
    "engine_tuning",
    "parsing",
    "parser_tuning",
    "speed",
    "options",
    "first_run",
    "pictures",
    "walkthrough",
]

parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Prints the tables of the docs.")
parser.add_argument("names", nargs="+", choices=NAMES)
try:
    for name in parser.parse_args().names:
        import_module(f"benchmarks.{name}").main()
except SegmenterError as error:
    parser.exit(1, f"error: {error}\n")
