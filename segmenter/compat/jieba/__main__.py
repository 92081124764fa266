"""`python -m segmenter.compat.jieba`, with the flags of `python -m jieba`."""

import argparse
import sys

from segmenter import SegmenterError, read_lines
from segmenter.compat import jieba
from segmenter.compat.jieba import posseg_installed


def main() -> None:
    parser = argparse.ArgumentParser("python -m segmenter.compat.jieba", description="jieba's command line.")
    add = parser.add_argument
    add("filename", nargs="?", default="-", help="the input; standard input by default")
    add("-d", "--delimiter", metavar="DELIM", nargs="?", default=" / ", const=" ", help="between words")
    add("-p", "--pos", metavar="DELIM", nargs="?", const="_", help="add each word's flag, after DELIM or _")
    add("-D", "--dict", help="a dictionary, added to the model's words")
    add("-u", "--user-dict", help="another")
    add("-a", "--cut-all", action="store_true", help="give every known word")
    add("-n", "--no-hmm", action="store_true", help="turn off the HMM fallback")
    add("-q", "--quiet", action="store_true", help="accepted; nothing is logged anyway")
    add("-V", "--version", action="version", version=f"Jieba {jieba.__version__}")
    given = parser.parse_args()
    if sys.stdout is None:
        parser.exit(1, "error: standard output is closed. Send it to a file or a pipe.\n")
    try:
        for path in filter(None, (given.dict, given.user_dict)):
            jieba.load_userdict(path)
        for line in read_lines(given.filename):
            if given.pos:
                words = [given.pos.join(pair) for pair in posseg_installed.cut(line, not given.no_hmm)]
            else:
                words = jieba.lcut(line, given.cut_all, not given.no_hmm)
            sys.stdout.buffer.write(f"{given.delimiter.join(words)}\n".encode("utf-8", "surrogateescape"))
            sys.stdout.buffer.flush()
    except BrokenPipeError:
        sys.stdout = None
    except (SegmenterError, OSError) as error:
        parser.exit(1, f"error: {error}\n")


if __name__ == "__main__":
    main()
